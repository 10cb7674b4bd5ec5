"""The commands that need no stored run, and the group that holds every command."""

from typing import Any

import click

import core
from core.base.atomic import write_atomically
from core.base.errors import InputError
from core.base.version import RELEASE
from core.generate import KINDS, lp_text, problem_text
from core.generate import generate as generate_problem
from lextui.cli.completion import files, matching, runs_and_files
from lextui.cli.group import FileOrCommand
from lextui.cli.job import load_problem, require_writable
from lextui.cli.options import (
    CommandWithChoices,
    file_argument,
    json_option,
    proof_option,
    reading_options,
    search_options,
    threads_option,
)
from lextui.cli.solving import solve_file
from lextui.cli.streams import emit, note, on_terminal


@click.command("", cls=CommandWithChoices)
@file_argument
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
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(RELEASE, message="%(prog)s %(version)s")
@click.pass_context
def lextui(context: click.Context) -> None:
    """Solve knapsacks, integer programs and any other linear model.

    `lextui FILE` opens the monitor, where the search is watched and steered; without a terminal
    it does what `solve` does. FILE may be - for standard input.
    """
    if context.invoked_subcommand is None:
        from lextui.cli.welcome import welcome

        welcome()


@lextui.command(cls=CommandWithChoices)
@file_argument
@search_options
def solve(file: str, **options: Any) -> int:
    """Solve FILE without the monitor.

    The log goes to standard error and the result to standard output. Ctrl+C prints the result so
    far. Exits with 0 if there is a solution, 1 if there is none or the model is unbounded, 2 on
    bad input, and 3 if the engine fails.
    """
    return solve_file(file, options)


@lextui.command(cls=CommandWithChoices)
@file_argument
@click.argument("solution", shell_complete=files)
@reading_options
@json_option
def check(file: str, solution: str, as_json: bool, **options: Any) -> int:
    """Check a solution of FILE: exactly, but for rows with continuous variables.

    Exits with 0 if SOLUTION is feasible, 1 if it is not, and 2 on bad input. Of a list, every
    solution is checked and has to be feasible.
    """
    from lextui.cli.checking import check_points

    if file == solution == "-":
        raise InputError("only one of FILE and SOLUTION can be standard input")
    problem, notes = load_problem(file, options)
    points = list(core.formats.read_solutions(solution, problem))
    note(*notes)
    return check_points(problem, points, as_json=as_json)


@lextui.command("what-if", cls=CommandWithChoices)
@click.argument("file", metavar="FILE|RUN", shell_complete=runs_and_files)
@reading_options
@click.option("--time-limit", metavar="TIME", help="For all figures together: 90, 20m, 2h, 1d.")
@threads_option
@proof_option
@json_option
def what_if(file: str, **options: Any) -> int:
    """Show what each item's other value would cost, and each limit's optimum when it moves.

    A limit moves by 1 % or, if that is more, by the least step of its row. After the time limit
    or Ctrl+C, an unproved figure is shown as a range. The exit status is that of `solve`.
    """
    from lextui.cli.what_if import show_what_if

    return show_what_if(file, options)


@lextui.command(context_settings={"show_default": True})
@click.option(
    "--kind",
    metavar="NAME",
    default="chu-beasley",
    help=f"One of {', '.join(KINDS)}.",
    shell_complete=lambda _context, _option, typed: matching(dict.fromkeys(KINDS, ""), typed),
)
@click.option("-n", "--items", metavar="N", default=100, help="The number of items.")
@click.option("-m", "--rows", metavar="M", default=10, help="The number of rows.")
@click.option("--tightness", metavar="T", default=0.5, help="A capacity over its row's sum.")
@click.option("--seed", metavar="N", default=0, help="The same seed gives the same file.")
@click.option(
    "--output",
    metavar="FILE",
    default="-",
    help="Where to write; - is standard output.",
    shell_complete=files,
)
def generate(kind: str, items: int, rows: int, tightness: float, seed: int, output: str) -> None:
    """Write a random problem.

    A plain knapsack is written in the OR-Library layout, unless the output is named .lp. Any
    other kind is written as an LP file.
    """
    path = None if output == "-" else require_writable(output)
    write = lp_text if output.lower().endswith(".lp") else problem_text
    text = write(generate_problem(kind, items, rows, tightness, seed))
    if path is None:
        emit(text.removesuffix("\n"))
    else:
        write_atomically(path, text.encode())
