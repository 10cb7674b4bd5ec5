"""The problem that users build and solve."""

from functools import cached_property
from typing import Any

from numpy.typing import ArrayLike

from core.base.errors import InputError
from core.model.checking import Check, check
from core.model.conditions import Conditions
from core.model.definition import Definition, Function
from core.model.digits import DecimalLines
from core.model.scaling import Scaling
from core.model.tolerance import RELATIVE

__all__ = ["Check", "Function", "Problem"]


class Problem(Definition):
    """Maximise or minimise `objective @ x + constant` with `row_lower <= matrix @ x <= row_upper`.

    A variable takes the whole numbers from `lower` to `upper`; an infinite bound is derived from
    the rows and costs. `continuous` is True for each variable that takes any number in its range,
    or one bool for all; the problem must then be linear.

    `values={variable: allowed}` gives it a finite set in place of that range.
    `objective_tables={variable: {value: amount}}` and `row_tables={(row, variable): {value:
    amount}}` add an amount that depends on the value, 0 for a value left out. `objective_function`
    is added to the objective, and each of `constraint_functions` means f(x) <= 0.

    `then=[("minimise", coefficients), ...]` ranks the optima by further objectives, in turn.

    pandas arguments are lined up by label, and their labels become the names. `table` is any JSON
    data to keep with the problem, such as the spreadsheet that it was read from. The last
    `helpers` variables are those that `with_conditions` added; solution files leave them out.

    Arrays are kept as read-only float64, where a float stands for its shortest decimal. The matrix
    may be a SciPy sparse one, and is kept by its nonzeros in `rows`.
    """

    # What `with_conditions` made it from. Its big Ms hold only for the limits as they stand.
    stated: "tuple[Problem, Conditions] | None" = None

    @property
    def own_size(self) -> tuple[int, int]:
        """The numbers of variables and of rows, without the helpers and the rows that tie them."""
        return self.n - self.helpers, self.stated[0].m if self.stated else self.m

    def check(self, solution: ArrayLike, *, relative: float = RELATIVE) -> Check:
        """Judge a point by the problem as it was given.

        That is exact, but for rows with continuous variables, which have a small tolerance.
        `relative` is the part of it that is a share of each continuous term.
        """
        return check(self, self._decimal, lambda: self.scaling, self.point(solution), relative)

    @cached_property
    def scaling(self) -> Scaling:
        """How decimals become whole numbers. `check` and the 0-1 form share it, so they agree.

        Raises InputError for a problem that has no such form.
        """
        if obstacle := self.obstacle_to_bits:
            raise InputError(obstacle)
        return Scaling(self, self._decimal)

    @cached_property
    def _decimal(self) -> DecimalLines:
        return DecimalLines(self)

    def __getstate__(self) -> dict[str, Any]:
        # These are larger than the problem, and quicker to work out than to send.
        derived = ("scaling", "_decimal", "obstacle_to_bits")
        return {key: value for key, value in vars(self).items() if key not in derived}
