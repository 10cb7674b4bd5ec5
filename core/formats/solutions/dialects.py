"""The names and values in a solution file, whichever program wrote it."""

import html
import json
import re
from collections.abc import Iterable, Iterator

from core.formats.solutions.side_by_side import TIMES, Entry, columns_of
from core.formats.solutions.workbook import LIST_SHEET, SOLUTION_SHEET
from core.formats.tables.cells import Row, read_rows, text_of
from core.formats.tables.workbook import is_workbook, read_sheet
from core.formats.text.names import VariableFinder, written_names
from core.formats.text.numbers import NUMBER
from core.formats.text.source import SourceFile, quoted
from core.model.problem import Problem

_CSV_HEADER = re.compile(rf"(?im)^(?=.*\bitem\b)(?=.*\b(?:amount|{TIMES}|solution 1)\b).*[,;\t]")
# No line with a value ends in a colon.
_FURTHER = re.compile(r"# solution (?!1\b)[0-9]+(?:, not proved)?:")
# The lines that MIPLIB, SCIP, Gurobi and CBC put above the values.
_OBJECTIVE = re.compile(r"=obj=|#? ?objective\b|.* - objective value", re.IGNORECASE)
_REMARK = re.compile(r"#|//|solution status:", re.IGNORECASE)


def solutions_in(
    source: SourceFile, problem: Problem, variables: VariableFinder
) -> Iterable[Iterable[Entry]]:
    """One at least, and the best first."""
    if is_workbook(source):
        return _from_workbook(source, variables)
    is_table = not source.text.startswith("=obj=") and _CSV_HEADER.search(source.text[:2000])
    if is_table and (listed := _from_table(source, variables)):
        return listed
    if re.match(r'\s*\{\s*"[^"\n]*"\s*:', source.text):
        return (_in_file_order(source, problem, words) for words in _from_json(source))
    if re.match(r"\s*<(?:\?xml|CPLEXSolution)", source.text):
        return [_from_cplex(source)]
    if re.search(r"^# Primal solution values", source.text[:1000], re.MULTILINE):
        return [_from_highs(source)]
    words = source.text.strip().strip("[]").replace(",", " ").split()
    pairs = [line.split() for line in source.lines if line.strip()]
    is_named = all(len(pair) == 2 and variables.find(pair[0]) is not None for pair in pairs)
    if not is_named and all(map(NUMBER.fullmatch, words)):
        return [_in_file_order(source, problem, words)]
    return (_named_values(source, lines, variables) for lines in _blocks(source))


def _from_workbook(source: SourceFile, variables: VariableFinder) -> Iterable[Iterable[Entry]]:
    sheet = read_sheet(source, SOLUTION_SHEET, len)
    if LIST_SHEET not in sheet.names:
        return [[(row.line, text_of(row[0]), text_of(row[1])) for row in sheet.rows[1:]]]
    if listed := columns_of(source, read_sheet(source, LIST_SHEET, len).rows, variables):
        return listed
    raise source.error(f"the sheet {LIST_SHEET} lacks the headings 'item' and 'solution 1'")


def _from_table(source: SourceFile, variables: VariableFinder) -> list[list[Entry]] | None:
    """None if no row near the top has the headings `item` and `amount`, or those of a list."""
    is_ours = source.text.startswith(("item,amount,", f"item,{TIMES},"))
    rows = read_rows(source, delimiter="," if is_ours else "")
    for at, header in enumerate(rows[:20]):
        headings = [text_of(cell).casefold() for cell in header.cells]
        if "item" in headings and "amount" in headings:
            columns = headings.index("item"), headings.index("amount")
            return [[_listed(row, *columns) for row in rows[at + 1 :]]]
    return columns_of(source, rows, variables, guard="'")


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


def _from_json(source: SourceFile) -> list[list[str]]:
    try:
        result = json.loads(source.text)
        return [list(map(str, each["solution"])) for each in result.get("solutions") or [result]]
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


def _blocks(source: SourceFile) -> list[list[tuple[int, str]]]:
    """The numbered lines of each solution. Those after the first are comments to other readers."""
    blocks: list[list[tuple[int, str]]] = [[]]
    for number, line in enumerate(source.lines, 1):
        if _FURTHER.fullmatch(line.strip()):
            blocks.append([(number, "")])
        else:
            blocks[-1].append((number, line.strip().removeprefix("#") if len(blocks) > 1 else line))
    return blocks


def _named_values(
    source: SourceFile, lines: list[tuple[int, str]], variables: VariableFinder
) -> Iterator[Entry]:
    has_solution = is_cbc = False
    for number, whole_line in lines:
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
        raise source.error("there is no solution in the file", lines[0][0] if lines else 1)
