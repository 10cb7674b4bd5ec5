"""What `lextui` alone prints: the live runs, and how to begin."""

from core.base.errors import InputError
from lextui.cli.run_report import run_table
from lextui.cli.streams import emit, note
from lextui.runs.choosing import survey

_BEGINNING = """\
Usage: lextui FILE [OPTIONS]       watch and steer a search
       lextui COMMAND [ARGS]...    `lextui --help` lists the commands and options

For example:
  lextui generate -n 100 -m 15 --output problem.txt
  lextui problem.txt --time-limit 10m
"""


def welcome() -> None:
    emit(_BEGINNING)
    try:
        runs = survey()
    except InputError as error:
        note(str(error))
        return
    if live := [(run, view) for run, view in runs if view.live]:
        emit(f"Live runs, which `lextui attach RUN` opens:\n{run_table(live)}")
    else:
        emit("No run is live.")
    if ended := len(runs) - len(live):
        emit(f"`lextui list` also shows the {ended} that {'have' if ended > 1 else 'has'} ended.")
