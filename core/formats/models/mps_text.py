"""MPS text on its way to the parser, which passes over some faults and misreads some forms.

Each line is checked and respelled in free format. None is removed, so their numbers stay.
"""

import re

from core.base.errors import InputError
from core.formats.models.escapes import escape
from core.formats.text.numbers import NUMBER
from core.formats.text.source import FileError, SourceFile, quoted

MPS_START = re.compile(
    r"^[ \t]*ROWS[ \t]*\n(?:[ \t]*(?:[*#].*)?\n)*+[ \t]*[NLGE][ \t]+\S", re.I | re.MULTILINE
)

_REFUSED = {
    "quadratic terms": ("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION"),
    "SOS rows": ("SOS", "SETS"),
    "indicator rows": ("INDICATORS",),
    "general constraints": ("GENCONS",),
    "piecewise-linear terms": ("PWLOBJ", "PWLNAM", "PWLCON"),
    "lazy rows (move them to ROWS)": ("LAZYCONS", "DELAYEDROWS", "USERCUTS", "MODELCUTS"),
}
_PREAMBLE = ("NAME", "OBJSENSE", "OBJNAME")
_BODY = ("ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_SENSE = re.compile(r"(MAX|MIN)(IMI[SZ]E|IMUM)?")
_VALUED_BOUNDS = ("UP", "LO", "FX", "LI", "UI", "SC", "SI")
_BARE_BOUNDS = ("FR", "MI", "PL", "BV")
_FIXED_LINE = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12})\s*")
_OTHER_NUMBER = re.compile(r"[+-]?(?:[0-9.]+d[+-]?[0-9]+|inf|infinity)", re.IGNORECASE)


def mps_text(source: SourceFile) -> "MpsText":
    """In free format if it can be, else by the columns of fixed format, where names have spaces."""
    try:
        return MpsText(source, is_fixed=False)
    except FileError as free_error:
        try:
            return MpsText(source, is_fixed=True)
        except FileError:
            raise free_error from None


class MpsText:
    """The parser never sees the sense, since it takes some spellings of MAX for MIN."""

    def __init__(self, source: SourceFile, is_fixed: bool) -> None:
        self._is_fixed, self._section = is_fixed, ""
        self._seen: set[str] = set()
        self._is_among_integers = False
        self._rows: dict[str, str] = {}
        self._columns: dict[str, str] = {}
        self._objective = self._named_objective = ""
        self.maximise: bool | None = None
        self.with_lower_bound: set[str] = set()
        self.with_bound: set[str] = set()
        lines = []
        for number, line in enumerate(source.lines, 1):
            try:
                lines.append(self._respelled(line))
            except InputError as error:
                raise source.error(str(error), number) from None
        if self._section != "ENDATA":
            last = source.text.rstrip().count("\n") + 1
            raise source.error("the file is cut off: it does not close with ENDATA", last)
        self.text = "\n".join(lines) + "\n"

    def _respelled(self, line: str) -> str:
        words = line.split()
        if not words or line[0] in "*#" or words[0] in ("*", "#") or self._section == "ENDATA":
            return ""
        if self._begins_section(words, is_indented=line[0].isspace()):
            return self._section if self._section in _BODY else ""
        if self._section not in _BODY:
            self._take_preamble(words)
            return ""
        if self._section == "COLUMNS" and "'MARKER'" in line.upper():
            return self._marker(words)
        fields = _fixed_fields(line) if self._is_fixed else words
        read = {"ROWS": self._row, "COLUMNS": self._column, "BOUNDS": self._bound}
        return " " + " ".join(read.get(self._section, self._sides)(fields))

    def _begins_section(self, words: list[str], is_indented: bool) -> bool:
        first, is_in_body = words[0].upper(), self._section in _BODY
        if first in _PREAMBLE and (not is_in_body or len(words) == 1 + (not is_indented)):
            self._section = first
            self._take_preamble(words[1:])
            return True
        if len(words) == 1 and first in _BODY:
            if first in self._seen:
                raise InputError(f"there is a second {first} section")
            self._section = first
            self._seen.add(first)
            return True
        if is_in_body and (len(words) == 1 or not is_indented):
            for what, headings in _REFUSED.items():
                if first in headings:
                    raise InputError(f"lextui cannot solve models with {what}: {quoted(words[0])}")
            if first == "OBJSENSE":
                self._section = first
                return True
            if len(words) == 1 and not is_indented:
                raise InputError(f"unknown section {quoted(words[0])}")
        return False

    def _take_preamble(self, words: list[str]) -> None:
        if words and self._section == "OBJSENSE":
            if not (sense := _SENSE.fullmatch(" ".join(words).upper())):
                raise InputError(f"the sense must be MAX or MIN, not {quoted(' '.join(words))}")
            self.maximise = sense[1] == "MAX"
        elif words and self._section == "OBJNAME":
            self._named_objective = " ".join(words)
        elif words and self._rows:
            raise InputError("NAME must come before ROWS")

    def _row(self, fields: list[str]) -> list[str]:
        kind = fields[0].upper()
        if kind == "N" and len(fields) == 6:
            raise InputError("lextui cannot solve models with several objectives")
        if len(fields) != 2 or kind not in ("N", "L", "G", "E"):
            raise InputError(f"expected N, L, G or E and a name, not {quoted(' '.join(fields))}")
        name = fields[1]
        if name in self._rows:
            raise InputError(f"two rows are called {quoted(name)}")
        if kind == "N" and not self._objective:
            self._objective = name
            if self._named_objective not in ("", name):
                raise InputError("the row that OBJNAME names must be the first N row")
        self._rows[name] = escape(name)
        return [kind, self._rows[name]]

    def _column(self, fields: list[str]) -> list[str]:
        if fields[0] not in self._columns:
            self._columns[fields[0]] = escape(fields[0])
        return [self._columns[fields[0]], *self._pairs(fields[1:])]

    def _marker(self, words: list[str]) -> str:
        kind = words[-1].upper()
        if kind.startswith("'SOS"):
            raise InputError("lextui cannot solve models with SOS rows")
        expected = "'INTEND'" if self._is_among_integers else "'INTORG'"
        if kind != expected:
            raise InputError(f"expected the marker {expected}, not {quoted(words[-1])}")
        self._is_among_integers = not self._is_among_integers
        return f" M 'MARKER' {kind}"

    def _sides(self, fields: list[str]) -> list[str]:
        """A line of RHS or RANGES. The name of its set may be left out."""
        return ["set", *self._pairs(fields[len(fields) % 2 :])]

    def _pairs(self, fields: list[str]) -> list[str]:
        if len(fields) not in (2, 4):
            raise InputError("expected a name, and then one or two rows with a number each")
        for at in range(0, len(fields), 2):
            if fields[at] not in self._rows:
                raise InputError(f"there is no row {quoted(fields[at])}")
            fields[at : at + 2] = self._rows[fields[at]], _number(fields[at + 1])
        return fields

    def _bound(self, fields: list[str]) -> list[str]:
        kind, rest = fields[0].upper(), fields[1:]
        if kind not in _VALUED_BOUNDS + _BARE_BOUNDS:
            raise InputError(f"{quoted(fields[0])} is not a kind of bound")
        has_value = kind in _VALUED_BOUNDS or len(rest) == 3
        if len(rest) - has_value not in (1, 2):
            raise InputError(f"expected a variable{' and a number' * has_value} after {kind}")
        value = [_number(rest.pop())] if has_value else []
        if (name := rest[-1]) not in self._columns:
            raise InputError(f"there is no variable {quoted(name)} in COLUMNS")
        self.with_bound.add(name)
        if kind not in ("UP", "UI"):
            self.with_lower_bound.add(name)
        return [kind, "set", self._columns[name], *value]


def _fixed_fields(line: str) -> list[str]:
    if not (match := _FIXED_LINE.fullmatch(line.ljust(61))):
        raise InputError("the line is not in fixed format")
    return [field.strip() for field in match.groups() if not field.isspace()]


def _number(word: str) -> str:
    if not NUMBER.fullmatch(word) and not _OTHER_NUMBER.fullmatch(word):
        raise InputError(f"{quoted(word)} is not a number")
    return word
