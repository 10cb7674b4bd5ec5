"""Checks a solver's answer, and keeps the solutions that are worth publishing."""

import math
from pathlib import Path

from benchmarks.instances import Instance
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
    if instance.status == "best known" and beats(objective, known):
        keep_solution(bench.results, instance.path.stem, objective, solution)
    kept = {key: value for key, value in answer.items() if key != "solution"}
    return kept | {"known": known, "sense": sense}


def same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-12, abs_tol=1e-9)


def gap_percent(objective: float | None, known: float) -> float:
    """How far a knapsack's value is below the known one. No value counts as the empty knapsack."""
    return 100 * (known - (objective or 0)) / known


def kept_solutions(folder: Path) -> dict[str, tuple[int, Path]]:
    """The value and the file, by problem."""
    named = {path: path.stem.rpartition("-") for path in sorted(folder.glob("*.sol"))}
    return {problem: (int(value), path) for path, (problem, _, value) in named.items()}


def keep_solution(folder: Path, problem: str, objective: float, solution: list) -> None:
    """Only the best of each knapsack is kept."""
    value, earlier = kept_solutions(folder).get(problem, (-math.inf, None))
    if objective > value:
        lines = [f"x{item} {taken}\n" for item, taken in enumerate(solution, 1) if taken]
        folder.mkdir(parents=True, exist_ok=True)
        path = folder / f"{problem}-{value_text(objective)}.sol"
        path.write_text(f"=obj= {value_text(objective)}\n" + "".join(lines))
        if earlier:
            earlier.unlink()
