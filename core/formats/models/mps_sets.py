"""The RHS, RANGES and BOUNDS sections of MPS, each of which may hold several named sets."""

import math

from core.base.errors import InputError
from core.formats.models.amounts import added, bound
from core.formats.models.model import Model
from core.formats.text.source import quoted

VALUED_BOUNDS = ("UP", "LO", "FX", "LI", "UI", "SC", "SI")
BARE_BOUNDS = {
    "FR": (-math.inf, math.inf),
    "MI": (-math.inf, None),
    "PL": (None, math.inf),
    "BV": (0.0, 1.0),
}


class Sets:
    """The sets of one section. The format makes them alternatives, of which the first counts."""

    def __init__(self, section: str) -> None:
        self._section, self._current = section, ""
        self._names: dict[str, None] = {}
        self._first: dict[str, set[str]] = {side: set() for side in "<=>"}
        self._are_alternatives = False

    def counts(self, name: str, key: str, sides: str = "=") -> bool:
        """Whether to take what set `name` says of a row or variable. "" goes on with a set."""
        self._current = name or self._current
        if name and len(self._names) < 2:
            self._names[name] = None
        is_first = not self._current or self._current == next(iter(self._names))
        for side in sides:
            if is_first:
                self._first[side].add(key)
            else:
                self._are_alternatives |= key in self._first[side]
        return is_first

    def close(self, model: Model) -> None:
        if len(self._names) < 2:
            return
        first, second = map(quoted, self._names)
        if not self._are_alternatives:
            raise InputError(
                f"{self._section} has several sets, such as {first} and {second}, on which solvers "
                "differ; give them one name to use them all, or delete all but one"
            )
        model.notes.append(f"{self._section} has several sets: took {first}, not {second} or later")


class Bounds:
    """Those that a file gives, and the conventions for those that it does not."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._lower: dict[int, str] = {}  # the kind of bound that set it
        self._upper: dict[int, str] = {}
        self._open_semi: list[int] = []

    def add(self, kind: str, variable: int, word: str) -> None:
        model = self._model
        lower, upper = ends_of(kind, word)
        if kind in ("SC", "SI"):
            model.conditions.semi.append(variable)
            if not upper:
                upper = math.inf
                self._open_semi.append(variable)
        model.is_integer[variable] |= kind in ("LI", "UI", "BV", "SI")
        for value, bounds, kinds, narrower in (
            (lower, model.lower, self._lower, max),
            (upper, model.upper, self._upper, min),
        ):
            if value is None:
                continue
            old = bounds[variable]
            is_narrowed = kinds.get(variable) in BARE_BOUNDS and narrower(old, value) == value
            if variable in kinds and value != old and not is_narrowed:
                name = quoted(model.names[variable])
                raise InputError(f"a duplicate bound of {name} differs from the first")
            bounds[variable], kinds[variable] = value, kind

    def cover_all(self) -> bool:
        return len(self._lower.keys() | self._upper.keys()) == len(self._model.names)

    def close(self) -> None:
        model = self._model
        model.note("a semi-continuous bound of 0 stands for no upper bound", self._open_semi)
        below = [v for v in self._upper if model.upper[v] < 0 and v not in self._lower]
        for variable in below:
            model.lower[variable] = -math.inf
        model.note("a negative upper bound lifts the lower bound 0", below)
        bare = [
            variable
            for variable, is_integer in enumerate(model.is_integer)
            if is_integer and variable not in self._lower and variable not in self._upper
        ]
        for variable in bare:
            model.upper[variable] = 1.0
        model.note("integers without bounds are 0-1 in MPS", bare)


def ends_of(kind: str, word: str) -> tuple[float | None, float | None]:
    """The lower and upper bound that a line sets."""
    if kind in BARE_BOUNDS:
        return BARE_BOUNDS[kind]
    value = bound(word)
    return value if kind in ("LO", "LI", "FX") else None, None if kind in ("LO", "LI") else value


def row_sides(kind: str, side: float, width: float | None) -> tuple[float, float]:
    """The limits of an L, G or E row, from its right-hand side and its range."""
    if width is None:
        return -math.inf if kind == "L" else side, math.inf if kind == "G" else side
    if kind == "L" or (kind == "E" and width < 0):
        return added(-abs(width), side), side
    return side, added(abs(width), side)
