"""Checkpoints over the ranges of 0.1.0, which could be too short beside a row's table.

Their items are not today's, so only the record can be carried over.
"""

from copy import copy

import numpy as np

from core.base.errors import InputError
from core.encoding import BinaryForm, encode
from core.encoding.scoring import functions_fingerprint
from core.engine.checkpoint import Json, in_other_items
from core.model.problem import Problem


def short_form(problem: Problem) -> BinaryForm | None:
    """The form that 0.1.0 searched, if it is not today's."""
    if not problem.row_tables or np.isfinite(problem.upper - problem.lower).all():
        return None
    earlier = copy(problem)  # without its scaling, which holds the ranges
    earlier._counts_on_tables = True
    try:
        form = encode(earlier)
    except InputError:
        return None
    return None if form.fingerprint == encode(problem).fingerprint else form


def carried_over(checkpoint: Json, problem: Problem) -> Json | None:
    """In today's items and without its proof, or None if it is not of the short form."""
    short = short_form(problem)
    if short is None or checkpoint["state"]["form"] != _fingerprint(short):
        return None
    form = encode(problem)
    return in_other_items(
        checkpoint, _fingerprint(form), lambda bits: form.encode(short.decode(bits))
    )


def _fingerprint(form: BinaryForm) -> str:
    return form.fingerprint + functions_fingerprint(form)
