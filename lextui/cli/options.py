"""The options that several commands share.

An option that was not given is None, so that the defaults stay in `Settings`. Names are checked
by whatever owns the registry.
"""

from collections.abc import Callable
from dataclasses import fields
from typing import Any, TypeVar

import click
from click import option
from click.shell_completion import CompletionItem

import core
from core.engine.rules import CHANGE_RULES, DEFAULT_STEPS, NEXT_RULES
from core.messages.settings import MOST_SOLUTIONS, Settings
from core.ordering.orders import ORDERS
from core.strategies import STRATEGIES
from lextui.cli.completion import files, matching, with_files
from lextui.limits import LIMIT_NAMES, NO_LIMIT, parse_limit

Callback = TypeVar("Callback", bound=Callable[..., Any])

# The options that are keywords of `core.formats.read`.
READING_NAMES = ("format", "value", "minimise", "then", "limits", "require", "copies", "sheet")
_CHOICE_TITLES = {
    "strategy": "Strategies",
    "order": "Orders",
    "change_order": f"Rules for --change-order (N is {DEFAULT_STEPS} if left out)",
    "next_order": "Rules for --next-order",
    "format": "Formats",
}


def given_settings(options: dict[str, Any]) -> dict[str, Any]:
    """The fields of `Settings` that `options` give, parsed. None turns a limit or a rule off."""
    names = [field.name for field in fields(Settings)]
    given = {name: options[name] for name in names if options.get(name) is not None}
    given |= {name: parse_limit(name, given[name]) for name in LIMIT_NAMES if name in given}
    if (rule := given.get("change_order")) in NO_LIMIT:
        given["change_order"] = None
    elif f"{rule}:N" in CHANGE_RULES:  # so that the N in force is shown wherever the rule is
        given["change_order"] = f"{rule}:{DEFAULT_STEPS}"
    return given


def given_reading(options: dict[str, Any]) -> dict[str, Any]:
    return {name: options[name] for name in READING_NAMES if options.get(name) is not None}


def _choices(name: str | None) -> dict[str, str]:
    """The registered words for an option, each with its summary."""
    if name == "change_order":
        return {"never": "stay in the order"} | CHANGE_RULES
    if name == "next_order":
        return NEXT_RULES
    registry: dict[str, Any] = STRATEGIES if name == "strategy" else ORDERS
    if name == "format":
        registry = core.formats.FORMATS
    return {word: entry.summary for word, entry in registry.items()}


def _complete_choice(
    _: click.Context, parameter: click.Parameter, typed: str
) -> list[CompletionItem]:
    choices = {word.removesuffix(":N"): text for word, text in _choices(parameter.name).items()}
    words = matching(choices, typed)
    return with_files(words, typed) if parameter.name == "order" else words


def _together(*options: Callable[[Any], Any]) -> Callable[[Callback], Callback]:
    def decorate(callback: Callback) -> Callback:
        for add_option in reversed(options):
            callback = add_option(callback)
        return callback

    return decorate


def _choice(name: str, metavar: str, help: str, default: str | None) -> Callable[[Any], Any]:
    help += f"  [default: {default}]" if default else ""
    return option(name, metavar=metavar, help=help, shell_complete=_complete_choice)


def steering_options(*, defaults: bool) -> Callable[[Callback], Callback]:
    def choice(name: str, kind: str, text: str, usual: object) -> Callable[[Any], Any]:
        return _choice(name, kind, text, str(usual) if defaults else None)

    return _together(
        choice("--strategy", "NAME", "How to search.", Settings.strategy),
        choice("--order", "NAME|FILE", "An order, or a file of variables.", Settings.order),
        choice("--change-order", "RULE", "When to change order.", "never"),
        choice("--next-order", "RULE", "Which order comes next.", Settings.next_order),
    )


file_argument = click.argument("file", shell_complete=files)
json_option = option("--json", "as_json", is_flag=True, help="Print one JSON object.")
output_option = option(
    "--output",
    metavar="SOLUTION",
    help="Write the solution, or the list: MIPLIB .sol, .csv or .xlsx.",
    shell_complete=files,
)
threads_option = option(
    "--threads", metavar="N", type=int, help="Worker threads.  [default: every core]"
)
proof_option = option(
    "--proof",
    type=click.Choice(["any", "exact"]),
    help="With exact, never take HiGHS's word, and refuse a model that needs it.  [default: any]",
)
cluster_option = option(
    "--cluster", metavar="ADDRESS", help="A Dask scheduler's address, or 'local'."
)

limit_options = _together(
    option("--time-limit", metavar="TIME", help="End after this search time: 90, 20m, 2h, 1d."),
    option("--gap", metavar="SHARE", help="End when the gap is this small: 0.1% or 0.001."),
    option(
        "--confidence",
        metavar="SHARE",
        help="End when the record is estimated to be optimal with this chance: 90% or 0.9.",
    ),
    option("--target", metavar="VALUE", help="End on a record at least this good."),
    option("--step-limit", metavar="N", help="End after this many steps."),
)

list_options = _together(
    option(
        "--best",
        metavar="K",
        type=int,
        help=f"List the K best different solutions, {MOST_SOLUTIONS:,} at most.",
    ),
    option(
        "--differ",
        metavar="D",
        type=int,
        help="With --best: each leaves out D or more items of each earlier one.",
    ),
)

reading_options = _together(
    option("--problem", metavar="K", type=int, help="Which problem of the file, from 1."),
    _choice("--format", "NAME", "The file's format.", "detected"),
    option(
        "--value",
        metavar="COLUMN",
        help="Tables: the column to maximise, or a formula such as 'Price * Profit / 100'.",
    ),
    option("--minimise", "--minimize", metavar="COLUMN", help="Tables: in place of --value."),
    option(
        "--then",
        metavar="TEXT",
        multiple=True,
        help="Tables: among the optima, take the best by 'minimise COLUMN' or 'maximise COLUMN'. "
        "Can be repeated.",
    ),
    option(
        "--limit",
        "limits",
        metavar="COLUMN=AMOUNT",
        multiple=True,
        help="Tables: the most that a column may add up to. Repeat it for more columns.",
    ),
    option(
        "--require",
        metavar="TEXT",
        multiple=True,
        help="Tables: 'Protein >= 8', 'count = 6', 'count per Team <= 3', "
        "'count where Position is G = 2', 'count where Share < 5 >= 2', 'take A', 'skip A', "
        "'A needs B', 'A needs B or C' or 'A excludes B'. Can be repeated.",
    ),
    option("--copies", metavar="COLUMN|N", help="Tables: how many of each item may be taken."),
    option("--sheet", metavar="NAME|NUMBER", help="Workbooks: the sheet to read."),
)

search_options = _together(
    steering_options(defaults=True),
    threads_option,
    option("--seed", metavar="N", type=int, help="Seed of the random choices.  [default: 0]"),
    proof_option,
    list_options,
    limit_options,
    reading_options,
    option(
        "--start",
        metavar="SOLUTION",
        help="Begin with this solution as the record.",
        shell_complete=files,
    ),
    output_option,
    json_option,
    cluster_option,
)


class CommandWithChoices(click.Command):
    """A command whose help ends with the registered choices for each option that it has."""

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for parameter in self.params:
            if title := _CHOICE_TITLES.get(str(parameter.name)):
                with formatter.section(title):
                    formatter.write_dl(list(_choices(parameter.name).items()))
        super().format_epilog(ctx, formatter)
