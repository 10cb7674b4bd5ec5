"""Shorter colour codes. Textual resets and restates the whole style for each piece of a line."""

import re

_PIECE = re.compile(r"\x1b\[(1;)?(38;5;\d+);(48;5;\d+)m([^\x1b]*)\x1b\[0m")
_PIECES = re.compile(f"(?:{_PIECE.pattern}){{2,}}")


def shorten(output: str) -> str:
    """The same picture, where each piece states only how its style differs from the last."""
    return _PIECES.sub(_state_changes, output)


def _state_changes(pieces: re.Match[str]) -> str:
    parts, before = [], ("22", "", "")
    for bold, ink, paper, text in _PIECE.findall(pieces[0]):
        style = ("1" if bold else "22", ink, paper)
        changes = ";".join(new for new, old in zip(style, before, strict=True) if new != old)
        parts.append(f"\x1b[{changes}m{text}" if changes else text)
        before = style
    return "".join(parts) + "\x1b[0m"
