"""The problem that users build and solve."""

from functools import cached_property
from typing import Any

from numpy.typing import ArrayLike

from core.model.checking import Check, check
from core.model.definition import Definition, Function
from core.model.scaling import Scaling

__all__ = ["Check", "Function", "Problem"]


class Problem(Definition):
    """Maximise or minimise `objective @ x + constant` with `row_lower <= matrix @ x <= row_upper`.

    A variable takes the whole numbers from `lower` to `upper`; an infinite bound is derived from
    the rows and costs. `values={variable: allowed}` gives it a finite set in place of that range.
    `objective_tables={variable: {value: amount}}` and `row_tables={(row, variable): {value:
    amount}}` add an amount that depends on the value, 0 for a value left out. `objective_function`
    is added to the objective, and each of `constraint_functions` means f(x) <= 0.

    pandas arguments are lined up by label, and their labels become the names. `table` is any JSON
    data to keep with the problem, such as the spreadsheet that it was read from.

    Arrays are kept as read-only float64, where a float stands for its shortest decimal. The matrix
    may be a SciPy sparse one, and is kept by its nonzeros in `rows`.
    """

    def check(self, solution: ArrayLike) -> Check:
        """Judge a point exactly, by the problem as it was given."""
        return check(self, self.scaling, self.point(solution))

    @cached_property
    def scaling(self) -> Scaling:
        """How decimals become whole numbers. `check` and the 0-1 form share it, so they agree."""
        return Scaling(self)

    def __getstate__(self) -> dict[str, Any]:
        # The scaling is larger than the problem, and quicker to work out than to send.
        return {key: value for key, value in vars(self).items() if key != "scaling"}
