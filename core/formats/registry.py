"""The formats, and how a file finds its own. A new one is a reader and a line here."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from core.base.errors import InputError
from core.formats.knapsacks.pisinger import is_pisinger, read_pisinger
from core.formats.knapsacks.reader import SUMMARIES, read_knapsacks
from core.formats.models.lp import is_lp, parse_lp
from core.formats.models.mps import parse_mps
from core.formats.models.mps_syntax import is_mps
from core.formats.models.parsed import read_model
from core.formats.tables.header import is_rectangle, is_table
from core.formats.tables.options import Limits, TableOptions
from core.formats.tables.pabulib import is_pabulib, read_pabulib
from core.formats.tables.reader import frame_problem, read_table
from core.formats.tables.workbook import is_workbook
from core.formats.text.source import FilePath, Origin, SourceFile
from core.model.problem import Problem


@dataclass(frozen=True)
class Format:
    """Layouts of bare numbers have no `recognises`: they are weighed against each other."""

    summary: str
    read: Callable[[SourceFile], list[Problem]]
    recognises: Callable[[SourceFile], bool] | None = None


FORMATS = {
    **{key: Format(text, partial(read_knapsacks, format=key)) for key, text in SUMMARIES.items()},
    "mps": Format("MPS, free or fixed.", partial(read_model, parse=parse_mps), is_mps),
    "lp": Format("CPLEX LP.", partial(read_model, parse=parse_lp), is_lp),
    "pisinger": Format("Pisinger's files of many problems.", read_pisinger, is_pisinger),
    "pabulib": Format("Pabulib's participatory budgets.", read_pabulib, is_pabulib),
    "table": Format("A table of items, as CSV, TSV or .xlsx.", read_table, is_table),
}
_TABLES = {"table": read_table, "pabulib": read_pabulib}
_ALIASES = {
    "pb": "pabulib",
    "csv": "table",
    "tsv": "table",
    "xlsx": "table",
    "rowwise": "orlib",
    "mknap2": "sac94",
}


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
    path: FilePath,
    *,
    format: str | None = None,
    value: str | None = None,
    limits: Limits = (),
    require: Sequence[str] = (),
    minimise: str | None = None,
    copies: str | int | None = None,
    sheet: str | int | None = None,
    then: Sequence[str] = (),
) -> Content:
    """Every problem in a file; "-" is standard input. The options after `format` are for tables."""
    if format is not None:
        format = _ALIASES.get(format.lower(), format.lower())
        if format not in FORMATS:
            raise InputError(f"unknown format {format!r}; choose from {', '.join(FORMATS)}")
    options = TableOptions.of(value, limits, require, minimise, copies, sheet, then)
    source = SourceFile(
        path, re.findall(r"\w+", " ".join([options.about_columns, *options.require, *options.then]))
    )
    format = format or _detect(source, options)
    if format in _TABLES:
        problems = _TABLES[format](source, options)
    else:
        problems = FORMATS[format].read(source) if format else _read_bare_numbers(source)
        if options.keywords():
            flags = "--value, --limit, --require, --minimise, --then, --copies and --sheet"
            raise source.error(f"{flags} are for item tables, and this is not one")
    return Content(source.label, tuple(problems), tuple(source.notes))


def read_problem(
    path: FilePath,
    problem: int = 1,
    *,
    format: str | None = None,
    value: str | None = None,
    limits: Limits = (),
    **options: Any,
) -> Problem:
    """One problem of a file, counted from 1. The other arguments are those of `read`."""
    return read(path, format=format, value=value, limits=limits, **options).pick(problem)


def read_frame(
    frame: Any,
    *,
    value: str | None = None,
    limits: Limits = (),
    require: Sequence[str] = (),
    minimise: str | None = None,
    copies: str | int | None = None,
    then: Sequence[str] = (),
    name: str = "table",
) -> Content:
    """A pandas DataFrame with a row for each item, as `read` takes a table."""
    source = Origin(name, name)
    problem = frame_problem(
        source, frame, TableOptions.of(value, limits, require, minimise, copies, then=then)
    )
    return Content(name, (problem,), tuple(source.notes))


def _detect(source: SourceFile, options: TableOptions) -> str | None:
    """By content. A file's name counts only when that is too damaged to tell."""
    if is_workbook(source):
        return "table"
    for name, format in FORMATS.items():
        if format.recognises and format.recognises(source):
            return name
    suffix = re.search(r"\.(mps|lp)(\.\w+)?$", source.name.lower())
    if suffix and re.search(r"[a-z]{3}", source.text[:1000], re.IGNORECASE):
        return suffix[1]
    if not options.keywords():
        return None
    is_parted = re.search("[,;]", source.text[:1000]) or _has_table_suffix(source)
    is_numbered = (options.objective or "").isdigit() and is_rectangle(source)
    return "table" if is_parted or is_numbered else None


def _has_table_suffix(source: SourceFile) -> bool:
    return bool(re.search(r"\.[ct]sv(\.\w+)?$", source.name.lower()))


def _read_bare_numbers(source: SourceFile) -> list[Problem]:
    """A CSV file in no knapsack's layout is a table without a header."""
    try:
        return read_knapsacks(source)
    except InputError:
        if not (_has_table_suffix(source) and is_rectangle(source)):
            raise
    return read_table(source)
