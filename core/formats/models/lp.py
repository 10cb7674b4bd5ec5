"""Reads CPLEX LP format."""

import math
import re
from collections import Counter
from itertools import islice

from core.base.errors import InputError
from core.base.sizes import MAX_VARIABLES
from core.formats.models import lp_syntax as syntax
from core.formats.models.amounts import added, bound, coefficient, side
from core.formats.models.headings import (
    could_be_heading,
    is_word,
    resembles_heading,
    unknown_section,
)
from core.formats.models.model import Model
from core.formats.models.ordered_sets import OrderedSets
from core.formats.text.source import SourceFile, quoted
from core.model.conditions import Indicator

_HEAD = 1 << 20
_MOST_TERMS = 2 * MAX_VARIABLES
_LONGEST_LINE_SHOWN = 1000
_IF_VARIABLE = "if it is a variable, give it a bound under Bounds"
_OPPOSITE = {"<": ">", ">": "<", "=": "="}


def is_lp(source: SourceFile) -> bool:
    sense = syntax.SENSE.search(source.text, 0, _HEAD)
    if sense is None:
        return False
    text, at = source.text, sense.end()
    if syntax.LP_SOLVE.match(text, at):
        return True
    start = syntax.COMMENT.sub("", text[at : at + _LONGEST_LINE_SHOWN])
    headings = syntax.SECTION.finditer(text, at)
    return not syntax.CELLS.match(start) and any(
        syntax.AFTER_HEADING.match(text, heading.end()) for heading in headings
    )


def parse_lp(source: SourceFile) -> Model:
    parser = _LpParser(source)
    with source.blamed(parser.line):
        return parser.model()


class _LpParser:
    """`_at` is how far `_text` has been read. That has the file's lines, less their comments."""

    def __init__(self, source: SourceFile) -> None:
        self._source, self._model = source, Model(source.name)
        self._text, self._at = syntax.COMMENT.sub("", source.text), 0
        self._variables: dict[str, int] = {}
        self._given_lower: set[int] = set()
        self._given_upper: set[int] = set()
        self._bounded_twice: list[int] = []
        self._heading_indent = self._heading_end = 0
        self._only_listed: list[int] = []
        self._ordered = OrderedSets()
        self._lone_words: dict[int, int] = {}  # where each stands that a sum took for a variable
        self._declared: dict[str, dict[int, None]] = {
            kind: {} for kind in ("general", "integer", "binary", "semi")
        }

    def line(self) -> int:
        return self._text.count("\n", 0, self._at) + 1

    def model(self) -> Model:
        self._drop_foreign_comments()
        section = self._objective()
        while section != "end":
            if following := self._heading(section):
                section = following
            elif section in ("rows", "more_rows"):
                self._row()
            elif section == "bounds":
                self._bound()
            elif section == "sos":
                self._set_entry()
            elif section in self._declared and (name := self._take(syntax.NAME)):
                self._declared[section][self._listed_variable(name)] = None
            else:
                raise self._expected("the name of a variable")
        self._take(syntax.BLANK)
        if self._at < len(self._text):
            raise InputError("the model goes on after End")
        self._refuse_lone_words()
        self._apply_declarations()
        return self._model

    def _drop_foreign_comments(self) -> None:
        sense = syntax.SENSE.search(self._text)
        if found := syntax.FOREIGN_COMMENT.search(self._text, sense.end() if sense else 0):
            line = self._text.count("\n", 0, found.start()) + 1
            mark = found[0].lstrip()[:2].ljust(2)
            self._source.note(f"lines that begin with {mark!r} are taken as comments: line {line}")
            self._text = syntax.FOREIGN_COMMENT.sub("", self._text)

    def _objective(self) -> str:
        """Reads from the title to the first heading, and tells which that is."""
        text, model = self._text, self._model
        sense = syntax.SENSE.search(text)
        if sense is None or syntax.SECTION.search(text, 0, sense.start()):
            raise InputError("an LP file begins with Maximize or Minimize")
        self._pass_title(sense.start())
        model.maximise, self._at = sense[1].lower() == "max", sense.end()
        if syntax.LP_SOLVE.match(text, self._at):
            raise InputError("this is lp_solve's LP format; save the model as MPS or CPLEX LP")
        self._refuse_by_name("several objectives")
        heading = syntax.SECTION.search(text, self._at)
        end = heading.start() if heading else len(text)
        if label := syntax.LABEL.match(text, self._at, end):
            self._at = label.end()
        terms, model.constant = self._sum(end)
        model.set_costs(terms)
        if constant := syntax.GLPK_CONSTANT.search(self._source.text):
            model.constant = added(model.constant, coefficient(constant[1]))
            self._source.note("the objective's constant is taken from GLPK's comment")
        if heading is None or text[self._at : end].strip():
            raise self._expected("+, - or Subject To")
        return self._enter(heading)

    def _pass_title(self, end: int) -> None:
        """More than one line before the sense may be a section."""
        lines = list(islice(syntax.TITLE_LINE.finditer(self._text, 0, end), 2))
        if lines[1:]:
            self._at = lines[0].start()
            raise unknown_section(lines[0][1], "begin each line of a longer title with \\")

    def _enter(self, heading: re.Match[str]) -> str:
        kind = str(heading.lastgroup)
        self._at = self._heading_end = heading.end()
        self._heading_indent = self._indent(heading.start(kind))
        return kind

    def _heading(self, section: str) -> str | None:
        heading = syntax.NEXT_SECTION.match(self._text, self._at)
        if heading is None:
            return None
        kind = str(heading.lastgroup)
        # In a list of names, `bin` or `end` is a variable if the model has one that is not listed.
        variable = self._variables.get(heading[kind]) if section in self._declared else None
        is_listed = variable is None or any(variable in each for each in self._declared.values())
        if not is_listed and not syntax.NOTHING_MORE.match(self._text, heading.end()):
            return None
        if kind == "refused":
            raise self._expected("End")
        if section in self._declared and kind != "end" and self._adjoins_heading(heading, kind):
            raise unknown_section(self._current_line())  # such as `Semi Integer`
        return self._enter(heading)

    def _adjoins_heading(self, found: re.Match[str], group: int | str) -> bool:
        gap = self._text[found.start() : found.start(group)]
        return found.start() == self._heading_end and "\n" not in gap

    def _current_line(self) -> str:
        return self._source.lines[self.line() - 1].strip()

    def _listed_variable(self, found: re.Match[str]) -> int:
        """Writers list variables that nothing uses, but a new word may as well be a heading."""
        name = found[1]
        if name not in self._variables:
            if is_word(name) and self._adjoins_heading(found, 1):
                raise unknown_section(self._current_line())
            stands_out = self._indent(found.start(1)) <= self._heading_indent
            if could_be_heading(name) if stands_out else resembles_heading(name):
                raise unknown_section(name, _IF_VARIABLE)
            self._only_listed.append(self._variable(name))
        return self._variables[name]

    def _refuse_lone_words(self) -> None:
        """A word on a line of its own runs into the sum below it, if that begins with a sign."""
        model = self._model
        if not self._lone_words:
            return
        uses = Counter(model.entry_variables)
        named = self._given_lower.union(self._given_upper, *self._declared.values())
        for variable, at in self._lone_words.items():
            if variable not in named and uses[variable] + bool(model.costs[variable]) < 2:
                self._at = at
                raise unknown_section(model.names[variable], _IF_VARIABLE)

    def _indent(self, at: int) -> int:
        start = max(at - _LONGEST_LINE_SHOWN, 0)
        return len(self._text[start:at].rpartition("\n")[2])

    def _is_alone_on_line(self, start: int, end: int) -> bool:
        before = self._text[start - self._indent(start) : start]
        return not before.strip() and bool(syntax.LINE_END.match(self._text, end))

    def _row(self) -> None:
        label = self._take(syntax.LABEL)
        # As rows, the lines below `Bounds:` would leave every lower bound at 0.
        is_like_bounds = label and label[1] and label[1].lower() in ("bound", "bounds")
        if label and is_like_bounds and self._is_alone_on_line(label.start(1), label.end()):
            raise unknown_section(label[0].strip(), "a heading has no colon")
        if switch := self._take(syntax.INDICATOR):
            row, variable = len(self._model.row_names), self._variable(switch[1])
            self._model.conditions.indicators.append(Indicator(row, variable, int(switch[2])))
        first = self._take(syntax.FIRST_SIDE)
        terms, constant = self._sum(len(self._text))
        last = self._take(syntax.LAST_SIDE)
        if last is None:
            raise self._expected("+, -, or a comparison with a number that ends the row")
        lower, upper = _interval(last[1], side(_joined(last[2])))
        if first:
            other = _interval(first[2], side(_joined(first[1])), is_reversed=True)
            if {_sign(first[2]), _sign(last[1])} not in ({"<"}, {">"}):
                raise InputError("expected <= on both sides of the row, or >= on both")
            lower, upper = max(lower, other[0]), min(upper, other[1])
        if constant:
            lower, upper = added(lower, -constant), added(upper, -constant)
        name = label[1] if label and label[1] else f"R{len(self._model.row_names)}"
        self._model.add_row(name, lower, upper, terms)

    def _set_entry(self) -> None:
        if heading := self._take(syntax.SET):
            self._ordered.begin(heading[1], int(heading[2]))
        elif member := self._take(syntax.MEMBER):
            if member[1] not in self._variables:
                raise InputError(f"the SOS member {quoted(member[1])} is in no row, cost or bound")
            self._ordered.add(self._variables[member[1]], side(member[2]))
        else:
            raise self._expected("a set, such as name: S1:: x:1 y:2, or End")

    def _sum(self, end: int) -> tuple[dict[int, float], float]:
        """The coefficients and the constant. Only the first term may lack a sign."""
        terms, constant, start, known = dict[int, float](), 0.0, self._at, self._variables
        for term in islice(syntax.TERM.finditer(self._text, start, end), _MOST_TERMS):
            signs, digits, name = term.groups()
            if not (digits or name) or (not signs and self._at > start):
                return terms, constant
            self._at = term.end(3 if name else 2)
            value = coefficient(digits) if digits else 1.0
            if signs and signs.count("-") % 2:
                value = -value
            if name:
                variable = known[name] if name in known else self._new_in_sum(term)
                terms[variable] = added(terms[variable], value) if variable in terms else value
            else:
                constant = added(constant, value)
        raise InputError(f"a sum has too many terms; the limit is {_MOST_TERMS:,}")

    def _new_in_sum(self, term: re.Match[str]) -> int:
        variable = self._variable(term[3])
        follows_sign = term[1] and not term[2]
        if not follows_sign and is_word(term[3]) and self._is_alone_on_line(*term.span(3)):
            self._lone_words[variable] = term.start(3)
        return variable

    def _bound(self) -> None:
        found = syntax.BOUND.match(self._text, self._at)
        if found is None or not any(found.group(1, 5, 6)):
            raise self._expected("a bound, such as 0 <= x <= 4 or x free")
        self._at = found.end()
        first, before, name, after, last, free = found.groups()
        variable = self._variable(name)
        if free:
            self._set_bounds(variable, "<", math.inf)
            self._set_bounds(variable, ">", -math.inf)
        if first and last and {_sign(before), _sign(after)} not in ({"<"}, {">"}):
            raise InputError("expected <= on both sides of the variable, or >= on both")
        if first:
            self._set_bounds(variable, _OPPOSITE[_sign(before)], bound(_joined(first)))
        if last:
            self._set_bounds(variable, _sign(after), bound(_joined(last)))

    def _set_bounds(self, variable: int, sign: str, value: float) -> None:
        for other_sign, bounds, given in (
            ("<", self._model.lower, self._given_lower),
            (">", self._model.upper, self._given_upper),
        ):
            if sign != other_sign:
                if variable in given and bounds[variable] != value:
                    self._bounded_twice.append(variable)
                bounds[variable] = value
                given.add(variable)

    def _apply_declarations(self) -> None:
        model, declared = self._model, self._declared
        model.conditions.semi = list(declared["semi"])
        model.conditions.sets = self._ordered.finished()
        if "#" in self._variables and syntax.FOREIGN_COMMENT.search(self._source.text):
            raise self._source.error("'#' is both a variable and the mark of a comment; rename it")
        model.note(
            "a bound is given twice, and the last stands", dict.fromkeys(self._bounded_twice)
        )
        model.note("listed, but in no row, cost or bound", self._only_listed)
        below = (v for v in sorted(self._given_upper - self._given_lower) if model.upper[v] < 0)
        model.note("the lower bound stays 0, above a negative upper bound", below)
        unbounded = (v for v in declared["integer"] if v not in self._given_upper)
        model.note("Integers without an upper bound are not taken as 0-1", unbounded)
        wide = [
            v
            for v in declared["binary"]
            if model.lower[v] < 0 or (model.upper[v] > 1 and v in self._given_upper)
        ]
        model.note("binary, so kept to 0-1 despite wider bounds", wide)
        for variable in declared["binary"]:
            model.lower[variable] = max(model.lower[variable], 0)
            model.upper[variable] = min(model.upper[variable], 1)
        for kind in ("general", "integer", "binary"):
            for variable in declared[kind]:
                model.is_integer[variable] = True

    def _variable(self, name: str) -> int:
        if name not in self._variables:
            self._variables[name] = self._model.add_variable(name)
        return self._variables[name]

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := pattern.match(self._text, self._at):
            self._at = match.end()
        return match

    def _rest_of_line(self) -> str:
        return self._text[self._at : self._at + _LONGEST_LINE_SHOWN].partition("\n")[0]

    def _refuse_by_name(self, *kinds: str) -> None:
        for kind in kinds:
            start = max(self._text.rfind("\n", 0, self._at) + 1, self._at - 2)
            if syntax.REFUSED[kind].search(self._text[start : self._at] + self._rest_of_line()):
                where = quoted(self._current_line())
                raise InputError(f"lextui cannot solve models with {kind}: {where}")

    def _expected(self, what: str) -> InputError:
        last_read = self._at
        self._take(syntax.BLANK)
        self._refuse_by_name(*syntax.REFUSED)
        for at in (last_read, self._at):
            line = self._text[at - self._indent(at) : at + _LONGEST_LINE_SHOWN].partition("\n")[0]
            is_known = syntax.SECTION.match(line) or syntax.SENSE.match(line)
            is_cut = syntax.NOTHING_MORE.match(self._text, at + len(line))
            if resembles_heading("".join(line.split())) and not (is_known or is_cut):
                self._at = at
                return unknown_section(line.strip())
        if not syntax.CLOSING.search(self._text, last_read):
            self._at = len(self._text.rstrip())
            return InputError("the file is cut off: it does not close with End")
        return InputError(f"expected {what}, not {quoted(self._rest_of_line().strip())}")


def _sign(comparison: str) -> str:
    return comparison.strip("=") or "="


def _joined(number: str) -> str:
    return "".join(number.split())


def _interval(comparison: str, value: float, is_reversed: bool = False) -> tuple[float, float]:
    sign = _OPPOSITE[_sign(comparison)] if is_reversed else _sign(comparison)
    return -math.inf if sign == "<" else value, math.inf if sign == ">" else value
