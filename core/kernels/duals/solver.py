"""Prices from HiGHS's simplex method or, where that would take long, a first-order method."""

from collections.abc import Generator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from core.base.sizes import MAX_ROW_SUM
from core.base.slices import SLICE_WORK
from core.base.sparse import SparseRows
from core.kernels.duals.pricing import Pricing
from core.kernels.integers import IntegerProgram

MOST_WORK = 1_000_000_000  # of either method
MOST_SIMPLEX_ROWS, MOST_SIMPLEX_ENTRIES = 20_000, 1_000_000
RESTART_EVERY = 50

Solution = tuple[np.ndarray, np.ndarray]  # values and prices


class ScaledLp(NamedTuple):
    """Over [0, 1] for each column, with no number above 1. A missing side is infinite."""

    profits: np.ndarray
    rows: SparseRows
    lower: np.ndarray
    upper: np.ndarray


def find_prices(program: IntegerProgram) -> Generator[int, None, Pricing]:
    """Yields the work of each slice. No status or price is trusted: `Pricing` does the proof."""
    widths, rows = program.widths.astype(float), program.rows
    if not len(rows.values) or program.impossible:
        return Pricing.of(program, widths * (program.profits > 0), np.zeros(len(rows)))
    rows, profits = rows.with_values(rows.values * widths[rows.columns]), program.profits * widths
    sizes, unit = np.maximum(rows.magnitudes(), 1), max(np.abs(profits).max(initial=0), 1)
    least, most = program.activity_range
    lp = ScaledLp(
        profits / unit,
        rows.with_values(rows.values / rows.spread(sizes)),
        np.where(program.lower > least, program.lower / sizes, -np.inf),
        np.where(program.upper < most, program.upper / sizes, np.inf),
    )
    values, prices = (yield from _by_simplex(lp)) or (yield from _by_gradients(lp))
    return Pricing.of(program, values * widths, prices * unit / sizes)


def _by_simplex(lp: ScaledLp) -> Generator[int, None, Solution | None]:
    (height, width), rows, entries = lp.rows.shape, lp.rows, len(lp.rows.values)
    if height > MOST_SIMPLEX_ROWS or entries > MOST_SIMPLEX_ENTRIES:
        return None
    try:
        import highspy
    except ImportError:  # It can clash with a HiGHS that another library has loaded.
        return None

    # Its tolerances are absolute, and small profits would fall under them.
    magnified, pivot_work = 1e4, 5000 + 20 * height + 4 * width + entries // 4
    pivots = max(100, 5 * SLICE_WORK // pivot_work)
    highs: Any = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("simplex_iteration_limit", pivots)
    highs.addVars(width, np.zeros(width), np.ones(width))
    highs.changeColsCost(width, np.arange(width, dtype=np.int32), -magnified * lp.profits)
    starts = rows.starts[:-1].astype(np.int32)
    highs.addRows(height, lp.lower, lp.upper, entries, starts, rows.columns, rows.values)
    for _ in range(0, MOST_WORK, pivots * pivot_work):
        highs.run()
        yield (1 + max(highs.getInfo().simplex_iteration_count, 0)) * pivot_work
        status, solution = highs.getModelStatus(), highs.getSolution()
        if status == highspy.HighsModelStatus.kOptimal:
            return np.array(solution.col_value), -np.array(solution.row_dual) / magnified
        if status == highspy.HighsModelStatus.kInfeasible:
            # Prices far enough along the ray bring the bound below every score.
            ray = np.array(highs.getDualRay()[2])
            return np.zeros(width), -1e12 * ray / (np.abs(ray).max() or 1)
        if status != highspy.HighsModelStatus.kIterationLimit:
            break
    return None


def _by_gradients(lp: ScaledLp) -> Generator[int, None, Solution]:
    """Restarted primal-dual hybrid gradients, with Halpern's anchor (Lu and Yang, 2024)."""
    rows, by_column = lp.rows, lp.rows.transposed
    row_steps = 1 / np.maximum(rows.sums(np.abs(rows.values)), 1e-9)
    column_steps = 1 / np.maximum(by_column.sums(np.abs(by_column.values)), 1e-9)
    values, prices = np.zeros(rows.width), np.zeros(len(rows))
    balance = float(np.abs(lp.profits).mean()) or 1.0
    step_work = 40_000 + 12 * len(rows.values) + 20 * sum(rows.shape)
    for _ in range(min(2 + MOST_WORK // (RESTART_EVERY * step_work), 40)):
        primal_step, dual_step = column_steps / balance, row_steps * balance
        anchor, point, duals = (values, prices), values, prices
        for step in range(2, RESTART_EVERY + 2):
            values = (point + primal_step * (lp.profits - by_column @ duals)).clip(0, 1)
            reflected = 2 * values - point
            pushed = duals / dual_step + rows @ reflected
            prices = dual_step * (pushed - pushed.clip(lp.lower, lp.upper))
            point = reflected + (anchor[0] - reflected) / step
            duals = (2 * prices - duals) * (1 - 1 / step) + anchor[1] / step
            yield step_work
        primal_move = ((values - anchor[0]) ** 2 / column_steps).sum()
        dual_move = ((prices - anchor[1]) ** 2 / row_steps).sum()
        if min(primal_move, dual_move) > 1e-20:
            # Where no point fits, the prices grow without end and would overflow.
            balance = min((balance * (dual_move / primal_move) ** 0.5) ** 0.5, 1e30)
    return values, prices


def bound_by_counting(program: IntegerProgram) -> Generator[int, None, float]:
    """The columns add up to a whole number, so a point lies on one side of the LP's own sum."""
    if program.widths.sum(dtype=float) > MAX_ROW_SUM:  # too much for a row
        return np.inf
    count, bounds = int((yield from find_prices(program)).values.sum()), []
    rows = SparseRows.stack([program.rows, SparseRows.from_dense(np.ones((1, program.size), int))])
    for fewest, most in ((0, count), (count + 1, program.widths.sum())):
        lower, upper = np.append(program.lower, fewest), np.append(program.upper, most)
        side = yield from find_prices(replace(program, rows=rows, lower=lower, upper=upper))
        bounds.append(side.bound)
    return max(bounds)
