"""Reads the benchmark's files without lextui. A file's name tells its layout."""

import gzip
import lzma
import math
import re
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import Any

from benchmarks.reference import Exact, Model, Row, knapsack
from benchmarks.suite import CaseError

_UNPACKERS: dict[str, Callable[[bytes], bytes]] = {".gz": gzip.decompress, ".xz": lzma.decompress}


def read_reference(path: Path, arguments: Sequence[str] = ()) -> Model:
    """`arguments` are the options that lextui is given with the file."""
    options = dict(zip(arguments[::2], arguments[1::2], strict=True))
    name, data = path.name.lower(), path.read_bytes()
    if unpack := _UNPACKERS.get(path.suffix.lower()):
        name, data = path.stem.lower(), unpack(data)
    if name.endswith((".mps", ".lp")):
        return _model(name, data)
    text = data.decode("utf-8-sig")
    reader = next(read for pattern, read in _LAYOUTS if re.match(pattern, name))
    return next(islice(reader(text), int(options.get("--problem", 1)) - 1, None))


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
    """After a count: `n m best`, profits, rows and capacities for each problem."""
    numbers = _numbers(text.split(None, 1)[1])
    while head := _take(numbers, 3):
        n, m, _ = head
        yield knapsack(_take(numbers, n), _rows(numbers, m, n), _take(numbers, m))


def _single(text: str) -> Iterator[Model]:
    """The same for one problem, whose header may lack the best value."""
    n, m, *rest = _numbers(text)
    numbers = iter(rest[-int(n + m * n + m) :])
    yield knapsack(_take(numbers, n), _rows(numbers, m, n), _take(numbers, m))


def _demands(text: str) -> Iterator[Model]:
    numbers = _numbers(text)
    for _ in range(int(next(numbers))):
        n, m = map(int, _take(numbers, 2))
        weights, capacities = _rows(numbers, m, n), _take(numbers, m)
        weights, demands = weights + _rows(numbers, m, n), _take(numbers, m)
        for used in (1, m // 2, m) * 2:
            yield knapsack(_take(numbers, n), weights[: m + used], capacities, demands[:used])


def _demands_alone(text: str) -> Iterator[Model]:
    numbers = _numbers(text)
    n, m, q = _take(numbers, 3)
    profits, weights, capacities = _take(numbers, n), _rows(numbers, m, n), _take(numbers, m)
    yield knapsack(profits, weights + _rows(numbers, q, n), capacities, _take(numbers, q))


def _conflicts(text: str) -> Iterator[Model]:
    numbers = _numbers(text)
    n, count, capacity = _take(numbers, 3)
    model = knapsack(_take(numbers, n), _rows(numbers, 1, n), [capacity])
    pairs = ([int(item) - 1 for item in pair] for pair in _rows(numbers, count, 2))
    yield replace(model, rows=[*model.rows, *(Row(pair, (1, 1), -math.inf, 1) for pair in pairs)])


def _assignment(text: str) -> Iterator[Model]:
    """A variable for each agent and job, with the first agent's first."""
    numbers = _numbers(text)
    m, n = map(int, _take(numbers, 2))
    costs, weights = _take(numbers, m * n), _rows(numbers, m, n)
    rows = [
        Row(range(agent * n, (agent + 1) * n), weights[agent], -math.inf, capacity)
        for agent, capacity in enumerate(_take(numbers, m))
    ]
    rows += [Row(range(job, m * n, n), [1] * m, 1, 1) for job in range(n)]
    yield Model(costs, rows, [(0, 1)] * (m * n), maximise=False)


def _one_row(text: str) -> Iterator[Model]:
    numbers = _numbers(text)
    n, capacity = _take(numbers, 2)
    profits, weights = zip(*_rows(numbers, n, 2), strict=True)
    yield knapsack(profits, [weights], [capacity])


def _indexed(text: str) -> Iterator[Model]:
    numbers = _numbers(text)
    _, profits, weights = zip(*_rows(numbers, next(numbers), 3), strict=True)
    yield knapsack(profits, [weights], _take(numbers, 1))


_LAYOUTS: list[tuple[str, Callable[[str], Iterator[Model]]]] = [
    (r"mknapcb", _collection),
    (r"mdmkp", _demands),
    (r"\d+-\d+-\d+-\d+-", _demands_alone),
    (r"\d+i\d+\.", _conflicts),
    (r"[a-e]\d+\.", _assignment),
    (r"jooken", _indexed),
    (r".*\.kp", _one_row),
    (r"", _single),
]
