"""MPS and LP files: how they are recognised, and the conventions on which their writers differ."""

import re

import numpy as np

from core.formats.models.highs import parse
from core.formats.models.lp_text import LP_SECTION, LP_START, LpText, is_lp_solve
from core.formats.models.mps_text import MPS_START, mps_text
from core.formats.models.parsed import Model
from core.formats.text.source import SourceFile
from core.model.problem import Problem

_HEAD = 1 << 20


def is_mps(source: SourceFile) -> bool:
    return bool(MPS_START.search(source.text[:_HEAD]))


def is_lp(source: SourceFile) -> bool:
    start = LP_START.search(source.text[:_HEAD])
    if start is None:
        return False
    return is_lp_solve(source.text, start.end()) or bool(
        LP_SECTION.search(source.text, start.end())
    )


def read_mps(source: SourceFile) -> list[Problem]:
    mps = mps_text(source)
    model = Model(source, parse(source, mps.text, "mps"))
    model.maximise = bool(mps.maximise)
    # PuLP writes the sense only in this comment.
    if mps.maximise is None and re.search(r"^\*SENSE:Max", source.text[:1000], re.I | re.M):
        model.maximise = True
        source.note("maximising, as the *SENSE comment says")
    if (below := (model.upper < 0) & ~_among(model, mps.with_lower_bound)).any():
        model.lower[below] = -np.inf
        source.note(f"a negative upper bound lifts the lower bound 0 of {model.listed(below)}")
    if (bare := ~model.is_continuous & ~_among(model, mps.with_bound)).any():
        source.note(f"integers without bounds are 0-1 in MPS: {model.listed(bare)}")
    return [model.problem()]


def read_lp(source: SourceFile) -> list[Problem]:
    lp = LpText(source)
    model = Model(source, parse(source, lp.text, "lp"))
    for row, (lower, upper) in lp.other_sides.items():
        model.row_lower[row] = max(model.row_lower[row], lower)
        model.row_upper[row] = min(model.row_upper[row], upper)
    if lp.constant:
        model.constant += lp.constant
        source.note("the objective's constant is taken from GLPK's comment")
    if (wide := _among(model, lp.binaries) & ((model.lower < 0) | (model.upper > 1))).any():
        model.lower[wide] = np.maximum(model.lower[wide], 0)
        model.upper[wide] = np.minimum(model.upper[wide], 1)
        source.note(f"binary, so kept to 0-1 despite wider bounds: {model.listed(wide)}")
    return [model.problem()]


def _among(model: Model, names: set[str]) -> np.ndarray:
    return np.array([name in names for name in model.names])
