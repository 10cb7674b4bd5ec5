"""HiGHS's proof counts only when it meets a checked point. Else it is tightened, or given up.

HiGHS takes an integer that is nearly whole for whole. Beside a big M that lets false points in, and
they bring its bound past every true one. Such a bound still holds. So the first remedy is a tighter
tolerance, and the next is to split the box at that integer, which leaves out no point.
"""

import math
import time
from functools import partial

import numpy as np

from core.highs.loading import TIGHT, Options, Status, loaded
from core.highs.messages import Verdict
from core.highs.session import ScaledBox, Session

# From the quickest to the most careful.
CARE: tuple[Options, ...] = ({}, TIGHT, TIGHT | {"presolve": "off"})
# A second opinion may take this long, and as long again as the proof did, up to the most.
LEAST_CHECK_SECONDS, MOST_CHECK_SECONDS = 1.0, 60.0
RAY_WITHIN = 1e-9  # of a row's terms


def prove(session: Session) -> Verdict:
    if (session.whole.lower > session.whole.upper).any():
        return Verdict("proved", -math.inf)
    for care in range(int(session.scaled.is_shaky), len(CARE)):
        began = time.process_time()
        verdict = _search_boxes(session, care)
        if verdict.kind != "unbounded" and session.scaled.flaw:
            return Verdict("unproved", why=session.scaled.flaw)
        # "Infeasible" has no point to be checked by, and a shaky model's bound may be wrong.
        if verdict.kind != "proved" or not (session.best is None or session.scaled.is_shaky):
            return verdict
        seconds = min(LEAST_CHECK_SECONDS + (time.process_time() - began) / 2, MOST_CHECK_SECONDS)
        other = {"presolve": "off" if care < len(CARE) - 1 else "on", "time_limit": seconds}
        # With costs, an unbounded model could end this without a point.
        session.solve(session.whole, TIGHT | other, with_costs=session.best is not None)
        if session.worth <= verdict.worth + session.tolerance:
            return Verdict("proved", session.worth)
    return Verdict("unproved", why="its proofs contradict each other", is_refuted=True)


def _search_boxes(session: Session, care: int) -> Verdict:
    boxes = [session.whole]
    while boxes:
        box = boxes.pop()
        if box.bound <= session.worth + session.tolerance:
            continue
        others = max((each.bound for each in boxes), default=-math.inf)
        shown = partial(_whole_bound, session, box.bound, others)
        status, bound, raw = session.solve(box, CARE[care], shown)
        if status in (Status.kUnbounded, Status.kUnboundedOrInfeasible):
            if verdict := _unbounded_or_infeasible(session):
                return verdict
        elif status in (Status.kOptimal, Status.kInfeasible):
            is_refuted = session.refutes(box, bound)
            if bound <= session.worth + session.tolerance and not is_refuted:
                continue
            if care and not is_refuted and (halves := _halves(session, box, raw, bound)):
                boxes += halves
                continue
        if (care := care + 1) == len(CARE):
            why = "its bound does not meet any point that passes the check"
            return Verdict("unproved", why=why, is_refuted=session.refutes(box, bound))
        boxes.append(box)
    return Verdict("proved", session.worth)


def _whole_bound(session: Session, earlier: float, others: float, bound: float) -> float:
    bound = max(min(bound, earlier), others)
    # Where a proof needs a second opinion, a closed gap must not end the run before it.
    is_early = session.scaled.is_shaky and bound <= session.worth + session.tolerance
    return math.inf if session.scaled.flaw or is_early else max(bound, session.worth)


def _halves(session: Session, box: ScaledBox, raw: np.ndarray, bound: float) -> list[ScaledBox]:
    """Split at the integer whose fraction moves a row or the worth most. None if all are whole."""
    model = session.scaled.model
    sizes = np.maximum(model.rows.transposed.magnitudes(), np.abs(model.costs))
    is_free = ~model.continuous & (box.lower < box.upper)
    effects = np.abs(raw - np.rint(raw)) * sizes * is_free
    variable = int(effects.argmax())
    if not effects[variable]:
        return []
    lower, upper = box.lower.copy(), box.upper.copy()
    upper[variable] = np.clip(np.floor(raw[variable]), lower[variable], upper[variable] - 1)
    lower[variable] = upper[variable] + 1
    return [ScaledBox(box.lower, upper, bound), ScaledBox(lower, box.upper, bound)]


def _unbounded_or_infeasible(session: Session) -> Verdict | None:
    """A point and a ray that gains make a model unbounded, integers or not (Meyer 1974)."""
    if session.best is None:
        outcome = session.solve(session.whole, TIGHT, with_costs=False)
        if outcome.status == Status.kInfeasible and session.best is None:
            return Verdict("proved", -math.inf)
    return Verdict("unbounded") if session.best is not None and _has_ray(session) else None


def _has_ray(session: Session) -> bool:
    """The scaled limits are infinite where the user's are, even those too large for HiGHS."""
    model = session.scaled.model
    cone = model._replace(
        row_lower=np.where(np.isinf(model.row_lower), -np.inf, 0.0),
        row_upper=np.where(np.isinf(model.row_upper), np.inf, 0.0),
        lower=-1.0 * np.isinf(model.lower),
        upper=1.0 * np.isinf(model.upper),
        continuous=np.ones_like(model.continuous),
    )
    highs = loaded(cone, TIGHT)
    highs.run()
    if highs.getModelStatus() != Status.kOptimal:
        return False
    ray = np.array(highs.getSolution().col_value).clip(cone.lower, cone.upper)
    terms = model.rows.values * ray[model.rows.columns]
    use, margin = model.rows.sums(terms), RAY_WITHIN * model.rows.sums(np.abs(terms))
    is_ray = ((cone.row_lower - margin <= use) & (use <= cone.row_upper + margin)).all()
    return bool(is_ray and model.costs @ ray > RAY_WITHIN * np.abs(model.costs * ray).sum())
