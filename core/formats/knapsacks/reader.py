"""Files of bare numbers: which layout they follow, decided on evidence or not at all."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import islice

from core.formats.knapsacks import families, layouts
from core.formats.knapsacks.doubts import note_doubts
from core.formats.knapsacks.evidence import Reading, decide
from core.formats.knapsacks.layouts import MAX_PROBLEMS, Layout, Misfit
from core.formats.knapsacks.one_row import WEIGHT_FIRST, one_row_layouts
from core.formats.knapsacks.problems import as_problem
from core.formats.text.numbers import Numbers, comma_readings, scan
from core.formats.text.source import FileError, SourceFile
from core.model.problem import Problem

SUMMARIES = {
    "orlib": "OR-Library: n m [best], profits, rows, capacities; one problem or many.",
    "itemwise": "n m, each item's profit and weights, capacities.",
    "sac94": "As in mknap2: m n, profits, capacities, rows, optimum.",
    "multidemand": "Capacities and demands: n m q, or the OR-Library's six problems a matrix.",
    "kp": "One row: n and the capacity, each item's [index,] profit and weight.",
    WEIGHT_FIRST: "As kp, with each weight before its profit.",
    "conflicts": "n pairs capacity, profits, weights, the pairs that exclude each other.",
    "assignment": "agents jobs, costs and then weights by agent, capacities; minimised.",
}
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
    "multidemand": [(1, families.six_with_demands), (3, families.with_demands)],
    "kp": [(len(each.header), each) for each in one_row_layouts(is_weight_first=False)],
    WEIGHT_FIRST: [(len(each.header), each) for each in one_row_layouts(is_weight_first=True)],
    "conflicts": [(3, families.with_conflicts)],
    "assignment": [(2, families.assignment)],
}
_PROBLEM_LINE = re.compile(r"^[ \t]*+problem[ \t]++(\S{1,200})[ \t]*$", re.I | re.MULTILINE)
_WEIGHT_HEADING = re.compile(r"^[^\w\n]*+weights?[^\w\n]++(?:profit|value)s?\W*$", re.I | re.M)


def read_knapsacks(source: SourceFile, format: str | None = None) -> list[Problem]:
    """With `format` None, any of `LAYOUTS`."""
    named = []
    for name, lines in _sections(source):
        knapsacks = _read_section(source, lines, format).knapsacks
        for number, knapsack in enumerate(knapsacks, 1):
            named.append((name if len(knapsacks) == 1 else f"{name} #{number}", knapsack))
    if note := named[0][1].note:
        source.note(note)
    with source.blamed():
        problems = [as_problem(name, knapsack) for name, knapsack in named]
    note_doubts(source, [(each.weights, each.capacities) for _, each in named])
    return problems


def _sections(source: SourceFile) -> Iterator[tuple[str, range]]:
    """The whole file, or what follows each of several `problem NAME` lines."""
    marks = list(islice(_PROBLEM_LINE.finditer(source.text), MAX_PROBLEMS + 1))
    if len(marks) > MAX_PROBLEMS:
        raise source.error(f"the file has too many problems; the limit is {MAX_PROBLEMS:,}")
    if len(marks) < 2:
        yield source.name, range(len(source.lines))
        return
    line = source.text.count("\n", 0, marks[0].start())
    for mark, following in zip(marks, [*marks[1:], None], strict=True):
        end = following.start() if following else len(source.text)
        length = source.text.count("\n", mark.start(), end)
        yield mark[1], range(line + 1, line + length + (following is None))
        line += length


def _read_section(source: SourceFile, lines: range, format: str | None) -> Reading:
    # No numbers can tell profits from weights, but a heading can.
    left_out = "kp" if _WEIGHT_HEADING.search(source.text, 0, 2000) else WEIGHT_FIRST
    names = [format] if format else [name for name in LAYOUTS if name != left_out]
    readings: list[Reading] = []
    errors: list[FileError] = []
    for comma in comma_readings(source, lines):
        try:
            readings += _readings(source, scan(source, lines, comma, layouts.most_numbers), names)
        except FileError as error:
            errors.append(error)
    if not readings:
        raise errors[0]
    distinct = [a for i, a in enumerate(readings) if not any(map(a.equals, readings[:i]))]
    only = distinct[0]
    # A header of three numbers or with a count is rare enough to be evidence by itself.
    is_marked = only.has_header_line and only.knapsacks[0].header_end > 2
    is_marked &= not only.has_loose_pairs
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
                is_like = name.startswith("kp") and first_line == 2 and looks_like_kp
                likeness = is_like or misfit.is_evident, misfit.is_cut_off, first_line == first
                misfits.append((likeness, name, misfit))
    if readings:
        return readings
    if numbers.fault:
        raise numbers.fault
    if not misfits:
        raise source.error(f"the header is not that of {names[0]}", numbers.line_of(0))
    _, name, likeliest = max(misfits, key=lambda each: each[0])
    if likeliest.is_cut_off:
        cause = f"the file is cut off: {likeliest}"
    else:
        cause = f"{likeliest} (read as {name})" + "; no known layout fits" * (len(names) > 1)
    raise source.error(cause, numbers.line_of(likeliest.index))
