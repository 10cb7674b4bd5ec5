"""Names and figures as text. The engine has the functions, since its own log needs them too."""

from core.messages.text import (
    clock,
    count,
    duration,
    forecast_words,
    likely_words,
    number,
    printable,
    rough_time,
    share,
)

__all__ = [
    "clock",
    "count",
    "duration",
    "forecast_words",
    "likely_words",
    "number",
    "printable",
    "rough_time",
    "share",
]
