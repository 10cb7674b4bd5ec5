"""Pabulib's participatory budgets: the projects with the most votes that the budget allows."""

import re
from collections import defaultdict
from dataclasses import replace

from core.formats.tables.amounts import typed_amount
from core.formats.tables.cells import Row, delimiter_of, read_rows, text_of
from core.formats.tables.grid import Grid
from core.formats.tables.items import problem_of
from core.formats.tables.options import Options
from core.formats.tables.table import Table
from core.formats.text.source import SourceFile, quoted
from core.model.problem import Problem

_SECTIONS = ("meta", "projects", "votes")


def is_pabulib(source: SourceFile) -> bool:
    return bool(re.search(r"^\W*META\W*\n\W*key\W+value\b", source.text[:2000], re.I | re.M))


def read_pabulib(source: SourceFile, options: Options | None = None) -> list[Problem]:
    options, sections = options or Options(), _sections(source)
    meta = {text_of(row[0]).casefold(): row for row in sections["meta"][1:]}
    header, *projects = sections["projects"]
    columns = [text_of(cell).casefold() for cell in header.cells]
    if "budget" not in meta or not {"project_id", "cost"} <= set(columns):
        cause = "Pabulib's format needs a budget, and a project_id and a cost for each project"
        raise source.error(cause, header.line)
    count = _number(source, meta["num_projects"]) if "num_projects" in meta else len(projects)
    if count != len(projects):
        cause = f"there should be {count:g} projects, but there are {len(projects)}"
        raise source.error(cause, header.line)
    kind = text_of(meta["vote_type"][1]).casefold() if "vote_type" in meta else "approval"
    value = "score" if kind in ("cumulative", "scoring") else "votes"
    if options.objective is None:
        if value not in columns:
            tally, key = _tally(source, sections["votes"], value), columns.index("project_id")
            for row in projects:
                row.cells.extend([""] * (len(columns) - len(row.cells)))
                row.cells.insert(len(columns), tally.get(text_of(row[key]), 0.0))
            header = Row(header.line, [*header.cells, value])
        options = replace(options, value=value)
        source.note(f"maximising {value} from {kind} ballots; the election's own rule may differ")
    if not any(name.casefold() == "cost" for name, _ in options.limits):
        budget = _number(source, meta["budget"])
        options = replace(options, limits=(("cost", budget), *options.limits))
    grid = Grid(header, projects, has_only_items=True, has_index=columns[0] == "project_id")
    return [problem_of(Table(source, grid), options)]


def _sections(source: SourceFile) -> dict[str, list[Row]]:
    sections: dict[str, list[Row]] = {name: [] for name in _SECTIONS}
    current: list[Row] = []
    mark = re.search(r"key\W*?([;,\t|])", source.text[:2000], re.IGNORECASE)
    for row in read_rows(source, delimiter=mark[1] if mark else delimiter_of(source)):
        if len(row.filled) == 1 and text_of(row[0]).casefold() in sections:
            current = sections[text_of(row[0]).casefold()]
        else:
            current.append(row)
    if len(sections["projects"]) < 2:
        raise source.error("there is no PROJECTS section with projects in it", len(source.lines))
    return sections


def _number(source: SourceFile, row: Row) -> float:
    with source.blamed(row.line):
        return typed_amount(text_of(row[1]))


def _tally(source: SourceFile, votes: list[Row], value: str) -> dict[str, float]:
    """For a file that does not sum up its ballots."""
    columns = [text_of(cell).casefold() for cell in votes[0].cells] if votes else []
    wanted = ["vote", "points"] if value == "score" else ["vote"]
    if not set(wanted) <= set(columns):
        cause = f"the projects have no {quoted(value)}, and there are no ballots to count"
        raise source.error(cause, len(source.lines))
    tally = defaultdict[str, float](float)
    for row in votes[1:]:
        names, *points = (text_of(row[columns.index(name)]).split(",") for name in wanted)
        if points and len(points[0]) != len(names):
            raise source.error("the ballot has not as many points as projects", row.line)
        with source.blamed(row.line):
            for at, name in enumerate(names):
                tally[name.strip()] += typed_amount(points[0][at]) if points and name else 1
    return tally
