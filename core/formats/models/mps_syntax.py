"""The headings of MPS, and how a line falls into fields."""

import re
from collections.abc import Container
from itertools import pairwise

from core.base.errors import InputError
from core.formats.text.source import SourceFile, quoted

PREAMBLE = ("NAME", "OBJSENSE", "OBJNAME")
ROWS = ("ROWS", "LAZYCONS", "DELAYEDROWS", "USERCUTS", "MODELCUTS")
BODY = (*ROWS, "COLUMNS", "RHS", "RANGES", "BOUNDS", "SOS", "INDICATORS", "ENDATA")
# Gurobi writes one such section for each level of laziness, as in `LAZYCONS 2`.
LAZY = re.compile(r"LAZYCONS(?: [0-3])?")
SENSE = re.compile(r"(MAX|MIN)(IMI[SZ]E|IMUM)?")

_REFUSED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION"), "quadratic terms"),
    "SETS": "SOS rows in a SETS section",
    **dict.fromkeys(("PWLOBJ", "PWLNAM", "PWLCON"), "piecewise-linear terms"),
    "GENCONS": "general constraints",
}
_START = re.compile(
    r"^[ \t]*+ROWS[ \t]*\n(?:[ \t]*+(?:[*#].*)?\n){0,999}[ \t]*[NLGE][ \t]+\S", re.I | re.MULTILINE
)
_COLUMNS = re.compile(r"^COLUMNS[ \t]*\n[ \t]+\S+[ \t]+\S+[ \t]+[-+.0-9']", re.MULTILINE)
_HEAD = 1 << 20
_FIXED_LINE = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12})\s*")
_FIXED_COMMENT = re.compile(r"(.{14}|.{39})\$.*")


def is_mps(source: SourceFile) -> bool:
    return bool(_START.search(source.text, 0, _HEAD) or _COLUMNS.search(source.text, 0, _HEAD))


def refuse_by_heading(word: str) -> None:
    if what := _REFUSED.get(word.upper()):
        raise InputError(f"lextui cannot solve models with {what}: {quoted(word)}")


def has_entry(words: list[str], rows: Container[str]) -> bool:
    """Whether a row's name has a number after it."""
    return any(name in rows and word[0] in "0123456789+-." for name, word in pairwise(words))


def fixed_fields(line: str) -> list[str]:
    comment = _FIXED_COMMENT.match(line)
    if not (match := _FIXED_LINE.fullmatch((comment[1] if comment else line).ljust(61))):
        raise InputError("the line is not in fixed format")
    return [field.strip() for field in match.groups() if not field.isspace()]


def free_fields(words: list[str], *known: Container[str]) -> list[str]:
    """Without the comment that a $ begins, unless that is a known name."""
    for at, word in enumerate(words[2:], 2):
        if word[0] == "$" and not any(word in names for names in known):
            return words[:at]
    return words


def pairs(fields: list[str]) -> tuple[tuple[str, str], ...]:
    if len(fields) == 2:
        return ((fields[0], fields[1]),)
    if len(fields) == 4:
        return (fields[0], fields[1]), (fields[2], fields[3])
    raise InputError("expected a name, and then one or two rows with a number each")
