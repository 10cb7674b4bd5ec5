"""The language of --then: further objectives, which rank the optima."""

from dataclasses import dataclass

from core.formats.tables.arithmetic import Quantity, parse_quantity
from core.formats.tables.lookup import Phrase
from core.formats.tables.table import Table


@dataclass(frozen=True)
class TableGoal:
    sense: str
    quantity: Quantity


def parse_goal(table: Table, text: str) -> TableGoal:
    phrase = Phrase(table.source, "--then", text)
    sense = phrase.take(r"m(?:in|ax)imi[sz]e\b").lower()
    if not sense or not phrase.rest:
        raise phrase.slip("write 'minimise COLUMN' or 'maximise COLUMN'", 0, phrase.end)
    start, quantity = phrase.at, parse_quantity(table, phrase)
    if phrase.rest:
        raise phrase.slip("expected +, -, * or / here")
    if not quantity.columns and quantity.text.casefold() != "count":
        raise phrase.slip(table.names.missing(quantity.text), start, len(quantity.text))
    return TableGoal(sense, quantity)
