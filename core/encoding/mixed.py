"""The form of a model that has no 0-1 form, for a continuous variable or a missing bound."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from core.base.decimals import exact, plain
from core.base.errors import InputError
from core.encoding.encoder import encode
from core.encoding.form import BinaryForm
from core.messages.events import Number
from core.model.problem import Problem


@dataclass(frozen=True, eq=False, repr=False)
class MixedForm(BinaryForm):
    """Each variable is one item, and a point holds the values themselves in place of bits.

    Its numbers are the user's floats, so no kernel may see it. Orders rank it as any other form,
    with "not 0" for an item's 1. A score is the objective's terms, negated when minimising.
    """

    point_type: ClassVar[type] = np.float64
    reason: str  # why there is no 0-1 form

    @cached_property
    def fingerprint(self) -> str:
        problem, rows, digest = self.problem, self.rows, hashlib.sha256(b"mixed")
        sides = self.row_lower, self.row_upper, problem.lower, problem.upper, problem.continuous
        entries = rows.starts, rows.columns, rows.values
        for array in (self.profits, [problem.constant], *entries, *sides):
            digest.update(np.ascontiguousarray(array, "<f8").data)
        return digest.hexdigest()

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return tuple(self.problem.names)

    def fits(self, bits: np.ndarray) -> bool:
        return self.problem.check(bits).feasible

    def objective(self, score: float) -> Number:
        return plain(self.profit_unit * score + self.problem.constant)

    def decode(self, bits: ArrayLike) -> np.ndarray:
        values = np.array(bits, np.float64)
        is_whole = not self.problem.continuous.any() and np.abs(values).max() < 2**62
        return values.astype(np.int64) if is_whole else values

    def encode(self, values: ArrayLike) -> np.ndarray:
        return self.problem.point(values, "point")

    def bits_for(self, wanted: np.ndarray, items: slice = slice(None)) -> np.ndarray:
        return (wanted != 0).astype(np.int8)


def form_of(problem: Problem, proof: str = "any") -> BinaryForm:
    """The 0-1 form, or else one for HiGHS. Raises InputError where `proof` rules that out."""
    try:
        return encode(problem)
    except InputError as refusal:
        if not problem.is_linear:
            raise
        if proof == "exact":
            raise InputError(
                f"only HiGHS can solve this model, and the proof must be exact: {refusal}"
            ) from None
        reason = str(refusal)
    sense, ones = 1 if problem.maximise else -1, np.ones(problem.n)
    return MixedForm(
        problem=problem,
        profits=sense * problem.objective,
        rows=problem.rows,
        row_lower=problem.row_lower,
        row_upper=problem.row_upper,
        impossible=False,
        owner=np.arange(problem.n),
        base=0 * ones,
        top=ones,
        amounts=ones,
        item_values=np.nan * ones,
        zero_objective=exact(0),
        score_objective=sense,
        witness=None,
        notes=(),
        reason=reason,
    )
