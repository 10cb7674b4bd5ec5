"""Loading a job on a terminal, where a person can be asked what the file leaves open."""

import os
import shlex
from dataclasses import replace
from typing import Any

import click

import core
from lextui import monitor
from lextui.cli.job import Job, load_job
from lextui.cli.keyboard import STANDARD_INPUT, take_keyboard
from lextui.cli.options import READING_NAMES, given_reading
from lextui.cli.streams import note

_LISTING_NAMES = ("best", "differ")


def load_job_asking(file: str, options: dict[str, Any]) -> Job:
    try:
        return load_job(file, options, _pick_problem)
    except core.formats.UnclearTable as unclear:
        if file in STANDARD_INPUT or not os.path.isfile(file):  # a pipe cannot be read again
            raise
        listing = {name: options[name] for name in _LISTING_NAMES if options.get(name)}
        chosen = monitor.ask_table(file, unclear, bool(options["limits"]), listing)
    if chosen is None:
        raise click.Abort
    reading = given_reading({"format": options["format"]} | chosen)
    others = {name: value for name, value in options.items() if name not in READING_NAMES}
    others |= {name: chosen.get(name) for name in _LISTING_NAMES}
    command = " ".join([core.formats.command_line(file, **reading), *_words(others)])
    # The monitor covers the terminal at once, so it shows the command too.
    note(same := f"the same without the dialog: {command}")
    job = load_job(file, others | reading)
    return replace(job, notes=(job.notes[0], same, *job.notes[1:]))


def _words(options: dict[str, Any]) -> list[str]:
    words = []
    for parameter in click.get_current_context().command.params:
        value = options.get(str(parameter.name))
        if value is not None and value is not False:
            words += [parameter.opts[0]] + [shlex.quote(str(value))] * (value is not True)
    return words


def _pick_problem(names_and_sizes: list[str]) -> int | None:
    take_keyboard()
    return monitor.pick_problem(names_and_sizes)
