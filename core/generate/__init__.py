"""Seeded knapsacks of the kinds that the literature measures on, and with side conditions."""

from numbers import Integral, Real

import numpy as np

from core.base.decimals import exact
from core.base.errors import InputError
from core.generate.kinds import KINDS
from core.generate.writing import lp_text, orlib_text, problem_text
from core.model.problem import Problem
from core.model.validation import require_size

__all__ = ["KINDS", "generate", "lp_text", "orlib_text", "problem_text"]


def generate(kind: str, n: int, m: int, tightness: float = 0.5, seed: int = 0) -> Problem:
    """`n` items and `m` weighted rows; each capacity is about `tightness` times its row's sum.

    Side conditions come on top of those rows. The "single" kinds have one row, whatever `m` is.
    """
    if kind not in KINDS:
        raise InputError(f"there is no kind {kind!r}; choose from {', '.join(KINDS)}")
    for what, number, least in (
        ("number of items", n, 1),
        ("number of rows", m, 1),
        ("seed", seed, 0),
    ):
        if not isinstance(number, Integral) or number < least:
            raise InputError(f"the {what} must be a whole number, {least} or more, not {number!r}")
    if not isinstance(tightness, Real) or not 0 < tightness <= 1:
        raise InputError(f"the tightness must be above 0 and at most 1, not {tightness!r}")
    n, m = int(n), 1 if kind.startswith("single-") else int(m)
    require_size(n, m)
    parts = KINDS[kind](np.random.PCG64(seed), n, m, exact(tightness))
    return Problem(**parts, name=f"{kind}-{n}x{m}-{tightness}-{seed}")
