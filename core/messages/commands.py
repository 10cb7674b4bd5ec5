"""What a viewer can ask of a running search: the only thing that flows back to the engine."""

from dataclasses import dataclass

from core.messages.settings import OrderSpec


@dataclass(frozen=True)
class Command:
    pass


@dataclass(frozen=True)
class Pause(Command):
    pass


@dataclass(frozen=True)
class Resume(Command):
    pass


@dataclass(frozen=True)
class Stop(Command):
    pass


@dataclass(frozen=True)
class SetOrder(Command):
    """Go on in this order. Automatic changes of order stay as they are."""

    order: str | OrderSpec


@dataclass(frozen=True)
class SetOrderRules(Command):
    """Change order automatically; the words are those of `Settings`. None turns it off."""

    change_order: str | None
    next_order: str = "turn"


@dataclass(frozen=True)
class SetStrategy(Command):
    strategy: str


@dataclass(frozen=True)
class SetThreads(Command):
    threads: int


@dataclass(frozen=True)
class SetLimit(Command):
    """`name` is "time_limit", "step_limit", "target", "gap" or "confidence". None lifts it."""

    name: str
    value: int | float | None


@dataclass(frozen=True)
class Appraise(Command):
    """Ask what steering would do: `Snapshot.prices` fills up, and `Appraised` follows once."""
