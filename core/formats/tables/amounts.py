"""Numbers as spreadsheets spell them: 1,234.5 or 1.234,5, $5, 5% or (5)."""

import re

from core.base.decimals import plain
from core.base.errors import InputError
from core.formats.tables.cells import Cell, Formula
from core.formats.text.numbers import NUMBER, is_too_large
from core.formats.text.source import quoted

_SIGN = r"(?:(?:US|[ACR])?\$|[€£¥₹₽₴₩₺]|USD|EUR|GBP|CHF)"
_CURRENCY = re.compile(rf"^{_SIGN}\s*|(?<=^[-+(]){_SIGN}\s?|\s?{_SIGN}(?=\)?$)")
_SPACED_THOUSANDS = re.compile(r"(?<=[0-9])[\s'’](?=[0-9]{3}(?![0-9]))")
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_WORDY = re.compile(rf"(?!{_SIGN})[^\W\d]|$")
_WITH_UNIT = re.compile(r"(.*?[0-9]) ?([^\W\d_]{1,8}[23]?)")
_UNCOMPUTED = (
    "the workbook holds no result for the formula {}; open it in a spreadsheet, recalculate and "
    "save it, or put the number in its place"
)
DASHES = frozenset(dash * length for dash in "-‐‒–—―−" for length in range(1, 6))
_NO_DATA = "NA na N/A n/a N/a N.A. n.a. N.A n.a <NA> NaN nan NULL Null null NONE None none ? . .."
_MISSING = DASHES | {"", *_NO_DATA.split()}
_LAKHS = r"(?<![0-9]{3})(?:,[0-9]{2})+,[0-9]{3}"  # as in India: 12,50,000
_GROUPED = {
    mark: re.compile(
        rf"[+-]?[1-9][0-9]{{0,2}}(?:(?:[{other}][0-9]{{3}})+|{lakhs})(?:[{mark}][0-9]*)?"
    )
    for mark, other, lakhs in ((".", ",", _LAKHS), (",", ".", "(?!)"))
}


def _bare(cell: str) -> str:
    """Accountants write (5) for -5, and a currency sign with a dash for 0."""
    signed = cell.replace("−", "-").replace("–", "-").lstrip("'")
    text = _SPACED_THOUSANDS.sub("", _CURRENCY.sub("", signed))
    if text == "-" != signed:
        return "0"
    return f"-{text[1:-1].strip()}" if text[:1] + text[-1:] == "()" else text


def _with_mark(text: str, mark: str) -> str | None:
    """The number as Python spells it."""
    other, is_share = "," if mark == "." else ".", text.endswith("%")
    text = text.removesuffix("%").rstrip()
    if _GROUPED[mark].fullmatch(text):
        text = text.replace(other, "")
    elif other in text:
        return None
    text = text.replace(",", ".") + "e-2" * is_share
    return text if NUMBER.fullmatch(text) else None


def is_amount(cell: Cell) -> bool:
    if isinstance(cell, float | Formula) or (cell.isascii() and cell.isdigit()):
        return True
    return not _WORDY.match(cell) and any(_with_mark(_bare(cell), mark) for mark in ".,")


def is_missing(cell: Cell) -> bool:
    """Whether the cell is empty, or has what people and programs write for no number."""
    return cell in _MISSING


def is_like_amount(cell: Cell) -> bool:
    """Also `9 kg` and `#REF!`, which must be read or refused, and not passed over as words."""
    return is_amount(cell) or bool(re.fullmatch(r"#[A-Z].*|\W*[0-9][^a-z]*[\w/ ]{0,10}", str(cell)))


def unit_of(cell: Cell) -> str:
    """The `kg` of `3 kg`."""
    match = _WITH_UNIT.fullmatch(cell) if type(cell) is str and len(cell) < 40 else None
    return match[2] if match and is_amount(match[1]) else ""


def currency_of(cell: Cell) -> str:
    sign = re.search(_SIGN, str(cell))
    return {"USD": "$", "US$": "$", "EUR": "€", "GBP": "£"}.get(sign[0], sign[0]) if sign else ""


def marks_of(cell: Cell) -> str:
    """The decimal marks with which the cell is a number, if it has a point or a comma."""
    if not isinstance(cell, str) or not ("." in cell or "," in cell):
        return ""
    text = _bare(cell.removesuffix(unit_of(cell)).rstrip())
    return "".join(mark for mark in ".," if _with_mark(text, mark) is not None)


def is_ambiguous(text: str) -> bool:
    """As 1.200 and 1,200 are."""
    return len(marks_of(text)) > 1


def spelled(number: float) -> str:
    """For an option, so that it means the same with either decimal mark: 1.125 is 1.1250."""
    text = str(plain(number))
    return text + "0" * is_ambiguous(text)


def amount(cell: Cell, mark: str | None) -> float:
    """With `mark` None, a cell such as 1,234 is refused."""
    if isinstance(cell, str) and len(cell) < 16 and cell.isascii() and cell.isdigit():
        return float(cell)  # Most cells are such, and too short to be too large.
    if isinstance(cell, Formula):
        raise InputError(_UNCOMPUTED.format(quoted(cell)))
    if isinstance(cell, float):
        number: Cell | None = cell
    elif mark is None and _EITHER.fullmatch(text := _bare(cell).rstrip("% ")):
        whole, decimal = text[:-4] + text[-3:], f"{text[:-4]}.{text[-3:]}"
        raise InputError(
            f"{quoted(cell)} could be {whole} or {decimal}; write it without thousands separators, "
            "or with another number of decimals"
        )
    else:
        number = _with_mark(_bare(cell), mark or ".")
    if number is None:
        if is_amount(cell):
            raise InputError(f"{quoted(str(cell))} has another decimal mark than the other cells")
        raise InputError(f"{quoted(str(cell))} is not a number" if cell else "the cell is empty")
    if is_too_large(number):
        raise InputError(f"{quoted(str(cell))} is too large; the limit is 2**53")
    return float(number)


def typed_amount(text: str) -> float:
    """A number that stands alone, with no other cells to show its decimal mark."""
    marks = marks_of(text := text.strip())
    return amount(text, None if marks == ".," and "," in text else marks[:1] or ".")
