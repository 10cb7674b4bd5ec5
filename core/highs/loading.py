"""Gives HiGHS a model, and fails aloud where it would only return an error."""

from collections.abc import Callable
from functools import partial
from typing import Any

import highspy
import numpy as np

from core.highs.messages import LinearModel

Status = highspy.HighsModelStatus
Options = dict[str, Any]
Callback = Callable[[Any], None]

USUAL: Options = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.0,
    "small_matrix_value": 1e-12,
    "large_matrix_value": np.inf,
}
TIGHT: Options = {
    "mip_feasibility_tolerance": 1e-9,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}


def loaded(model: LinearModel, options: Options) -> Any:
    """It minimises the negated worth."""
    highs: Any = highspy.Highs()
    for name, value in (USUAL | {"random_seed": model.seed % 2**31} | options).items():
        _require(highs.setOptionValue(name, value), f"its option {name}")
    rows, by_rows, minimise = model.rows, 2, 1
    head = len(model.costs), len(rows), len(rows.values), by_rows, minimise, 0.0
    sides = model.lower, model.upper, model.row_lower, model.row_upper
    cells = rows.starts.astype(np.int32), rows.columns, rows.values
    is_integer = (~model.continuous).astype(np.int32)
    _require(highs.passModel(*head, -model.costs, *sides, *cells, is_integer), "the model")
    return highs


def run_with(
    highs: Any, on_progress: Callback, on_point: Callback, on_asking: Callback, *, is_lp: bool
) -> None:
    """HiGHS swallows what a callback raises. Here that ends its run, and is raised after it."""
    errors: list[BaseException] = []

    def guarded(callback: Callback, event: Any) -> None:
        try:
            callback(event)
        except BaseException as error:
            errors.append(error)
        if errors and callback is on_progress:
            event.interrupt()

    interrupt = highs.cbSimplexInterrupt if is_lp else highs.cbMipInterrupt
    interrupt.subscribe(partial(guarded, on_progress))
    highs.cbMipImprovingSolution.subscribe(partial(guarded, on_point))
    highs.cbMipUserSolution.subscribe(partial(guarded, on_asking))
    highs.run()
    if errors:
        raise errors[0]


def _require(status: Any, what: str) -> None:
    if status == highspy.HighsStatus.kError:
        raise ValueError(f"HiGHS refuses {what}")
