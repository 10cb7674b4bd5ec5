"""Reads the benchmark's files and judges solutions, sharing no code with lextui.

Each reader knows just enough for the files that are measured; none detects anything.
"""

import csv
import math
import re
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from pathlib import Path

from benchmarks.suite import CaseError

Exact = int | Fraction
Options = Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Knapsack:
    profits: list[Exact]
    weights: list[list[Exact]]  # one list a row
    capacities: list[Exact]
    maximise = True

    def value(self, solution: Sequence[float]) -> float:
        """Raises CaseError unless `solution` is feasible."""
        if len(solution) != len(self.profits) or not set(solution) <= {0, 1}:
            raise CaseError(f"the solution is not {len(self.profits)} zeros and ones")
        chosen = [item for item, taken in enumerate(solution) if taken]
        for row, (weights, capacity) in enumerate(zip(self.weights, self.capacities, strict=True)):
            if sum(weights[item] for item in chosen) > capacity:
                raise CaseError(f"the solution overfills row {row + 1}")
        return float(sum(self.profits[item] for item in chosen))


class Model:
    """An MPS or LP file as HiGHS reads it."""

    def __init__(self, path: Path) -> None:
        import highspy

        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        text = path.read_text(encoding="latin-1")
        if path.suffix == ".lp":  # HiGHS refuses names like x[0] and row-a there
            text = re.sub(r"(?<=\w)\[(\d+)\]", r"(\1)", text)
            text = re.sub(r"-(?=\w+:)", "_", text)
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, path.name)
            copy.write_text(text, encoding="latin-1")
            if highs.readModel(str(copy)) == highspy.HighsStatus.kError:
                raise CaseError(f"HiGHS cannot read {path.name}")
        self._lp = highs.getLp()
        self.maximise = self._lp.sense_ == highspy.ObjSense.kMaximize

    def value(self, solution: Sequence[float]) -> float:
        lp, matrix = self._lp, self._lp.a_matrix_
        if len(solution) != lp.num_col_ or any(value != round(value) for value in solution):
            raise CaseError(f"the solution is not {lp.num_col_} whole numbers")
        starts, rows, entries = matrix.start_, matrix.index_, matrix.value_
        uses = [0.0] * lp.num_row_
        for column, value in enumerate(solution):
            for at in range(starts[column], starts[column + 1]):
                uses[rows[at]] += entries[at] * value
        for what, lows, values, highs in (
            ("variable", lp.col_lower_, solution, lp.col_upper_),
            ("row", lp.row_lower_, uses, lp.row_upper_),
        ):
            for number, (low, value, high) in enumerate(zip(lows, values, highs, strict=True), 1):
                if not low - 1e-9 <= value <= high + 1e-9:
                    raise CaseError(f"the solution breaks the limits of {what} {number}")
        return lp.offset_ + math.fsum(c * x for c, x in zip(lp.col_cost_, solution, strict=True))


def read_reference(path: Path, options: Options = ()) -> Knapsack | Model:
    if path.suffix in (".mps", ".lp"):
        return Model(path)
    return read_knapsack(path, options)


def read_knapsack(path: Path, options: Options = ()) -> Knapsack:
    text = path.read_text(encoding="utf-8-sig")
    if path.parent.name == "tables":
        return _table(text, options)
    reader = next((read for name, read in _LAYOUTS if re.match(name, path.name)), _rowwise)
    number = int(dict(options).get("--problem", 1))
    return next(islice(reader(text), number - 1, None))


def _numbers(text: str) -> Iterator[Exact]:
    for word in text.split():
        yield int(word) if word.isdigit() else Fraction(word)


def _take(numbers: Iterator[Exact], count: Exact) -> list[Exact]:
    return list(islice(numbers, int(count)))


def _rows(numbers: Iterator[Exact], rows: Exact, length: Exact) -> list[list[Exact]]:
    return [_take(numbers, length) for _ in range(int(rows))]


def _rowwise(text: str, skip: int = 0, header: int = 3) -> Iterator[Knapsack]:
    numbers = _numbers(text.split(None, skip)[-1])
    while head := _take(numbers, header):
        n, m = head[:2]
        yield Knapsack(_take(numbers, n), _rows(numbers, m, n), _take(numbers, m))


def _capacities_first(text: str) -> Iterator[Knapsack]:
    for piece in re.split(r"(?m)^\s*problem \S+\s+\++", text)[1:] or [text]:
        numbers = _numbers(piece)
        m, n = _take(numbers, 2)
        profits, capacities = _take(numbers, n), _take(numbers, m)
        yield Knapsack(profits, _rows(numbers, m, n), capacities)


def _itemwise(text: str) -> Iterator[Knapsack]:
    numbers = _numbers(text)
    n, m = _take(numbers, 2)
    profits, *weights = map(list, zip(*_rows(numbers, n, m + 1), strict=True))
    yield Knapsack(profits, weights, _take(numbers, m))


def _one_row(text: str) -> Iterator[Knapsack]:
    numbers = _numbers(text)
    n, capacity = _take(numbers, 2)
    profits, weights = map(list, zip(*_rows(numbers, n, 2), strict=True))
    yield Knapsack(profits, [weights], [capacity])


def _pisinger(text: str) -> Iterator[Knapsack]:
    for piece in text.split("-----"):
        items = re.findall(r"(?m)^\d+,(\d+),(\d+),", piece)
        (capacity,) = re.findall(r"(?m)^c (\d+)", piece)
        yield Knapsack([int(p) for p, _ in items], [[int(w) for _, w in items]], [int(capacity)])


def _table(text: str, options: Options) -> Knapsack:
    lines = list(csv.DictReader(text.splitlines()))

    def column(name: str) -> list[Exact]:
        return [Fraction(line[name]) for line in lines]

    value = dict(options).get("--value", "Value" if "Value" in lines[0] else "Profits")
    limits = [given.split("=") for option, given in options if option == "--limit"]
    limits = limits or [["Weights", lines[0]["Capacity"]]]
    capacities: list[Exact] = [Fraction(amount) for _, amount in limits]
    return Knapsack(column(value), [column(name) for name, _ in limits], capacities)


_LAYOUTS: list[tuple[str, Callable[[str], Iterator[Knapsack]]]] = [
    (r"mknap2|WEISH", _capacities_first),
    (r"mknap|mk_gk", lambda text: _rowwise(text, skip=1)),
    (r".*two-number", lambda text: _rowwise(text, header=2)),
    (r".*item-by-item", _itemwise),
    (r"knapPI.*\.csv", _pisinger),
    (r"knapPI|f\d+_l-d|.*\.kp", _one_row),
]
