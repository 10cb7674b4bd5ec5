"""The numbers of a model: read and added as the decimals that were written, or refused."""

import math
import re
from decimal import Decimal
from functools import lru_cache

from core.base.decimals import exact
from core.base.errors import InputError
from core.base.sizes import MAX_COEFFICIENT
from core.formats.text.source import quoted

INFINITE = 1e20
# Programs that count in 64 bits write these less 1 for "no limit", at times rounded to six digits.
_LARGEST_INTEGERS = (2.0**62, 2.0**63, 2.0**64)
_TOO_LARGE = "a number is too large; the limit is 2**53"
_NUMBER = re.compile(r"[+-]?(?:([0-9]++\.?[0-9]*+|\.[0-9]++)(?:e[+-]?[0-9]++)?|inf|infinity)")


@lru_cache(maxsize=1 << 14)
def coefficient(word: str) -> float:
    value = side(word)
    if abs(value) > MAX_COEFFICIENT:
        raise InputError(_TOO_LARGE)
    return value


def bound(word: str) -> float:
    value = side(word)
    # No variable may pass 2**53, so a bound that far out limits none.
    return math.copysign(math.inf, value) if abs(value) >= 1e18 else coefficient(word)


@lru_cache(maxsize=1 << 10)
def side(word: str) -> float:
    """The limit of a row. Writers spell infinity as 1e20, 10E20, 1e30 or 2**63 - 1."""
    spelled = word.lower().replace("d", "e")  # Fortran's exponent
    if not (match := _NUMBER.fullmatch(spelled)):
        raise InputError(f"{quoted(word)} is not a number")
    value = float(spelled)
    if abs(value) >= INFINITE or _is_largest_integer(abs(value)):
        return math.copysign(math.inf, value)
    if not value and match[1].strip("0."):
        raise InputError(f"{quoted(word)} is too small to be told from 0")
    if abs(value) >= MAX_COEFFICIENT and Decimal(spelled) not in _spellings(value):
        raise InputError(_TOO_LARGE)
    return value


def added(first: float, second: float) -> float:
    """0.8 - 0.1 is 0.7. Of two infinities the first stands."""
    if math.isinf(first) or math.isinf(second):
        return first if math.isinf(first) else second
    total = exact(first) + exact(second)
    if _is_noisy(first) or _is_noisy(second):
        # A writer that gives 100.1 to 100.3 a range of 0.20000000000000284 has used floats.
        scale = max(abs(first), abs(second))
        short = round(float(total), 11 - math.floor(math.log10(scale)))
        return short if abs(short - total) <= 1e-14 * scale else float(total)
    if float(total).is_integer() and float(total) != total:
        raise InputError(f"the sum of {first:.17g} and {second:.17g} has too many digits")
    return float(total)


def _is_largest_integer(size: float) -> bool:
    return size > MAX_COEFFICIENT and any(abs(size / top - 1) < 1e-5 for top in _LARGEST_INTEGERS)


def _is_noisy(value: float) -> bool:
    return abs(value) < 1e6 and float(f"{value:.13g}") != value


def _spellings(value: float) -> tuple[Decimal, ...]:
    return Decimal(value), Decimal(repr(value)), Decimal(f"{value:.17g}")
