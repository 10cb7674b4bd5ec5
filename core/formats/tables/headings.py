"""The words by which a table's columns and special rows are recognised."""

import re
import unicodedata

from core.formats.tables.cells import Cell, text_of

Words = frozenset[str]


def folded(text: str) -> str:
    """Without case, accents or doubled spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text)
        text = "".join(letter for letter in text if not unicodedata.combining(letter))
    return " ".join(text.casefold().split())


def key_of(cell: Cell) -> str:
    """A heading without case, accents, unit or plural: "Weights (kg)" gives "weight"."""
    return _bare_words(re.sub(r"[(\[][^()\[\]]*[)\]]", " ", text_of(cell)[:200]))


def unit_in(heading: Cell) -> str:
    """The `kg` of `Weight (kg)`."""
    match = re.search(r"[(\[]([^()\[\]]{1,8})[)\]]$", text_of(heading))
    return match[1] if match else ""


def words_of(cell: Cell) -> Words:
    return frozenset(key_of(cell).split())


def mentions(cell: Cell, words: Words) -> bool:
    return not words_of(cell).isdisjoint(words)


def is_named_in(text: str, heading: Cell) -> bool:
    """Whether a user's options speak of the heading."""
    key = key_of(heading)
    return any(map(str.isalpha, key)) and f" {key} " in f" {_bare_words(text)} "


def _bare_words(text: str) -> str:
    return " ".join(map(_singular, re.findall(r"[^\W_]+", folded(text))))


def _singular(word: str) -> str:
    if len(word) > 5 and word.endswith("ies"):
        return word[:-3] + "y"
    return word[:-1] if len(word) > 1 and word[-1] == "s" != word[-2] else word


# Columns.
VALUE = words_of("value profit benefit benefice gain utility revenue npv")
LIKELY_VALUE = VALUE | words_of(
    "points pts fpts fppg score projection projected rating return votes impact priority worth "
    "income margin savings yield payoff reward importance valeur valor wert nutzen gewinn"
)
OUTLAY = words_of("salary wage expense expenditure investment outlay spend fee")
MONEY = OUTLAY | words_of("cost price capital cout prix kosten preis costo coste precio")
WEIGHT = words_of("weight cost size volume mass")
LIKELY_WEIGHT = WEIGHT | MONEY | words_of("hours time days duration effort poids gewicht peso kg")
NAME = {"name", "item", "item name", "label", "project", "id", "item id", "index", "no"}
SERIAL = words_of("no nr number code year age date zip")
IDENTIFIER = words_of("id rank")
QUANTITY = words_of("quantity qty copies stock units count")
DECISION = words_of("select selected selection decision chosen choose take taken pick picked x")
UNWANTED = words_of("rank risk loss penalty error emission distance delay")
RATIO = words_of("ratio density")

# Rows.
CAPACITY = words_of(
    "capacity budget capacite kapazitat capacidad capacita presupuesto бюджет вместимость"
)
UPPER = CAPACITY | words_of(
    "limit available availability limite disponible verfugbar лимит cap supply allowed"
)
MAXIMUM = words_of("max maximum maximal maximo most upper")
MINIMUM = words_of("min minimum minimal minimo least lower")
LOWER = words_of("required requirement demand needed")
EITHER_SIDE = words_of("rhs constraint target goal bound")
TOTAL = words_of("total sum summe gesamt somme totale totaal suma итого всего")
STATISTIC = words_of(
    "subtotal average avg mean median stdev mittelwert durchschnitt moyenne promedio"
)
# Whole labels, since each of their words alone may well be in an item's name.
SPREAD = frozenset({"std", "std dev", "st dev", "stddev", "standard deviation", "variance"})
TALLY = "count"
USE = words_of(
    "used usage spent consumed actual achieved lhs slack surplus remaining left leftover unused "
    "objective result selected chosen solution packed verbraucht genutzt utilise utilizado"
)
LIMIT = UPPER | MAXIMUM | MINIMUM | LOWER | EITHER_SIDE
SUMMARY = TOTAL | STATISTIC | USE
COUNTED = words_of("count number no items projects players picks")
FILLER = words_of(
    "of the all at in for per day daily annual amount grand sub overall net expected unit "
    "knapsack bag funds resources"
)
