"""The ways in which knapsack files arrange their numbers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from core.base.decimals import plain
from core.base.errors import InputError
from core.base.sizes import MAX_CELLS, MAX_VARIABLES
from core.formats.text.numbers import Numbers
from core.model.validation import require_size

MAX_PROBLEMS = 10_000
_PARTS_THAT_SHOW_A_LAYOUT = 3


class Misfit(Exception):
    """The numbers do not follow a layout. `index` is where that shows.

    `is_cut_off` says that the line breaks do follow it, for as long as the file goes on.
    `is_evident` says that the lines are like those of no other layout.
    """

    is_evident = False

    def __init__(self, cause: str, index: int, is_cut_off: bool = False) -> None:
        super().__init__(cause)
        self.index, self.is_cut_off = index, is_cut_off


@dataclass(frozen=True, eq=False)
class Knapsack:
    """One reading of some numbers. Any best-known value among them is passed over."""

    profits: np.ndarray  # or an assignment's costs, with a row for each agent
    weights: np.ndarray
    capacities: np.ndarray
    header_end: int
    part_starts: np.ndarray  # where a typesetter would begin a new line
    end: int
    demands: np.ndarray | None = None  # more rows, each followed by its least total
    pairs: np.ndarray | None = None  # items that exclude each other, counted from 1
    note: str = ""


Layout = Callable[[Numbers], list[Knapsack]]


def most_numbers(header: Sequence[float]) -> int:
    """How many numbers a file that begins so can have, in whichever layout."""
    first, second, third = (int(n) if n >= 1 and n.is_integer() else 0 for n in header[:3])
    if 1 < first <= MAX_PROBLEMS and second and third:
        return 2 * MAX_CELLS  # It may count problems, whose sizes are yet to come.
    sizes = [(first + 1) * (second + 1), (first == 1) * 2 * (second + 1) * (third + 3)]
    # With demands, with conflicts, and an assignment.
    sizes += [(first + 1) * (second + third + 1), 2 * (first + second), first * (2 * second + 1)]
    one_row = max(2 * MAX_VARIABLES, 3 * min(max(first, second), MAX_VARIABLES))
    return max([one_row, *(size for size in sizes if size <= 2 * MAX_CELLS)]) + 3


def count_at(numbers: Numbers, index: int, what: str, least: int = 1) -> int:
    if index >= len(numbers):
        raise Misfit(f"the file ends before the number of {what}", index)
    value = float(numbers.values[index])
    if value < least or not value.is_integer():
        raise Misfit(f"{plain(value)} cannot be the number of {what}", index)
    return int(value)


def split(
    numbers: Numbers,
    start: int,
    items: int,
    rows: int,
    *parts: tuple[int, int],
    nonzeros: int | None = None,
    size: str = "",
) -> tuple[list[np.ndarray], np.ndarray]:
    """The matrices of shapes `parts` that follow a header, and where each of their rows ends.

    `nonzeros` is given for sparse rows, and `size` where the header counts other things than these.
    """
    try:
        require_size(items, rows, nonzeros)
    except InputError as error:
        raise Misfit(str(error), start - 1) from None
    heights, widths = zip(*parts, strict=True)
    ends = start + np.cumsum(np.repeat(widths, heights))
    if ends[-1] > len(numbers):
        size = size or f"{items:,} items in {rows:,} row{'s' * (rows > 1)}"
        raise Misfit(
            f"{size} need {ends[-1] - start:,} numbers "
            f"after the header, but {max(0, len(numbers) - start):,} follow",
            len(numbers),
            _follows_so_far(numbers, start, ends) and not _is_whole_block(numbers, start),
        )
    pieces = np.split(numbers.values[start : ends[-1]], np.cumsum(np.multiply(heights, widths)))
    return [piece.reshape(shape) for piece, shape in zip(pieces, parts, strict=False)], ends


def _follows_so_far(numbers: Numbers, start: int, ends: np.ndarray) -> bool:
    reached = ends[ends <= len(numbers)]
    if len(reached) < min(_PARTS_THAT_SHOW_A_LAYOUT, len(ends) - 1) or not len(reached):
        return False
    first_line = int(np.searchsorted(numbers.starts, start))
    is_chance = numbers.is_wrapped(first_line) and numbers.line_length(first_line) < ends[0] - start
    return numbers.begin_lines([start, *reached]) and not is_chance


def _is_whole_block(numbers: Numbers, start: int) -> bool:
    """Whether equal lines follow the header, as many as it counts: some other layout, in full."""
    lengths = np.diff(numbers.starts[np.searchsorted(numbers.starts, start) :])
    return len(set(lengths.tolist())) == 1 and len(lengths) in numbers.values[:start][-3:]


def alone(numbers: Numbers, *knapsacks: Knapsack) -> list[Knapsack]:
    end = knapsacks[-1].end
    if extra := len(numbers) - end:
        raise Misfit(f"the problem is complete, but {extra:,} more number(s) follow", end)
    return list(knapsacks)


def counted(numbers: Numbers, block: Callable[[int], list[Knapsack]]) -> list[Knapsack]:
    """A count, and that many blocks."""
    total, found = count_at(numbers, 0, "problems"), list[Knapsack]()
    for number in range(1, total + 1):
        try:
            found += block(found[-1].end if found else 1)
        except Misfit as misfit:
            cause = f"problem {number} of {total:,}: {misfit}"
            raise Misfit(cause, misfit.index, misfit.is_cut_off) from None
        if len(found) > MAX_PROBLEMS:
            raise Misfit(f"the file has too many problems; the limit is {MAX_PROBLEMS:,}", 0)
    return alone(numbers, *found)


def _row_by_row(numbers: Numbers, at: int, header: int) -> Knapsack:
    n, m = count_at(numbers, at, "items"), count_at(numbers, at + 1, "rows")
    parts, ends = split(numbers, at + header, n, m, (1, n), (m, n), (1, m))
    (profits,), weights, (capacities,) = parts
    return Knapsack(profits, weights, capacities, at + header, ends[[0, -2]], int(ends[-1]))


def row_by_row(numbers: Numbers, header: int) -> list[Knapsack]:
    """`n m`, with the best value if `header` is 3; then profits, rows and capacities."""
    return alone(numbers, _row_by_row(numbers, 0, header))


def many_row_by_row(numbers: Numbers, header: int) -> list[Knapsack]:
    return counted(numbers, lambda at: [_row_by_row(numbers, at, header)])


def item_by_item(numbers: Numbers) -> list[Knapsack]:
    """`n m`, a profit and m weights per item, and the capacities."""
    n, m = count_at(numbers, 0, "items"), count_at(numbers, 1, "rows")
    (table, (capacities,)), ends = split(numbers, 2, n, m, (n, m + 1), (1, m))
    starts = np.append(2, ends[:-1])
    return alone(numbers, Knapsack(table[:, 0], table[:, 1:].T, capacities, 2, starts, ends[-1]))


def capacities_first(numbers: Numbers) -> list[Knapsack]:
    """`m n`, profits, capacities, rows and the optimum."""
    m, n = count_at(numbers, 0, "rows"), count_at(numbers, 1, "items")
    parts, ends = split(numbers, 2, n, m, (1, n), (1, m), (m, n), (1, 1))
    (profits,), (capacities,), weights, _ = parts
    return alone(numbers, Knapsack(profits, weights, capacities, 2, ends[[0, 1, -2]], ends[-1]))
