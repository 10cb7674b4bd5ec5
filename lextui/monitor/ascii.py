"""Drawing in an ASCII locale: one filter swaps every glyph on its way to the terminal."""

import locale
import os
import sys
import unicodedata
from functools import lru_cache

from rich.cells import cell_len
from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter

_GLYPHS = dict(
    zip(
        "╭╮╰╯┴─│┃━╍┊·…▸●▲◆░▁▂▃▄▅▆▇█←→↑↓╱",
        "+++++-|#=~:.>>*^*?_,:+*###<>^v/",
        strict=True,
    )
)
_BRAILLE_ROWS = ((0x09, "'"), (0x12, "-"), (0x24, "-"), (0xC0, "_"))


def ascii_only() -> bool:
    """Whether the user's locale promises no more than ASCII."""
    if sys.platform == "win32":
        return False
    # In the C locale Python turns on UTF-8 mode and rewrites LC_CTYPE, so neither tells the truth.
    # UTF-8 mode that nobody asked for is the trace that this leaves.
    asked = "PYTHONUTF8" in os.environ or "utf8" in sys._xoptions or sys.version_info >= (3, 15)
    if sys.flags.utf8_mode and not asked:
        return True
    rewritten = os.environ.get("LC_CTYPE") == "C.UTF-8" and not os.environ.get("LC_ALL")
    if rewritten and os.environ.get("LANG") in ("C", "POSIX"):
        return True
    encodings = (locale.getencoding(), getattr(sys.__stdout__, "encoding", "utf-8"))
    return not all(name.lower().startswith("utf") for name in encodings)


@lru_cache(maxsize=4096)
def _stand_in(letter: str) -> str:
    """ASCII of the same width, so that nothing moves."""
    if letter.isascii():
        return letter
    if letter in _GLYPHS:
        return _GLYPHS[letter]
    if "\u2800" <= letter <= "\u28ff":
        rows = [mark for dots, mark in _BRAILLE_ROWS if ord(letter) & dots]
        return "|" if len(rows) > 2 else rows[0] if rows else " "
    base = unicodedata.normalize("NFD", letter)[0]
    return (base if base.isascii() else "?") * cell_len(letter)


def to_ascii(text: str) -> str:
    return text if text.isascii() else "".join(map(_stand_in, text))


class AsciiFilter(LineFilter):
    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [Segment(to_ascii(text), style, control) for text, style, control in segments]
