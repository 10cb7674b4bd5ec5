"""A table's decimal mark, and how the amounts in options follow it."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain

from core.formats.tables.amounts import amount, is_ambiguous, marks_of, typed_amount
from core.formats.tables.cells import Cell

_TENS = re.compile(r"(?:\W*|[A-Z]{1,3}\W*)[0-9]{2,}\D*")  # also with a currency or a unit


@dataclass(frozen=True)
class Mark:
    """`sign` is None where cells such as 1.200 are left in doubt."""

    sign: str | None
    is_written: bool = False  # whether any cell has a point or a comma, and so depends on it

    @classmethod
    def of(
        cls, columns: Iterable[Sequence[Cell]], usual: str | None, limits: Sequence[Cell] = ()
    ) -> "Mark":
        """The mark that the cells show to be decimal, or else `usual` if that is safe."""
        votes, doubtful, has_thousands = Counter[str](), set[str](), False
        for cells in chain(columns, [limits]):
            either = []
            for cell in cells:
                if len(marks := marks_of(cell)) > 1:
                    either.append(str(cell))
                elif marks:
                    votes[marks] += 1
            # Whoever writes 95 without decimals would write 1.2, and not 1.200.
            if any(map(_ends_in_zero, either)):
                is_over_whole_columns = cells is limits and not doubtful
                has_thousands |= is_over_whole_columns or any(map(_is_whole_from_ten, cells))
            doubtful.update("," if "," in cell else "." for cell in either)
        if votes:
            return cls(max(".,", key=votes.__getitem__), True)
        return cls(usual if doubtful <= {usual} and not has_thousands else None, bool(doubtful))

    def typed(self, text: str, is_factor: bool = False) -> float:
        """An option's amount. Only one such as 2.000 depends on the table."""
        if not is_ambiguous(text):
            return typed_amount(text)
        is_decimal = self.sign is not None and self.sign in text
        if self.is_written:
            # In arithmetic, 1.075 is too likely a rate to be taken for a thousand.
            is_clear = is_decimal or not is_factor
        else:
            is_clear = is_decimal and self.sign == "." and not _ends_in_zero(text)
        return amount(text, self.sign if is_clear else None)


def _ends_in_zero(text: str) -> bool:
    return [*filter(str.isdigit, text)][-1] == "0"


def _is_whole_from_ten(cell: Cell) -> bool:
    return isinstance(cell, str) and not marks_of(cell) and bool(_TENS.fullmatch(cell))
