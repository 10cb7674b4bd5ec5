"""Pisinger's files: per problem a name, `n`, `c`, `z` and `time` lines, then the items."""

import re

from core.formats.text.numbers import NUMBER
from core.formats.text.source import SourceFile, quoted
from core.model.problem import Problem
from core.model.validation import require_size

_HEADER = re.compile(
    r'^[ \t"]*n[ \t,;"]+[0-9]+\W*\n[ \t"]*c[ \t,;"]+[0-9]', re.IGNORECASE | re.MULTILINE
)

Line = tuple[int, list[str]]


def is_pisinger(source: SourceFile) -> bool:
    return bool(_HEADER.search(source.text[:4000]))


def read_pisinger(source: SourceFile) -> list[Problem]:
    lines = [
        (number, words)
        for number, line in enumerate(source.lines, 1)
        if (words := _words(line)) and words[0].strip("-")
    ]
    starts = [at for at, (_, words) in enumerate(lines) if words[0].lower() == "n"]
    if not starts:
        raise source.error("there is no `n` line, as Pisinger's format has", 1)
    problems = []
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        name = lines[start - 1][1][0] if start and len(lines[start - 1][1]) == 1 else source.name
        is_named_next = end < len(lines) and len(lines[end - 1][1]) == 1
        problems.append(_problem(source, name, lines[start : end - is_named_next]))
    return problems


def _words(line: str) -> list[str]:
    """An empty cell within a row is kept, so that the cells after it stay in their columns."""
    text = line.partition("#")[0].replace('"', "").strip(" \t,;")
    if ";" in text:
        # Where a semicolon parts the cells, a comma is the decimal mark and a point groups digits.
        text = re.sub(r"(?<=[0-9])\.(?=[0-9]{3}\b)", "", text).replace(",", ".")
    return re.split(r" *[,;\t] *| +", text) if text else []


def _problem(source: SourceFile, name: str, lines: list[Line]) -> Problem:
    header: dict[str, float] = {}
    profits: list[float] = []
    weights: list[float] = []
    widths = [3, 4]  # With or without x, but all alike.
    for number, words in lines:
        key = words[0].lower()
        is_header = key in ("n", "c", "z", "time") and not profits
        for word in words[is_header:]:
            if not NUMBER.fullmatch(word):
                cause = f"{quoted(word)} is not a number" if word else "a cell is empty"
                raise source.error(cause, number)
        if is_header and len(words) == 2:
            header[key] = float(words[1])
        elif is_header or len(words) not in widths or float(key) != len(profits) + 1:
            raise source.error(f"expected item {len(profits) + 1}: index,profit,weight,x", number)
        else:
            widths = [len(words)]
            profits.append(float(words[1]))
            weights.append(float(words[2]))
    with source.blamed(lines[0][0]):
        require_size(int(min(abs(header.get("n", 0)), 1e18)), 1)
        if "n" not in header or "c" not in header:
            raise source.error(f"{quoted(name)} needs an `n` line and a `c` line", lines[0][0])
        if len(profits) != header["n"]:
            cause = f"{quoted(name)} should have {header['n']:g} items, but has {len(profits)}"
            raise source.error(cause, lines[-1][0])
        return Problem(profits, [weights], [header["c"]], name=name)
