"""A file of variables to put at the head of the order."""

import re
from collections.abc import Iterator

from core.base.decimals import plain
from core.formats.text.names import VariableFinder
from core.formats.text.numbers import NUMBER
from core.formats.text.source import FilePath, SourceFile, quoted
from core.messages.settings import OrderSpec
from core.model.problem import Problem

# A comma within brackets belongs to the name: x[0,1].
_WORD = re.compile(r"(?:\[[^\s\[\]]*\]|\([^\s()]*\)|[^\s,;])+")


def read_order(path: FilePath, problem: Problem) -> OrderSpec:
    """Names or numbers from 1. `~name` tries the least value first, and `name=3` that value."""
    source, variables = SourceFile(path), VariableFinder(problem)
    head: dict[int, float] = {}
    for line, word in _words(source, variables):
        variable, value = _entry(word, problem, variables)
        if variable is None:
            raise source.error(f"the problem has no variable {quoted(word)}", line)
        if variable in head:
            raise source.error(f"{quoted(word)} is listed twice", line)
        if not _may_take(problem, variable, value):
            raise source.error(f"{quoted(problem.names[variable])} cannot be {plain(value)}", line)
        head[variable] = value
    if not head:
        raise source.error("the file lists no variables", 1)
    return OrderSpec(head=tuple(head.items()), label=source.name)


def _words(source: SourceFile, variables: VariableFinder) -> Iterator[tuple[int, str]]:
    """A name with spaces or commas needs a line of its own."""
    for number, line in enumerate(map(str.strip, source.lines), 1):
        before, _, value = line.rpartition("=")
        names = line, line.removeprefix("~"), before if NUMBER.fullmatch(value.strip()) else ""
        if any(name and variables.find(name) is not None for name in names):
            yield number, line
        else:
            text = re.sub(r" ?= ?", "=", re.split(r"(?:^|\s)#", line, maxsplit=1)[0])
            yield from ((number, word) for word in _WORD.findall(text))


def _entry(word: str, problem: Problem, variables: VariableFinder) -> tuple[int | None, float]:
    name, equals, value = word.rpartition("=")
    if variables.find(word) is None and equals and NUMBER.fullmatch(value.strip()):
        return _variable(name, problem, variables), float(value)
    is_low = word.startswith("~") and variables.find(word) is None
    variable = _variable(word[is_low:], problem, variables)
    if variable is None:
        return None, 0.0
    # An infinite bound stands for the one that will be derived.
    bound = (problem.lower if is_low else problem.upper)[variable]
    if variable in problem.values:
        return variable, float(bound)
    bound = min(max(bound, -(2.0**52)), 2.0**52)
    return variable, float(-(-bound // 1) if is_low else bound // 1)


def _variable(name: str, problem: Problem, variables: VariableFinder) -> int | None:
    found = variables.find(name)
    if found is None and re.fullmatch(r"[0-9]{1,9}", name) and 1 <= int(name) <= problem.n:
        return int(name) - 1
    return found


def _may_take(problem: Problem, variable: int, value: float) -> bool:
    if variable in problem.values:
        return value in problem.values[variable]
    return value.is_integer() and problem.lower[variable] <= value <= problem.upper[variable]
