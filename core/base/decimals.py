"""Floats read as the decimals that people wrote: 0.1 is one tenth."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from core.base.sparse import SparseRows

Exact = int | Fraction

# A float tells apart all decimals of 15 digits. Longer ones are the noise of some calculation.
_MOST_DIGITS = 1e15
# The largest power of ten that is exact in a float.
_MOST_PLACES = 22


def exact(number: float) -> Exact:
    """The shortest decimal that a finite float stands for. A whole float stands for itself."""
    number = float(number)
    return int(number) if number.is_integer() else Fraction(Decimal(repr(number)))


def plain(number: Exact | float) -> int | float:
    """An int when `number` is whole, else the nearest float."""
    if isinstance(number, float):
        return int(number) if number.is_integer() else float(number)
    try:
        return int(number) if number.denominator == 1 else float(number)
    except OverflowError:
        return round(number)


def python_number(given: Any) -> Any:
    """An int or a float for a number of another type, such as NumPy's. Anything else as it is."""
    if isinstance(given, np.ndarray) and not given.ndim:
        given = given[()]
    if isinstance(given, np.integer):
        return int(given)
    if isinstance(given, np.floating):
        # A float32 0.1 stands for one tenth too, which widening it would lose.
        return float(given if given.is_integer() else str(given))
    return plain(given) if isinstance(given, Fraction) else given


def is_whole(numbers: np.ndarray) -> bool:
    return bool((numbers == np.rint(numbers)).all())


def as_digits(numbers: np.ndarray) -> tuple[np.ndarray, int] | None:
    """(digits, places) with numbers == digits / 10**places exactly; None if int64 will not do."""
    digits = np.zeros(len(numbers), np.int64)
    largest = np.abs(numbers).max(initial=0)
    left = np.arange(len(numbers))
    for places in range(_MOST_PLACES + 1):
        unit = float(10**places)
        scaled = np.rint(numbers[left] * unit)
        if largest * unit > 2.0**62 or (places and np.abs(scaled).max() >= _MOST_DIGITS):
            return None
        found = scaled / unit == numbers[left]
        digits *= 10
        digits[left[found]] = scaled[found]
        left = left[~found]
        if not len(left):
            return digits, places
    return None


def rows_as_digits(rows: SparseRows) -> tuple[np.ndarray, np.ndarray]:
    """`as_digits` of all rows: digits by entry and places by row, with 0 and -1 for None."""
    numbers = rows.values
    digits = np.where(np.abs(numbers) <= 2.0**62, numbers, 0).astype(np.int64)
    left = np.flatnonzero(digits != numbers)
    if not len(left):
        return digits, np.zeros(len(rows), np.int64)
    units = np.array([float(10**places) for places in range(_MOST_PLACES + 2)])
    own_places = np.zeros(len(numbers), np.int8)
    own_places[left] = _MOST_PLACES + 1
    left = left[np.abs(numbers[left]) < _MOST_DIGITS]
    for places in range(1, _MOST_PLACES + 1):
        scaled = np.rint(numbers[left] * units[places])
        is_short = np.abs(scaled) < _MOST_DIGITS
        found = is_short & (scaled / units[places] == numbers[left])
        digits[left[found]], own_places[left[found]] = scaled[found], places
        left = left[is_short & ~found]
        if not len(left):
            break
    needed = rows.reduce(np.maximum, own_places).astype(np.int64)
    sizes = np.minimum(rows.magnitudes(), 2.0**63)
    needed[(needed > _MOST_PLACES) | (sizes * units[needed] > 2.0**62)] = -1
    shifts = rows.spread(needed) - own_places
    return np.where(shifts < 0, 0, digits * 10 ** np.maximum(shifts, 0)), needed
