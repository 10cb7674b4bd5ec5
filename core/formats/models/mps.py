"""Reads MPS, free or fixed."""

from functools import partial
from itertools import islice

import numpy as np

from core.base.errors import InputError
from core.base.sizes import MAX_ROWS
from core.formats.models import mps_sets
from core.formats.models import mps_syntax as syntax
from core.formats.models import mps_writers as writers
from core.formats.models.amounts import coefficient, side
from core.formats.models.headings import resembles_heading, unknown_section
from core.formats.models.model import Model, first_few
from core.formats.models.ordered_sets import OrderedSets
from core.formats.text.source import FileError, SourceFile, quoted
from core.model.conditions import Indicator

_MOST_WORDS = 8
_LINES_BETWEEN_CHECKS = 1 << 16
# In place of a row's number.
_OBJECTIVE, _UNUSED = -1, -2


def parse_mps(source: SourceFile) -> Model:
    """In free format if it can be, else by the columns of fixed format, where names have spaces."""
    try:
        return _MpsParser(source, is_fixed=False).model()
    except FileError as free_error:
        try:
            return _MpsParser(source, is_fixed=True).model()
        except FileError:
            raise free_error from None


class _MpsParser:
    def __init__(self, source: SourceFile, is_fixed: bool) -> None:
        self._source, self._is_fixed, self._model = source, is_fixed, Model(source.name)
        self._section, self._seen = "", set[str]()
        self._sense = self._objective = ""
        self._has_name = False
        self._is_among_integers, self._is_indented = False, True
        self._rows: dict[str, int] = {}
        self._kinds: list[str] = []
        self._variables: dict[str, int] = {}
        self._only_bounded: list[int] = []
        self._costed: set[int] = set()
        self._sides: dict[str, dict[int, float]] = {"RHS": {}, "RANGES": {}}
        self._sets = {name: mps_sets.Sets(name) for name in ("RHS", "RANGES", "BOUNDS")}
        self._ordered, self._has_tail = OrderedSets(), False
        self._bounds = mps_sets.Bounds(self._model)

    def model(self) -> Model:
        source, number = self._source, 0
        with source.blamed(lambda: number):
            for number, line in enumerate(source.lines, 1):
                self._take(line)
                if not number % _LINES_BETWEEN_CHECKS:
                    self._check_entries(is_last=False)
            if self._section == "ENDATA":
                return self._finished()
        last = source.text.rstrip().count("\n") + 1
        raise source.error("the file is cut off: it does not close with ENDATA", last)

    def _take(self, line: str) -> None:
        words = line.split(None, _MOST_WORDS)
        if not words or (words[0][0] in "*#$" and self._is_comment(line, words)):
            return
        if self._section == "ENDATA":
            self._pass_tail(line, words)
            return
        is_indented = line[0].isspace()
        is_in_set = self._section == "SOS" and words[0].upper() not in syntax.BODY
        is_data = is_indented and (len(words) > 1 or is_in_set) and self._section in syntax.BODY
        if not is_data and self._begins_section(words, is_indented):
            return
        if self._section in ("", "NAME"):
            self._pass_title(words, is_indented)
        elif self._section not in syntax.BODY:
            self._take_preamble(words)
        elif self._section == "SOS":
            self._set_line(line.replace(":", " ").split() if ":" in words[-1] else words)
        elif self._section == "INDICATORS":
            self._indicator(self._fields(line, words))
        elif self._section != "COLUMNS":
            fields = self._fields(line, words)
            if self._section in syntax.ROWS:
                self._is_indented = is_indented
                self._row(fields)
            else:
                (self._bound if self._section == "BOUNDS" else self._side)(fields)
        elif "'" in line and "'MARKER'" in line.upper():
            self._marker(words[-1])
        else:
            self._column(self._fields(line, words))

    def _pass_tail(self, line: str, words: list[str]) -> None:
        """An old custom puts quadratic terms after ENDATA, under a NAME of their own."""
        first = words[0].upper()
        if first in ("NAME", "ENDATA", "\x1a"):
            return
        if len(words) <= 2:
            syntax.refuse_by_heading(words[0])
            is_known = first in syntax.BODY or first in syntax.PREAMBLE
            if is_known or resembles_heading(first) or syntax.SENSE.fullmatch(first):
                raise InputError(f"the model goes on after ENDATA: {quoted(line.strip())}")
        if not self._has_tail:
            self._has_tail = True
            self._model.notes.append(f"passed over what follows ENDATA: {quoted(line.strip())}")

    def _is_comment(self, line: str, words: list[str]) -> bool:
        """A name may begin with any of the marks, but for a * at the very start of a line."""
        if line[0] == "*" or self._section not in ("COLUMNS", "RHS", "RANGES"):
            return True
        is_data = syntax.has_entry(words, self._rows)
        if line[0] == "#" and self._is_indented:
            if is_data:
                self._source.note(f"a line that begins with # is a comment: {quoted(line)}")
            return True
        return not is_data and "'MARKER'" not in line.upper() and not words[0].strip("*#$")

    def _fields(self, line: str, words: list[str]) -> list[str]:
        if self._is_fixed:
            return syntax.fixed_fields(line)
        return syntax.free_fields(words, self._rows, self._variables) if "$" in line else words

    def _begins_section(self, words: list[str], is_indented: bool) -> bool:
        first, is_in_body = words[0].upper(), self._section in syntax.BODY
        if first in syntax.PREAMBLE and (not is_in_body or len(words) <= 2):
            self._section, self._has_name = first, len(words) > 1
            self._seen.add(first)
            self._take_preamble(words[1:])
            return True
        if first == "LAZYCONS" and syntax.LAZY.fullmatch(" ".join(words).upper()):
            self._section = first
            return True
        if len(words) == 1 and first in syntax.BODY:
            if first in self._seen:
                raise InputError(f"there is a second {first} section")
            self._section = first
            self._seen.add(first)
            return True
        if is_in_body:
            syntax.refuse_by_heading(words[0])
        if is_in_body and len(words) == 1:
            raise unknown_section(words[0])
        return False

    def _pass_title(self, words: list[str], is_indented: bool) -> None:
        """One line may come before the first heading, and one, indented, below a bare NAME."""
        syntax.refuse_by_heading(words[0])
        is_like_heading = len(words) <= 2 and (
            resembles_heading(words[0]) or syntax.SENSE.fullmatch(words[-1].upper())
        )
        if self._has_name or is_like_heading or (self._section and not is_indented):
            raise unknown_section(" ".join(words), "if it is a remark, begin the line with *")
        self._has_name = True

    def _take_preamble(self, words: list[str]) -> None:
        if words and self._section == "OBJSENSE":
            if not (sense := syntax.SENSE.fullmatch(" ".join(words).upper())):
                raise InputError(f"the sense must be MAX or MIN, not {quoted(' '.join(words))}")
            if self._sense not in ("", sense[1]):
                raise InputError("OBJSENSE says both MAX and MIN")
            self._sense = sense[1]
        elif words and self._rows and " ".join(words) != self._objective:
            raise InputError(f"{self._section} must come before ROWS")
        elif words and self._section == "OBJNAME":
            if self._objective not in ("", " ".join(words)):
                raise unknown_section(" ".join(words))
            self._objective = " ".join(words)

    def _row(self, fields: list[str]) -> None:
        kind = fields[0].upper()
        if kind == "N" and len(fields) == 6:
            raise InputError("lextui cannot solve models with several objectives")
        if len(fields) != 2 or kind not in ("N", "L", "G", "E"):
            raise InputError(f"expected N, L, G or E and a name, not {quoted(' '.join(fields))}")
        if (name := fields[1]) in self._rows:
            raise InputError(f"two rows are called {quoted(name)}")
        if kind != "N":
            self._rows[name] = self._model.add_row(name, 0, 0, {})
            self._kinds.append(kind)
        elif len(self._rows) > MAX_ROWS:
            raise InputError(f"the model has too many rows; the limit is {MAX_ROWS:,}")
        else:
            self._objective = self._objective or name
            self._rows[name] = _OBJECTIVE if name == self._objective else _UNUSED

    def _marker(self, word: str) -> None:
        if word.upper().startswith("'SOS"):
            raise InputError("lextui cannot solve models with SOS rows between markers")
        expected = "'INTEND'" if self._is_among_integers else "'INTORG'"
        if word.upper() != expected:
            raise InputError(f"expected the marker {expected}, not {quoted(word)}")
        self._is_among_integers = not self._is_among_integers

    def _column(self, fields: list[str]) -> None:
        model, name = self._model, fields[0]
        if (variable := self._variables.get(name)) is None:
            variable = model.add_variable(name, is_integer=self._is_among_integers)
            self._variables[name] = variable
        for row_name, word in syntax.pairs(fields[1:]):
            row, value = self._row_called(row_name), coefficient(word)
            if row >= 0:
                model.entry_rows.append(row)
                model.entry_variables.append(variable)
                model.entries.append(value)
            elif row == _OBJECTIVE:
                if variable in self._costed:
                    raise InputError(f"{quoted(name)} has a duplicate entry in {quoted(row_name)}")
                model.costs[variable] = value
                self._costed.add(variable)

    def _side(self, fields: list[str]) -> None:
        """A line of RHS or RANGES. The name of its set may be left out."""
        set_name, given = fields[0] if len(fields) % 2 else "", self._sides[self._section]
        for name, word in syntax.pairs(fields[len(fields) % 2 :]):
            row, value = self._row_called(name), side(word)
            is_taken = self._sets[self._section].counts(set_name, name) and row != _UNUSED
            if is_taken and given.setdefault(row, value) != value:
                raise InputError(f"a duplicate entry of {quoted(name)} differs from the first")

    def _bound(self, fields: list[str]) -> None:
        kind, rest = fields[0].upper(), fields[1:]
        is_valued = kind in mps_sets.VALUED_BOUNDS
        if not is_valued and kind not in mps_sets.BARE_BOUNDS:
            raise InputError(f"{quoted(fields[0])} is not a kind of bound")
        has_value = is_valued or len(rest) == 3
        if len(rest) - has_value not in (1, 2):
            raise InputError(f"expected a variable{' and a number' * has_value} after {kind}")
        word = rest.pop() if has_value else ""
        if (name := rest.pop()) not in self._variables:
            if "".join(rest) in self._variables:  # as in `BV x 1`
                raise InputError(f"there is no variable {quoted(name)} in COLUMNS")
            self._variables[name] = self._model.add_variable(name)
            self._only_bounded.append(self._variables[name])
        ends = zip("><", mps_sets.ends_of(kind, word), strict=True)
        sides = "".join(sign for sign, end in ends if end is not None)
        if self._sets["BOUNDS"].counts("".join(rest), name, sides):
            self._bounds.add(kind, self._variables[name], word)

    def _set_line(self, fields: list[str]) -> None:
        """`S1 [SOS] [name] [priority]` begins a set, and `[name] variable [weight]` is a member."""
        if len(fields) == 3 and fields[0] == self._ordered.current and fields[1] in self._variables:
            fields = fields[1:]
        kind, *rest = fields or [""]
        is_member = kind in self._variables and len(rest) == 1 and rest[0][0] in "0123456789+-."
        if kind.upper() in ("S1", "S2") and not is_member:
            names = rest[1:] if rest[1:] and rest[0].upper() == "SOS" else rest
            self._ordered.begin(names[0] if names else None, int(kind[1]))
        elif len(rest) > 1:
            raise InputError("expected S1 or S2 and a name, or a variable and its weight")
        else:
            self._ordered.add(self._variable_called(kind), side(rest[0]) if rest else None)

    def _indicator(self, fields: list[str]) -> None:
        if len(fields) != 4 or fields[0].upper() != "IF" or side(fields[3]) not in (0, 1):
            raise InputError("expected IF, a row, a variable, and 0 or 1")
        if (row := self._row_called(fields[1])) < 0:
            raise InputError(f"the N row {quoted(fields[1])} cannot be an indicator row")
        indicator = Indicator(row, self._variable_called(fields[2]), int(side(fields[3])))
        self._model.conditions.indicators.append(indicator)

    def _variable_called(self, name: str) -> int:
        if name not in self._variables:
            raise InputError(f"there is no variable {quoted(name)} in COLUMNS")
        return self._variables[name]

    def _row_called(self, name: str) -> int:
        try:
            return self._rows[name]
        except KeyError:
            raise InputError(f"there is no row {quoted(name)}") from None

    def _check_entries(self, is_last: bool) -> None:
        """Solvers differ on an entry that is given twice: some add, and some keep one."""
        model = self._model
        model.require_room_for_entries()
        height = len(model.row_names)
        if is_last or len(model.entries) > len(model.names) * height:
            places = np.array(model.entry_variables, np.int64) * height + model.entry_rows
            places.sort(kind="stable")
            for place in places[1:][places[1:] == places[:-1]][:1].tolist():
                name, row_name = model.names[place // height], model.row_names[place % height]
                cause = f"{quoted(name)} has a duplicate entry in {quoted(row_name)}"
                raise self._source.error(cause, _line_with(self._source, name, row_name, skip=1))

    def _check_only_bounded(self) -> None:
        """OR-Tools leaves unused variables out of COLUMNS. Elsewhere the name may be a slip."""
        model, text = self._model, self._source.text
        if self._only_bounded and not (writers.is_or_tools(text) or self._bounds.cover_all()):
            name = model.names[self._only_bounded[0]]
            cause = f"there is no variable {quoted(name)} in COLUMNS"
            raise self._source.error(cause, _line_with(self._source, name))
        model.note("in BOUNDS, but in no row or cost", self._only_bounded)

    def _finished(self) -> Model:
        model, sides, widths = self._model, self._sides["RHS"], self._sides["RANGES"]
        self._check_entries(is_last=True)
        if self._objective and self._rows.get(self._objective) != _OBJECTIVE:
            raise InputError(f"OBJNAME names {quoted(self._objective)}, which is not an N row")
        if "OBJSENSE" in self._seen and not self._sense:
            cause = "OBJSENSE says neither MAX nor MIN"
            raise self._source.error(cause, _line_with(self._source, "OBJSENSE"))
        model.conditions.sets = self._ordered.finished()
        for section, sets in self._sets.items():
            with self._source.blamed(partial(_line_with, self._source, section)):
                sets.close(model)
        self._check_only_bounded()
        self._bounds.close()
        for row, kind in enumerate(self._kinds):
            ends = mps_sets.row_sides(kind, sides.get(row, 0.0), widths.get(row))
            model.row_lower[row], model.row_upper[row] = ends
        if sides.get(_OBJECTIVE):
            writers.take_constant(model, sides[_OBJECTIVE], self._source.text)
        if unused := [name for name, row in self._rows.items() if row == _UNUSED]:
            objective = quoted(self._objective)
            model.notes.append(
                f"the objective is {objective}; N rows left out: {first_few(unused)}"
            )
        model.maximise = self._sense == "MAX"
        if not self._sense:
            writers.take_sense(model, self._objective, self._source.text)
        return model


def _line_with(source: SourceFile, *names: str, skip: int = 0) -> int | None:
    found = (at for at, line in enumerate(source.lines, 1) if {*names} <= {*line.split()})
    return next(islice(found, skip, None), None)
