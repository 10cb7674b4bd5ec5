"""The special ordered sets (SOS) of a file, whose members come with weights."""

from core.base.errors import InputError
from core.formats.text.source import quoted
from core.model.conditions import Sos


class OrderedSets:
    def __init__(self) -> None:
        self._sets: list[tuple[str, int, list[tuple[float, int]]]] = []

    @property
    def current(self) -> str | None:
        return self._sets[-1][0] if self._sets else None

    def begin(self, name: str | None, kind: int) -> None:
        self._sets.append((name or f"sos{len(self._sets) + 1}", kind, []))

    def add(self, variable: int, weight: float | None) -> None:
        if not self._sets:
            raise InputError("a set of the SOS section must begin with S1 or S2")
        members = self._sets[-1][2]
        members.append((len(members) + 1 if weight is None else weight, variable))

    def finished(self) -> list[Sos]:
        for name, kind, members in self._sets:
            if kind == 2 and len({weight for weight, _ in members}) < len(members):
                raise InputError(f"the SOS row {quoted(name)} has two members of one weight")
        return [
            Sos(name, kind, [variable for _, variable in sorted(members)])
            for name, kind, members in self._sets
        ]
