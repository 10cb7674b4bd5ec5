"""From FILE and its options to everything that a search needs, checked before it begins."""

import os
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import click
import numpy as np

import core
from core.base.errors import InputError
from core.messages.settings import OrderSpec, Settings
from core.model.problem import Problem
from core.ordering.orders import ORDERS
from core.solver import Solver
from lextui.cli.options import given_reading, given_settings

Picker = Callable[[list[str]], int | None]


@dataclass(frozen=True)
class Job:
    """`notes` is what the user should be told about how the file was read."""

    problem: Problem
    path: Path
    settings: Settings
    start: np.ndarray | None = None
    output: Path | None = None
    cluster: str | None = None
    as_json: bool = False
    notes: tuple[str, ...] = ()

    def solver(self) -> Solver:
        options = self.settings.options()
        return Solver(self.problem, start=self.start, cluster=self.cluster, **options)


def load_job(file: str | Path, options: dict[str, Any], pick: Picker | None = None) -> Job:
    """`options` are those of `search_options`. `pick` chooses among a file's problems, from 1."""
    given = {name: value for name, value in options.items() if value is not None}
    settings = Settings(**given_settings(options))
    settings.require_a_list_to_differ()
    output = None
    if "output" in given:
        output = require_writable(given["output"])
        if output.exists() and os.path.exists(file) and output.samefile(file):
            raise InputError(f"{output}: --output would overwrite the problem itself")

    problem, notes = load_problem(file, options, pick)
    if "order" in given:
        settings = replace(settings, order=resolve_order(given["order"], problem))
    return Job(
        problem,
        Path(file),
        settings,
        start=_read_start(given["start"], problem) if "start" in given else None,
        output=output,
        cluster=given.get("cluster"),
        as_json=given.get("as_json", False),
        notes=notes,
    )


def load_problem(
    file: str | Path, options: dict[str, Any], pick: Picker | None = None
) -> tuple[Problem, tuple[str, ...]]:
    """The problem that `reading_options` select, and notes: first, what was understood."""
    content = core.formats.read(file, **given_reading(options))
    number, total = options.get("problem"), len(content.problems)
    notes = tuple(content.notes)
    if number is None and total > 1:
        if pick is None:
            notes += (f"the file holds {total} problems; took the first (--problem K picks one)",)
        else:
            width = max(len(each.name) for each in content.problems)
            number = pick(
                [f"{each.name:<{width}}  {each.n:,} x {each.m:,}" for each in content.problems]
            )
            if number is None:
                raise click.Abort
    problem = content.pick(1 if number is None else number)
    return problem, (core.formats.describe(problem), *notes)


def resolve_order(word: str, problem: Problem) -> str | OrderSpec:
    """What `--order` names: a registered order, or else a file of variables."""
    if word in ORDERS:
        return word
    if not os.path.exists(word):
        raise InputError(f"there is no order or file {word!r}; the orders are {', '.join(ORDERS)}")
    return core.formats.read_order(word, problem)


def require_writable(output: str | Path) -> Path:
    """Find out now, and not after a night's search, that `output` cannot be written."""
    path = Path(output)
    if str(output) == "-":
        raise InputError("--output needs a file name; --json prints the solution")
    try:
        if path.is_dir():
            raise InputError(f"{path}: cannot be written: it is a folder")
        if path.exists() and not os.access(path, os.W_OK):
            raise InputError(f"{path}: cannot be written: it is read-only")
        if path.is_file() or not path.exists():
            # A write is atomic, so it needs a new file in the same folder.
            tempfile.TemporaryFile(dir=os.path.dirname(os.path.realpath(path))).close()
    except FileNotFoundError:
        raise InputError(f"{path}: cannot be written: there is no folder {path.parent}") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    return path


def _read_start(path: str, problem: Problem) -> np.ndarray:
    start = core.formats.read_solution(path, problem)
    if violations := problem.check(start).violations:
        more = f" (and {len(violations) - 1} more; see `lextui check`)" if violations[1:] else ""
        raise InputError(f"{path}: the start is not feasible: {violations[0]}{more}")
    return start
