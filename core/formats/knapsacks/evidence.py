"""Chooses among the readings that use all of a file's numbers, or asks the user to."""

from dataclasses import dataclass

import numpy as np

from core.formats.knapsacks.layouts import Knapsack
from core.formats.knapsacks.one_row import WEIGHT_FIRST
from core.formats.text.numbers import Numbers
from core.formats.text.source import SourceFile

_NEARLY_ALL = 0.95
# Numbers dealt into rows at random have a contrast of about 1.
_CLEAR_CONTRAST = 4
# No program wraps its numbers as narrowly as this.
_SHORT_LINE = 4


@dataclass(frozen=True, eq=False)
class Reading:
    format: str
    numbers: Numbers
    knapsacks: list[Knapsack]

    @property
    def has_header_line(self) -> bool:
        """Whether the line breaks set a header apart, where this reading has one or not."""
        first, second = self.numbers.line_length(0), self.numbers.line_length(1)
        return not self.numbers.is_wrapped() and (second if first == 1 else first) <= 3

    @property
    def header_fits(self) -> bool:
        ends = [knapsack.header_end for knapsack in self.knapsacks]
        return not self.has_header_line or self.numbers.begin_lines(ends)

    @property
    def follows_the_lines(self) -> bool:
        return not self.numbers.is_wrapped() and all(
            self.numbers.begin_lines(knapsack.part_starts) for knapsack in self.knapsacks
        )

    @property
    def has_loose_pairs(self) -> bool:
        """Without a line each, they may be the weights of a longer knapsack that is cut off."""
        return self.knapsacks[0].pairs is not None and not self.follows_the_lines

    @property
    def fitting_share(self) -> float:
        """Of the weights, those within their capacity, in the row where they are fewest."""
        return min(
            float((k.weights <= k.capacities[:, np.newaxis]).mean(axis=1).min())
            for k in self.knapsacks
        )

    @property
    def is_plausible(self) -> bool:
        return self.fitting_share >= _NEARLY_ALL and all(
            (k.weights.sum(axis=1) > k.capacities).any() for k in self.knapsacks
        )

    @property
    def contrast(self) -> float:
        """How much more the profits and rows differ from each other than within (Fisher's F)."""
        first = self.knapsacks[0]
        rows = np.log1p(np.abs(np.vstack([first.profits, first.weights])))
        between = rows.mean(axis=1).var(ddof=1) * (rows.shape[1] - 1)
        return float(between / (rows.var(axis=1).mean() + 1e-12))

    def shares(self, other: "Reading", *parts: str) -> bool:
        return len(self.knapsacks) == len(other.knapsacks) and all(
            np.array_equal(getattr(ours, part), getattr(theirs, part))
            for ours, theirs in zip(self.knapsacks, other.knapsacks, strict=True)
            for part in parts
        )

    def equals(self, other: "Reading") -> bool:
        return self.shares(other, "profits", "weights", "capacities", "demands", "pairs")


def decide(source: SourceFile, readings: list[Reading]) -> Reading:
    """A lone reading needs evidence too: it may be what is left of a cut-off file."""
    names = list(dict.fromkeys(reading.format for reading in readings))
    chosen, evidence = _by_lines(readings), "line breaks"
    if chosen is None:
        chosen, evidence = _by_capacities(readings), "capacities"
    if chosen is not None and not chosen.has_loose_pairs:
        if others := " or ".join(name for name in names if name != chosen.format):
            source.note(
                f"read as {chosen.format} by its {evidence}; --format {others} would override"
            )
        return chosen
    options = " or ".join(f"--format {name}" for name in names)
    if names[1:]:
        cause = f"the numbers fit several layouts, if the file is whole; say {options}"
    elif readings[0].numbers is not readings[-1].numbers:
        cause = "the commas can be read in two ways; write the numbers without commas"
    elif readings[1:]:
        cause = "the numbers fit two layouts; put the header and each item on a line of its own"
    elif readings[0].has_loose_pairs:
        cause = f"the numbers fit conflicts, but not its lines; if the file is whole, say {options}"
    else:
        options += f" (profit, weight) or --format {WEIGHT_FIRST}" * (names == ["kp"])
        cause = (
            f"the numbers fit {names[0]}, but most weights would exceed a capacity; if the file "
            f"is whole and in that layout, say {options}"
        )
    raise source.error(cause, readings[0].numbers.line_of(0))


def _by_lines(readings: list[Reading]) -> Reading | None:
    following = [reading for reading in readings if reading.follows_the_lines]
    if len(following) != 1:
        return None
    chosen = following[0]
    if not chosen.numbers.is_wrapped(below=1):
        return chosen
    # Lines of one length can match a layout by chance, so the numbers have a say too.
    rivals = max((other.contrast for other in readings if other is not chosen), default=0)
    length = chosen.numbers.line_length(1)
    is_meant = length <= _SHORT_LINE or length == chosen.knapsacks[0].weights.shape[1]
    is_clear = chosen.contrast > max(2 * rivals, _CLEAR_CONTRAST)
    return chosen if (is_meant or is_clear) and chosen.fitting_share >= 0.5 else None


def _by_capacities(readings: list[Reading]) -> Reading | None:
    if len(readings) == 1:
        return readings[0] if readings[0].fitting_share >= 0.5 else None
    candidates = [reading for reading in readings if reading.follows_the_lines]
    candidates = candidates if candidates[1:] else readings
    plausible = [reading for reading in candidates if reading.is_plausible]
    if len(plausible) != 1:
        return None
    # Capacities cannot tell apart two readings that have the same ones.
    alike = sum(plausible[0].shares(other, "capacities") for other in candidates)
    return plausible[0] if alike == 1 else None
