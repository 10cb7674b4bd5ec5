"""Reads the benchmark's files without lextui. A file's name tells its layout."""

import csv
import gzip
import math
import re
import tempfile
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import Any

from benchmarks.reference import Exact, Model, Row, knapsack
from benchmarks.suite import CaseError

Options = list[tuple[str, str]]


def read_reference(path: Path, arguments: Sequence[str] = ()) -> Model:
    """`arguments` are the options that lextui is given with the file."""
    options = list(zip(arguments[::2], arguments[1::2], strict=True))
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    name = path.name.lower().removesuffix(".gz")
    if name.endswith((".mps", ".lp")):
        return _model(name, data)
    text = data.decode("utf-8-sig")
    if name.endswith(".csv") and not name.startswith("knappi"):
        return _table(text, options)
    reader = next(read for pattern, read in _LAYOUTS if re.match(pattern, name))
    return next(islice(reader(text), int(dict(options).get("--problem", 1)) - 1, None))


def _model(name: str, data: bytes) -> Model:
    """An MPS or LP file as HiGHS reads it."""
    import highspy

    if name.endswith(".lp"):  # HiGHS refuses names like x[0] and row-a there
        data = re.sub(rb"-(?=\w+:)", b"_", re.sub(rb"(?<=\w)\[(\d+)\]", rb"(\1)", data))
    highs: Any = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_bytes(data)
        if highs.readModel(str(Path(folder, name))) == highspy.HighsStatus.kError:
            raise CaseError(f"HiGHS cannot read {name}")
    highs.ensureRowwise()
    lp = highs.getLp()
    starts, columns = lp.a_matrix_.start_, lp.a_matrix_.index_
    weights = _exact(lp.a_matrix_.value_)
    sides = zip(starts, starts[1:], _exact(lp.row_lower_), _exact(lp.row_upper_), strict=False)
    rows = [Row(columns[first:end], weights[first:end], *side) for first, end, *side in sides]
    ranges = list(zip(_exact(lp.col_lower_), _exact(lp.col_upper_), strict=True))
    maximise = lp.sense_ == highspy.ObjSense.kMaximize
    return Model(_exact(lp.col_cost_), rows, ranges, maximise, *_exact([lp.offset_]))


def _exact(numbers: Any) -> list[Any]:
    """Each as the decimal that the file had."""
    floats = map(float, numbers)
    return [x if math.isinf(x) else int(x) if x.is_integer() else Fraction(str(x)) for x in floats]


def _numbers(text: str) -> Iterator[Exact]:
    for word in text.split():
        yield int(word) if word.isdigit() else Fraction(word)


def _take(numbers: Iterator[Exact], count: Exact) -> list[Exact]:
    return list(islice(numbers, int(count)))


def _rows(numbers: Iterator[Exact], rows: Exact, length: Exact) -> list[list[Exact]]:
    return [_take(numbers, length) for _ in range(int(rows))]


def _collection(text: str) -> Iterator[Model]:
    """After a count or a name: `n m best`, profits, rows and capacities for each problem."""
    numbers = _numbers(text.split(None, 1)[1])
    while head := _take(numbers, 3):
        n, m, _ = head
        yield knapsack(_take(numbers, n), _rows(numbers, m, n), _take(numbers, m))


def _single(text: str) -> Iterator[Model]:
    """The same for one problem, whose header may lack the best value."""
    n, m, *rest = _numbers(text)
    numbers = iter(rest[-int(n + m * n + m) :])
    yield knapsack(_take(numbers, n), _rows(numbers, m, n), _take(numbers, m))


def _capacities_first(text: str) -> Iterator[Model]:
    for piece in re.split(r"(?m)^\s*problem \S+\s+\++", text)[1:] or [text]:
        numbers = _numbers(piece)
        m, n = _take(numbers, 2)
        profits, capacities = _take(numbers, n), _take(numbers, m)
        yield knapsack(profits, _rows(numbers, m, n), capacities)


def _demands(text: str) -> Iterator[Model]:
    numbers = _numbers(text)
    for _ in range(int(next(numbers))):
        n, m = map(int, _take(numbers, 2))
        weights, capacities = _rows(numbers, m, n), _take(numbers, m)
        weights, demands = weights + _rows(numbers, m, n), _take(numbers, m)
        for used in (1, m // 2, m) * 2:
            yield knapsack(_take(numbers, n), weights[: m + used], capacities, demands[:used])


def _itemwise(text: str) -> Iterator[Model]:
    numbers = _numbers(text)
    n, m = _take(numbers, 2)
    profits, *weights = zip(*_rows(numbers, n, m + 1), strict=True)
    yield knapsack(profits, weights, _take(numbers, m))


def _one_row(text: str) -> Iterator[Model]:
    numbers = _numbers(text)
    n, capacity = _take(numbers, 2)
    profits, weights = zip(*_rows(numbers, n, 2), strict=True)
    yield knapsack(profits, [weights], [capacity])


def _indexed(text: str) -> Iterator[Model]:
    numbers = _numbers(text)
    _, profits, weights = zip(*_rows(numbers, next(numbers), 3), strict=True)
    yield knapsack(profits, [weights], _take(numbers, 1))


def _pisinger(text: str) -> Iterator[Model]:
    for piece in text.split("-----"):
        items = re.findall(r"(?m)^\d+,(\d+),(\d+),", piece)
        (capacity,) = re.findall(r"(?m)^c (\d+)", piece)
        yield knapsack([int(p) for p, _ in items], [[int(w) for _, w in items]], [int(capacity)])


def _table(text: str, options: Options) -> Model:
    lines = list(csv.DictReader(text.splitlines()))

    def column(name: str) -> list[Exact]:
        return [Fraction(line[name]) for line in lines]

    value = dict(options).get("--value", "Value" if "Value" in lines[0] else "Profits")
    limits = [given.split("=") for option, given in options if option == "--limit"]
    limits = limits or [["Weights", lines[0]["Capacity"]]]
    capacities = [Fraction(amount) for _, amount in limits]
    return knapsack(column(value), [column(name) for name, _ in limits], capacities)


_LAYOUTS: list[tuple[str, Callable[[str], Iterator[Model]]]] = [
    (r"mknap2|weish", _capacities_first),
    (r"mknap|mk_gk", _collection),
    (r"mdmkp", _demands),
    (r"jooken", _indexed),
    (r".*item-by-item", _itemwise),
    (r"knappi.*\.csv", _pisinger),
    (r"knappi|f\d+_l-d|.*\.kp", _one_row),
    (r"", _single),
]
