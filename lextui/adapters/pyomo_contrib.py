"""Importing this registers lextui with the factory of `pyomo.contrib.solver`."""

import time
from collections.abc import Iterable
from datetime import UTC, datetime
from functools import cached_property
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.contrib.solver.common import util as errors
from pyomo.contrib.solver.common.base import Availability, SolverBase
from pyomo.contrib.solver.common.config import BranchAndBoundConfig
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import SolutionLoader

from core.base.version import RELEASE
from core.messages.result import Result
from lextui.adapters.bridge import ending
from lextui.adapters.duals import Duals, duals_at
from lextui.adapters.options import translated
from lextui.adapters.pyomo_model import LinearBlock

_ENDINGS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "gap": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "target": TerminationCondition.objectiveLimit,
    "time limit": TerminationCondition.maxTimeLimit,
    "step limit": TerminationCondition.iterationLimit,
    "stopped": TerminationCondition.interrupted,
}


# The factory also enters it in the older one, where "lextui" is taken.
@SolverFactory.register("lextui", legacy_name="lextui_v2", doc="Lexicographic search")
class Lextui(SolverBase):
    CONFIG = BranchAndBoundConfig()

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(map(int, RELEASE.split(".")))

    def solve(self, model: Any, **given: Any) -> Any:
        results, began = Results(), time.perf_counter()
        results.timing_info.start_timestamp = datetime.now(UTC)
        results.solver_config = config = self.config(value=given, preserve_implicit=True)
        usual = [(name, config[name]) for name in ("threads", "time_limit", "rel_gap", "abs_gap")]
        options = translated([*usual, ("tee", config.tee), *config.solver_options.items()])
        linear = LinearBlock(model)
        results.extra_info.result = result = linear.solve(**options)
        results.solver_name, results.solver_version = "lextui", self.version()
        results.termination_condition = _ENDINGS.get(ending(result), TerminationCondition.unknown)
        results.incumbent_objective, results.objective_bound = result.objective, result.bound
        results.solution_loader = _Loader(linear, result)
        is_optimal = ending(result) in ("optimal", "gap")
        if result.solution is not None:
            results.solution_status = SolutionStatus["optimal" if is_optimal else "feasible"]
        if config.raise_exception_on_nonoptimal_result and not is_optimal:
            raise errors.NoOptimalSolutionError
        if config.load_solutions:
            if result.solution is None:
                raise errors.NoFeasibleSolutionError
            linear.round_fixed_integers()
            results.solution_loader.load_solution()
        results.timing_info.wall_time = time.perf_counter() - began
        return results


class _Loader(SolutionLoader):
    def __init__(self, linear: LinearBlock, result: Result) -> None:
        self._linear, self._result, self._pyomo_model = linear, result, linear.block

    def get_number_of_solutions(self) -> int:
        return int(self._result.solution is not None)

    def get_vars(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        if (solution := self._result.solution) is None:
            raise errors.NoSolutionError
        return _picked(self._linear.variables, solution.tolist(), vars_to_load)

    def get_duals(self, cons_to_load: Iterable[Any] | None = None) -> Any:
        return dict(_picked(self._linear.rows, self._duals.rows, cons_to_load))

    def get_reduced_costs(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        return _picked(self._linear.variables, self._duals.variables, vars_to_load)

    @cached_property
    def _duals(self) -> Duals:
        if (duals := duals_at(self._linear.model, self._result)) is None:
            raise errors.NoDualsError
        return duals


def _picked(owners: list[Any], values: list[float], wanted: Iterable[Any] | None) -> Any:
    every = ComponentMap(zip(owners, values, strict=False))
    return every if wanted is None else ComponentMap((v, every[v]) for v in wanted if v in every)
