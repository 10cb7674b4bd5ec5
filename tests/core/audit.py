"""The audit: the search is handed an optimal point, and fails at the very step that loses it.

After CP-SAT's debug solution. `python -m tests.core.audit FIRST COUNT` audits that many seeds.
"""

import sys
from unittest.mock import patch

import numpy as np

import core
from core.encoding import encode
from core.kernels.data import pack_constraints
from core.kernels.exact.driver import LpReviewer
from core.ordering.intervals import Interval
from core.ordering.orders import ORDERS
from core.search.state import Search
from core.strategies.exact import new_reviewer
from tests.core.audit_problems import badly_scaled

STRAY_STEPS = 8  # in boxes without the point, before the audit jumps to the one that has it
ENDLESS = 10**15


class Lost(AssertionError):
    pass


def run(slices):
    try:
        while True:
            next(slices)
    except StopIteration as end:
        return end.value


def level_of(interval, bits):
    """Of the interval's box that holds the point: its depth for the box at the cursor."""
    return int(np.append(bits[interval.items] != interval.values, True).argmax())


def holder(intervals, bits, score, when):
    for interval in intervals:
        if bits in interval:
            if (bound := interval.bounds[level_of(interval, bits)]) < score:
                raise Lost(f"{when}: the bound {bound} is below the optimum {score}")
            return interval
    raise Lost(f"{when}: the optimum was cut off")


def fixed_against(reviewer, bits):
    """The items that the frame at the cursor holds at another value than the point's."""
    tableau, top = reviewer._tableau, int(reviewer._cursor["top"])
    if top < 0:
        return set()
    start, columns = (tableau.frames[top][field] for field in ("start", "columns"))
    basic = tableau.basic[top][tableau.basic_widths[top] > 0]
    free = np.append(tableau.labels[start : start + columns], basic) >> 1
    return set(np.flatnonzero(tableau.assignment != bits).tolist()) - set(free.tolist())


def audit_steps(problem, best, order, shortfall=0):
    """Follows `exact` a step at a time, from a record that is `shortfall` + 1 below the optimum."""
    form = encode(problem)
    bits = form.encode(best)
    if not form.fits(bits):
        raise Lost("the encoding cut off the optimum")
    search, score = Search(form, seed=0), int(form.profits @ bits)
    search.scoring.cutoff = search.shared_cutoff[0] = score - shortfall
    sweep, counts = (
        run(search.sweeps.begin(search.names.register(order))),
        run(search.sweeps.useful_counts()),
    )
    if search.open_bound() < score or not counts[0] <= bits.sum() <= counts[1]:
        raise Lost("the first LPs cut off the optimum")
    interval, reviewer = holder(sweep.intervals(), bits, score, "at first"), new_reviewer(search)
    reviewer.follow(sweep.order, pack_constraints(), counts)
    cutoff, strayed = search.shared_cutoff, 0
    for step in range(1, 100_000):
        depth, was_inside = interval.depth, level_of(interval, bits) == interval.depth
        reviewer.load(interval)
        if (point := reviewer.advance(cutoff, ENDLESS, 1)) is not None:
            assert form.fits(point)
            assert cutoff[0] <= form.profits @ point <= score
            if form.profits @ point == score:
                return
            cutoff[0] = form.profits @ point + 1
        interval = holder(filter(None, [reviewer.remainder()]), bits, score, f"step {step}")
        level = level_of(interval, bits)
        branched = interval.items[-1:].tolist() if was_inside and interval.depth > depth else []
        is_watched = isinstance(reviewer, LpReviewer) and (branched or level == interval.depth)
        if is_watched and (items := fixed_against(reviewer, bits) - set(branched)):
            raise Lost(f"step {step}: items {sorted(items)} were fixed against the optimum")
        strayed = 0 if level == interval.depth else strayed + 1
        if strayed > STRAY_STEPS:
            items, bound = interval.items[: level + 1], interval.bounds[level]
            figures = np.full(level + 2, bound), np.ones(level + 2)
            closed = np.zeros(level + 1, bool)
            interval = Interval(items.copy(), bits[items], closed, *figures, interval.counts)
    raise Lost("the optimum was never reached")


def audit_run(problem, best, **options):
    """A whole run, whose hunts may not keep an optimum: the proof has to meet one by itself."""
    optimum, offer, losses = problem.check(best).objective, Search.offer, []
    bits = encode(problem).encode(best)

    def offer_unless_hunted(search, point, strategy, order):
        score = search.form.profits @ point
        is_hunted = strategy not in ("exact", "deterministic", "dynamic")
        is_withheld = is_hunted and score >= search.form.profits @ bits
        return not is_withheld and offer(search, point, strategy, order)

    def is_lost(progress):
        search = solver._search
        with search.lock:
            score = int(search.form.profits @ bits)
            try:
                for name, sweep in search.sweeps.items() if search.cutoff <= score else ():
                    if len(search.sweeps) == 1:  # Else another order may have it.
                        holder(sweep.intervals(), bits, score, f"{name}, step {progress.steps}")
                    if search.open_bound() < score:
                        raise Lost(f"step {progress.steps}: the bound is below the optimum")
            except Lost as loss:
                losses.append(loss)
        return bool(losses)

    solver = core.Solver(problem, rules=core.Rules(finished=is_lost, check_every=1), **options)
    with patch.object(Search, "offer", offer_unless_hunted):
        solver.start().wait()
    if losses:
        raise losses[0]
    result = solver.result()
    assert (result.status, result.objective) == ("optimal", optimum)


def audit_seed(seed):
    problem, best = badly_scaled(seed)
    orders = ["adaptive"] * (len(ORDERS) // 2) + list(ORDERS)
    audit_steps(problem, best, orders[seed % len(orders)], (0, 0, 1, 5, 10**6)[seed % 5])


def main(first, count):
    lost = 0
    for seed in range(first, first + count):
        try:
            audit_seed(seed)
        except Lost as loss:
            lost += 1
            print(f"seed {seed}: {loss}", flush=True)
    print(f"{lost} of {count} lost")
    return lost > 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
