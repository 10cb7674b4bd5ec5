"""Lines of CSV as records, where a quote that stands alone in a cell may be a ditto mark."""

import csv
import re
from collections.abc import Iterator

from core.formats.text.source import LONGEST_LINE, TOO_LONG, SourceFile


class Records:
    """Yields each record's first line and its cells. A space stands for any white space."""

    def __init__(self, source: SourceFile, delimiter: str) -> None:
        self._source, self._delimiter = source, delimiter
        mark = re.escape(delimiter)
        # A whole quoted cell comes second, so that no quote inside it is taken for a lone one.
        self._quotes = re.compile(rf'(?<![^{mark}]) *(?:(")(?= *[{mark}\n])|"(?>(?:[^"]|"")*)")')
        self._at = 0  # the number of lines taken

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        width = 0
        for first, line in enumerate(self._source.lines):
            if first < self._at:
                continue
            try:
                if '"' in line or self._delimiter == " " or len(line) > LONGEST_LINE:
                    cells = self._quoted_record(first, width)
                else:
                    cells = line.split(self._delimiter) if line else []
            except csv.Error as error:
                raise self._source.error(f"the table cannot be read: {error}", first + 1) from None
            width = len(cells) or width
            yield first + 1, cells

    def _quoted_record(self, first: int, width: int) -> list[str]:
        """`width` is that of the record above."""
        dittoed = self._with_dittos(first)
        if dittoed and not self._opens_a_cell(first, len(dittoed), width):
            self._at = first + 1
            return dittoed
        cells = self._split(self._lines_from(first))
        # Read leniently, two stray quotes would join the rows between them into one cell.
        if self._at > first + 1 and not self._well_formed(first):
            raise self._source.error("a quote is opened and never closed", first + 1)
        lines = range(first, self._at)
        widths = {self._line(at).count(self._delimiter) + 1 for at in lines} if lines[1:] else ()
        if width > 2 and widths == {width}:
            self._source.note(
                f"quotes join lines {first + 1} to {self._at} into one row, though each looks like "
                "a row; if they are, remove the quotes"
            )
        return cells

    def _with_dittos(self, at: int) -> list[str]:
        """The line's cells with its lone quotes as they stand, or none if it has no such quote."""
        line = next(self._lines_from(at))
        escaped = self._quotes.sub(lambda match: '""""' if match[1] else match[0], line)
        return self._split(iter([escaped])) if escaped != line else []

    def _opens_a_cell(self, first: int, dittoed_width: int, width: int) -> bool:
        """A quoted cell may begin with the delimiter or a line break. The rows' widths tell."""
        cells = self._well_formed(first)
        if not cells:
            return False
        if self._at == first + 1:
            return abs(len(cells) - width) < abs(dittoed_width - width)
        last = self._at - 1
        last_width = len(self._with_dittos(last)) or self._line(last).count(self._delimiter) + 1
        return self._line(first).rstrip().endswith('"') and last_width < max(dittoed_width, width)

    def _well_formed(self, first: int) -> list[str]:
        """The record's cells, or none if a quoted one does not end as CSV has it."""
        tight = (re.sub(r'" +(?=[,;|\t\n])', '"', line) for line in self._lines_from(first))
        try:
            return self._split(tight, strict=True)
        except csv.Error:
            return []

    def _split(self, lines: Iterator[str], strict: bool = False) -> list[str]:
        return next(
            csv.reader(lines, delimiter=self._delimiter, skipinitialspace=True, strict=strict)
        )

    def _lines_from(self, first: int) -> Iterator[str]:
        for at in range(first, len(self._source.lines)):
            self._at = at + 1
            yield self._line(at)

    def _line(self, at: int) -> str:
        line = self._source.lines[at]
        if len(line) > LONGEST_LINE:
            raise self._source.error(TOO_LONG, at + 1)
        return (line.strip().replace("\t", " ") if self._delimiter == " " else line) + "\n"
