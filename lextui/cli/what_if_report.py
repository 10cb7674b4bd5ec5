"""The answers of a what-if as two tables."""

import math
from collections.abc import Iterator

from core import Problem, WhatIf
from core.base.decimals import exact, plain
from core.messages.events import Number
from core.messages.result import figure_fields
from core.messages.text import Field, duration, figure, rounded
from core.messages.what_if import ItemCost, LimitEffect, MovedLimit
from lextui.cli.answers import list_fields
from lextui.cli.layout import columns, under

_SIGNS = {"upper": "<=", "lower": ">=", "equal": "="}
_CHANGES_WIDTH = 36


def what_if_fields(problem: Problem, answers: WhatIf) -> Iterator[Field]:
    if answers.items:
        rows = [_item_row(problem, item) for item in answers.items]
        header = "name", "value", "cost", "best with another value"
        yield from under("Items", columns([header, *rows], right=(1, 2)))
    if answers.limits:
        rows = [_limit_row(answers, limit) for limit in answers.limits]
        headings = "name", "total", "limit", "less", "optimum", "more", "optimum"
        yield from under("Limits", columns([headings, *rows], right=range(1, 7)))
    shown = "FAILED", "Status", "Record", "Bound", "Gap"
    yield from (each for each in figure_fields(answers.result, ended=True) if each[0] in shown)
    yield from list_fields(problem, answers.result)
    proved = [item.proved for item in answers.items]
    proved += [moved.proved for limit in answers.limits for moved in (limit.less, limit.more)]
    whose = {"exact": ", exactly", "highs": ", some or all by HiGHS"}.get(answers.proof or "", "")
    summary = f"{sum(proved):,} of {len(proved):,} proved in {duration(answers.seconds)}{whose}"
    yield "Figures", summary + "; ? marks the range of an unproved one" * (not all(proved))


def _item_row(problem: Problem, item: ItemCost) -> tuple[str, ...]:
    if item.range is None:
        return item.name, figure(item.value), "-", "there is none"
    cost = figure(item.cost) if item.proved else _range_words(*item.range)
    words = [
        f"{'+' if value else '-'}{name}" if problem.is_binary else f"{name}={figure(value)}"
        for name, value in item.changes
    ]
    count = len(words)
    while count > 1 and len(", ".join(words[:count])) > _CHANGES_WIDTH:
        count -= 1
    changes = ", ".join(words[:count]) + f" and {len(words) - count} more" * (count < len(words))
    return item.name, figure(item.value), cost, changes or "none was found"


def _limit_row(answers: WhatIf, limit: LimitEffect) -> tuple[str, ...]:
    total = figure(rounded(limit.total, answers.result.mixed))
    cells = [limit.name, total, f"{_SIGNS[limit.side]} {figure(limit.limit)}"]
    for moved in (limit.less, limit.more):
        cells += figure(moved.limit), _optimum_words(answers, moved)
    return tuple(cells)


def _optimum_words(answers: WhatIf, moved: MovedLimit) -> str:
    result = answers.result
    if moved.range is None:
        return "infeasible"
    if not moved.proved:
        return _range_words(*(rounded(end, result.mixed) or 0 for end in moved.range))
    assert moved.objective is not None
    assert result.objective is not None
    change = plain(exact(moved.objective) - exact(result.objective))
    change = rounded(change, result.mixed, abs(result.objective)) or 0
    sign = "+" if change > 0 else ""
    return f"{figure(rounded(moved.objective, result.mixed))} ({sign}{figure(change)})"


def _range_words(least: Number, most: Number) -> str:
    if most == math.inf:
        return "?" if least == -math.inf else f"{figure(least)} or more?"
    return (
        f"{figure(most)} or less?" if least == -math.inf else f"{figure(least)} to {figure(most)}?"
    )
