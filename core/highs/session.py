"""Runs HiGHS on boxes of one model, and keeps the best checked point of either process."""

import math
import time
from collections.abc import Callable
from functools import cached_property
from threading import Lock
from typing import Any, NamedTuple

import numpy as np

from core.highs.diving import Diver
from core.highs.loading import Options, Status, loaded, run_with
from core.highs.messages import Advanced, Found, LinearModel, Relax, Relaxed, Searched, SearchWindow
from core.highs.polishing import Polisher
from core.highs.scaling import scaled

PROGRESS_SECONDS = 0.05
# A window is worth neither a close proof nor the time that HiGHS spends to prepare one.
IN_WINDOW: Options = {
    "mip_rel_gap": 1e-6,
    "mip_detect_symmetry": False,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 2,
}


class ScaledBox(NamedTuple):
    """In the scaled model. Boxes differ only in their integers, which are never scaled."""

    lower: np.ndarray
    upper: np.ndarray
    bound: float = math.inf


class Solved(NamedTuple):
    status: Any
    bound: float  # on the worth
    raw: np.ndarray  # HiGHS's own point


class Session:
    def __init__(self, model: LinearModel, tell: Callable[[object], None]) -> None:
        is_whole = ~model.continuous
        self.model = model = model._replace(
            lower=np.where(is_whole, np.ceil(model.lower), model.lower),
            upper=np.where(is_whole, np.floor(model.upper), model.upper),
        )
        self.scaled, self._tell = scaled(model), tell
        self.whole = ScaledBox(self.scaled.model.lower, self.scaled.model.upper)
        self._polisher = Polisher(model, self.scaled)
        self.best: np.ndarray | None = None
        self._lock = Lock()

    @property
    def worth(self) -> float:
        return -math.inf if self.best is None else float(self.model.costs @ self.best)

    @property
    def tolerance(self) -> float:
        return self.model.tolerance(self.best)

    def holds_best(self, box: ScaledBox) -> bool:
        if self.best is None:
            return False
        point = self.best / self.scaled.units
        return bool(((box.lower <= point) & (point <= box.upper)).all())

    def refutes(self, box: ScaledBox, bound: float) -> bool:
        return self.worth > bound + self.tolerance and self.holds_best(box)

    def take(self, point: np.ndarray) -> bool:
        """Called from the listening thread too. Whichever point stays has been checked."""
        with self._lock:
            if is_better := self.model.costs @ point > self.worth:
                self.best = point
        return bool(is_better)

    def solve(
        self,
        box: ScaledBox,
        options: Options,
        shown: Callable[[float], float] = lambda bound: math.inf,
        *,
        with_costs: bool = True,
    ) -> Solved:
        """`shown` makes a bound for the whole model of one for the box."""
        inner, units = self.scaled.model, self.scaled.units
        costs, worth_unit = inner.costs * with_costs, self.scaled.worth_unit
        highs = loaded(inner._replace(costs=costs, lower=box.lower, upper=box.upper), options)
        given, told_steps, told_at = self.best, 0, 0.0

        def tell_progress(steps: int, dual_bound: float) -> None:
            nonlocal told_steps, told_at
            bound = -dual_bound * worth_unit
            if self.refutes(box, bound):  # Else the record would pass for the bound.
                bound = math.inf
            self._tell(Advanced(max(steps - told_steps, 0), shown(bound)))
            told_steps, told_at = max(steps, told_steps), time.monotonic()

        def on_progress(event: Any) -> None:
            if time.monotonic() < told_at + PROGRESS_SECONDS:
                return
            if is_lp:
                tell_progress(event.data_out.simplex_iteration_count, -math.inf)
            else:
                tell_progress(event.data_out.mip_node_count, event.data_out.mip_dual_bound)

        def on_point(event: Any) -> None:
            nonlocal given
            if self._offer(np.array(event.data_out.mip_solution)):
                given = self.best

        def on_asking(event: Any) -> None:
            nonlocal given
            if (best := self.best) is not None and best is not given and self.holds_best(box):
                given = best
                event.data_in.setSolution(best / units)

        is_lp = bool(inner.continuous.all())
        if given is not None and self.holds_best(box) and not is_lp:
            highs.setSolution(len(units), np.arange(len(units), dtype=np.int32), given / units)
        run_with(highs, on_progress, on_point, on_asking, is_lp=is_lp)
        status, info, raw = highs.getModelStatus(), highs.getInfo(), highs.getSolution().col_value
        if info.primal_solution_status and len(raw):
            self._offer(np.array(raw))
        dual_bound = info.objective_function_value if is_lp else info.mip_dual_bound
        if status != Status.kOptimal:
            dual_bound = math.inf if status == Status.kInfeasible else -math.inf
        steps = info.simplex_iteration_count if is_lp else info.mip_node_count
        tell_progress(max(steps, 1), dual_bound if status == Status.kOptimal else -math.inf)
        return Solved(status, -dual_bound * worth_unit, np.array(raw))

    def search(self, window: SearchWindow) -> Searched:
        lower, upper = self.whole.lower.copy(), self.whole.upper.copy()
        lower[window.held] = upper[window.held] = window.values
        box = ScaledBox(lower, upper)
        options = {"mip_heuristic_run_feasibility_jump": not self.holds_best(box)}
        outcome = self.solve(box, IN_WINDOW | options | {"time_limit": window.seconds})
        return Searched(outcome.status != Status.kTimeLimit)

    def relax(self, request: Relax) -> Relaxed:
        units, diver = self.scaled.units, self._diver
        values = diver.dive(request.dive_seconds) if request.dive_seconds else diver.values
        if request.dive_seconds:
            self._offer(values)
        return Relaxed(values * units, -diver.duals * self.scaled.worth_unit / units)

    @cached_property
    def _diver(self) -> Diver:
        return Diver(self.scaled.model)

    def _offer(self, raw: np.ndarray) -> bool:
        """True if it has become the best point. The start comes back too, and is passed over."""
        if self.best is not None and np.array_equal(raw * self.scaled.units, self.best):
            return False
        point = self._polisher.polished(raw)
        if point is None or not self.take(point):
            return False
        self._tell(Found(point))
        return True
