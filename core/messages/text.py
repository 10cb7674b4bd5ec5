"""Names and figures as text that is safe and easy to read in a terminal."""

import math
import unicodedata
from collections.abc import Callable, Iterable
from numbers import Integral

from core.messages.snapshot import Expected, Forecast

Field = tuple[str, str]  # a label and its value
LABEL_WIDTH = 10
# Control and format characters, surrogates, and line and paragraph separators.
_UNPRINTABLE = frozenset({"Cc", "Cf", "Cs", "Zl", "Zp"})
_TIME_UNITS = ((31_557_600, "years"), (86_400, "days"), (3600, "h"), (60, "min"))
_SURE_DIGITS = 9
PROOFS = {"exact": "exact proof", "highs": "proof by HiGHS"}
NUMERICS = "HiGHS's floating-point proof did not pass the check"


def printable(name: object) -> str:
    """`name` with every character that could steer a terminal written as its escape."""
    text = str(name)
    if text.isprintable():
        return text
    return "".join(
        ascii(letter)[1:-1] if unicodedata.category(letter) in _UNPRINTABLE else letter
        for letter in text
    )


def labelled(fields: Iterable[Field]) -> str:
    """One field a line, with the values aligned."""
    lines = (f"{label:<{LABEL_WIDTH - 1}} {printable(value)}" for label, value in fields)
    return "\n".join(line.rstrip() for line in lines)


def number(value: float | None) -> str:
    """A value in full, with thousands marked: 4,012 or -0.25. None is a dash."""
    if value is None:
        return "-"
    if isinstance(value, Integral) or (abs(value) < 2**53 and value == int(value)):
        return f"{int(value):,}"
    return f"{value:,.15g}"


def figure(value: float | None) -> str:
    """A value in full and without separators, so that it can be pasted after --target."""
    if value is None:
        return "-"
    is_whole = isinstance(value, float) and value.is_integer() and abs(value) < 2**53
    return str(int(value) if is_whole else value)


def rounded(value: float | None, mixed: bool, scale: float = 0.0) -> float | None:
    """A mixed model's figure without an LP's noise: nine digits of it, or of a larger `scale`."""
    if not (mixed and isinstance(value, float) and value and math.isfinite(value)):
        return value
    whole_digits = math.floor(math.log10(max(abs(value), scale))) + 1
    return round(value, max(_SURE_DIGITS - whole_digits, 0)) + 0.0


def whose(bound: float | None, bound_by: str) -> str:
    """What follows a bound that is not our own."""
    return " (HiGHS)" if bound is not None and bound_by == "highs" else ""


def whose_forecast(bound_by: str) -> str:
    """A forecast is of our own proof, and a HiGHS that is ahead may end far sooner."""
    return " without HiGHS" if bound_by == "highs" else ""


def ending_words(reason: str) -> str:
    """Why a search ended by itself without a proof."""
    return f"numerics: {NUMERICS}" if reason == "numerics" else f"{reason} reached"


def count(amount: float) -> str:
    """A count to three figures: 950, 18.4k, 1.20M."""
    scaled = float(amount)
    for suffix in ("", "k", "M", "G", "T", "P", "E"):
        if abs(scaled) < 999.5:
            decimals = 0 if not suffix or scaled >= 99.95 else 1 if scaled >= 9.995 else 2
            return f"{scaled:.{decimals}f}{suffix}"
        scaled /= 1000
    return f"{amount:.2e}"


def clock(seconds: float) -> str:
    """Hours, minutes and seconds: 0:00:42."""
    minutes, second = divmod(int(seconds), 60)
    hours, minute = divmod(minutes, 60)
    return f"{hours}:{minute:02}:{second:02}"


def duration(seconds: float) -> str:
    """A time as finely as its size deserves: 0.004s, 3.10s, 0:12:05."""
    if seconds < 0.9995:
        return f"{seconds:.3f}s"
    return f"{seconds:.2f}s" if seconds < 59.995 else clock(round(seconds))


def share(fraction: float | None) -> str:
    """A share in percent, which never rounds to none or all: <0.01%, 0.25%, 37.5%, >99.9%."""
    if fraction is None:
        return "-"
    percent = 100 * fraction
    if percent in (0, 100):
        return f"{percent:.0f}%"
    if percent < 0.01:
        return "<0.01%"
    if 99.9 < percent < 100:
        return ">99.9%"
    return f"{percent:.2f}%" if percent < 9.995 else f"{percent:.1f}%"


def rough_time(seconds: float) -> str:
    """A forecast, to the figure or two that it deserves: 40 s, 4 min, 3 years."""
    size, unit = next((pair for pair in _TIME_UNITS if seconds >= 1.5 * pair[0]), (1, "s"))
    amount = max(1, round(float(f"{min(seconds / size, 1e300):.2g}")))
    return f"{amount:,} {unit}" if amount < 1e9 else f"1e{len(str(amount)) - 1} {unit}"


def forecast_words(forecast: Forecast) -> str:
    """About 4 min; or over 3 years, when the forecast is only a lower limit."""
    word = "over" if math.isinf(forecast.most_seconds) else "about"
    return f"{word} {rough_time(forecast.seconds)}"


def likely_words(forecast: Forecast) -> str:
    """What follows a forecast: " (likely 2 to 9 min)". Empty where it would add nothing."""
    least, most = rough_time(forecast.least_seconds), rough_time(forecast.most_seconds)
    if least == most or math.isinf(forecast.most_seconds):
        return ""
    amount, unit = least.split()
    return f" (likely {amount if most.endswith(f' {unit}') else least} to {most})"


def proof_words(forecast: Forecast, ended: bool, bound_by: str) -> str:
    """In about 4 min; or, if the search has ended, needs about 4 min more. Then its range."""
    words = forecast_words(forecast)
    words = f"needs {words} more" if ended else f"in {words}"
    return words + whose_forecast(bound_by) + likely_words(forecast)


def chance_words(chance: float) -> str:
    """An estimate is never certain. It is rounded down, so that it reaches no limit too soon."""
    percent = math.floor(round(100 * chance, 9))
    return "under 1%" if percent < 1 else "over 99%" if chance > 0.99 else f"{percent}%"


def expected_parts(expected: Expected, write: Callable[[float], str]) -> tuple[str, str, str, str]:
    """Optimum probably 4,010 to 4,016; 12% that this is it. The middle two are the figures."""
    ends = " to ".join(dict.fromkeys(map(write, (expected.low, expected.high))))
    return (
        "optimum probably ",
        f"{ends}; ",
        chance_words(expected.chance_optimal),
        " that this is it",
    )


def expected_words(expected: Expected) -> str:
    return "".join(expected_parts(expected, figure))


def limit_text(name: str, value: float | None) -> str:
    """A limit's value as it can be typed again: 1h30m, 0.1%, 5000, none."""
    if value is None or math.isinf(value):
        return "none"
    if name in ("gap", "confidence"):
        return f"{100 * value:.12g}%"
    if name != "time_limit":
        return figure(value)
    parts = []
    for size, unit in ((86_400, "d"), (3600, "h"), (60, "m"), (1, "s")):
        amount, value = divmod(value, size) if size > 1 else (round(value, 6), 0)
        if amount:
            parts.append(f"{amount:f}".rstrip("0").removesuffix(".") + unit)
    return "".join(parts) or "0s"


def limit_words(name: str, value: float | None) -> str:
    """A limit by name: time limit 2h."""
    return f"{name.replace('_', ' ')} {limit_text(name, value)}"


def range_words(lower: float | None, upper: float | None, write: Callable[[float], str]) -> str:
    """A row's limits: <= 5, = 3, 1 to 4. Empty if it has none."""
    low, high = (
        write(end) if end is not None and math.isfinite(end) else "" for end in (lower, upper)
    )
    if low and high:
        return f"= {low}" if lower == upper else f"{low} to {high}"
    return f">= {low}" if low else high and f"<= {high}"


def rule_words(change_order: str | None, next_order: str) -> str:
    """The rules for changing order, by the names of their options."""
    if change_order is None:
        return "change order never"
    return f"change order {change_order}, next order {next_order}"
