"""MPS and LP files as Problems."""

from collections.abc import Callable

from core.formats.models.lp import is_lp, parse_lp
from core.formats.models.model import Model
from core.formats.models.mps import parse_mps
from core.formats.models.mps_syntax import is_mps
from core.formats.models.parsed import model_problem
from core.formats.text.source import SourceFile
from core.model.problem import Problem

__all__ = ["is_lp", "is_mps", "read_lp", "read_mps"]


def read_mps(source: SourceFile) -> list[Problem]:
    return [_read(source, parse_mps)]


def read_lp(source: SourceFile) -> list[Problem]:
    return [_read(source, parse_lp)]


def _read(source: SourceFile, parse: Callable[[SourceFile], Model]) -> Problem:
    with source.blamed():
        model = parse(source)
        problem = model_problem(model, fold_ranges=True)
    for note in model.notes:
        source.note(note)
    return problem
