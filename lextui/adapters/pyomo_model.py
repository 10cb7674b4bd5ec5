"""Reads a Pyomo model, and solves it for either of Pyomo's two interfaces."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap
from pyomo.core.base.suffix import active_import_suffix_generator
from pyomo.core.expr.visitor import identify_variables
from pyomo.core.kernel.base import ICategorizedObject
from pyomo.repn import generate_standard_repn

from core.base.decimals import exact
from core.base.errors import InputError
from core.formats.models.model import Model
from core.formats.models.ordered_sets import OrderedSets
from core.messages.result import Result
from lextui.adapters.bridge import sides, solve_model
from lextui.adapters.noise import WHOLE, may_be_noisy

# By name, as some are in packages that are slow to import.
_UNDERSTOOD = {
    *("Block", "Constraint", "SOSConstraint", "Objective", "Var", "BooleanVar", "Param"),
    *("Expression", "Suffix", "Set", "SetOf", "RangeSet", "ContinuousSet", "Port", "Piecewise"),
    *("BuildAction", "BuildCheck"),
}


class LinearBlock:
    """The active parts of a block. `variables` and `rows` are in the sequence of `model`'s."""

    def __init__(self, block: Any) -> None:
        if isinstance(block, ICategorizedObject):
            raise InputError("lextui cannot solve pyomo.kernel models; build it with pyomo.environ")
        for kind in {each.__name__ for each in block.collect_ctypes(active=True)} - _UNDERSTOOD:
            raise InputError(f"lextui cannot solve models with an active {kind}")
        self.block, self.model = block, Model(block.name)
        self._places, self._rounded = ComponentMap(), ComponentMap()
        self._soft_rows: list[int] = []
        self.rows = list(block.component_data_objects(pyo.Constraint, active=True))
        self._read_objective()
        for row in self.rows:
            self._read_row(row)
        self._read_sets()
        self.variables = list(self._places)
        if not self.variables:
            self.model.add_variable("nothing", 0, 0)  # The rows are still to be judged.

    def solve(self, warm_start: bool = False, **options: Any) -> Result:
        if warm_start and self.variables:
            options["start"] = [variable.value for variable in self.variables]
        return solve_model(self.model, soft_rows=self._soft_rows, **options)

    def dual_suffixes(self) -> dict[str, Any]:
        suffixes = active_import_suffix_generator(self.block)
        return {name: suffix for name, suffix in suffixes if name in ("dual", "rc")}

    def round_fixed_integers(self) -> None:
        """Gives them the values at which they were read."""
        for variable, value in self._rounded.items():
            variable.set_value(value, skip_validation=True)

    def _read_objective(self) -> None:
        objectives = list(self.block.component_data_objects(pyo.Objective, active=True))
        if objectives[1:]:
            raise InputError("lextui cannot solve models with several active objectives")
        for objective in objectives:
            with self._reading(objective) as named:
                costs, self.model.constant = self._linear(objective.expr, objective, named)
            self.model.set_costs(costs)
            self.model.maximise = objective.sense == pyo.maximize

    def _read_row(self, row: Any) -> None:
        with self._reading(row) as named:
            terms, constant = self._linear(row.body, row, named)
            lower, upper = (_less(side, constant) for side in sides(row.lb, row.ub))
        place = self.model.add_row(row.name, lower, upper, terms)
        if any(each.fixed and each.is_continuous() and may_be_noisy(each.value) for each in named):
            self._soft_rows.append(place)

    def _read_sets(self) -> None:
        sets = OrderedSets()
        for each in self.block.component_data_objects(pyo.SOSConstraint, active=True):
            sets.begin(each.name, each.level)
            for variable, weight in each.get_items():
                sets.add(self._place(variable), float(pyo.value(weight)))
        self.model.conditions.sets = sets.finished()

    @contextmanager
    def _reading(self, owner: Any) -> Iterator[list[Any]]:
        """An integer variable is often fixed at another solver's answer, such as 1.0000000002.

        It may stand in a row's sides as well as in its body.
        """
        named = list(identify_variables(owner.expr))
        fixed = [(each, each.value) for each in named if each.fixed and each.is_integer()]
        noisy = [(each, at) for each, at in fixed if at and 0 < abs(at - round(at)) <= WHOLE]
        for each, value in noisy:
            self._rounded[each] = round(value)
            each.set_value(round(value), skip_validation=True)
        try:
            yield named
        finally:
            for each, value in noisy:
                each.set_value(value, skip_validation=True)

    def _linear(
        self, expression: Any, owner: Any, named: list[Any]
    ) -> tuple[dict[int, float], float]:
        form = generate_standard_repn(expression, quadratic=False)
        if not form.is_linear():
            _refuse_nonlinear(expression, owner)
        pairs = zip(form.linear_vars, form.linear_coefs, strict=True)
        terms = {self._place(each): float(value) for each, value in pairs}
        # A variable whose coefficient is 0 needs a value too, or the expression has none.
        for each in named:
            if each not in self._places and not each.fixed and _has_range(each):
                self._place(each)
        return terms, float(form.constant)

    def _place(self, variable: Any) -> int:
        if (place := self._places.get(variable)) is None:
            if not _has_range(variable):
                raise InputError(f"the domain of {variable.name!r} must be a range without gaps")
            ends = sides(*([variable.value] * 2 if variable.fixed else variable.bounds))
            place = self.model.add_variable(variable.name, *ends, variable.is_integer())
            self._places[variable] = place
        return int(place)


def _has_range(variable: Any) -> bool:
    return bool(variable.is_integer() or variable.is_continuous())


def _refuse_nonlinear(expression: Any, owner: Any) -> NoReturn:
    products = generate_standard_repn(expression).quadratic_vars
    term = " * ".join(each.name for each in products[0]) if products else None
    detail = f" (it has the quadratic term {term})" if term else ""
    raise InputError(f"{owner.name!r} is not linear{detail}, and lextui needs a linear model")


def _less(limit: float, constant: float) -> float:
    """Numbers as people write them are subtracted exactly, which adds no noise of our own."""
    if constant and all(math.isfinite(v) and float(f"{v:.14g}") == v for v in (limit, constant)):
        return float(exact(limit) - exact(constant))
    return limit - constant
