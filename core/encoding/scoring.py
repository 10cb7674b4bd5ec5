"""How points are ranked: by a score that is always maximised, whatever the problem's sense."""

import hashlib
import math
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from core.base.decimals import exact, plain
from core.base.errors import FunctionError
from core.encoding import BinaryForm
from core.encoding.mixed import MixedForm
from core.messages.events import Number

_PROBES = 16
_NOISE, _LAST_BIT = 1e-11, 2.0**-52


class Rating(NamedTuple):
    """A feasible point's score, the two parts of that score, and its objective as users see it."""

    score: Number
    profit: int  # in the 0-1 form
    term: float  # of the objective function, negated when minimising
    objective: Number


class Scoring:
    """The score is the profit in the 0-1 form, a whole number."""

    # score == offset + unit * profit + term
    offset, unit = 0.0, 1.0

    def __init__(self, form: BinaryForm) -> None:
        self.form = form
        self.most_score: float = int(form.profits.sum(where=form.profits > 0))
        # The least score that would be a record, and the same in an array for running kernels.
        self.cutoff: Any = int(form.profits.sum(where=form.profits < 0))
        self.shared_cutoff = np.array([max(self.cutoff, -(2**63))], np.int64)
        self.to_beat = self.cutoff - 1, 0.0  # the record's profit and term

    def rate(self, bits: np.ndarray) -> Rating | None:
        """Of a point that fits the rows. None if a function rules it out."""
        form, profit = self.form, int(self.form.profits @ bits)
        if form.problem.has_functions:
            check = _call(form.problem.check, form.decode(bits))
            is_feasible = check is not None and check.feasible
            return Rating(profit, profit, 0.0, check.objective) if is_feasible else None
        if not form.has_exact_objective:
            return Rating(profit, profit, 0.0, form.problem.check(form.decode(bits)).objective)
        return Rating(profit, profit, 0.0, form.objective(profit))

    def may_be_record(self, bits: np.ndarray) -> bool:
        """A quick test, before the rows and the functions are looked at."""
        return bool(self.form.profits @ bits >= self.shared_cutoff[0])

    def accept(self, rating: Rating) -> bool:
        """Raise the cutoff past a point, if it is a record."""
        if rating.score < self.cutoff:
            return False
        self.shared_cutoff[0] = self.cutoff = rating.profit + 1
        self.to_beat = rating.profit, 0.0
        return True

    def bound_from(self, relaxed: float) -> float:
        """The bound on the score that follows from an LP's bound on the profit."""
        return relaxed

    def bound_by_worth(self, worth: float) -> float:
        """The same from HiGHS's bound on the objective's terms, negated when minimising."""
        form, sense = self.form, 1 if self.form.problem.maximise else -1
        start = sense * float(form.zero_objective - exact(form.problem.constant))
        score = (worth - start) / abs(form.profit_unit)
        return score + 0.25 if math.isfinite(score) else score

    def objective(self, bound: float) -> Number | None:
        """A bound on the score, in the user's units."""
        return self.form.objective(math.floor(bound))


class FunctionScoring(Scoring):
    """With an objective function the score is the objective itself, negated when minimising."""

    def __init__(self, form: BinaryForm) -> None:
        super().__init__(form)
        self._sense = 1 if form.problem.maximise else -1
        self.offset, self.unit = self._sense * float(form.zero_objective), abs(form.profit_unit)
        self.most_score, self.cutoff = math.inf, -sys.float_info.max
        self.to_beat = 0, -math.inf
        self._best: Number = -math.inf

    def rate(self, bits: np.ndarray) -> Rating | None:
        rating, function = super().rate(bits), self.form.problem.objective_function
        if rating is None or function is None:
            return None
        term = float(_call(function.evaluate, self.form.decode(bits).astype(float)))
        return rating._replace(score=self._sense * rating.objective, term=self._sense * term)

    def accept(self, rating: Rating) -> bool:
        if rating.score <= self._best:
            return False
        # Scores have no least step, so only a bound below the record rules a box out.
        self._best = self.cutoff = rating.score
        self.to_beat = rating.profit, rating.term
        return True

    def bound_from(self, relaxed: float) -> float:
        """The LP knows nothing of the function: it can only show that no point fits."""
        return relaxed if relaxed == -math.inf else math.inf

    def objective(self, bound: float) -> Number | None:
        return plain(self._sense * bound) if math.isfinite(bound) else None


class MixedScoring(FunctionScoring):
    """A point has to beat the record by more than the rounding of its continuous terms.

    The score leaves out the constant, as a large one would hide a gain.
    """

    def rate(self, bits: np.ndarray) -> Rating | None:
        problem, terms = self.form.problem, self.form.profits * bits
        objective = problem.check(bits).objective
        if not isinstance(objective, int):  # The values' last bits are only an LP's noise.
            objective = plain(float(f"{objective:.14g}"))
        is_loose = problem.continuous & (problem.lower < problem.upper)
        noise = float(np.abs(terms) @ np.where(is_loose, _NOISE, _LAST_BIT))
        return Rating(math.fsum(terms.tolist()), 0, noise, objective)

    def may_be_record(self, bits: np.ndarray) -> bool:
        return True

    def accept(self, rating: Rating) -> bool:
        return rating.score > self._best + rating.term and super().accept(rating)

    def bound_by_worth(self, worth: float) -> float:
        return worth

    def objective(self, bound: float) -> Number | None:
        value = self._sense * bound + self.form.problem.constant
        return plain(float(f"{value:.14g}")) if math.isfinite(value) else None


def scoring_for(form: BinaryForm) -> Scoring:
    if isinstance(form, MixedForm):
        return MixedScoring(form)
    return FunctionScoring(form) if form.problem.objective_function else Scoring(form)


def functions_fingerprint(form: BinaryForm) -> str:
    """Tells problems with other functions apart by their values at a few points; "" without any."""
    problem = form.problem
    if not problem.has_functions:
        return ""
    functions = filter(None, (problem.objective_function, *problem.constraint_functions))
    noise = hashlib.shake_128(b"probes").digest(_PROBES * form.size)
    probes = (np.frombuffer(noise, np.uint8) & 1).reshape(_PROBES, form.size)
    points = [np.minimum(form.decode(bits), form.top, dtype=float) for bits in probes]
    values = [_call(function.evaluate, point.copy()) for function in functions for point in points]
    # Rounded, as the last digits of a function may differ from one machine to the next.
    digits = [None if value is None else f"{float(value):.8g}" for value in values]
    facts = digits, problem.objective_function is None, form.zero_objective, form.score_objective
    return hashlib.sha256(repr(facts).encode() + np.array(points, "<f8").tobytes()).hexdigest()


def _call(function: Callable[[np.ndarray], Any], point: np.ndarray) -> Any:
    """None where Python raises and compiled code gives NaN or inf, as for `math.log(0)`."""
    try:
        with np.errstate(all="ignore"):
            return function(point)
    except (ArithmeticError, ValueError):
        return None
    except Exception as error:
        raise FunctionError(
            f"a function of the problem raised {type(error).__name__} at x = {point}: {error}"
        ) from error
