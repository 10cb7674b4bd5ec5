"""The language of --require. Each requirement becomes a named row, or one for each group."""

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from core.base.errors import InputError
from core.base.sizes import MAX_CHOICES
from core.base.words import listed
from core.formats.tables.amounts import DASHES, is_amount, is_missing
from core.formats.tables.arithmetic import Quantity, parse_quantity, typed_in
from core.formats.tables.cells import Row, text_of
from core.formats.tables.comparisons import CLAUSE_END, UNEQUAL, is_comparison, passing
from core.formats.tables.headings import folded
from core.formats.tables.lookup import Names, Phrase
from core.formats.tables.options import RELATION, STRICT, relation_of
from core.formats.tables.table import Table
from core.formats.text.source import quoted

_FORMS = (
    "a requirement reads like 'Cost <= 9', 'count = 6', 'count per Team <= 3', "
    "'count where Team is Red >= 2', 'count where Share < 5 >= 2', 'take A', 'skip A', "
    "'A needs B', 'A needs B or C' or 'A excludes B'"
)
_SKIP = re.compile(r"\s*skip\s", re.IGNORECASE)
_BEFORE_COLUMN = re.compile(r" (?:per|where|and) ", re.IGNORECASE)
_PAIR = re.compile(r" (needs|excludes) ", re.IGNORECASE)
_OR = re.compile(r" or ", re.IGNORECASE)
_BEFORE_TEST = r" is\b| ?[=<>≤≥≦≧!≠]"

Span = tuple[int, int]


@dataclass(frozen=True)
class Rule:
    """A row of the problem. Each item of `once` adds 1 if it is taken, however many times."""

    name: str
    rates: dict[int, float]
    lower: float = -math.inf
    upper: float = math.inf
    once: tuple[int, ...] = ()


def sides(relation: str, amount: float) -> tuple[float, float]:
    return -math.inf if relation == "<=" else amount, math.inf if relation == ">=" else amount


def columns_in(table: Table, texts: Iterable[str]) -> tuple[set[int], set[int], set[int]]:
    """The columns that requirements add up, those after `per` and `where`, and those compared."""
    summed, grouping, compared = set[int](), set[int](), set[int]()
    for text in texts:
        phrase = Phrase(table.source, "--require", text)
        if signs := list(RELATION.finditer(phrase.text)):
            phrase.end = signs[-1].start()
            with suppress(InputError):  # A slip is reported when the rules are made.
                summed.update(parse_quantity(table, phrase).columns)
            for word in _BEFORE_COLUMN.finditer(phrase.text, 0, signs[-1].start()):
                phrase.at, phrase.end = word.end(), signs[-1].start()
                with suppress(InputError):
                    grouping.add(column := _take_column(table, phrase, rf"{_BEFORE_TEST}| where\b"))
                    if is_comparison(table, column, phrase.rest):
                        compared.add(column)
    return summed, grouping, compared


class Requirements:
    """`used` collects the columns that the requirements speak of."""

    def __init__(self, table: Table, names: list[str]) -> None:
        self._table, self._items = table, Names("item", names)
        self.used: set[int] = set()

    def skipped(self, texts: Iterable[str]) -> set[int]:
        """The lines of the items that `skip` names."""
        found = (self._find_item(text.strip()[5:]) for text in texts if _SKIP.match(text))
        return {self._table.items[items[0]].line for items in found if len(items) == 1}

    def rules(self, text: str, copies: list[float]) -> list[Rule]:
        phrase = Phrase(self._table.source, "--require", text)
        forms = list(_item_forms(phrase.text))
        if readings := [
            (verb, each)
            for verb, spans in forms
            for each in self._readings(phrase, verb, spans)
            if all(self._find_item(phrase.text[a:b]) for a, b in each)
        ]:
            if readings[1:] and any(spans[2:] for _, spans in readings):
                texts = (_with_quotes(phrase.text, spans) for _, spans in readings[:2])
                cause = f"this has more than one reading; write {', or else '.join(texts)}"
                raise phrase.slip(cause, 0, phrase.end)
            return [self._about_items(phrase, *readings[0], copies)]
        if _SKIP.match(text) and self._without_value(phrase.text[5:]):
            return []
        if relations := list(RELATION.finditer(phrase.text)):
            if relations[1:] and is_amount(phrase.text[: relations[0].start()].strip()):
                raise phrase.slip(
                    "give each side of a range its own --require", relations[0].start()
                )
            return self._about_totals(phrase, relations[-1])
        if forms:
            verb, spans = forms[0]
            return [self._about_items(phrase, verb, self._readings(phrase, verb, spans)[0], copies)]
        raise phrase.slip(_FORMS, 0, phrase.end)

    def _readings(self, phrase: Phrase, verb: str, spans: list[Span]) -> list[list[Span]]:
        """Up to two ways to part what is needed into items, whose names may have an `or` too.

        If there is none, the one that gets furthest, with the name that it fails at.
        """
        if verb != "needs" or not self._find_item(phrase.text[slice(*spans[0])]):
            return [spans]
        first, last = spans[1]
        gaps = [*(word.span() for word in _OR.finditer(phrase.text, first)), (last, last + 1)]
        ways = {first: [spans[:1]]}  # by where the next name starts
        for end, following in gaps:
            starts = [start for start in ways if self._find_item(phrase.text[start:end])]
            if found := [[*way, (start, end)] for start in starts for way in ways[start]]:
                ways[following] = found[:2]
        if (start := max(ways)) > last:
            return ways[start]
        return [[*ways[start][0], (start, min(end for end, _ in gaps if end >= start))]]

    def _about_items(
        self, phrase: Phrase, verb: str, spans: list[Span], copies: list[float]
    ) -> Rule:
        item, *others = (self._item(phrase, *span) for span in spans)
        if not others:
            return Rule(phrase.text, {item: 1}, *sides(*(">=", 1) if verb == "take" else ("<=", 0)))
        if item in others:
            start, end = spans[1 + others.index(item)]
            raise phrase.slip("this is the same item", start, end - start)
        # With copies, it is whether an item is taken at all that counts.
        counted = [item] if verb == "needs" else [item, *others]
        if any(copies[each] >= MAX_CHOICES for each in counted):
            raise phrase.slip(
                f"this takes items of fewer than {MAX_CHOICES:,} copies", 0, phrase.end
            )
        once = tuple(each for each in counted if copies[each] > 1)
        rates = {each: 1.0 for each in counted if each not in once}
        if verb == "needs":
            return Rule(phrase.text, rates | dict.fromkeys(others, -1.0), upper=0, once=once)
        return Rule(phrase.text, rates, upper=1, once=once)

    @cached_property
    def _other_names(self) -> list[Names]:
        """An item also goes by its cell in any column of text, or in the first."""
        table = self._table
        columns = sorted({*table.filled}.difference(table.numeric).union(table.labels))
        return [self._cells("item", column) for column in columns or table.filled[:1]]

    def _cells(self, kind: str, column: int) -> Names:
        return Names(kind, [text_of(row[column]) for row in self._table.items])

    def _find_item(self, name: str) -> list[int]:
        if found := self._items.find(name):
            # The first of several tents keeps the bare name, and is told apart as tent#1.
            second = self._items.find(f"{self._items.names[found[0]]}#2")
            return found + second if second and self._is_repeated(name) else found
        if name.endswith("#1") and (found := self._items.find(name[:-2])):
            return found
        return next(filter(None, (names.find(name) for names in self._other_names)), [])

    def _is_repeated(self, name: str) -> bool:
        return any(len(names.find(name)) > 1 for names in self._other_names)

    def _without_value(self, name: str) -> list[Row]:
        rows = self._table.without_value
        return [row for row in rows if Names("item", [*map(text_of, row.cells)]).find(name)]

    def _item(self, phrase: Phrase, start: int, end: int) -> int:
        name = phrase.text[start:end]
        found = self._find_item(name)
        if len(found) == 1:
            return found[0]
        if found:
            names = [self._items.names[item] for item in found]
            names = [f"{each}#1" if f"{each}#2" in names else each for each in names]
            cause = f"several items are called so; write one of {listed([*map(quoted, names)])}"
        elif rows := self._without_value(name):
            cause = f"{self._table.places(rows)} has no value, and is left out"
        elif all(map(self._find_item, re.split(" (?:or|and) ", name, flags=re.IGNORECASE))):
            cause = "one item must stand here; only 'A needs B or C' takes more"
        else:
            known = [self._items, *self._other_names]
            cause = Names("item", [each for names in known for each in names.names]).missing(name)
        raise phrase.slip(cause, start, end - start)

    def _about_totals(self, phrase: Phrase, sign: re.Match[str]) -> list[Rule]:
        if re.fullmatch(UNEQUAL, phrase.text[sign.start() - 1 : sign.end()]):
            cause = "a requirement ends in <=, >= or =, and the amount that the total is held to"
            raise phrase.slip(cause, sign.start() - 1, 2)
        phrase.end, compared = sign.start(), list[int]()
        quantity, chosen, group = self._quantity(phrase), list(range(len(self._table.items))), None
        while phrase.rest:
            if group is None and phrase.take(r"per\b"):
                group = self._column(phrase, r" where\b")
            elif not phrase.take(r"(?:where|and)\b"):
                raise phrase.slip(f"this is not understood; {_FORMS}", phrase.at, len(phrase.rest))
            elif is_comparison(
                self._table, column := self._column(phrase, _BEFORE_TEST), phrase.rest
            ):
                chosen = passing(self._table, phrase, column, chosen)
                compared.append(column)
            else:
                chosen = self._narrowed(phrase, column, chosen)
        lower, upper = self._sides(phrase, sign)
        groups = (
            {"": chosen}
            if group is None
            else self._groups(group, chosen, compared, lower <= 0 <= upper)
        )
        rows = self._table.items
        return [
            Rule(phrase.text + suffix, {at: quantity.of(rows[at]) for at in items}, lower, upper)
            for suffix, items in groups.items()
        ]

    def _sides(self, phrase: Phrase, sign: re.Match[str]) -> tuple[float, float]:
        if sign[0] in STRICT:
            cure = f"write {sign[0]}=, with the last amount that is allowed"
            raise phrase.slip(cure, sign.start())
        phrase.end = len(phrase.text)
        phrase.move_to(sign.end())
        if not is_amount(phrase.rest):
            raise phrase.slip("a number must follow the sign", phrase.at, len(phrase.rest))
        return sides(relation_of(sign[0]), typed_in(self._table, phrase, phrase.rest, phrase.at))

    def _quantity(self, phrase: Phrase) -> Quantity:
        table = self._table
        if phrase.rest.partition(" ")[0] == "count" and table.names.find("count"):
            table.source.note('count is the number of items taken; "count" in quotes is the column')
            phrase.take("count")
            return Quantity(table, "count", (), lambda row: 1)
        quantity = parse_quantity(table, phrase)
        if quantity.is_only_numbers:
            raise phrase.slip(table.names.missing(quantity.text), 0, len(quantity.text))
        if quantity.columns and quantity.column is None:
            table.source.note(f"{quantity.text} is worked out for each item, and then added up")
        self.used.update(quantity.columns)
        return quantity

    def _column(self, phrase: Phrase, until: str) -> int:
        self.used.add(column := _take_column(self._table, phrase, until))
        return column

    def _narrowed(self, phrase: Phrase, column: int, chosen: list[int]) -> list[int]:
        is_negated = bool(phrase.take(UNEQUAL))
        if not is_negated and not phrase.take(r"is\b|==?"):
            raise phrase.slip(
                "'where' takes a test, and then the limit on the total, "
                "as in 'count where Team is Red >= 2' or 'count where Share < 5 >= 2'"
            )
        values, start, matching = self._cells("value", column), phrase.at, set[int]()
        is_value = phrase.take_longest(values.find) and phrase.at > start + len("not ")
        phrase.at = start
        is_negated = is_negated or (not is_value and bool(phrase.take(r"not ")))
        while not matching or phrase.take(r"or\b"):
            matching |= self._with_value(phrase, values)
        return [item for item in chosen if (item in matching) != is_negated]

    def _with_value(self, phrase: Phrase, values: Names) -> set[int]:
        start = phrase.at
        whole = CLAUSE_END.split(phrase.rest)[0]
        found = phrase.take_longest(values.find)
        if not found or phrase.at < start + len(whole):
            raise phrase.slip(values.missing(whole), start, len(whole))
        wanted, cells = folded(values.names[found[0]]), [folded(name) for name in values.names]
        mixed = {cell for cell in set(cells) - {wanted} if wanted in re.split(r" ?[/,;|] ?", cell)}
        mixed |= {cell for cell in set(cells) - {wanted} if _letters(cell) == _letters(wanted)}
        if mixed:
            others = listed([quoted(values.names[cells.index(cell)]) for cell in sorted(mixed)], 4)
            self._table.source.note(f"{quoted(whole)} does not match {others}; 'or' adds a value")
        return {item for item, cell in enumerate(cells) if cell == wanted}

    def _groups(
        self, column: int, chosen: list[int], compared: list[int], may_be_empty: bool
    ) -> dict[str, list[int]]:
        """By the end of the row's name. Red and red are one group."""
        table, whole, suffixes = self._table, dict[str, list[int]](), dict[str, str]()
        texts = [text_of(row[column]) for row in table.items]
        if "+" not in texts:  # Beside a plus, a dash is a minus.
            texts = ["" if text in DASHES else text for text in texts]
        for item, text in enumerate(texts):
            if text:
                whole.setdefault(suffixes.setdefault(folded(text), f" ({text})"), []).append(item)
        self._note_odd_groups(table.columns[column], [suffix[2:-1] for suffix in whole])
        is_chosen = set(chosen).__contains__
        groups = {suffix: [*filter(is_chosen, items)] for suffix, items in whole.items()}
        # `per Team where League is East` picks teams, but `where Position is G` asks each for a G.
        picks_groups = all(items in ([], whole[suffix]) for suffix, items in groups.items())
        # A comparison may split no group by chance. It picks groups only by a number of their own.
        cells = ({table.items[at][c] for at in items} for c in compared for items in whole.values())
        picks_groups = picks_groups and all(bool(chosen) and len(each) == 1 for each in cells)
        if may_be_empty or picks_groups:
            if not may_be_empty and (empty := [key[2:-1] for key in groups if not groups[key]]):
                table.source.note(f"'where' leaves out of {table.columns[column]}: {listed(empty)}")
            groups = {suffix: items for suffix, items in groups.items() if items}
        if blank := [table.items[item] for item in chosen if not texts[item]]:
            table.source.note(f"in no group of {table.columns[column]}: {table.places(blank)}")
        return groups

    def _note_odd_groups(self, heading: str, groups: list[str]) -> None:
        note, alike = self._table.source.note, dict[str, list[str]]()
        for group in groups:
            alike.setdefault(_letters(folded(group)), []).append(quoted(group))
        if sets := [" and ".join(names[:4]) for names in alike.values() if names[1:]]:
            note(f"groups of {heading} that differ only in punctuation stay apart: {listed(sets)}")
        for group in filter(is_missing, groups):
            note(f"{quoted(group)} is a group of {heading}; an empty cell would be in none")


def _take_column(table: Table, phrase: Phrase, until: str) -> int:
    word = re.split(f" |{until}", phrase.rest)[0]
    column = table.numbered(word)
    if column is None or table.names.find(re.split(until, phrase.rest)[0]):
        return phrase.take_one(table.names, until)
    phrase.take(word)
    return column


def _with_quotes(text: str, spans: list[Span]) -> str:
    for start, end in reversed(spans):
        name = text[start:end]
        text = text[:start] + (f"[{name}]" if '"' in name else f'"{name}"') + text[end:]
    return text


def _letters(text: str) -> str:
    """Without punctuation and spaces, except within a number."""
    return text.rstrip(".,") if is_amount(text) else re.sub(r"[\W_]", "", text)


def _item_forms(text: str) -> Iterator[tuple[str, list[Span]]]:
    """Each way to read the text as a verb and the places of its items."""
    if text[:5].lower() in ("take ", "skip "):
        yield text[:4].lower(), [(5, len(text))]
    for verb in _PAIR.finditer(text):
        yield verb[1].lower(), [(0, verb.start()), (verb.end(), len(text))]
