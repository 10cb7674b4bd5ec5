"""What some writers of MPS mean differently from the rest, and how their files are known."""

import re

from core.base.decimals import plain
from core.formats.models.model import Model

_HEAD = 1000
_PULP_MAXIMISES = re.compile(r"^\*SENSE:Max", re.IGNORECASE | re.MULTILINE)
_PULP_4_NUMBER = re.compile(r"\.[0-9]{12}e(?:[0-9]|-[0-9]\s)")  # PuLP 3 writes e+00 and e-01.
_CPLEX_HEADER = "* ENCODING="
_GLPK_HEADER = re.compile(r"^\* Non-zeros: +[0-9]+\n\* Format: +(?:Fixed|Free) MPS", re.MULTILINE)


def take_constant(model: Model, side: float, text: str) -> None:
    """From the right-hand side of the objective."""
    is_glpk = bool(_GLPK_HEADER.search(text, 0, _HEAD))
    model.constant = side if is_glpk else -side
    reading = "its right-hand side, as GLPK writes it" if is_glpk else "minus its right-hand side"
    model.notes.append(f"the objective's constant is {plain(model.constant)}: {reading}")


def take_sense(model: Model, text: str) -> None:
    """PuLP writes the sense only in a comment. From version 4 it also negates the costs."""
    if _PULP_MAXIMISES.search(text, 0, _HEAD):
        model.maximise, note = True, "maximising, as the *SENSE comment says"
        if _PULP_4_NUMBER.search(text):
            model.costs, model.constant = [0.0 - cost for cost in model.costs], 0.0 - model.constant
            note += "; the costs are negated back, since the numbers are spelled as by PuLP 4"
        model.notes.append(note)
    elif text.startswith(_CPLEX_HEADER) and sum(model.costs) < 0:
        model.notes.append(
            "minimising, as written; CPLEX writes a maximum by negating the costs, "
            "and if it did so here, the objective has the opposite sign"
        )
