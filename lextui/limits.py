"""The limits that end a search, as a person types them and reads them."""

import math
import re
from collections.abc import Callable
from decimal import Decimal, DecimalException

from core.base.errors import InputError
from core.messages.snapshot import Snapshot
from core.messages.text import limit_words

# Each of these words lifts a limit.
NO_LIMIT = ("none", "off", "never")

_UNIT_WORDS = {
    86_400: "d day days",
    3600: "h hr hrs hour hours",
    60: "m min mins minute minutes",
    1: "s sec secs second seconds",
}
_SECONDS_IN = {word: size for size, words in _UNIT_WORDS.items() for word in words.split()}
_DURATION_PART = re.compile(r"(\d+(?:\.\d*)?|\.\d+)\s*([a-z]+)\s*")
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d):([0-5]\d)")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_MULTIPLES = {"k": 10**3, "m": 10**6, "g": 10**9, "t": 10**12}


def _parse_duration(text: str) -> float:
    """Seconds, from 90, 90s, 20m, 2h, 1d, 1h30m or 1:30:00."""
    words = text.strip().lower()
    seconds = _decimal(words)
    if clock := _CLOCK.fullmatch(words):
        seconds = Decimal(3600 * int(clock[1]) + 60 * int(clock[2]) + int(clock[3]))
    elif (parts := _DURATION_PART.findall(words)) and not _DURATION_PART.sub("", words):
        known = all(unit in _SECONDS_IN for _, unit in parts)
        amounts = (Decimal(amount) * _SECONDS_IN[unit] for amount, unit in parts)
        seconds = sum(amounts, Decimal()) if known else None
    if seconds is None or seconds < 0:
        raise InputError(f"the time limit must be like 90, 90s, 20m, 2h or 1d, not {text!r}")
    return float(seconds)


def _parse_share(text: str) -> float:
    """A share from 0 to 1, from 0.1% or 0.001."""
    words = text.strip()
    amount = _decimal(words.removesuffix("%"))
    if amount is None or not 0 <= amount <= 100:
        raise InputError(f"the gap must be a share like 0.1% or 0.001, not {text!r}")
    if words.endswith("%"):
        return float(amount / 100)
    if amount >= 1:  # it would end a search at its first record, and was surely meant in percent
        raise InputError(f"a gap of {words} is {amount:.0%}; for percent, write {words}%")
    return float(amount)


def _parse_confidence(text: str) -> float:
    """A chance, from 90% or 0.9. Only a proof gives 100%, and that ends a search anyway."""
    words = text.strip()
    amount, whole = _decimal(words.removesuffix("%")), 100 if words.endswith("%") else 1
    if amount is None or not 0 < amount < whole or not 0 < float(amount / whole) < 1:
        raise InputError(
            f"the confidence must be above 0 and below 100%, like 90% or 0.9, not {text!r}"
        )
    return float(amount / whole)


def _parse_steps(text: str) -> int:
    words = text.strip().lower()
    multiple = _MULTIPLES.get(words[-1:], 1)
    amount = _decimal(words[:-1] if multiple > 1 else words)
    if amount is None or not 0 <= amount < Decimal(2**63) / multiple or amount * multiple % 1:
        raise InputError(f"the step limit must be a whole number like 5000 or 2M, not {text!r}")
    return int(amount * multiple)


def _parse_target(text: str) -> float:
    amount = _decimal(text)
    if amount is None or not math.isfinite(amount):
        raise InputError(f"the target must be a finite number, not {text!r}")
    return int(amount) if amount == int(amount) else float(amount)


def _decimal(text: str) -> Decimal | None:
    text = text.strip()
    try:
        amount = Decimal(text.replace(",", "") if _THOUSANDS.fullmatch(text) else text)
    except DecimalException:
        return None
    return None if amount.is_nan() else amount


_PARSERS: dict[str, Callable[[str], float]] = {
    "time_limit": _parse_duration,
    "gap": _parse_share,
    "target": _parse_target,
    "step_limit": _parse_steps,
    "confidence": _parse_confidence,
}
LIMIT_NAMES = tuple(_PARSERS)


def parse_limit(name: str, text: str) -> float | None:
    """The value for `SetLimit(name, value)`. None lifts the limit."""
    return None if text.strip().lower() in NO_LIMIT else _PARSERS[name](text)


def limit_field(name: str) -> str:
    """Its field in a snapshot."""
    return "gap_limit" if name == "gap" else name


def limits_in_force(snapshot: Snapshot) -> dict[str, float]:
    named = ((name, getattr(snapshot, limit_field(name))) for name in LIMIT_NAMES)
    return {name: value for name, value in named if value is not None and math.isfinite(value)}


def limits_words(snapshot: Snapshot) -> str:
    """Those in force: time limit 2h, gap 0.1%. Empty when there is none."""
    words = ", ".join(limit_words(*limit) for limit in limits_in_force(snapshot).items())
    is_idle = snapshot.confidence and not (snapshot.expected or snapshot.ended)
    return f"{words} (no estimate to go by)" if is_idle else words
