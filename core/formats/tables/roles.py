"""Which column of a table is the value, and which are limited."""

import math
import shlex
from dataclasses import replace
from typing import Any

from core.base.decimals import plain
from core.base.errors import InputError
from core.base.words import listed
from core.formats.tables import headings
from core.formats.tables.amounts import is_missing, spelled, unit_of
from core.formats.tables.arithmetic import Quantity, parse_quantity
from core.formats.tables.header import label_of
from core.formats.tables.headings import is_named_in, mentions
from core.formats.tables.lookup import Phrase
from core.formats.tables.options import TableOptions, UnclearTable
from core.formats.tables.requirements import columns_in
from core.formats.tables.stated import COUNT, Stated, StatedLimits, holds_a_limit
from core.formats.tables.suggestion import unclear
from core.formats.tables.table import Table
from core.formats.text.source import quoted


class Roles:
    """`lower` and `upper` have the limits by column, and `COUNT` for the number of items."""

    def __init__(self, table: Table, options: TableOptions) -> None:
        self._table, self._options = table, options
        self.lower: dict[int, float] = {}
        self.upper: dict[int, float] = {}
        self.maximise = options.minimise is None
        self._settled = replace(options, value=None, minimise=None, limits=())
        self.copies = self._copies_column()
        others = [c for c in table.numeric if c != self.copies]
        self.holders = [c for c in others if holds_a_limit(table, c) and not self._is_set(c)]
        self.measures = sorted(set(others).difference(self.holders, table.labels))
        given = None if options.objective is None else self._given_objective(options.objective)
        self._limited: dict[int, float | str] = {}
        for name, most in options.limits:
            self._limited[column := self._find(name)] = most
            self._settle(limits=(*self._settled.limits, (table.columns[column], most)))
        self._summed, self._grouping, compared = columns_in(table, options.require)
        self.goals = [_goal(table, text) for text in options.then]
        self.ranking = {column for _, quantity in self.goals for column in quantity.columns}
        self.objective = given or self._obvious_value()
        stated = StatedLimits(table, self.measures, self.objective.column, self.maximise)
        self.in_use = self._columns_in_use(stated)
        table.settle_mark(
            sorted({*self.in_use, *self.ranking, *compared}), stated.cells(self.holders)
        )
        self.upper = {column: self._amount(column, most) for column, most in self._limited.items()}
        self._take_stated_limits(stated)
        if not (self.lower or self.upper or options.require):
            raise self._unclear("no column has a limit" if self.maximise else "nothing is required")

    def _settle(self, **options: Any) -> None:
        """Keeps what is clear so far, for the command that an error suggests."""
        self._settled = replace(self._settled, **options)

    def _columns_in_use(self, limits: StatedLimits) -> list[int]:
        stated = {each.columns[0] for each in limits.all(self.holders) if each.is_clear}
        in_use = {*self.objective.columns, *self._limited, *self._summed, *stated, self.copies}
        return [column for column in self._table.filled if column in in_use]

    def _amount(self, column: int, most: float | str) -> float:
        try:
            return self._table.typed(most) if isinstance(most, str) else most
        except InputError as error:
            option = shlex.join(["--limit", f"{self.name(column)}={most}"])
            raise InputError(f"{option}: {error}") from None

    def _is_set(self, column: int) -> bool:
        names = [self._options.objective or "", *(name for name, _ in self._options.limits)]
        return any(self._table.names.find(name) == [column] for name in names)

    def _copies_column(self) -> int | None:
        text = self._options.copies
        if text is None or copies_in(text) is not None:
            return None
        phrase = Phrase(self._table.source, "--copies", text)
        if not phrase.text[:1].isalpha() and not self._table.names.find(text):
            raise phrase.slip("give a column, or a whole number from 0 up", 0, phrase.end)
        return phrase.take_one(self._table.names, "$")

    def _find(self, name: str) -> int:
        table = self._table
        found = table.names.find(name) or table.names.with_key(name)
        if (numbered := table.numbered(name)) is not None:
            return numbered
        if len(found) == 1:
            return found[0]
        if found:
            raise self._unclear(f"{len(found)} columns are called {quoted(name)}")
        if name.strip().casefold() == "count":
            raise self._unclear("the number of items is limited with --require 'count <= N'")
        near = " or ".join(map(quoted, table.names.near(name)))
        raise self._unclear(f"there is no column {quoted(name)}" + (near and f" (near it: {near})"))

    def _given_objective(self, text: str) -> Quantity:
        table, option = self._table, "value" if self.maximise else "minimise"
        phrase = Phrase(table.source, f"--{option}", text)
        is_one_name = not set(text) & set("+-−*×/÷()") and text.strip().casefold() != "count"
        if is_one_name and not text.strip().isdigit() and len(table.names.find(text)) != 1:
            known = (pair for pair in self._options.limits if len(table.names.find(pair[0])) == 1)
            self._settle(limits=tuple(known))
            quantity = Quantity.of_column(table, self._find(text))
        else:
            quantity = _closing_quantity(table, phrase)
        if quantity.is_only_numbers:
            raise self._unclear(f"there is no column of numbers {quoted(text)}")
        self._settle(**{option: text}, limits=())
        return quantity

    def _obvious_value(self) -> Quantity:
        table = self._table
        free = [column for column in self.measures if column not in self._limited]
        exact = [column for column in free if table.keys[column] in headings.VALUE]
        found = exact or [c for c in free if mentions(table.header[c], headings.VALUE)]
        found = found or self._left_over(free)
        if len(found) != 1:
            readings = [shlex.join(["--value", table.columns[column]]) for column in found]
            raise self._unclear("it is not clear which column to maximise", readings)
        self._settle(value=table.columns[found[0]])
        if not exact:
            table.source.note(f"maximising {table.columns[found[0]]}; --value picks another column")
        return Quantity.of_column(table, found[0])

    def _left_over(self, free: list[int]) -> list[int]:
        """The only column that nothing limits, unless it is one that people would minimise."""
        table, asked = self._table, self._options.about_columns
        rows = [limit.row for limit in table.limit_rows if limit.row.is_aligned]
        stated = [c for c in free if not all(is_missing(row[c]) for row in rows)]
        taken = {*stated, *self._summed, *self._grouping}
        left = [c for c in free if c not in taken and not is_named_in(asked, table.header[c])]
        left = [c for c in left if not mentions(table.header[c], headings.DECISION)] or left
        left = [c for c in left if c not in self.ranking] or left
        if len(left) != 1 or not (self._limited or stated or self._options.require):
            return []
        heading = table.header[left[0]]
        is_packed = any(mentions(table.header[c], headings.WEIGHT) for c in self._limited)
        is_cost = mentions(heading, headings.LIKELY_WEIGHT) and not (
            is_packed and mentions(heading, headings.MONEY - headings.OUTLAY)
        )
        return [] if is_cost or mentions(heading, headings.UNWANTED) else left

    def _take_stated_limits(self, limits: StatedLimits) -> None:
        """A --limit replaces the table's upper limit for its column."""
        table, given, taken = self._table, set(self.upper), list[str]()
        has_options, open_limits = bool(given or self._options.require), []
        for stated in limits.all(self.holders):
            is_settled = (given | self._summed) & set(stated.columns)
            if not stated.is_clear and not is_settled and (stated.columns or not has_options):
                open_limits.append(stated)
            elif not stated.is_clear or (stated.relation != ">=" and stated.columns[0] in given):
                limit = f"{plain(stated.amount)} in {table.places([stated.row])}"
                table.source.note(f"the options replace the table's own limit of {limit}")
            else:
                taken.append(self._take(stated))
        if open_limits:
            raise self._unclear_limits(open_limits)
        if taken:
            table.source.note(f"the table limits {listed(taken)}")

    def _take(self, stated: Stated) -> str:
        table, row, column, amount = self._table, stated.row, stated.columns[0], stated.amount
        name = self.name(column)
        if stated.is_strict:
            cure = f"write {stated.relation}, with the last amount that is allowed"
            raise table.error(f"the limit of {name} is strict; {cure}", row)
        for relation, sides in ((">=", self.lower), ("<=", self.upper)):
            if stated.relation in (relation, "=") and sides.setdefault(column, amount) != amount:
                readings = [_option(name, relation, each) for each in (sides[column], amount)]
                self._suggest_limit(column if relation == "<=" else COUNT, sides[column])
                raise self._unclear(f"the table has two limits for {name}", readings)
        unit = unit_of(row.filled[-1]) if not row.is_aligned else ""
        unit, own = unit or headings.unit_in(label_of(row)), table.stated_units.get(column)
        if unit and own and unit.casefold() != own.casefold():
            table.source.note(f"{name} is in {own!r}, and its limit in {unit!r} is not converted")
        words = {"<=": "", ">=": "at least ", "=": "exactly "}[stated.relation or ""]
        return f"{name} to {words}{plain(amount)}"

    def name(self, column: int) -> str:
        return "count" if column == COUNT else self._table.columns[column]

    def _suggest_limit(self, column: int, most: float) -> None:
        if column != COUNT:
            self._settle(limits=(*self._settled.limits, (self.name(column), most)))

    def _unclear_limits(self, open_limits: list[Stated]) -> UnclearTable:
        for each in open_limits:
            self._suggest_limit(next(iter(each.columns), COUNT), each.amount)
        stated = open_limits[0]
        relations = [stated.relation] if stated.relation else ["<=", ">="]
        names = map(self.name, stated.columns[:4])
        readings = [_option(n, relation, stated.amount) for n in names for relation in relations]
        if stated.relation:
            return self._unclear("it is not clear which column the capacity is for", readings)
        place = self._table.places([stated.row])
        return self._unclear(f"it is not clear what {place} limits", readings)

    def _unclear(self, cause: str, readings: list[str] | None = None) -> UnclearTable:
        cause += f": {' or '.join(readings)}" if readings else ""
        return unclear(self._table, cause, self._settled, self.measures)


def copies_in(text: str) -> float | None:
    """The number that `--copies` gives for every item, if it is not a column."""
    word = text.strip().casefold()
    if word in ("inf", "unlimited"):
        return math.inf
    return float(word) if word.isascii() and word.isdigit() else None


def _goal(table: Table, text: str) -> tuple[str, Quantity]:
    """The sense and the quantity of a further objective, which ranks the optima."""
    phrase = Phrase(table.source, "--then", text)
    sense = phrase.take(r"m(?:in|ax)imi[sz]e\b").lower()
    if not sense or not phrase.rest:
        raise phrase.slip("write 'minimise COLUMN' or 'maximise COLUMN'", 0, phrase.end)
    start, quantity = phrase.at, _closing_quantity(table, phrase)
    if quantity.is_only_numbers:
        raise phrase.slip(table.names.missing(quantity.text), start, len(quantity.text))
    return sense, quantity


def _closing_quantity(table: Table, phrase: Phrase) -> Quantity:
    quantity = parse_quantity(table, phrase)
    if phrase.rest:
        raise phrase.slip("expected +, -, * or / here")
    return quantity


def _option(name: str, relation: str, amount: float) -> str:
    if relation == "<=" and name != "count":
        return shlex.join(["--limit", f"{name}={spelled(amount)}"])
    return shlex.join(["--require", f"{name} {relation} {spelled(amount)}"])
