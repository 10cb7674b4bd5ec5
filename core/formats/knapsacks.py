"""Files of bare numbers: which layout they follow, decided on evidence or not at all."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from core.formats import layouts
from core.formats.layouts import Knapsack, Layout, Misfit
from core.formats.numbers import Numbers, comma_readings, scan
from core.formats.source import FileError, Source
from core.problem import Problem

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


@dataclass(frozen=True, eq=False)
class Reading:
    format: str
    numbers: Numbers
    knapsacks: list[Knapsack]

    @property
    def header_fits(self) -> bool:
        """A short first line is a header, and a reading must not end the header inside a line."""
        is_typeset = self.numbers.line_length(0) <= 3
        return not is_typeset or self.numbers.begin_lines([k.header_end for k in self.knapsacks])

    @property
    def follows_the_lines(self) -> bool:
        return all(self.numbers.begin_lines(k.part_starts) for k in self.knapsacks)

    @property
    def is_plausible(self) -> bool:
        """Nearly every weight fits its capacity, and some row limits the choice."""
        return all(
            (k.weights <= k.capacities[:, np.newaxis]).mean() >= 0.95
            and (k.weights.sum(axis=1) > k.capacities).any()
            for k in self.knapsacks
        )

    def equals(self, other: "Reading") -> bool:
        return len(self.knapsacks) == len(other.knapsacks) and all(
            np.array_equal(getattr(ours, part), getattr(theirs, part))
            for ours, theirs in zip(self.knapsacks, other.knapsacks, strict=True)
            for part in ("profits", "weights", "capacities")
        )


def read_knapsacks(source: Source, format: str | None = None) -> list[Problem]:
    """With `format` None, any of `LAYOUTS`."""
    named = []
    for name, lines in _sections(source):
        knapsacks = _read_section(source, lines, format).knapsacks
        for number, knapsack in enumerate(knapsacks, 1):
            named.append((name if len(knapsacks) == 1 else f"{name} #{number}", knapsack))
    with source.blamed():
        return [Problem(k.profits, k.weights, k.capacities, name=name) for name, k in named]


def _sections(source: Source) -> Iterator[tuple[str, range]]:
    """The whole file, or what follows each of several `problem NAME` lines."""
    marks = [
        (match[1], index)
        for index, line in enumerate(source.lines)
        if len(line) < 200 and (match := PROBLEM_LINE.match(line))
    ]
    if len(marks) < 2:
        yield source.name, range(len(source.lines))
        return
    ends = [index for _, index in marks[1:]] + [len(source.lines)]
    for (name, index), end in zip(marks, ends, strict=True):
        yield name, range(index + 1, end)


def _read_section(source: Source, lines: range, format: str | None) -> Reading:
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
    # Only the OR-Library has a best value in its header, so such a header is evidence enough.
    if len(distinct) == 1 and (format or distinct[0].knapsacks[0].header_end > 2):
        return distinct[0]
    return _decide(source, distinct)


def _readings(source: Source, numbers: Numbers, names: list[str]) -> list[Reading]:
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


def _decide(source: Source, readings: list[Reading]) -> Reading:
    by_lines = [reading for reading in readings if reading.follows_the_lines]
    by_sizes = [reading for reading in by_lines or readings if reading.is_plausible]
    chosen, evidence = (by_lines, "line breaks") if len(by_lines) == 1 else (by_sizes, "capacities")
    names = list(dict.fromkeys(reading.format for reading in readings))
    if len(chosen) == 1:
        if others := " or ".join(name for name in names if name != chosen[0].format):
            note = f"read as {chosen[0].format} by its {evidence}; --format {others} would override"
            source.notes += [note] * (note not in source.notes)
        return chosen[0]
    line = readings[0].numbers.line_of(0)
    if len(names) == 1 < len(readings):
        raise source.error("the numbers can be read in two ways; write them without commas", line)
    options = " or ".join(f"--format {name}" for name in names)
    doubt = "fit several layouts" if names[1:] else "do not look like any layout"
    raise source.error(f"the numbers {doubt}; if you know which it is, say {options}", line)
