"""A problem with one row, as a start near the LP's optimum and stages of changes to it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.kernels.integers import NO_GROUP, IntegerProgram, in_pieces

# Relative, and 90 times what one operation can lose. Each term of a bound is moved by this share
# of itself and meets under ten operations, so the margins hold however the terms cancel.
ROUNDING = 1e-14


class Options(NamedTuple):
    """A point takes one option of each stage. An option adds its amount to its column."""

    stages: np.ndarray  # int64[options], rising
    columns: np.ndarray
    amounts: np.ndarray
    weights: np.ndarray
    profits: np.ndarray

    def take(self, picked: np.ndarray) -> "Options":
        return Options(*(field[picked] for field in self))


def weighted_rows(program: IntegerProgram) -> np.ndarray:
    return np.setdiff1d(np.arange(len(program.rows)), program.groups)


@dataclass(frozen=True, eq=False)
class Stages:
    """Weights, profits and sides count from the start's. The least certain stages come first.

    `rises[s]` is the most profit per weight that stages from s on can add, `falls[s]` the least
    that they lose per weight removed, and `doubts[s]` how much both may miss.
    """

    start: np.ndarray  # int64[columns]
    score: int  # of the start
    lower: int
    upper: int
    price: float  # of the row, in the LP
    changes: Options  # all options but the start's
    replaced: Options  # by stage, the start's
    firsts: np.ndarray  # int64[stages + 1], into `changes`
    rises: np.ndarray  # float64[stages + 1]
    falls: np.ndarray
    doubts: np.ndarray
    addable: np.ndarray  # int64[stages + 1], weight
    removable: np.ndarray

    def point(self, changes: list[int]) -> np.ndarray:
        point, taken = self.start.copy(), self.changes.take(np.array(changes, np.int64))
        np.add.at(point, taken.columns, taken.amounts)
        replaced = self.replaced.take(taken.stages)
        np.subtract.at(point, replaced.columns, replaced.amounts)
        return point


def make_stages(program: IntegerProgram) -> Stages:
    """`program` has columns, and at most one row beside its groups."""
    row, weights, lower, upper = weighted_rows(program), np.zeros(program.size, np.int64), 0, 0
    if len(row):
        columns, weights_in_row = program.rows.row(row[0])
        weights[columns] = weights_in_row
        lower, upper = int(program.lower[row[0]]), int(program.upper[row[0]])
    options = _options(program, weights)
    if options.weights[_best_options(options, 0.0)].sum() < lower:
        options, lower, upper = options._replace(weights=-options.weights), -upper, -lower
    chosen, price = _fill(options, upper)
    base, others = options.take(chosen), np.delete(np.arange(len(options.stages)), chosen)
    changes = options.take(others)
    changes = changes._replace(
        weights=changes.weights - base.weights[changes.stages],
        profits=changes.profits - base.profits[changes.stages],
    )
    remoteness = np.full(len(chosen), np.inf)
    losses = price * changes.weights - changes.profits
    np.minimum.at(remoteness, changes.stages, losses / np.maximum(np.abs(changes.weights), 1))
    ranked = np.argsort(remoteness, kind="stable")
    changes = changes._replace(stages=np.argsort(ranked)[changes.stages])
    changes = changes.take(np.argsort(changes.stages, kind="stable"))
    start, used = np.zeros(program.size, np.int64), int(base.weights.sum())
    np.add.at(start, base.columns, base.amounts)
    firsts = np.searchsorted(changes.stages, np.arange(len(chosen) + 1))
    score, sides = program.score(start), (lower - used, upper - used)
    outlook = _outlook(changes, firsts)
    return Stages(start, score, *sides, price, changes, base.take(ranked), firsts, *outlook)


def _options(program: IntegerProgram, weights: np.ndarray) -> Options:
    """A group is one stage. An integer has one for each of its pieces."""
    groups, (columns, amounts) = program.groups, in_pieces(program.widths)
    is_alone = groups[columns] == NO_GROUP
    keys = np.where(is_alone, len(program.rows) + np.arange(len(columns)), groups[columns])
    keys, firsts, stages = np.unique(keys, return_index=True, return_inverse=True)
    may_be_empty = np.flatnonzero(~np.isin(keys, np.flatnonzero(program.lower == 1)))
    stages = np.append(stages, may_be_empty)
    columns = np.append(columns, columns[firsts[may_be_empty]])
    amounts = np.append(amounts, np.zeros_like(may_be_empty))
    weights, profits = weights[columns] * amounts, program.profits[columns] * amounts
    return Options(stages, columns, amounts, weights, profits).take(np.lexsort((weights, stages)))


def _best_options(options: Options, price: float) -> np.ndarray:
    gains = options.profits - price * options.weights
    firsts = np.flatnonzero(np.diff(options.stages, prepend=-1))
    best = np.flatnonzero(gains == np.maximum.reduceat(gains, firsts)[options.stages])
    return best[np.searchsorted(best, firsts)]


def _fill(options: Options, upper: int) -> tuple[np.ndarray, float]:
    """The LP's optimum, rounded down, and its price. It is found by bisection of the exponent."""
    cheap, dear = 2.0**-70, 2.0**70
    for _ in range(58):
        middle = (cheap * dear) ** 0.5
        fits = options.weights[_best_options(options, middle)].sum() <= upper
        cheap, dear = (cheap, middle) if fits else (middle, dear)
    light, heavy = _best_options(options, dear * (1 + ROUNDING)), _best_options(options, cheap)
    added = np.cumsum(options.weights[heavy] - options.weights[light])
    return np.where(added <= upper - options.weights[light].sum(), heavy, light), dear


def _outlook(changes: Options, firsts: np.ndarray) -> tuple[np.ndarray, ...]:
    """Changes that add weight A and remove R gain at most rise * A - fall * R, and what is free.

    With A - R <= room, that is at most room * (rise, or fall if room < 0) plus
    (rise - fall) * min(A, R). It holds for any start, so a poor price costs only time.
    """

    def onwards(operation: np.ufunc, figures: np.ndarray, last: float) -> np.ndarray:
        return operation.accumulate(np.append(figures, last)[::-1])[::-1][firsts]

    def reach(amounts: np.ndarray) -> np.ndarray:
        most = np.zeros(len(firsts), np.int64)
        np.maximum.at(most, changes.stages, amounts)
        return most[::-1].cumsum()[::-1]

    weights = changes.weights
    # Only rounding can leave a change that gains without adding weight.
    for_free = np.where(weights <= 0, np.maximum(changes.profits, 0), 0)
    slopes = (changes.profits - for_free) / np.where(weights == 0, 1, weights)
    rises = onwards(np.maximum, np.where(weights > 0, slopes, 0), 0)
    falls = onwards(np.minimum, np.where(weights < 0, slopes, 2.0**70), 2.0**70)
    addable, removable = reach(weights), reach(-weights)
    crossing = np.maximum(rises * (1 + ROUNDING) - falls, 0) * np.minimum(addable, removable)
    doubts = (crossing + reach(for_free)) * (1 + ROUNDING)
    return rises * (1 + ROUNDING), falls * (1 - ROUNDING), doubts, addable, removable
