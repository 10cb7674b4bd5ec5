"""Makes a point of HiGHS whole, solves for the rest, and checks it against the user's model."""

from collections.abc import Iterator

import numpy as np

from core.highs.loading import TIGHT, Status, loaded
from core.highs.messages import LinearModel
from core.highs.scaling import Scaled
from core.model.tolerance import broken_rows

TIDY_PLACES, TIDY_WITHIN = 7, 1e-12


class Polisher:
    def __init__(self, model: LinearModel, scaled: Scaled) -> None:
        self._model, self._units, self._scaled = model, scaled.units, scaled.model
        inner, self._reals = scaled.model, np.flatnonzero(model.continuous)
        # The integers' terms go into the sides, so that no tolerance meets a big M.
        reals = inner.rows.take_columns(self._reals)
        self._rows = rows = np.flatnonzero(reals.lengths)
        costs, lower, upper = (
            each[self._reals] for each in (inner.costs, inner.lower, inner.upper)
        )
        sides, is_real = (inner.row_lower[rows], inner.row_upper[rows]), np.ones(len(costs), bool)
        rest = LinearModel(costs, reals.take_rows(rows), *sides, lower, upper, is_real, np.inf, 0)
        self._lp = loaded(rest, TIGHT) if len(costs) else None

    def polished(self, raw: np.ndarray) -> np.ndarray | None:
        """From the scaled model's point to the user's; None if nothing near it fits."""
        model = self._model
        for candidate in self._candidates(np.where(model.continuous, raw, np.rint(raw))):
            point = candidate * self._units
            short = point.round(TIDY_PLACES)
            tidy = np.where(
                np.abs(short - point) <= TIDY_WITHIN * (1 + np.abs(point)), short, point
            )
            for each in (tidy.clip(model.lower, model.upper), point.clip(model.lower, model.upper)):
                sides = model.row_lower, model.row_upper
                if not broken_rows(model.rows, *sides, model.continuous, each).any():
                    return each + 0.0
        return None

    def _candidates(self, rounded: np.ndarray) -> Iterator[np.ndarray]:
        inner, lp, rows = self._scaled, self._lp, self._rows
        if inner.continuous.all():  # It is an LP's solution already.
            yield rounded
        if lp:
            point = np.where(inner.continuous, 0.0, rounded)
            used = (inner.rows @ point)[rows]
            sides = inner.row_lower[rows] - used, inner.row_upper[rows] - used
            lp.changeRowsBounds(len(rows), np.arange(len(rows), dtype=np.int32), *sides)
            lp.run()
            if lp.getModelStatus() == Status.kOptimal:
                point[self._reals] = lp.getSolution().col_value
                yield point
        yield rounded
