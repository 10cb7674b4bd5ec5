"""A run's records as CSV."""

import csv
import io
from collections.abc import Sequence

from core.messages.events import RecordFound
from core.messages.text import printable


def records_csv(records: Sequence[RecordFound]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["seconds", "step", "objective", "strategy", "order"])
    for record in records:
        names = [_as_text(record.strategy), _as_text(record.order)]
        writer.writerow([round(record.seconds, 6), record.step, record.objective, *names])
    return text.getvalue()


def _as_text(name: str) -> str:
    """An order is named after the user's file, which a spreadsheet must not run as a formula."""
    name = printable(name)
    return f"'{name}" if name.lstrip().startswith(("=", "+", "-", "@")) else name
