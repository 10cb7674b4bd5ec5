"""The options that several commands share.

An option that was not given is None, so that the defaults stay in `Settings`. Names are checked
by whatever owns the registry; the registries are imported here only to write the help.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import click

Callback = TypeVar("Callback", bound=Callable[..., Any])


def _together(*options: Callable[[Any], Any]) -> Callable[[Callback], Callback]:
    def decorate(callback: Callback) -> Callback:
        for option in reversed(options):
            callback = option(callback)
        return callback

    return decorate


def _option(*names: str, metavar: str, help: str, **more: Any) -> Callable[[Any], Any]:
    return click.option(*names, metavar=metavar, help=help, **more)


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")

reading_options = _together(
    _option("--problem", metavar="K", type=int, help="Which problem of the file, from 1."),
    _option("--format", metavar="NAME", help="The file's format.  [default: detected]"),
    _option("--value", metavar="COLUMN", help="Tables: the column to maximise."),
    _option(
        "--limit",
        "limits",
        metavar="COLUMN=AMOUNT",
        multiple=True,
        help="Tables: the most that a column may add up to. Repeat it for more columns.",
    ),
)

search_options = _together(
    _option("--strategy", metavar="NAME", help="How to search.  [default: auto]"),
    _option(
        "--order",
        metavar="NAME|FILE",
        help="An order, or a file of variables.  [default: adaptive]",
    ),
    _option("--change-order", metavar="RULE", help="When to change order.  [default: never]"),
    _option("--next-order", metavar="RULE", help="Which order comes next.  [default: turn]"),
    _option("--threads", metavar="N", type=int, help="Worker threads.  [default: every core]"),
    _option("--seed", metavar="N", type=int, help="Seed of the random choices.  [default: 0]"),
    _option("--time-limit", metavar="SECONDS", type=float, help="End after this search time."),
    _option("--step-limit", metavar="N", type=int, help="End after this many steps."),
    _option("--target", metavar="VALUE", type=float, help="End on a record at least this good."),
    reading_options,
    _option("--start", metavar="SOLUTION", help="Begin with this solution as the record."),
    _option("--output", metavar="SOLUTION", help="Write the solution: MIPLIB .sol, or .csv."),
    json_option,
    _option("--cluster", metavar="ADDRESS", help="A Dask scheduler's address, or 'local'."),
)


class CommandWithChoices(click.Command):
    """A command whose help ends with the registered choices for each option that it has."""

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        taken = {parameter.name for parameter in self.params}
        for option, title, summaries in _choices():
            if option in taken:
                with formatter.section(title):
                    formatter.write_dl(list(summaries.items()))
        super().format_epilog(ctx, formatter)


def _choices() -> list[tuple[str, str, dict[str, str]]]:
    from core.engine.rules import CHANGE_RULES, NEXT_RULES
    from core.formats import FORMATS
    from core.ordering.orders import ORDERS
    from core.strategies import STRATEGIES

    def summaries(registry: dict[str, Any]) -> dict[str, str]:
        return {name: entry.summary for name, entry in registry.items()}

    return [
        ("strategy", "Strategies", summaries(STRATEGIES)),
        ("order", "Orders", summaries(ORDERS)),
        ("change_order", "Rules for --change-order", dict(CHANGE_RULES)),
        ("next_order", "Rules for --next-order", dict(NEXT_RULES)),
        ("format", "Formats", summaries(FORMATS)),
    ]
