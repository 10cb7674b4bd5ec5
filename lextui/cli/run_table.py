"""What `lextui list` prints."""

import time
from collections.abc import Sequence
from typing import Any

from core.base.errors import InputError
from lextui.cli.report import figure, gap
from lextui.runs.store import Description, Run
from lextui.runs.view import View
from lextui.text import clock, printable

_HEADINGS = ("RUN", "STATE", "STATUS", "RECORD", "GAP", "TIME", "STARTED", "PROBLEM")
_FIGURES = ("RECORD", "GAP", "TIME")


def run_json(run: Run, view: View) -> dict[str, Any]:
    entry = {"id": run.id, "state": view.state} | view.result().to_json()
    del entry["solution"]
    if description := _description(run):
        entry |= {"problem": description.name, "file": description.path}
    return entry


def run_table(runs: Sequence[tuple[Run, View]]) -> str:
    rows = [_HEADINGS, *(_row(run, view) for run, view in runs)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            cell.rjust(width) if heading in _FIGURES else cell.ljust(width)
            for heading, cell, width in zip(_HEADINGS, row, widths, strict=True)
        ).rstrip()
        for row in rows
    )


def _row(run: Run, view: View) -> tuple[str, ...]:
    result, description = view.result(), _description(run)
    return (
        printable(run.id),
        view.state,
        result.status,
        figure(result.objective),
        gap(result.objective, result.bound),
        clock(result.seconds),
        time.strftime("%b %d %H:%M", time.localtime(description.created)) if description else "-",
        printable(description.name) if description else "-",
    )


def _description(run: Run) -> Description | None:
    try:
        return run.description
    except InputError:
        return None
