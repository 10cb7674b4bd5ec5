"""Write the record to a file, never over another without asking."""

import os
import re
from itertools import count
from pathlib import Path

from core.base.errors import InputError
from lextui.monitor.dialogs.base import Questions
from lextui.monitor.dialogs.choice import Choice, Option
from lextui.monitor.dialogs.prompt import Prompt
from lextui.monitor.run_view import RunView

NOTE = "A name that ends in .csv or .xlsx lists the chosen items. Any other gives a .sol file."
LIST_NOTE = "A name that ends in .csv or .xlsx has them side by side. Any other gives a .sol file."


def free_name(title: str, suffix: str = "sol") -> str:
    """A file name made from the title that nothing in the current folder has."""
    stem = re.match(r"[\w-]*", os.path.basename(title.split(" ")[0]))
    base = (stem and stem[0][:60].lstrip("-")) or "solution"
    names = (f"{base}{f'-{copy}' * (copy > 1)}.{suffix}" for copy in count(1))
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

    path: Path | str = free_name(view.title, "csv" if view.has_list else "sol")
    heading, question, note = "Write the solution", "Write the record to:", NOTE
    if view.has_list:
        heading, question, note = "Write the list", "Write all the solutions to:", LIST_NOTE
    options = [Option("No", "Choose another name", "n"), Option("Yes", "Overwrite it", "y")]
    while True:
        path = yield Prompt(heading, question, str(path), accept, note)
        if (yield Choice("Overwrite?", options, f"{path} exists already.")).name == "Yes":
            break
    try:
        _write(view, Path(path))
    except InputError as error:
        view.say(str(error), "error")


def _write(view: RunView, path: Path) -> None:
    result = view.result()
    count = len(result.solutions)
    what = f"{count:,} solutions" if count > 1 else f"the record {view.number(result.objective)}"
    view.writer.begin(path, result, what)
