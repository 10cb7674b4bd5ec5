"""The commands that need no stored run, and the group that holds every command."""

import json
from typing import Any

import click

from core.base.errors import InputError
from lextui.cli.group import FileOrCommand
from lextui.cli.options import CommandWithChoices, json_option, reading_options, search_options
from lextui.cli.report import figure, labelled
from lextui.cli.solving import solve_file
from lextui.cli.streams import emit, note, on_terminal
from lextui.text import printable

_VIOLATIONS_SHOWN = 20


@click.command("", cls=CommandWithChoices)
@click.argument("file")
@search_options
def watch(file: str, **options: Any) -> int:
    """Solve FILE under the monitor, or with the plain log when there is no terminal."""
    if not on_terminal():
        return solve_file(file, options)
    from lextui.cli.hosting import open_monitor

    return open_monitor(file, options)


@click.group(
    cls=FileOrCommand,
    file_command=watch,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="lextui", message="%(prog)s %(version)s")
def lextui() -> None:
    """Solve knapsacks and bounded integer programs by lexicographic search.

    `lextui FILE` opens the monitor, where the search is watched and steered; without a terminal
    it does what `solve` does. FILE may be - for standard input.
    """


@lextui.command(cls=CommandWithChoices)
@click.argument("file")
@search_options
def solve(file: str, **options: Any) -> int:
    """Solve FILE without the monitor.

    The log goes to standard error and the result to standard output. Ctrl+C prints the result so
    far. Exits with 0 if there is a solution, 1 if there is none, and 2 on bad input.
    """
    return solve_file(file, options)


@lextui.command(cls=CommandWithChoices)
@click.argument("file")
@click.argument("solution")
@reading_options
@json_option
def check(file: str, solution: str, as_json: bool, **options: Any) -> int:
    """Check a solution of FILE exactly.

    Exits with 0 if SOLUTION is feasible, 1 if it is not, and 2 on bad input.
    """
    from core.formats import read_solution
    from lextui.cli.job import load_problem

    if file == solution == "-":
        raise InputError("only one of FILE and SOLUTION can be standard input")
    problem, notes = load_problem(file, options)
    note(*notes)
    verdict = problem.check(read_solution(solution, problem))
    if as_json:
        keys = ("feasible", "objective", "violations", "activities")
        emit(json.dumps({key: getattr(verdict, key) for key in keys}))
    else:
        fields = [("Violated", printable(text)) for text in verdict.violations[:_VIOLATIONS_SHOWN]]
        if hidden := len(verdict.violations[_VIOLATIONS_SHOWN:]):
            fields.append(("", f"and {hidden} more (--json lists them all)"))
        status = "feasible" if verdict.feasible else "infeasible"
        emit(labelled([("Solution", status), ("Objective", figure(verdict.objective)), *fields]))
    return 0 if verdict.feasible else 1


class _KindOption(click.Option):
    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        from core.generate import KINDS

        self.help = f"One of {', '.join(KINDS)}."
        return super().get_help_record(ctx)


@lextui.command(context_settings={"show_default": True})
@click.option("--kind", cls=_KindOption, metavar="NAME", default="chu-beasley")
@click.option("-n", "--items", metavar="N", default=100, help="The number of items.")
@click.option("-m", "--rows", metavar="M", default=10, help="The number of rows.")
@click.option("--tightness", metavar="T", default=0.5, help="A capacity over its row's sum.")
@click.option("--seed", metavar="N", default=0, help="The same seed gives the same file.")
@click.option("--output", metavar="FILE", default="-", help="Where to write; - is standard output.")
def generate(kind: str, items: int, rows: int, tightness: float, seed: int, output: str) -> None:
    """Write a random knapsack in the OR-Library layout."""
    from core.generate import generate, orlib_text
    from lextui.cli.job import require_writable

    path = None if output == "-" else require_writable(output)
    text = orlib_text(generate(kind, items, rows, tightness, seed))
    if path is None:
        emit(text.removesuffix("\n"))
    else:
        # A device or a pipe must be written to, not replaced.
        with click.open_file(path, "w", atomic=path.is_file() or not path.exists()) as stream:
            stream.write(text)
