"""A problem's numbers as whole ones. A "line" is a row, or the objective, which comes last."""

from functools import cached_property

import numpy as np

from core.base.decimals import rows_as_digits
from core.base.sparse import SparseRows
from core.model.definition import Definition


class DecimalLines:
    """Per line: `lines` == `digits` / 10**`places`, with places -1 where that cannot be."""

    def __init__(self, problem: Definition) -> None:
        self._continuous = problem.continuous
        self.tables = problem.row_tables | {
            (problem.m, variable): table for variable, table in problem.objective_tables.items()
        }
        objective = SparseRows.from_dense(problem.objective[np.newaxis])
        self.lines = SparseRows.stack([problem.rows, objective])
        digits, self.places = rows_as_digits(self.lines)
        self.digits = self.lines.with_values(digits)

    @cached_property
    def largest_digits(self) -> np.ndarray:
        return self.digits.magnitudes()

    @cached_property
    def is_mixed(self) -> np.ndarray:
        """Which lines have a continuous variable."""
        return self.lines.reduce(np.logical_or, self._continuous[self.lines.columns])
