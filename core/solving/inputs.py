"""What `solve` may be given, as a Problem."""

import os
from typing import Any

from core.base.errors import InputError
from core.model.problem import Problem

_TABLE_OPTIONS = ("value", "limits", "require", "minimise", "copies", "then")
READING_OPTIONS = (*_TABLE_OPTIONS, "format", "sheet", "number")


def problem_and_notes(
    given: Any, weights: Any, capacities: Any, reading: dict[str, Any]
) -> tuple[Problem, tuple[str, ...]]:
    """The notes say how a file or a DataFrame was understood."""
    is_path = isinstance(given, str | os.PathLike)
    has_rows = weights is not None or capacities is not None
    is_frame = hasattr(given, "columns") and not has_rows
    if has_rows and (is_path or isinstance(given, Problem)):
        kind = "a file" if is_path else "a Problem"
        raise InputError(f"give either {kind}, or profits, weights and capacities")
    allowed = READING_OPTIONS if is_path else _TABLE_OPTIONS if is_frame else ()
    if misplaced := [name for name in reading if name not in allowed]:
        owner = "a file or a DataFrame" if misplaced[0] in _TABLE_OPTIONS else "a file"
        cure = '; a Problem takes then=[("minimise", coefficients)]' * (misplaced[0] == "then")
        raise InputError(f"the option {misplaced[0]!r} is for {owner}{cure}")
    if isinstance(given, Problem):
        return given, ()
    if not (is_path or is_frame):
        return Problem(given, weights, capacities), ()
    # Late, since `import core` leaves the readers out.
    from core.formats import describe, read, read_frame

    number = reading.pop("number", None)
    content = read(given, **reading) if is_path else read_frame(given, **reading)
    problem, notes = content.pick(1 if number is None else number), content.notes
    if number is None and content.problems[1:]:
        notes += (f"took the first of {len(content.problems)} problems; number= picks another",)
    return problem, (describe(problem), *notes)
