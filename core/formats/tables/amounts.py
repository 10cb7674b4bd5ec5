"""Numbers as spreadsheets spell them: 1,234.5 or 1.234,5, perhaps with a currency sign."""

import re
from collections.abc import Iterable

from core.base.errors import InputError
from core.base.sizes import MAX_COEFFICIENT
from core.formats.tables.cells import Cell
from core.formats.text.numbers import NUMBER
from core.formats.text.source import quoted

_CURRENCY = re.compile(r"^[$€£¥₹₽₴]\s*|(?<=^[-+])[$€£¥₹₽₴]|\s?[$€£¥₹₽₴]$")
_SPACED_THOUSANDS = re.compile(r"(?<=[0-9])[\s'’](?=[0-9]{3}(?![0-9]))")
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9][0-9]{{0,2}}(?:[{other}][0-9]{{3}})+(?:[{mark}][0-9]*)?")
    for mark, other in (".,", ",.")
}


def _bare(text: str) -> str:
    return _SPACED_THOUSANDS.sub("", _CURRENCY.sub("", text)).replace("−", "-").lstrip("'")


def _with_mark(text: str, mark: str) -> float | None:
    other = "," if mark == "." else "."
    if _GROUPED[mark].fullmatch(text):
        text = text.replace(other, "")
    elif other in text:
        return None
    text = text.replace(",", ".")
    return float(text) if NUMBER.fullmatch(text) else None


def is_amount(cell: Cell) -> bool:
    if isinstance(cell, float) or (cell.isascii() and cell.isdigit()):
        return True
    return any(_with_mark(_bare(cell), mark) is not None for mark in ".,")


def decimal_mark(cells: Iterable[Cell], usual: str) -> str | None:
    """The mark that the cells show to be decimal. With no sign of one, `usual` if that is safe."""
    votes, doubtful = {".": 0, ",": 0}, set[str]()
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            text = _bare(cell)
            if _EITHER.fullmatch(text):
                doubtful.add(text[-4])
            else:
                for mark in votes:
                    votes[mark] += _with_mark(text, mark) is not None
    if any(votes.values()):
        return max(votes, key=votes.__getitem__)
    return usual if doubtful <= {usual} else None


def amount(cell: Cell, mark: str | None) -> float:
    """With `mark` None, a cell such as 1,234 is refused."""
    if isinstance(cell, float) or (cell.isascii() and cell.isdigit()):
        value: float | None = float(cell)
    elif mark is None and _EITHER.fullmatch(text := _bare(cell)):
        whole, decimal = text[:-4] + text[-3:], f"{text[:-4]}.{text[-3:]}"
        raise InputError(
            f"{quoted(cell)} could be {whole} or {decimal}; save it without thousands separators, "
            "or with another number of decimals"
        )
    else:
        value = _with_mark(_bare(cell), mark or ".")
    if value is None:
        if is_amount(cell):
            raise InputError(f"{quoted(str(cell))} has another decimal mark than the other cells")
        raise InputError(f"{quoted(str(cell))} is not a number" if cell else "the cell is empty")
    if not abs(value) < MAX_COEFFICIENT:
        raise InputError(f"{quoted(str(cell))} is too large; the limit is 2**53")
    return value
