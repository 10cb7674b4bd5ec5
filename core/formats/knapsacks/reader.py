"""Files of bare numbers: which layout they follow, decided on evidence or not at all."""

import re
from collections.abc import Iterator
from functools import partial

from core.formats.knapsacks import layouts
from core.formats.knapsacks.evidence import Reading, decide
from core.formats.knapsacks.layouts import Layout, Misfit
from core.formats.text.numbers import Numbers, comma_readings, scan
from core.formats.text.source import FileError, SourceFile
from core.model.problem import Problem

# By format, each with the length of the first line that it is typeset with.
LAYOUTS: dict[str, list[tuple[int, Layout]]] = {
    "orlib": [
        (3, partial(layouts.row_by_row, header=3)),
        (2, partial(layouts.row_by_row, header=2)),
        (1, partial(layouts.many_row_by_row, header=3)),
        (1, partial(layouts.many_row_by_row, header=2)),
    ],
    "itemwise": [(2, layouts.item_by_item)],
    "sac94": [(2, layouts.capacities_first)],
    "kp": [(2, layouts.one_row)],
}
PROBLEM_LINE = re.compile(r"^[ \t]*problem[ \t]+(\S+)[ \t]*$", re.IGNORECASE | re.MULTILINE)


def read_knapsacks(source: SourceFile, format: str | None = None) -> list[Problem]:
    """With `format` None, any of `LAYOUTS`."""
    named = []
    for name, lines in _sections(source):
        knapsacks = _read_section(source, lines, format).knapsacks
        for number, knapsack in enumerate(knapsacks, 1):
            named.append((name if len(knapsacks) == 1 else f"{name} #{number}", knapsack))
    with source.blamed():
        return [Problem(k.profits, k.weights, k.capacities, name=name) for name, k in named]


def _sections(source: SourceFile) -> Iterator[tuple[str, range]]:
    """The whole file, or what follows each of several `problem NAME` lines."""
    marks = [
        (match[1], index)
        for index, line in enumerate(source.lines if "problem" in source.text.lower() else ())
        if len(line) < 200 and (match := PROBLEM_LINE.match(line))
    ]
    if len(marks) < 2:
        yield source.name, range(len(source.lines))
        return
    ends = [index for _, index in marks[1:]] + [len(source.lines)]
    for (name, index), end in zip(marks, ends, strict=True):
        yield name, range(index + 1, end)


def _read_section(source: SourceFile, lines: range, format: str | None) -> Reading:
    names = list(LAYOUTS) if format is None else [format]
    readings: list[Reading] = []
    errors: list[FileError] = []
    for comma in comma_readings(source, lines):
        try:
            readings += _readings(source, scan(source, lines, comma), names)
        except FileError as error:
            errors.append(error)
    if not readings:
        raise errors[0]
    distinct = [a for i, a in enumerate(readings) if not any(map(a.equals, readings[:i]))]
    only = distinct[0]
    # Only the OR-Library has a best value or a count in its header, so that is evidence enough.
    is_marked = only.has_header_line and only.knapsacks[0].header_end > 2
    if distinct[1:] or not (format or is_marked):
        return decide(source, distinct)
    if format == "orlib" and only.knapsacks[0].header_end == 2 and not only.has_header_line:
        source.note("read without a best value; if the header has one, the file is cut off")
    return only


def _readings(source: SourceFile, numbers: Numbers, names: list[str]) -> list[Reading]:
    """Those that use every number. With none, the error is that of the likeliest layout."""
    readings, misfits = [], []
    first, second = numbers.line_length(0), numbers.line_length(1)
    looks_like_kp = (first, second) == (1, 1) or first == second == numbers.line_length(2) == 2
    for name in names:
        for first_line, layout in LAYOUTS[name]:
            try:
                reading = Reading(name, numbers, layout(numbers))
                if reading.header_fits:
                    readings.append(reading)
            except Misfit as misfit:
                misfits.append(((name == "kp" and looks_like_kp, first_line == first), misfit))
    if readings:
        return readings
    if numbers.fault:
        raise numbers.fault
    if not misfits:
        raise source.error(f"the header is not that of {names[0]}", numbers.line_of(0))
    likeliest = max(misfits, key=lambda pair: pair[0])[1]
    raise source.error(str(likeliest), numbers.line_of(likeliest.index))


SUMMARIES = {
    "orlib": "OR-Library: n m [best], profits, rows, capacities; one problem or many.",
    "itemwise": "n m, each item's profit and weights, capacities.",
    "sac94": "As in mknap2: m n, profits, capacities, rows, optimum.",
    "kp": "One row: n, capacity, each item's profit and weight.",
}
