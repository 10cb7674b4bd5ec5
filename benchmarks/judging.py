"""Checks a solver's answer, and keeps a solution that beats the published value."""

import math

from benchmarks.instances import Instance
from benchmarks.records import keep_record
from benchmarks.suite import Bench, CaseError, Measurement, value_text


def judged(bench: Bench, instance: Instance, answer: Measurement) -> Measurement:
    """`answer` with the known value and without its solution. A wrong one raises CaseError."""
    problem = instance.reference()
    sense = 1 if problem.maximise else -1
    solution, objective, known = answer["solution"], answer["objective"], instance.known
    if solution is not None and not same(value := problem.value(solution), objective):
        raise CaseError(f"the solution is worth {value_text(value)}, not {value_text(objective)}")

    def beats(one: float | None, other: float | None) -> bool:
        if one is None or other is None:
            return False
        return sense * one > sense * other and not same(one, other)

    bound = objective if answer["status"] == "optimal" else answer["bound"]
    if beats(known, bound) or beats(objective, bound):
        raise CaseError(f"the bound {value_text(bound)} cuts off a feasible point")
    if answer["status"] == "infeasible" and known is not None:
        raise CaseError("a feasible problem was called infeasible")
    if instance.open_as and beats(objective, known):
        keep_record(bench.results, instance.open_as, objective, solution, sense)
    kept = {key: value for key, value in answer.items() if key != "solution"}
    return kept | {"known": known, "sense": sense}


def same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-12, abs_tol=1e-9)


def gap_percent(objective: float | None, known: float) -> float:
    """How far a knapsack's value is below the known one. No value counts as the empty knapsack."""
    return 100 * (known - (objective or 0)) / known
