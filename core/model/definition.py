"""A discrete or mixed program, in the user's own names and units."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from core.base.decimals import is_whole, plain
from core.base.errors import InputError
from core.base.sizes import MAX_CHOICES, MAX_COEFFICIENT
from core.base.sparse import SparseRows
from core.model import labels, validation
from core.model.goals import goals

Table = Mapping[float, float]


@dataclass(frozen=True)
class Function:
    """A nonlinear term: `evaluate(x)` takes all the variables' values as a float64 array.

    Either promise lets the search prune. `bound(low, high)` gives the best value in that box: the
    most favourable for an objective, the least for a constraint. `monotone` is "increasing",
    "decreasing" or one sign (1, -1, or 0 for no effect) per variable.
    """

    evaluate: Callable[[np.ndarray], float]
    bound: Callable[[np.ndarray, np.ndarray], float] | None = None
    monotone: str | Sequence[int] | None = None

    def __post_init__(self) -> None:
        if not callable(self.evaluate) or not (self.bound is None or callable(self.bound)):
            raise InputError("a Function's evaluate and bound must be functions")
        if isinstance(self.monotone, str):
            known = self.monotone in ("increasing", "decreasing")
        elif self.monotone is not None:
            signs = validation.numbers("monotone", self.monotone)
            known = signs.ndim == 1 and bool(np.isin(signs, (-1, 0, 1)).all())
        else:
            known = True
        if not known:
            raise InputError('monotone must be "increasing", "decreasing" or a sign per variable')


class Definition:
    """The validated data of a `Problem`, which documents the arguments."""

    _counts_on_tables = False  # as 0.1.0 wrongly did; only to read its checkpoints

    def __init__(
        self,
        objective: ArrayLike,
        matrix: ArrayLike | SparseRows | None = None,
        row_upper: ArrayLike | None = None,
        *,
        row_lower: ArrayLike | None = None,
        maximise: bool = True,
        constant: float = 0,
        lower: ArrayLike = 0,
        upper: ArrayLike = 1,
        continuous: ArrayLike = False,
        values: Mapping[Any, Iterable[float]] | None = None,
        objective_tables: Mapping[Any, Table] | None = None,
        row_tables: Mapping[tuple[Any, Any], Table] | None = None,
        objective_function: Function | None = None,
        constraint_functions: Iterable[Function] = (),
        then: Iterable[tuple[Any, ...]] = (),
        names: Iterable[str] | None = None,
        row_names: Iterable[str] | None = None,
        name: str = "problem",
        table: Any = None,
        helpers: int = 0,
    ) -> None:
        if not isinstance(maximise, bool | np.bool_):
            raise InputError(f"maximise must be True or False, not {maximise!r}")
        self.name = str(name)
        self.table = validation.json_data("table", table)
        self.maximise = bool(maximise)
        self.constant = validation.number("constant", constant)
        by_variable = {"objective": objective, "lower": lower, "upper": upper, "names": names}
        by_variable["continuous"] = continuous
        by_row = {"row_upper": row_upper, "row_lower": row_lower, "row_names": row_names}
        matrix, given, self._labels = labels.align(matrix, by_variable, by_row)
        self.objective = validation.frozen(
            validation.numbers("objective", given["objective"], large=True)
        )
        if self.objective.ndim != 1 or not len(self.objective):
            raise InputError("objective must list one number for each of at least one variable")
        self.n = len(self.objective)
        self.helpers = validation.index("helpers", helpers, self.n)
        self._set_rows(matrix, given["row_lower"], given["row_upper"])
        self.names = validation.names("names", given["names"], self.n, "x")
        self.row_names = validation.names("row_names", given["row_names"], self.m, "row")
        self.continuous = validation.mask("continuous", given["continuous"], self.n)
        self._set_domains(given["lower"], given["upper"], values)
        self._set_tables(objective_tables, row_tables)
        self._set_functions(objective_function, constraint_functions)
        self.then = goals(then, self.point)
        if self.continuous.any() and not self.is_linear:
            raise InputError(
                "continuous variables cannot be combined with values, tables or functions"
            )

    def choices(self, variable: int) -> np.ndarray:
        """The values that a variable with finite bounds may take, rising."""
        if variable in self.values:
            return self.values[variable]
        return np.arange(np.ceil(self.lower[variable]), np.floor(self.upper[variable]) + 1)

    def point(self, values: ArrayLike, what: str = "solution") -> np.ndarray:
        """A value for each variable as float64. A pandas Series is lined up by its labels."""
        aligned = labels.point_in_sequence(self._labels, self.names, f"the {what}", values)
        point = validation.numbers(what, aligned, large=True)
        if point.shape != (self.n,):
            raise InputError(
                f"the {what} has shape {point.shape}, but there are {self.n} variables"
            )
        return point

    @property
    def matrix(self) -> np.ndarray:
        """`rows` with their zeros. Raises InputError if that is too many cells."""
        return validation.frozen(validation.as_dense(self.rows))

    @property
    def has_functions(self) -> bool:
        return self.objective_function is not None or bool(self.constraint_functions)

    @property
    def is_linear(self) -> bool:
        """Whether it has no sets of values, tables or functions."""
        return not (self.values or self.objective_tables or self.row_tables or self.has_functions)

    @cached_property
    def obstacle_to_bits(self) -> str | None:
        """Why no ranges could give it a 0-1 form, if that is so."""
        if self.continuous.any():
            return f"{self.names[self.continuous.argmax()]!r} is continuous"
        for what, numbers in (
            ("the objective", np.append(self.objective, self.constant)),
            ("the matrix", self.rows.values),
            ("the bounds", np.nan_to_num([self.lower, self.upper], posinf=0, neginf=0)),
        ):
            if max(numbers.max(initial=0), -numbers.min(initial=0)) > MAX_COEFFICIENT:
                return f"a number in {what} is too large; the limit is 2**53 = {MAX_COEFFICIENT:,}"
        return None

    def __repr__(self) -> str:
        sense = "max" if self.maximise else "min"
        return f"<Problem {self.name!r}: {self.n} variables, {self.m} rows, {sense}>"

    def _set_rows(self, matrix: Any, row_lower: Any, row_upper: Any) -> None:
        self.rows = validation.matrix_rows(matrix, self.n)
        self.m = len(self.rows)
        if self.m and row_lower is None and row_upper is None:
            raise InputError("a matrix needs row_upper, row_lower or both")
        self.row_lower = self._sides("row_lower", row_lower, -np.inf)
        self.row_upper = self._sides("row_upper", row_upper, np.inf)

    def _sides(self, what: str, given: Any, missing: float) -> np.ndarray:
        if given is not None and not self.m and np.size(given):
            raise InputError(f"{what} is given, but the matrix has no rows")
        sides = missing if given is None else given
        array = validation.one_each(what, sides, self.m, "rows")
        if (array == -missing).any():
            raise InputError(f"{what} cannot be {-missing}")
        return validation.frozen(array)

    def _set_domains(self, lower: Any, upper: Any, values: Any) -> None:
        low = validation.one_each("lower", lower, self.n, "variables")
        high = validation.one_each("upper", upper, self.n, "variables")
        if (low == np.inf).any() or (high == -np.inf).any():
            raise InputError("lower cannot be inf, and upper cannot be -inf")
        self.values: dict[int, np.ndarray] = {}
        for key, given in validation.mapping("values", values).items():
            variable = self._variable("values", key)
            allowed = validation.value_set(f"the values of {self.names[variable]}", given)
            self.values[variable] = allowed
            low[variable], high[variable] = allowed[0], allowed[-1]
        self.lower, self.upper = validation.frozen(low), validation.frozen(high)
        is_narrow = bool(low.min() >= 0 and high.max() <= 1 and not self.continuous.any())
        self.is_binary = is_narrow and all(map(is_whole, self.values.values()))

    def _set_tables(self, objective_tables: Any, row_tables: Any) -> None:
        self.objective_tables: dict[int, dict[float, float]] = {}
        for key, given in validation.mapping("objective_tables", objective_tables).items():
            variable = self._variable("objective_tables", key)
            self.objective_tables[variable] = self._table(variable, given)
        self.row_tables: dict[tuple[int, int], dict[float, float]] = {}
        for key, given in validation.mapping("row_tables", row_tables).items():
            if not isinstance(key, tuple) or len(key) != 2:
                raise InputError(f"row_tables: {key!r} is not a (row, variable) pair")
            position = labels.position(key[0], self.row_names)
            row = validation.index("row_tables, row", position, self.m)
            variable = self._variable("row_tables, variable", key[1])
            self.row_tables[row, variable] = self._table(variable, given)

    def _variable(self, what: str, key: Any) -> int:
        return validation.index(what, labels.position(key, self.names), self.n)

    def _table(self, variable: int, given: Any) -> dict[float, float]:
        name = self.names[variable]
        table = validation.table(f"the table of {name}", given)
        width = self.upper[variable] - self.lower[variable]
        if variable not in self.values and width >= MAX_CHOICES:
            raise InputError(f"{name} has a table, so it may take at most {MAX_CHOICES:,} values")
        if strays := table.keys() - set(self.choices(variable).tolist()):
            raise InputError(
                f"the table of {name} lists {plain(min(strays))}, which {name} cannot take; "
                "set its lower and upper, or its values"
            )
        return table

    def _set_functions(self, objective: Function | None, constraints: Iterable[Function]) -> None:
        if not isinstance(constraints, Iterable):
            raise InputError("constraint_functions must be a list of Functions")
        self.objective_function = None if objective is None else self._function(objective)
        self.constraint_functions = tuple(map(self._function, constraints))

    def _function(self, given: Any) -> Function:
        function = given if isinstance(given, Function) else Function(given)
        signs = function.monotone
        if signs is not None and labels.is_pandas(signs):
            signs = self.point(signs, "monotone signs").astype(int).tolist()
            function = replace(function, monotone=signs)
        if signs is not None and not isinstance(signs, str) and len(signs) != self.n:
            raise InputError(f"monotone has {len(signs)} signs, but there are {self.n} variables")
        return function
