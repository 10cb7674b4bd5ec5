"""How to tell that the solver, which queues commands, has carried one out."""

from collections.abc import Sequence

from core.messages import commands, events
from core.messages.snapshot import Snapshot


def has_taken_effect(
    command: commands.Command, now: Snapshot, since: Sequence[events.Event]
) -> bool:
    """`since` holds the events after the command was sent."""
    if now.ended:
        return True
    match command:
        case commands.Pause():
            return now.state == "paused" or events.Paused in map(type, since)
        case commands.Resume():
            return now.state != "paused" or events.Resumed in map(type, since)
        case commands.SetOrder():
            return any(isinstance(e, events.OrderChanged) and not e.automatic for e in since)
        case commands.SetOrderRules(change_order, next_order):
            return (now.change_order, now.next_order) == (change_order, next_order)
        case commands.SetStrategy(name):
            is_compiling = now.compiling is not None and now.compiling[0] == name
            return is_compiling or events.StrategyChanged in map(type, since)
        case commands.SetLimit():
            return events.LimitChanged in map(type, since)
        case commands.Appraise():  # its answers come in their own time
            return True
        case commands.SetThreads():
            return events.ThreadsChanged in map(type, since)
    return False
