"""Pabulib's participatory budgets: the projects with the most votes that the budget allows."""

import re
from collections.abc import Iterator
from dataclasses import replace

from core.base.decimals import plain
from core.base.words import listed
from core.formats.tables.amounts import typed_amount
from core.formats.tables.ballots import Ballots, parts_of
from core.formats.tables.cells import Cell, Row, delimiter_of, read_rows, text_of
from core.formats.tables.grid import Grid
from core.formats.tables.headings import folded
from core.formats.tables.items import problem_of
from core.formats.tables.options import TableOptions
from core.formats.tables.requirements import Rule
from core.formats.tables.table import Table
from core.formats.text.source import FileError, SourceFile, quoted
from core.model.problem import Problem

_SECTIONS = ("meta", "projects", "votes")
_MEASURES = {
    "approval": "votes",
    "choose-1": "votes",
    "ordinal": "score",
    "cumulative": "score",
    "scoring": "score",
}
_THRESHOLD = "min_project_score_threshold"
_CAPS = "budget_per_"
# Keys that are used, that bound a single ballot, or that report on the outcome.
_KNOWN = re.compile(
    rf"budget|{_CAPS}\w+|{_THRESHOLD}|(min|max)_project_cost|default_score|leftover_budget"
    r"|(min|max)_(length|points|sum_points|sum_cost)(_per_\w+)?"
)
_LIKE_A_TIE = re.compile(r"constraint|conflict|exclu|requir|depend|incompatib|mandatory")
_LIKE_A_CONDITION = re.compile(
    rf"budget|cost|threshold|quota|limit|{_LIKE_A_TIE.pattern}"
    r"|(^|[\W_])(min|max|minimum|maximum|caps?)([\W_]|$)"
)
_UNKNOWN = "is not known, and may limit the projects; remove it, and state any limit with --require"


def is_pabulib(source: SourceFile) -> bool:
    return bool(re.search(r"^\W*META\W*\n\W*key\W+value\b", source.text[:2000], re.I | re.M))


def read_pabulib(source: SourceFile, options: TableOptions | None = None) -> list[Problem]:
    options, election = options or TableOptions(), _Election(source)
    if options.objective is None:
        options = replace(options, value=election.measure())
        source.note(
            f"maximising {options.value} from {election.kind} ballots; "
            "the election's own rule may differ"
        )
    if not any(name.casefold() == "cost" for name, _ in options.limits):
        options = replace(options, limits=(("cost", election.number("budget")), *options.limits))
    if _THRESHOLD in election.meta:
        election.measure()
    has_index = election.columns[0] == "project_id"
    grid = Grid(election.header, election.projects, has_only_items=True, has_index=has_index)
    return [problem_of(Table(source, grid), options, election.rules)]


class _Election:
    def __init__(self, source: SourceFile) -> None:
        self._source, sections = source, _sections(source)
        self.meta = _meta(source, sections["meta"][1:])
        self.header, *self.projects = sections["projects"]
        self.columns = [text_of(cell).casefold() for cell in self.header.cells]
        if "budget" not in self.meta or not {"project_id", "cost"} <= set(self.columns):
            cause = "Pabulib's format needs a budget, and a project_id and a cost for each project"
            raise source.error(cause, self.header.line)
        for at, name in enumerate(self.columns):
            if _LIKE_A_TIE.search(name) and any(row[at] != "" for row in self.projects):
                raise source.error(f"the column {quoted(name)} {_UNKNOWN}", self.header.line)
        self._require_count("num_projects", len(self.projects), "projects")
        self._ballots = Ballots(source, sections["votes"], self._ids())
        self.kind = self._text("vote_type").casefold()
        if not self.kind and "score" not in self.columns and "points" not in self._ballots.columns:
            self.kind = "approval"
        if "comment" in self.meta:
            line = self.meta["comment"].line
            source.note(f"the comment on line {line} is not read, and may state more conditions")

    def number(self, key: str, default: float = 0) -> float:
        return self._amount(self.meta[key], self._text(key)) if key in self.meta else default

    def measure(self) -> str:
        """The column that sums up the ballots. It is added if the file has none."""
        if self.kind not in _MEASURES:
            cause = f"must be one of {listed(list(_MEASURES))}, or --value must name a column"
            raise self._error("vote_type", cause)
        name = _MEASURES[self.kind]
        if name not in self.columns:
            for row, total in zip(self.projects, self._tally(name), strict=True):
                row.cells.extend([""] * (len(self.columns) - len(row.cells)))
                row.cells.insert(len(self.columns), total)
            self.header.cells.append(name)
            self.columns.append(name)
        elif self.kind == "scoring" and self.number("default_score"):
            stated = [self._amount(row, row[self.columns.index(name)]) for row in self.projects]
            if stated != self._tally(name):
                cause = "is not in the projects' scores; --value score takes them as they stand"
                raise self._error("default_score", cause)
        return name

    def rules(self, table: Table) -> Iterator[Rule]:
        """What META asks of the chosen projects, beside the budget."""
        costs = self._amounts(table, "cost")
        for key, sign in (("min_project_cost", -1), ("max_project_cost", 1)):
            if key in self.meta:
                most, pairs = sign * self.number(key), zip(table.items, costs, strict=True)
                odd = [row for row, cost in pairs if sign * cost > most]
                if odd := [row for row in odd if row.line not in table.skipped]:
                    cause = f"rules out {table.places(odd)}; remove the key, or skip the projects"
                    raise self._error(key, cause)
        if _THRESHOLD in self.meta:
            name, least = _MEASURES[self.kind], self.number(_THRESHOLD)
            scores = self._amounts(table, name)
            if below := {item: 1.0 for item, score in enumerate(scores) if score < least}:
                yield Rule(f"count with {name} below {plain(least)}", below, upper=0)
        for key in self.meta:
            if key.startswith(_CAPS):
                yield from self._caps(table, key, costs)

    def _amounts(self, table: Table, name: str) -> list[float]:
        """Of the projects that can be taken; the others may have no number."""
        column = self.columns.index(name)
        return [
            0.0 if row.line in table.skipped else table.amount(row, column) for row in table.items
        ]

    def _caps(self, table: Table, key: str, costs: list[float]) -> Iterator[Rule]:
        """`budget_per_category` goes with the key `categories` and the column `category`."""
        group = key.removeprefix(_CAPS)
        plural = re.sub("y$", "ie", group) + "s"
        names, caps = parts_of(self._text(plural)), parts_of(self._text(key))
        members = {folded(name): dict[int, float]() for name in names}
        if not len(members) == len(names) == len(caps) or group not in self.columns:
            cause = f"needs one amount for each name in {plural}, and the projects' {group}"
            raise self._error(key, cause)
        shared, free = [], []
        for item, row in enumerate(table.items):
            own = parts_of(row[self.columns.index(group)])
            for name in own:
                if folded(name) not in members:
                    raise table.error(f"{key} has no amount for {quoted(name)}", row)
                members[folded(name)][item] = costs[item]
            shared += [row] * (len(own) > 1)
            free += [row] * (not own)
        for rows, text in ((shared, f"counted in full in each {group}"), (free, f"in no {group}")):
            if rows:
                self._source.note(f"{text}: {table.places(rows)}")
        for name, cap in zip(names, caps, strict=True):
            most = self._amount(self.meta[key], cap)
            yield Rule(f"cost in {name}", members[folded(name)], upper=most)

    def _tally(self, name: str) -> list[float]:
        ballots = self._ballots
        if ballots.rows:
            self._require_count("num_votes", len(ballots.rows), "ballots")
        if name == "votes":
            return ballots.votes()
        if self.kind != "ordinal" or "points" in ballots.columns:
            return ballots.points(self.number("default_score") if self.kind == "scoring" else 0)
        if self._text("scoring_fn").casefold() not in ("", "borda"):
            raise self._error("scoring_fn", "is not Borda, so the projects need a column score")
        count = len(self.projects)
        most = int(min(self.number("max_length", count), count))
        self._source.note(f"the score is Borda's: {most} for a first place, then one less for each")
        return ballots.borda(most)

    def _ids(self) -> list[str]:
        column, ids = self.columns.index("project_id"), dict[str, None]()
        for row in self.projects:
            if (name := text_of(row[column])) in ids:
                raise self._source.error(f"the project {quoted(name)} is given twice", row.line)
            ids[name] = None
        return list(ids)

    def _require_count(self, key: str, count: int, things: str) -> None:
        if (stated := self.number(key, count)) != count:
            cause = f"there should be {plain(stated)} {things}, but there are {count}"
            raise self._source.error(cause, self.meta[key].line)

    def _text(self, key: str) -> str:
        return text_of(self.meta[key][1]) if key in self.meta else ""

    def _amount(self, row: Row, cell: Cell) -> float:
        with self._source.blamed(row.line):
            return typed_amount(text_of(cell))

    def _error(self, key: str, cause: str) -> FileError:
        row = self.meta.get(key)
        return self._source.error(f"{key} {cause}", row.line if row else None)


def _sections(source: SourceFile) -> dict[str, list[Row]]:
    sections: dict[str, list[Row]] = {name: [] for name in _SECTIONS}
    current: list[Row] = []
    mark = re.search(r"key\W*?([;,\t|])", source.text[:2000], re.IGNORECASE)
    for row in read_rows(source, delimiter=mark[1] if mark else delimiter_of(source)):
        title = text_of(row[0]) if len(row.filled) == 1 else ""
        if title.casefold() in sections:
            if current := sections[title.casefold()]:
                raise source.error(f"there is a second section {quoted(title)}", row.line)
        elif len(row.cells) == 1 and re.fullmatch("[A-Z_ ]{4,}", title):
            raise source.error(f"Pabulib's format has no section {quoted(title)}", row.line)
        else:
            current.append(row)
    if len(sections["projects"]) < 2:
        raise source.error("there is no PROJECTS section with projects in it", len(source.lines))
    return sections


def _meta(source: SourceFile, rows: list[Row]) -> dict[str, Row]:
    """The keys that have a value."""
    meta: dict[str, Row] = {}
    for row in rows:
        if len(row.filled) == 1:  # The format's own example has a line `rule: greedy`.
            row = Row(row.line, [part.strip() for part in text_of(row[0]).split(":", 1)])
        key = text_of(row[0]).casefold()
        is_condition = _LIKE_A_CONDITION.search(key)
        if is_condition and not _KNOWN.fullmatch(key):
            raise source.error(f"the key {quoted(key)} {_UNKNOWN}", row.line)
        if is_condition and row.filled[2:]:
            raise source.error(f"{key} has more than one cell", row.line)
        is_changed = row[1] != "" and meta.setdefault(key, row)[1] != row[1]
        if is_changed and key != "comment":
            raise source.error(f"the key {quoted(key)} is given twice", row.line)
    return meta
