"""Names and figures as text that is safe and easy to read in a terminal."""

import unicodedata
from numbers import Integral

# Control and format characters, surrogates, and line and paragraph separators.
_UNPRINTABLE = frozenset({"Cc", "Cf", "Cs", "Zl", "Zp"})
_TIME_UNITS = ((31_557_600, "years"), (86_400, "days"), (3600, "h"), (60, "min"))


def printable(name: object) -> str:
    """`name` with every character that could steer a terminal written as its escape."""
    text = str(name)
    if text.isprintable():
        return text
    return "".join(
        ascii(letter)[1:-1] if unicodedata.category(letter) in _UNPRINTABLE else letter
        for letter in text
    )


def number(value: float | None) -> str:
    """A value in full, with thousands marked: 4,012 or -0.25. None is a dash."""
    if value is None:
        return "-"
    if isinstance(value, Integral) or (abs(value) < 2**53 and value == int(value)):
        return f"{int(value):,}"
    return f"{value:,.15g}"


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
