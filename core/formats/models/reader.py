"""MPS and LP files as Problems."""

import re
from collections.abc import Callable

from core.formats.models.lp import is_lp, parse_lp
from core.formats.models.model import Model, UnsolvableVariables
from core.formats.models.mps import parse_mps
from core.formats.models.mps_syntax import is_mps
from core.formats.models.parsed import discrete_problem
from core.formats.text.source import SourceFile
from core.model.problem import Problem

__all__ = ["is_lp", "is_mps", "read_lp", "read_mps"]


def read_mps(source: SourceFile) -> list[Problem]:
    return [_read(source, parse_mps)]


def read_lp(source: SourceFile) -> list[Problem]:
    return [_read(source, parse_lp)]


def _read(source: SourceFile, parse: Callable[[SourceFile], Model]) -> Problem:
    with source.blamed():
        try:
            model = parse(source)
            problem = discrete_problem(model, fold_ranges=True)
        except UnsolvableVariables as error:
            raise source.error(str(error), _first_line_with(source, error.first)) from None
    for note in model.notes:
        source.note(note)
    return problem


def _first_line_with(source: SourceFile, name: str) -> int | None:
    word = re.compile(rf"(?<![^\s0-9:*<>=+-]){re.escape(name)}(?![^\s<>=+-])")
    for number, line in enumerate(source.lines, 1):
        if name in line and not line.startswith(("*", "\\")) and word.search(line):
            return number
    return None
