"""Change a limit of a live run, or resume a stopped one with a new limit."""

from functools import partial

from core.messages.commands import SetLimit
from core.messages.text import limit_text, limit_words
from lextui.limits import limits_in_force, parse_limit
from lextui.monitor.dialogs.base import Asker
from lextui.monitor.dialogs.choice import Choice, Option, digit
from lextui.monitor.dialogs.prompt import Prompt

# Each limit's meaning, and an example.
LIMITS = {
    "time_limit": ("End after this much search time in all", "90s, 20m, 2h or 1d"),
    "gap": ("End when the gap is this small", "0.1% or 0.001"),
    "target": ("End at a record that is this good", "24000"),
    "step_limit": ("End after this many steps in all", "5000 or 2M"),
}


async def ask_limit(app: Asker) -> None:
    view, in_force = app.view, limits_in_force(app.view.snapshot)

    def apply(limit: SetLimit) -> None:
        if view.resumable:
            view.resume(**{limit.name: limit.value})
        else:
            view.send(limit, f"{limit_words(limit.name, limit.value).capitalize()}.")

    def accept(name: str, typed: str) -> SetLimit:
        return SetLimit(name, parse_limit(name, typed) if typed else None)

    async def picked(index: int) -> None:
        name, (meaning, example) = list(LIMITS.items())[index]
        now = limit_text(name, in_force[name]) if name in in_force else ""
        note = f"Like {example}. Leave it empty for no limit."
        heading = options[index].name.capitalize()
        await app.ask(Prompt(heading, f"{meaning}:", now, partial(accept, name), note), apply)

    options = [
        Option(
            name.replace("_", " "),
            f"{meaning} (now {limit_text(name, in_force.get(name))}).",
            digit(index),
        )
        for index, (name, (meaning, _)) in enumerate(LIMITS.items())
    ]
    title = "Resume with a new limit" if view.resumable else "Limits"
    await app.ask(Choice(title, options), picked)
