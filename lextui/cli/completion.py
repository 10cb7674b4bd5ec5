"""What Tab offers in a shell. Click writes the scripts; docs/command-line.md says how."""

import glob
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress

import click
from click.shell_completion import CompletionItem

from core.base.errors import InputError
from core.messages.text import printable


def matching(summaries: Mapping[str, str], typed: str) -> list[CompletionItem]:
    return [
        CompletionItem(word, help=summary)
        for word, summary in summaries.items()
        if word.startswith(typed)
    ]


def with_files(words: Iterable[CompletionItem], typed: str) -> list[CompletionItem]:
    """Bash offers files by itself only when there is nothing else, so beside words we list them."""
    words = list(words)
    paths = sorted(filter(str.isprintable, glob.glob(glob.escape(typed) + "*"))) if words else []
    names = [CompletionItem(path + os.sep * os.path.isdir(path)) for path in paths]
    return [CompletionItem(typed, type="file"), *words, *names]


def files(_context: click.Context, _parameter: click.Parameter, typed: str) -> list[CompletionItem]:
    return with_files([], typed)


def run_ids(
    _context: click.Context, _parameter: click.Parameter, typed: str
) -> list[CompletionItem]:
    """Asks no host, since one that hangs must not hang the shell."""
    from lextui.runs.store import all_runs

    names = {}
    with suppress(InputError):
        for run in all_runs():
            names[run.id] = "damaged"
            with suppress(InputError):
                names[run.id] = printable(run.description.name)
    return matching(dict(sorted(names.items())), typed)


def runs_and_files(
    context: click.Context, parameter: click.Parameter, typed: str
) -> list[CompletionItem]:
    return with_files(run_ids(context, parameter, typed), typed)
