"""A parsed MPS or LP model, and how its continuous variables are folded away or refused."""

import math
import re
from typing import Any

import numpy as np

from core.base.decimals import exact, plain
from core.base.sizes import MAX_COEFFICIENT
from core.formats.models.escapes import unescape
from core.formats.models.highs import LARGE
from core.formats.text.source import SourceFile, quoted
from core.model.problem import Problem
from core.model.validation import require_size

# The variables by which CPLEX, Gurobi and GLPK write a ranged row in LP format.
RANGE_VARIABLE = re.compile(r"(?:MPS_)?Rg.+|~r_[0-9]+")
_NAMES_SHOWN = 3


class Model:
    """Arrays that a reader may still amend before it asks for the Problem."""

    def __init__(self, source: SourceFile, parsed: Any) -> None:
        self._source = source
        with source.blamed():
            require_size(parsed.num_col_, parsed.num_row_)
        if not parsed.num_col_:
            raise source.error("the model has no variables", 1)
        # A label may be escaped twice, and the parser names a row that has none after itself.
        rows = [re.sub(r"^HiGHS_R", "R", unescape(unescape(name))) for name in parsed.row_names_]
        self.row_names = [name or f"R{row}" for row, name in enumerate(rows)]
        self.names = [unescape(name) for name in parsed.col_names_]
        self.maximise = parsed.sense_.name == "kMaximize"
        self.costs, self.constant = np.array(parsed.col_cost_), parsed.offset_
        self.lower, self.upper = np.array(parsed.col_lower_), np.array(parsed.col_upper_)
        self.row_lower, self.row_upper = np.array(parsed.row_lower_), np.array(parsed.row_upper_)
        kinds = [kind.name for kind in parsed.integrality_] or ["kContinuous"] * parsed.num_col_
        self.is_continuous = np.equal(kinds, "kContinuous")
        self.is_semi = np.isin(kinds, ("kSemiContinuous", "kSemiInteger"))
        sparse, self.matrix = parsed.a_matrix_, np.zeros((parsed.num_row_, parsed.num_col_))
        columns = np.repeat(np.arange(parsed.num_col_), np.diff(sparse.start_))
        self.matrix[np.array(sparse.index_, np.int64), columns] = sparse.value_

    def problem(self) -> Problem:
        self._refuse(self.is_semi, "semi-continuous, which lextui cannot solve")
        self._refuse_large()
        self._fix_by_rows()
        is_kept = self._fold_ranges()
        self._refuse(
            is_kept & self.is_continuous & (self.lower != self.upper),
            "continuous, and lextui solves only discrete programs",
        )
        kept = np.flatnonzero(is_kept)
        lower = self.lower[kept]
        fractions = np.flatnonzero(self.is_continuous[kept] & (lower != np.rint(lower)))
        with self._source.blamed():
            return Problem(
                self.costs[kept],
                self.matrix if is_kept.all() else self.matrix[:, kept],
                self.row_upper,
                row_lower=self.row_lower,
                maximise=self.maximise,
                constant=self.constant,
                lower=lower,
                upper=self.upper[kept],
                values={variable: [lower[variable]] for variable in fractions.tolist()},
                names=[self.names[variable] for variable in kept],
                row_names=self.row_names or None,
                name=self._source.name,
            )

    def listed(self, chosen: np.ndarray) -> str:
        """The first few of some variables, for a message."""
        variables = np.flatnonzero(chosen)
        shown = ", ".join(quoted(self.names[variable]) for variable in variables[:_NAMES_SHOWN])
        more = len(variables) - _NAMES_SHOWN
        return f"{shown} and {more:,} more" if more > 0 else shown

    def _fix_by_rows(self) -> None:
        """Pyomo fixes its dummy by a row of its own."""
        for row in np.flatnonzero(self.row_lower == self.row_upper).tolist():
            used = np.flatnonzero(self.matrix[row])
            if len(used) == 1 and self.is_continuous[variable := used[0]]:
                value = float(self.row_upper[row]) / float(self.matrix[row, variable])
                if self.lower[variable] <= value <= self.upper[variable]:
                    self.lower[variable] = self.upper[variable] = value

    def _fold_ranges(self) -> np.ndarray:
        """Moves each range variable into the sides of its row. Tells which variables remain."""
        is_kept = np.ones(len(self.names), bool)
        for variable in np.flatnonzero(self.is_continuous & (self.costs == 0)).tolist():
            if not RANGE_VARIABLE.fullmatch(self.names[variable]):
                continue
            rows, ends = np.flatnonzero(self.matrix[:, variable]), self._bounds(variable)
            if len(rows) == 1 and abs(sign := self.matrix[rows[0], variable]) == 1 and ends:
                least, most = sorted(sign * end for end in ends)
                self.row_lower[rows[0]] = _difference(self.row_lower[rows[0]], most)
                self.row_upper[rows[0]] = _difference(self.row_upper[rows[0]], least)
                is_kept[variable] = False
        return is_kept

    def _bounds(self, variable: int) -> tuple[float, float] | None:
        lower, upper = float(self.lower[variable]), float(self.upper[variable])
        return (lower, upper) if lower <= upper else None

    def _refuse(self, wrong: np.ndarray, cause: str) -> None:
        if wrong.any():
            verb = "is" if wrong.sum() == 1 else "are"
            raise self._source.error(
                f"{self.listed(wrong)} {verb} {cause}; "
                "a general MIP solver is the tool for this model",
                self._first_line_with(self.names[int(wrong.argmax())]),
            )

    def _refuse_large(self) -> None:
        bounds = np.abs(np.nan_to_num([self.lower, self.upper], posinf=0, neginf=0))
        sizes = [self.costs, self.matrix.max(axis=0, initial=0), self.matrix.min(axis=0, initial=0)]
        if (large := np.abs([*sizes, *bounds]).max(axis=0) > MAX_COEFFICIENT).any():
            name = self.names[int(large.argmax())]
            cause = f"a coefficient or bound of {quoted(name)} is too large; the limit is 2**53"
            raise self._source.error(cause, self._first_line_with(name, LARGE))

    def _first_line_with(self, name: str, pattern: str = "") -> int | None:
        word = re.compile(rf"(?<![^\s0-9:*<>=+-]){re.escape(name)}(?![^\s<>=+-])")
        for number, line in enumerate(self._source.lines, 1):
            is_candidate = name in line and not line.startswith(("*", "\\"))
            if is_candidate and word.search(line) and re.search(pattern, line):
                return number
        return None


def _difference(side: float, amount: float) -> float:
    """Exact in decimals: 0.3 - 0.1 is 0.2."""
    if math.isfinite(side) and math.isfinite(amount):
        return plain(exact(side) - exact(amount))
    return side if math.isinf(side) else -amount
