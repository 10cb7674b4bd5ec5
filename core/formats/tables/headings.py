"""The words by which a table's columns and special rows are recognised."""

import re
import unicodedata

from core.formats.tables.cells import Cell, text_of

VALUE_WORDS = ("value", "profit", "benefit", "benefice", "gain", "utility", "revenue", "npv")
WEIGHT_WORDS = ("weight", "cost", "size", "volume", "mass")
CAPACITY_WORDS = ("capacity", "limit", "budget", "max", "maximum", "available")
NAME_WORDS = ("name", "item", "item name", "label", "project", "id", "item id", "index", "no", "")
TOTAL_WORDS = ("total", "sum", "subtotal", "summe", "gesamt", "somme", "totale", "totaal", "итого")
STATISTIC_WORDS = ("subtotal", "sub total", "average")


def key_of(cell: Cell) -> str:
    """A heading without case, accents, unit or plural: "Weights (kg)" gives "weight"."""
    text = re.sub(r"[(\[][^()\[\]]*[)\]]", " ", text_of(cell)[:200])
    text = unicodedata.normalize("NFKD", text.casefold())
    letters = "".join(letter for letter in text if not unicodedata.combining(letter))
    return " ".join(map(_singular, re.findall(r"[^\W_]+", letters)))


def mentions(cell: Cell, words: tuple[str, ...]) -> bool:
    return not set(key_of(cell).split()).isdisjoint(words)


def _singular(word: str) -> str:
    if len(word) > 5 and word.endswith("ies"):
        return word[:-3] + "y"
    return word[:-1] if len(word) > 1 and word[-1] == "s" != word[-2] else word
