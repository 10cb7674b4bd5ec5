"""The names and values in a solution file, whichever program wrote it."""

import html
import json
import re
from collections.abc import Iterator

from core.formats.solutions.workbook import SOLUTION_SHEET
from core.formats.tables.cells import Row, read_rows, text_of
from core.formats.tables.workbook import is_workbook, read_sheet
from core.formats.text.names import VariableFinder, written_names
from core.formats.text.numbers import NUMBER
from core.formats.text.source import SourceFile, quoted
from core.model.problem import Problem

_CSV_HEADER = re.compile(r"^(?=.*\bitem\b)(?=.*\bamount\b).*[,;\t]", re.IGNORECASE | re.MULTILINE)
# The lines that MIPLIB, SCIP, Gurobi and CBC put above the values.
_OBJECTIVE = re.compile(r"=obj=|#? ?objective\b|.* - objective value", re.IGNORECASE)
_REMARK = re.compile(r"#|//|solution status:", re.IGNORECASE)

Entry = tuple[int, str, str]  # a line, the variable's name and its value


def entries(source: SourceFile, problem: Problem, variables: VariableFinder) -> Iterator[Entry]:
    if is_workbook(source):
        rows = read_sheet(source, SOLUTION_SHEET, len).rows
        return ((row.line, text_of(row[0]), text_of(row[1])) for row in rows[1:])
    is_table = not source.text.startswith("=obj=") and _CSV_HEADER.search(source.text[:2000])
    if is_table and (listed := _from_table(source)) is not None:
        return iter(listed)
    if re.match(r'\s*\{\s*"[^"\n]*"\s*:', source.text):
        return _in_file_order(source, problem, _from_json(source))
    if re.match(r"\s*<(?:\?xml|CPLEXSolution)", source.text):
        return _from_cplex(source)
    if re.search(r"^# Primal solution values", source.text[:1000], re.MULTILINE):
        return _from_highs(source)
    words = source.text.strip().strip("[]").replace(",", " ").split()
    pairs = [line.split() for line in source.lines if line.strip()]
    is_named = all(len(pair) == 2 and variables.find(pair[0]) is not None for pair in pairs)
    if not is_named and all(map(NUMBER.fullmatch, words)):
        return _in_file_order(source, problem, words)
    return _named_values(source, variables)


def _from_table(source: SourceFile) -> list[Entry] | None:
    """None if no row near the top has the headings `item` and `amount`."""
    rows = read_rows(source, delimiter="," if source.text.startswith("item,amount,") else "")
    for at, header in enumerate(rows[:20]):
        headings = [text_of(cell).casefold() for cell in header.cells]
        if "item" in headings and "amount" in headings:
            columns = headings.index("item"), headings.index("amount")
            return [_listed(row, *columns) for row in rows[at + 1 :]]
    return None


def _listed(row: Row, item: int, amount: int) -> Entry:
    return row.line, text_of(row[item]).removeprefix("'"), text_of(row[amount])


def _from_cplex(source: SourceFile) -> Iterator[Entry]:
    """The first solution of the file, which has a line for each variable."""
    for number, line in enumerate(source.lines, 1):
        if "</variables>" in line:
            return
        if "<variable " in line:
            fields = dict(re.findall(r'\b(name|value)="([^"]*)"', line))
            yield number, html.unescape(fields.get("name", "")), fields.get("value", "")
    raise source.error("the file is cut off, or has no <variables>", len(source.lines))


def _from_json(source: SourceFile) -> list[str]:
    try:
        return [str(value) for value in json.loads(source.text)["solution"]]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise source.error('this is not the JSON of a result with a "solution"', 1) from None


def _in_file_order(source: SourceFile, problem: Problem, words: list[str]) -> Iterator[Entry]:
    if len(words) not in (problem.n, problem.n - problem.helpers):
        raise source.error(f"there are {len(words):,} values for {problem.n:,} variables", 1)
    return ((1, name, word) for name, word in zip(written_names(problem), words, strict=False))


def _from_highs(source: SourceFile) -> Iterator[Entry]:
    """A count, and that many values. With a negative count, each is followed by its index."""
    for at, line in enumerate(source.lines):
        if count := re.match(r"# Columns (-?)([0-9]{1,9})", line):
            for number in range(at + 2, at + 2 + int(count[2])):
                words = source.lines[number - 1].split() if number <= len(source.lines) else []
                words = words[:-1] if count[1] else words
                if len(words) < 2:
                    raise source.error("the file is cut off: expected a name and a value", number)
                yield number, " ".join(words[:-1]), words[-1]
            return
    raise source.error("the file says that there is no solution", 1)


def _named_values(source: SourceFile, variables: VariableFinder) -> Iterator[Entry]:
    has_solution = is_cbc = False
    for number, whole_line in enumerate(source.lines, 1):
        line = re.sub(r"\s\(obj:[^()]*\)$", "", whole_line.strip()).strip()
        words = line.split()
        name = " ".join(words[:-1])
        is_variable = words[1:] and variables.find(name) is not None
        if is_cbc and len(words) >= 4:
            yield number, words[-3], words[-2]
        elif is_variable and (has_solution or name != "=obj="):
            has_solution = True
            yield number, name, words[-1]
        elif line.lower().startswith(("=infeas=", "no solution", "infeasible - ")):
            raise source.error("the file says that there is no solution", number)
        elif _OBJECTIVE.match(line):
            has_solution, is_cbc = True, " - objective value" in line
        elif words and not _REMARK.match(line):
            if not NUMBER.fullmatch(words[-1]) or not name:
                raise source.error(f"expected a name and a value, not {quoted(line)}", number)
            yield number, name, words[-1]
    if not has_solution:
        raise source.error("there is no solution in the file", 1)
