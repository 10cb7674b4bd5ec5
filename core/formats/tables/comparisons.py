"""The items whose number in a column passes a test, as in `where Share < 5`."""

import operator
import re
from collections.abc import Callable

from core.base.decimals import plain
from core.formats.tables.amounts import is_amount, is_like_amount, is_missing
from core.formats.tables.arithmetic import Quantity, typed_in
from core.formats.tables.lookup import Phrase
from core.formats.tables.options import RELATION, STRICT, relation_of
from core.formats.tables.table import Table
from core.formats.text.source import quoted

Test = tuple[Callable[[float, float], bool], float]

UNEQUAL = "!=|<>|≠"
CLAUSE_END = re.compile(r" (?:or|and|per|where)\b", re.IGNORECASE)
_SIGN = re.compile(f"{UNEQUAL}|{RELATION.pattern}")
_OPERATORS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
}
_AFTER_OR = "'or' adds a comparison of the same column, as in 'where Share < 5 or > 20'"


def is_comparison(table: Table, column: int, rest: str) -> bool:
    """Whether `rest`, which follows a column, compares numbers. `= Red` asks for a text."""
    if not (sign := _SIGN.match(rest)):
        return False
    if _operator(sign[0]) not in (operator.eq, operator.ne):
        return True
    operands = re.split(r" (?:and|per|where)\b", rest[sign.end() :], flags=re.IGNORECASE)[0]
    # Numbers that name items are codes, and 007 is not 7.
    is_measure = column in table.numeric and column not in table.labels
    words = re.split(" or ", operands.strip(), flags=re.IGNORECASE)
    return is_measure and all(is_amount(word) or _SIGN.search(word) for word in words)


def passing(table: Table, phrase: Phrase, column: int, items: list[int]) -> list[int]:
    """Reads the comparisons that follow the column. An item without a number passes none."""
    name, start = table.columns[column], phrase.at
    if column not in table.numeric:
        cause = f"{quoted(name)} is not a column of numbers; 'is' asks for a text"
        raise phrase.slip(cause, start, len(phrase.take(_SIGN.pattern)))
    tests = _tests(table, phrase, column)
    # Among sizes such as 38, 40 and XL, a word is plainly not 40. Whether it is less is unknown.
    allows_words = all(compare is operator.eq for compare, _ in tests)
    quantity, numbers, blank = Quantity.of_column(table, column), dict[int, float](), []
    for item in items:
        row = table.items[item]
        if not is_missing(row[column]) and (is_like_amount(row[column]) or not allows_words):
            numbers[item] = quantity.of(row)
        elif row.line not in table.skipped:
            blank.append(row)
    found = [at for at in numbers if any(compare(numbers[at], to) for compare, to in tests)]
    text, note = quoted(f"{name} {phrase.text[start : phrase.at].strip()}"), table.source.note
    if blank:
        note(f"{text} does not hold where there is no number: {table.places(blank)}")
    if numbers and len(found) in (0, len(numbers)):
        low, high = plain(min(numbers.values())), plain(max(numbers.values()))
        is_share = any(str(table.items[item][column]).endswith("%") for item in numbers)
        span = f"the numbers run from {low} to {high}" + ", as 5% is 0.05" * is_share
        note(f"{text} holds for {'all' if found else 'none'} of the items tested: {span}")
    return found


def _tests(table: Table, phrase: Phrase, column: int) -> list[Test]:
    tests: list[Test] = []
    while not tests or phrase.take(r"or\b"):
        start = phrase.at
        if tests and phrase.take_longest(table.names.find) != [column]:
            phrase.at = start
        sign, text = phrase.take(_SIGN.pattern), CLAUSE_END.split(phrase.rest)[0]
        if not sign and not (tests[-1][0] is operator.eq and is_amount(text)):
            raise phrase.slip(_AFTER_OR, start, len(text))
        if not is_amount(text):
            raise phrase.slip("a number must follow the sign", phrase.at, len(text))
        tests.append((_operator(sign or "="), typed_in(table, phrase, text, phrase.at)))
        phrase.move_to(phrase.at + len(text))
    return tests


def _operator(sign: str) -> Callable[[float, float], bool]:
    if re.fullmatch(UNEQUAL, sign):
        return operator.ne
    return _OPERATORS[sign if sign in STRICT else relation_of(sign)]
