"""What the ballots of a Pabulib file give each project."""

from collections.abc import Iterator, Mapping

from core.base.decimals import Exact, exact
from core.formats.tables.amounts import typed_amount
from core.formats.tables.cells import Cell, Row, text_of
from core.formats.text.source import Origin, quoted


def parts_of(cell: Cell) -> list[str]:
    """Pabulib's lists are parted by commas."""
    return [part.strip() for part in text_of(cell).split(",")] if cell != "" else []


class Ballots:
    """`section` is VOTES with its header, and `projects` are the projects' ids."""

    def __init__(self, source: Origin, section: list[Row], projects: list[str]) -> None:
        self._source, self._projects, self.rows = source, projects, section[1:]
        self.columns = [text_of(cell).casefold() for cell in section[0].cells] if section else []

    def votes(self) -> list[float]:
        return self._sums(dict.fromkeys(names, 1) for _, names in self._named())

    def borda(self, most: int) -> list[float]:
        """`most` points for a first place, and one less for each place after it."""

        def points(row: Row, names: list[str]) -> dict[str, int]:
            if len(names) > most:
                raise self._source.error(f"the ballot ranks more than {most} projects", row.line)
            return {name: most - place for place, name in enumerate(names)}

        return self._sums(points(*ballot) for ballot in self._named())

    def points(self, default: float) -> list[float]:
        """`default` is what a ballot gives the projects that it does not name."""

        def gains(row: Row, names: list[str]) -> dict[str, Exact]:
            points = parts_of(row[self._column("points")])
            if len(points) != len(names):
                raise self._source.error("the ballot has not as many points as projects", row.line)
            with self._source.blamed(row.line):
                amounts = [exact(typed_amount(text)) - exact(default) for text in points]
            return dict(zip(names, amounts, strict=True))

        ballots = (gains(*ballot) for ballot in self._named())
        return self._sums(ballots, exact(default) * len(self.rows))

    def _sums(self, ballots: Iterator[Mapping[str, Exact]], start: Exact = 0) -> list[float]:
        sums = dict.fromkeys(self._projects, start)
        for ballot in ballots:
            for name, points in ballot.items():
                sums[name] += points
        return [float(total) for total in sums.values()]

    def _named(self) -> Iterator[tuple[Row, list[str]]]:
        column, known = self._column("vote"), set(self._projects)
        if weights := [name for name in self.columns if "weight" in name]:
            raise self._source.error(f"ballots with a {quoted(weights[0])} cannot be counted")
        for row in self.rows:
            names = parts_of(row[column])
            if unknown := [name for name in names if name not in known]:
                cause = f"the ballot names {quoted(unknown[0])}, which is no project"
                raise self._source.error(cause, row.line)
            if len(set(names)) < len(names):
                raise self._source.error("the ballot names a project twice", row.line)
            yield row, names

    def _column(self, name: str) -> int:
        if name not in self.columns or not self.rows:
            cause = f"the ballots must be counted, but there are none with a column {quoted(name)}"
            raise self._source.error(cause)
        return self.columns.index(name)
