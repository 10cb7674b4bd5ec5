"""What is known of the questions, in the user's units and sense."""

from core.base.decimals import plain
from core.messages.events import Number
from core.messages.text import rounded
from core.messages.what_if import ItemCost, LimitEffect, MovedLimit
from core.solving.sensitivity.questions import OtherLimit, OtherValue, Questions, Worth


def item_costs(questions: Questions) -> tuple[ItemCost, ...]:
    return tuple(_item_cost(questions, item) for item in questions.items.values())


def limit_effects(questions: Questions) -> tuple[LimitEffect, ...]:
    problem, moved = questions.problem, questions.limits
    assert questions.best.point is not None
    totals = problem.check(questions.best.point).activities
    return tuple(
        LimitEffect(
            problem.row_names[less.limit.row],
            less.limit.side,
            plain(less.limit.amount),
            totals[less.limit.row],
            _moved_limit(questions, less),
            _moved_limit(questions, more),
        )
        for less, more in zip(moved[::2], moved[1::2], strict=True)
    )


def _item_cost(questions: Questions, item: OtherValue) -> ItemCost:
    """A cost is against the optimum, so it is a range for as long as that is one."""
    best, names, point = questions.best, questions.problem.names, item.point
    assert best.point is not None
    name, value = names[item.variable], plain(best.point[item.variable].item())
    if point is None and not item.is_open:
        return ItemCost(name, value, None, True, None, ())

    def loss(optimum: Worth, worth: Worth) -> Number:
        # A difference of two of HiGHS's figures has the noise of both.
        is_mixed, scale = bool(questions.problem.continuous.any()), abs(float(best.floor))
        return plain(rounded(plain(max(optimum - worth, 0)), is_mixed, scale) or 0)

    least = loss(best.floor, max(item.ceiling, item.floor))
    most = loss(max(best.ceiling, best.floor), item.floor)
    proved = not (item.is_open or best.is_open)
    if point is None:
        return ItemCost(name, value, None, proved, (least, most), ())
    changed = sorted(questions.changed(point), key=lambda k: k != item.variable)
    changes = tuple((names[k], plain(point[k].item())) for k in changed)
    return ItemCost(name, value, loss(best.floor, item.floor), proved, (least, most), changes)


def _moved_limit(questions: Questions, moved: OtherLimit) -> MovedLimit:
    if moved.point is None and not moved.is_open:
        return MovedLimit(moved.amount, None, True, None)
    sense = 1 if questions.problem.maximise else -1
    found, bound = plain(sense * moved.floor), plain(sense * max(moved.ceiling, moved.floor))
    objective, ends = None if moved.point is None else found, (min(found, bound), max(found, bound))
    return MovedLimit(moved.amount, objective, not moved.is_open, ends)
