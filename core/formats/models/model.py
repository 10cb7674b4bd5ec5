"""A linear model as other solvers know it, collected piece by piece."""

import math
from array import array
from collections.abc import Iterable, Mapping

from core.base.errors import InputError
from core.base.sizes import MAX_NONZEROS, MAX_ROWS, MAX_VARIABLES
from core.base.sparse import SparseRows
from core.base.words import listed
from core.formats.text.source import quoted
from core.model.conditions import Conditions


class Model:
    """It minimises unless told otherwise.

    Each count is refused as soon as it passes its limit, whatever may follow.
    """

    def __init__(self, name: str) -> None:
        self.name, self.maximise, self.constant = name, False, 0.0
        self.names: list[str] = []
        self.costs: list[float] = []
        self.lower: list[float] = []
        self.upper: list[float] = []
        self.is_integer: list[bool] = []
        self.row_names: list[str] = []
        self.row_lower: list[float] = []
        self.row_upper: list[float] = []
        self.entry_rows, self.entry_variables, self.entries = array("i"), array("i"), array("d")
        self.conditions = Conditions()
        self.notes: list[str] = []

    def add_variable(
        self, name: str, lower: float = 0.0, upper: float = math.inf, is_integer: bool = False
    ) -> int:
        _require_room(len(self.names) + 1, MAX_VARIABLES, "variables")
        self.names.append(name)
        self.costs.append(0.0)
        self.lower.append(lower)
        self.upper.append(upper)
        self.is_integer.append(is_integer)
        return len(self.names) - 1

    def add_row(self, name: str, lower: float, upper: float, terms: Mapping[int, float]) -> int:
        row = len(self.row_names)
        _require_room(row + 1, MAX_ROWS, "rows")
        self.row_names.append(name)
        self.row_lower.append(lower)
        self.row_upper.append(upper)
        self.entry_rows.extend([row] * len(terms))
        self.entry_variables.extend(terms)
        self.entries.extend(terms.values())
        self.require_room_for_entries()
        return row

    def require_room_for_entries(self) -> None:
        _require_room(len(self.entries), MAX_NONZEROS, "coefficients")

    def set_costs(self, terms: Mapping[int, float]) -> None:
        for variable, cost in terms.items():
            self.costs[variable] = cost

    def rows(self) -> SparseRows:
        shape = len(self.row_names), len(self.names)
        return SparseRows.from_entries(self.entry_rows, self.entry_variables, self.entries, shape)

    def note(self, text: str, variables: Iterable[int]) -> None:
        """Tells how some variables were read, if there are any."""
        if names := [self.names[variable] for variable in variables]:
            self.notes.append(f"{text}: {first_few(names)}")


def first_few(names: list[str]) -> str:
    return listed([quoted(name) for name in names], most=3)


def _require_room(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"the model has too many {what}; the limit is {limit:,}")
