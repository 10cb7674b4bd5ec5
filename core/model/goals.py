"""Further objectives, which rank the optima of those before them."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from core.base.errors import InputError
from core.model.validation import frozen

_SENSES = {"maximise": True, "maximize": True, "minimise": False, "minimize": False}


class Goal(NamedTuple):
    maximise: bool
    coefficients: np.ndarray
    name: str


def goals(given: Iterable[Any], lined_up: Callable[[Any, str], np.ndarray]) -> tuple[Goal, ...]:
    """From (sense, coefficients) pairs, each perhaps with a name as well."""
    found = []
    for number, entry in enumerate(given if isinstance(given, Iterable) else [given], 2):
        if not isinstance(entry, tuple | list) or len(entry) not in (2, 3):
            raise InputError('then must list pairs such as ("minimise", coefficients)')
        sense, coefficients, *name = entry
        if not isinstance(sense, bool) and str(sense) not in _SENSES:
            raise InputError(f'then: the sense must be "minimise" or "maximise", not {sense!r}')
        label = str(name[0]) if name else f"objective {number}"
        numbers = frozen(lined_up(coefficients, f"coefficients of {label}"))
        found.append(Goal(_SENSES.get(sense, sense), numbers, label))  # type: ignore[arg-type]
    return tuple(found)
