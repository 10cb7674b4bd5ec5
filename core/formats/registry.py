"""The formats, and how a file finds its own. A new one is a reader and a line here."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from core.base.errors import InputError
from core.formats.knapsacks.pisinger import is_pisinger, read_pisinger
from core.formats.knapsacks.reader import SUMMARIES, read_knapsacks
from core.formats.models.reader import is_lp, is_mps, read_lp, read_mps
from core.formats.tables.cells import is_workbook
from core.formats.tables.header import is_table
from core.formats.tables.items import Limits, limit_pairs, read_items
from core.formats.text.source import FilePath, SourceFile
from core.model.problem import Problem


@dataclass(frozen=True)
class Format:
    """Layouts of bare numbers have no `recognises`: they are weighed against each other."""

    summary: str
    read: Callable[[SourceFile], list[Problem]]
    recognises: Callable[[SourceFile], bool] | None = None


def _layout(name: str, summary: str) -> tuple[str, Format]:
    return name, Format(summary, partial(read_knapsacks, format=name))


FORMATS = dict(
    [
        *(_layout(name, summary) for name, summary in SUMMARIES.items()),
        ("mps", Format("MPS, free or fixed.", read_mps, is_mps)),
        ("lp", Format("CPLEX LP.", read_lp, is_lp)),
        ("pisinger", Format("Pisinger's files of many problems.", read_pisinger, is_pisinger)),
        ("table", Format("Items under a header row, as CSV, TSV or .xlsx.", read_items, is_table)),
    ]
)
_ALIASES = {"csv": "table", "tsv": "table", "xlsx": "table", "rowwise": "orlib", "mknap2": "sac94"}


@dataclass(frozen=True)
class Content:
    """`notes` is what the user should be told about how the file was read."""

    label: str
    problems: tuple[Problem, ...]
    notes: tuple[str, ...]

    def pick(self, number: int) -> Problem:
        """Counted from 1."""
        total = len(self.problems)
        if not 1 <= number <= total:
            held = "only one" if total == 1 else f"1 to {total}"
            raise InputError(f"{self.label}: there is no problem {number}; the file holds {held}")
        return self.problems[number - 1]


def read(
    path: FilePath, *, format: str | None = None, value: str | None = None, limits: Limits = ()
) -> Content:
    """Every problem in a file; "-" is standard input. `value` and `limits` are for tables."""
    if format is not None:
        format = _ALIASES.get(format.lower(), format.lower())
        if format not in FORMATS:
            raise InputError(f"unknown format {format!r}; choose from {', '.join(FORMATS)}")
    columns = [column for column, _ in limit_pairs(limits)] + ([] if value is None else [value])
    source = SourceFile(path, columns)
    format = format or _detect(source, expects_table=bool(columns))
    if format == "table":
        problems = read_items(source, value, limits)
    else:
        problems = FORMATS[format].read(source) if format else read_knapsacks(source)
        if columns:
            raise source.error("--value and --limit are for item tables, and this is not one")
    return Content(source.label, tuple(problems), tuple(source.notes))


def read_problem(
    path: FilePath,
    problem: int = 1,
    *,
    format: str | None = None,
    value: str | None = None,
    limits: Limits = (),
) -> Problem:
    """One problem of a file, counted from 1. The other arguments are those of `read`."""
    return read(path, format=format, value=value, limits=limits).pick(problem)


def _detect(source: SourceFile, expects_table: bool) -> str | None:
    """By content. A file's name counts only when that is too damaged to tell."""
    if is_workbook(source):
        return "table"
    for name, format in FORMATS.items():
        if format.recognises and format.recognises(source):
            return name
    suffix = re.search(r"\.(mps|lp)(\.\w+)?$", source.name.lower())
    if suffix and re.search(r"[a-z]{3}", source.text[:1000], re.IGNORECASE):
        return suffix[1]
    return "table" if expects_table and "," in source.text[:1000] else None
