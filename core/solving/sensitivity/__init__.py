"""`what_if`: what another value of each item would cost, and what each limit is worth."""

from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from core.base.errors import InputError
from core.messages.settings import Settings
from core.messages.what_if import WhatIf
from core.solving.inputs import READING_OPTIONS, problem_and_notes
from core.solving.sensitivity.inquiry import Inquiry

_OPTIONS = {"time_limit", "threads", "seed", "proof"}


def what_if(
    problem: Any,
    weights: ArrayLike | None = None,
    capacities: ArrayLike | None = None,
    *,
    start: ArrayLike | None = None,
    **options: Any,
) -> WhatIf:
    """Takes a problem as `solve` does, with `time_limit`, `threads`, `seed` and `proof`.

    The time limit is for all figures together. A KeyboardInterrupt carries the answers so far as
    `.result`, and a RuntimeError, if the engine fails, as its second argument.
    """
    reading = {name: options.pop(name) for name in READING_OPTIONS if name in options}
    if unknown := options.keys() - _OPTIONS:
        raise InputError(f"what_if has no option {min(unknown)!r}")
    problem, notes = problem_and_notes(problem, weights, capacities, reading)
    inquiry = Inquiry(problem, Settings(**options), lambda: False, start=start)

    def answers_so_far() -> WhatIf:
        answers = inquiry.answers()
        result = replace(answers.result, notes=(*notes, *answers.result.notes))
        return replace(answers, result=result)

    try:
        inquiry.run()
    except KeyboardInterrupt as interrupt:
        vars(interrupt)["result"] = answers_so_far()
        interrupt.args = ("the answers so far are this exception's `.result`",)
        raise
    answers = answers_so_far()
    if answers.result.error:
        raise RuntimeError(answers.result.error, answers)
    return answers
