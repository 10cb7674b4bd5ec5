"""Variables' names in files: each one distinct, on one line, and never more than text."""

import unicodedata
from collections.abc import Iterable

from core.model.problem import Problem


def unique(names: Iterable[str]) -> list[str]:
    """A repeated name gets a number: tent, tent#2."""
    listed = list(names)
    taken, counts, result = set(listed), dict[str, int](), []
    for name in listed:
        counts[name] = counts.get(name, 0) + 1
        if counts[name] > 1:
            while f"{name}#{counts[name]}" in taken:
                counts[name] += 1
            name = f"{name}#{counts[name]}"
            taken.add(name)
        result.append(name)
    return result


def printable(name: str) -> str:
    """Control characters are spelled out, so that showing the file cannot steer a terminal."""
    if not name.isprintable():
        name = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in name)
    return " ".join(name.split()) or "_"


def written_names(problem: Problem) -> list[str]:
    return unique(map(printable, problem.names))


def as_cell(text: str) -> str:
    """A spreadsheet would take a cell that begins like this for a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "'")) else text


class VariableFinder:
    """Finds a variable by its name, in any letter case where that leaves no doubt."""

    def __init__(self, problem: Problem) -> None:
        self._exact = {name: index for index, name in enumerate(written_names(problem))}
        self._folded: dict[str, int | None] = {}
        for name, index in self._exact.items():
            self._folded[_folded(name)] = None if _folded(name) in self._folded else index

    def find(self, name: str) -> int | None:
        name = printable(name)
        found = self._exact.get(name)
        return self._folded.get(_folded(name)) if found is None else found


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
