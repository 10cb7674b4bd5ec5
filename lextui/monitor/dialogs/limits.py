"""Change a limit of a live run, or resume a stopped one with a new limit."""

from core.messages.commands import SetLimit
from core.messages.text import limit_text, limit_words
from lextui.limits import limits_in_force, parse_limit
from lextui.monitor.dialogs.base import Questions
from lextui.monitor.dialogs.choice import Choice, Option, digit
from lextui.monitor.dialogs.prompt import Prompt
from lextui.monitor.run_view import RunView

# Each limit's meaning, and an example.
LIMITS = {
    "time_limit": ("End after this much search time in all", "90s, 20m, 2h or 1d"),
    "gap": ("End when the gap is this small", "0.1% or 0.001"),
    "target": ("End at a record that is this good", "24000"),
    "step_limit": ("End after this many steps in all", "5000 or 2M"),
    "confidence": ("End at a record this likely to be optimal", "90% or 0.9"),
}


def ask_limit(view: RunView) -> Questions:
    in_force = limits_in_force(view.snapshot)
    options = [
        Option(
            name.replace("_", " "),
            f"{meaning} (now {limit_text(name, in_force.get(name))}).",
            digit(index),
        )
        for index, (name, (meaning, _)) in enumerate(LIMITS.items())
    ]
    picked = yield Choice("Resume with a new limit" if view.resumable else "Limits", options)
    name, (meaning, example) = list(LIMITS.items())[options.index(picked)]

    def accept(typed: str) -> SetLimit:
        return SetLimit(name, parse_limit(name, typed) if typed else None)

    now = limit_text(name, in_force[name]) if name in in_force else ""
    note = f"Like {example}. Leave it empty for no limit."
    limit = yield Prompt(picked.name.capitalize(), f"{meaning}:", now, accept, note)
    if view.resumable:
        view.resume(**{name: limit.value})
    else:
        view.send(limit, f"{limit_words(name, limit.value).capitalize()}.")
