"""Write the record to a file, never over another without asking."""

import os
import re
from itertools import count
from pathlib import Path

import core
from core.base.errors import InputError
from lextui.monitor.dialogs.base import Questions
from lextui.monitor.dialogs.choice import Choice, Option
from lextui.monitor.dialogs.prompt import Prompt
from lextui.monitor.run_view import RunView

NOTE = "A name that ends in .csv or .xlsx lists the chosen items. Any other gives a .sol file."


def free_name(title: str) -> str:
    """A file name made from the title that nothing in the current folder has."""
    stem = re.match(r"[\w-]*", os.path.basename(title.split(" ")[0]))
    base = (stem and stem[0][:60].lstrip("-")) or "solution"
    names = (f"{base}.sol" if copy == 1 else f"{base}-{copy}.sol" for copy in count(1))
    return next(name for name in names if not os.path.lexists(name))


def ask_path(view: RunView) -> Questions:
    if view.timeline.record is None:
        view.say("There is no record to write.", "warning")
        return

    def accept(typed: str) -> Path | None:
        """Writes a new file. Answers the path if it is taken."""
        if not typed:
            raise InputError("Type the name of a file.")
        path = Path(os.path.expanduser(typed))
        if os.path.isdir(path):
            raise InputError(f"{path} is a folder.")
        if os.path.lexists(path):
            return path
        _write(view, path)
        return None

    path: Path | str = free_name(view.title)
    options = [Option("No", "Choose another name", "n"), Option("Yes", "Overwrite it", "y")]
    while True:
        path = yield Prompt("Write the solution", "Write the record to:", str(path), accept, NOTE)
        if (yield Choice("Overwrite?", options, f"{path} exists already.")).name == "Yes":
            break
    try:
        _write(view, Path(path))
    except InputError as error:
        view.say(str(error), "error")


def _write(view: RunView, path: Path) -> None:
    record = view.timeline.record
    if record is None:
        raise InputError("There is no record yet.")
    proof = view.snapshot.proof if view.snapshot.state == "optimal" else None
    try:
        core.formats.write_solution(path, view.problem, record.solution, proof=proof)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from error
    view.written = path
    view.say(f"Wrote the record {view.number(record.objective)} to {path}", "record")
