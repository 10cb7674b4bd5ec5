"""Sums, products and quotients of columns and numbers. They are parsed, and never run as code."""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from core.base.decimals import Exact, exact
from core.base.errors import InputError
from core.base.sizes import MAX_COEFFICIENT
from core.formats.tables.amounts import is_amount
from core.formats.tables.cells import Row
from core.formats.tables.lookup import Phrase
from core.formats.tables.table import Table
from core.formats.text.source import quoted

Term = Callable[[Row], Exact]

_OPERATIONS: dict[str, Callable[[Exact, Exact], Exact]] = {
    **dict.fromkeys("+", operator.add),
    **dict.fromkeys("-−", operator.sub),
    **dict.fromkeys("*×", operator.mul),
    **dict.fromkeys("/÷", Fraction),
}
_NUMBER = r"(?:[0-9]+(?:\.[0-9]*|,[0-9]+)?|\.[0-9]+)(?:e[-+]?[0-9]{1,2})? ?%?"
_AFTER_NUMBER = r"(?= ?(?:[-−+*×/÷)]|per\b|where\b|$))"
_AFTER_COLUMN = r"[-−+*×/÷()]| per\b| where\b"
_DEEPEST = 30
_NO_AVERAGE = (
    "arithmetic is done for each item, so this is no average; "
    "an average Age of at most 30 is required by 'Age - 30 <= 0'"
)


@dataclass(frozen=True)
class Quantity:
    """A number for each item. `column` is set when it is just that column."""

    table: Table
    text: str
    columns: tuple[int, ...]
    term: Term
    column: int | None = None

    @classmethod
    def of_column(cls, table: Table, column: int) -> "Quantity":
        return cls(table, table.columns[column], (column,), _cell(table, column), column)

    @property
    def is_only_numbers(self) -> bool:
        """Then it is most likely a slip for a heading."""
        return not self.columns and self.text.casefold() != "count"

    def of(self, row: Row) -> float:
        """An item that cannot be taken needs no numbers."""
        try:
            return self._worked_out(row)
        except InputError:
            if row.line in self.table.skipped:
                return 0.0
            raise

    def _worked_out(self, row: Row) -> float:
        if self.column is not None:
            return self.table.amount(row, self.column)
        try:
            result = self.term(row)
        except ZeroDivisionError:
            raise self.table.error(f"{quoted(self.text)} divides by 0", row) from None
        if not -MAX_COEFFICIENT <= result <= MAX_COEFFICIENT:
            raise self.table.error(f"{quoted(self.text)} is too large; the limit is 2**53", row)
        return float(result)


def parse_quantity(table: Table, phrase: Phrase) -> Quantity:
    """Reads as far as the arithmetic goes. A number alone is a heading, or a column's place."""
    start, alone = phrase.at, phrase.rest
    found = table.names.find(alone) if is_amount(alone) else []
    column = found[0] if found else table.numbered(alone)
    if column in table.numeric:
        phrase.at = phrase.end
        return Quantity.of_column(table, column)
    parser = _FormulaParser(table, phrase)
    term = parser.sum(0)
    if parser.columns and not parser.operations:
        return Quantity.of_column(table, parser.columns[0])
    return Quantity(table, phrase.text[start : phrase.at].strip(), tuple(parser.columns), term)


def typed_in(table: Table, phrase: Phrase, text: str, at: int, is_factor: bool = False) -> float:
    """The amount `text`, which stands at a place in an option."""
    try:
        return table.typed(text.strip(), is_factor)
    except InputError as error:
        raise phrase.slip(str(error), at, len(text.strip())) from None


class _FormulaParser:
    def __init__(self, table: Table, phrase: Phrase) -> None:
        self._table, self._phrase = table, phrase
        self.columns: list[int] = []
        self.operations = 0

    def sum(self, depth: int) -> Term:
        return self._chain(r"[-−+]", lambda: self._chain(r"[*×/÷]", lambda: self._factor(depth)))

    def _chain(self, signs: str, operand: Callable[[], Term]) -> Term:
        first, others = operand(), []
        while sign := self._phrase.take(signs):
            if sign in "/÷" and self._is_at_count():
                raise self._phrase.slip(_NO_AVERAGE, length=len("count"))
            others.append((_OPERATIONS[sign], operand()))
        self.operations += len(others)

        def term(row: Row) -> Exact:
            result = first(row)
            for operation, other in others:
                result = operation(result, other(row))
            return result

        return term if others else first

    def _is_at_count(self) -> bool:
        """In another letter case, the word is first of all a column's."""
        word = re.match("count" + _AFTER_NUMBER, self._phrase.rest, re.IGNORECASE)
        return word is not None and (word[0] == "count" or not self._table.names.find(word[0]))

    def _factor(self, depth: int) -> Term:
        phrase, start = self._phrase, self._phrase.at
        if depth > _DEEPEST:
            raise phrase.slip("there are too many brackets or signs")
        is_column = phrase.take_longest(self._table.names.find) is not None
        name, phrase.at = phrase.text[start : phrase.at].strip(), start
        if is_column and is_amount(name):
            cause = f'this is a number and a heading; write "{name}" for the column, or {name}.0'
            raise phrase.slip(cause, start, len(name))
        if not is_column and (term := self._without_name(depth)):
            return term
        column = phrase.take_one(self._table.names, _AFTER_COLUMN)
        if column not in self._table.numeric:
            cause = f"{quoted(self._table.columns[column])} is not a column of numbers"
            raise phrase.slip(cause, start, len(name))
        self.columns.append(column)
        return _cell(self._table, column)

    def _without_name(self, depth: int) -> Term | None:
        phrase, start = self._phrase, self._phrase.at
        if sign := phrase.take(r"[-−+]"):
            self.operations += 1
            inner = self._factor(depth + 1)
            return lambda row: _OPERATIONS[sign](0, inner(row))
        if phrase.take(r"\("):
            inner = self.sum(depth + 1)
            if not phrase.take(r"\)"):
                raise phrase.slip("this bracket is not closed", start)
            return inner
        if text := phrase.take(_NUMBER + _AFTER_NUMBER):
            # Read when first needed, since the columns found here settle the decimal mark.
            number = cache(lambda: exact(typed_in(self._table, phrase, text, start, True)))
            return lambda row: number()
        return (lambda row: 1) if phrase.take(r"count" + _AFTER_NUMBER) else None


def _cell(table: Table, column: int) -> Term:
    return lambda row: exact(table.amount(row, column))
