"""Pisinger's files: per problem a name, `n`, `c`, `z` and `time` lines, then the items."""

import re

from core.formats.knapsacks.doubts import note_doubts
from core.formats.knapsacks.layouts import MAX_PROBLEMS
from core.formats.text.numbers import NUMBER
from core.formats.text.source import FileError, SourceFile, quoted
from core.model.problem import Problem
from core.model.validation import require_size

_HEADER = re.compile(
    r'^[ \t"]*n[ \t,;"]+[0-9]+\W*\n[ \t"]*c[ \t,;"]+[0-9]', re.IGNORECASE | re.MULTILINE
)

_LONGEST_LINE = 10_000


def is_pisinger(source: SourceFile) -> bool:
    return bool(_HEADER.search(source.text[:4000]))


def read_pisinger(source: SourceFile) -> list[Problem]:
    problems: list[Problem] = []
    current: _Section | None = None
    name: tuple[int, list[str]] | None = None  # a line of one word, which an `n` line may follow
    for number, line in enumerate(source.lines, 1):
        if not (words := _words(line)) or not words[0].strip("-"):
            continue
        if words[0].lower() == "n":
            problems += [current.problem()] if current else []
            if len(problems) == MAX_PROBLEMS:
                raise source.error(f"there are too many problems; the limit is {MAX_PROBLEMS:,}")
            current = _Section(source, name[1][0] if name else source.name, number)
        elif name and current:
            current.take(*name)
        name = (number, words) if len(words) == 1 and words[0].lower() != "n" else None
        if current and not name:
            current.take(number, words)
    if current is None:
        raise source.error("there is no `n` line, as Pisinger's format has", 1)
    if name:
        current.take(*name)
    problems.append(current.problem())
    note_doubts(source, [(each.matrix, each.row_upper) for each in problems])
    return problems


def _words(line: str) -> list[str]:
    """An empty cell within a row is kept, so that the cells after it stay in their columns."""
    text = line[:_LONGEST_LINE].partition("#")[0].replace('"', "").strip(" \t,;")
    if ";" in text:
        # Where a semicolon parts the cells, a comma is the decimal mark and a point groups digits.
        text = re.sub(r"(?<=[0-9])\.(?=[0-9]{3}\b)", "", text).replace(",", ".")
    return re.split(r" *[,;\t] *| +", text) if text else []


class _Section:
    """The lines of one problem, from its `n` line on."""

    def __init__(self, source: SourceFile, name: str, line: int) -> None:
        self._source, self._name, self._first_line, self._last_line = source, name, line, line
        self._header: dict[str, float] = {}
        self._profits: list[float] = []
        self._weights: list[float] = []
        self._widths = [3, 4]  # With or without x, but all alike.

    def take(self, line: int, words: list[str]) -> None:
        source, key, item = self._source, words[0].lower(), len(self._profits) + 1
        is_header = key in ("n", "c", "z", "time") and item == 1
        self._last_line = line
        for word in words[is_header:]:
            if not NUMBER.fullmatch(word):
                cause = f"{quoted(word)} is not a number" if word else "a cell is empty"
                raise source.error(cause, line)
        if is_header and len(words) == 2:
            self._header[key] = float(words[1])
            with source.blamed(line):
                require_size(int(min(abs(self._header.get("n", 0)), 1e18)), 1)
        elif is_header or len(words) not in self._widths or float(key) != item:
            raise source.error(f"expected item {item}: index,profit,weight,x", line)
        elif item > self._header["n"]:
            raise self._miscounted("more")
        else:
            self._widths = [len(words)]
            self._profits.append(float(words[1]))
            self._weights.append(float(words[2]))

    def problem(self) -> Problem:
        if "c" not in self._header:
            raise self._source.error(f"{quoted(self._name)} needs a `c` line", self._first_line)
        if len(self._profits) != self._header["n"]:
            raise self._miscounted(str(len(self._profits)))
        with self._source.blamed(self._first_line):
            return Problem(self._profits, [self._weights], [self._header["c"]], name=self._name)

    def _miscounted(self, found: str) -> FileError:
        cause = f"{quoted(self._name)} should have {self._header['n']:g} items, but has {found}"
        return self._source.error(cause, self._last_line)
