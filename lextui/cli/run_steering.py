"""The body of `lextui steer`: from its options to commands."""

from core.base.errors import InputError
from core.messages.commands import Command, SetOrder, SetOrderRules, SetStrategy, SetThreads
from core.messages.settings import Settings
from lextui.cli.job import resolve_order
from lextui.cli.streams import note, say
from lextui.runs.client import look, send
from lextui.runs.store import Run
from lextui.text import printable


def steer_run(
    run: Run,
    *,
    strategy: str | None,
    order: str | None,
    change_order: str | None,
    next_order: str | None,
    threads: int | None,
) -> None:
    view = look(run)
    if not view.live:
        raise InputError(f"run {run.id} is {view.state}, so it cannot be steered")
    now = view.snapshot
    # All that can be checked here is, so that a slip in one option changes nothing.
    Settings(threads=threads)
    if strategy is not None:
        _require_strategy(strategy, dict(now.unsuitable))
    commands: list[Command] = []
    if change_order is not None or next_order is not None:
        rule = now.change_order if change_order is None else change_order
        commands.append(
            SetOrderRules(None if rule == "off" else rule, next_order or now.next_order)
        )
    if order is not None:
        known = order in (used.name for used in now.orders)
        commands.append(SetOrder(order if known else resolve_order(order, run.problem())))
    if threads is not None:
        commands.append(SetThreads(threads))
    if strategy is not None:
        commands.append(SetStrategy(strategy))

    warnings: list[str] = []
    for index, command in enumerate(commands):
        try:
            warnings = send(run, command)
        except InputError:
            if index and not look(run).live:  # an earlier change has let it finish
                break
            raise
    note(*warnings)
    view = look(run)
    now = view.snapshot
    settings = f"order {printable(now.order)}, strategy {now.strategy}, threads {now.threads}"
    say(f"Run {run.id} is {view.state}: {settings}.")


def _require_strategy(name: str, unsuitable: dict[str, str]) -> None:
    from core.strategies import STRATEGIES

    if name not in STRATEGIES:
        raise InputError(f"there is no strategy {name!r}; they are {', '.join(STRATEGIES)}")
    if name in unsuitable:
        raise InputError(f"the strategy {name} does not suit this problem: {unsuitable[name]}")
