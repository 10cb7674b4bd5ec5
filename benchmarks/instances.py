"""The public problem files, their known values, and the judging of an answer."""

import csv
import math
import shlex
from dataclasses import dataclass
from pathlib import Path

from benchmarks.reference import read_reference
from benchmarks.suite import Bench, CaseError, Measurement, value_text

GLOVER = [f"gk{number:02}" for number in range(1, 12)]
SIZES = [f"{rows}x{items}" for rows in (5, 10, 30) for items in (100, 250, 500)]


def chu_beasley(*sizes: str) -> list[str]:
    """The three files of each size, written rows x items."""
    return [f"OR{size}-{tightness}_1" for size in sizes for tightness in ("0.25", "0.50", "0.75")]


@dataclass(frozen=True)
class Instance:
    """`known` is the value of some feasible point, and `status` says what more is known of it."""

    path: Path
    arguments: tuple[str, ...] = ()
    known: float | None = None
    status: str = "unknown"


def listed(bench: Bench) -> list[Instance]:
    """The rows of values.tsv."""
    with (bench.instances / "values.tsv").open(encoding="utf-8", newline="") as stream:
        return [
            Instance(
                bench.instances / row["file"],
                tuple(shlex.split(row["options"])),
                float(row["value"]) if row["value"] else None,
                row["status"],
            )
            for row in csv.DictReader(stream, delimiter="\t")
        ]


def named(bench: Bench, name: str) -> Instance:
    for instance in listed(bench):
        if instance.path.stem == name:
            return instance
    raise CaseError(f"values.tsv does not list {name}")


def judged(bench: Bench, instance: Instance, answer: Measurement) -> Measurement:
    """`answer` with the known value and without its solution. A wrong one raises CaseError."""
    options = list(zip(instance.arguments[::2], instance.arguments[1::2], strict=True))
    problem = read_reference(instance.path, options)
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
    kept = {key: value for key, value in answer.items() if key != "solution"} | {"known": known}
    if solution is not None and beats(objective, known):
        kept["solution_file"] = _keep_solution(bench, instance, objective, solution)
    return kept


def same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-9)


def gap_percent(objective: float | None, known: float) -> float:
    """How far a knapsack's value is below the known one. No value counts as the empty knapsack."""
    return 100 * (known - (objective or 0)) / known


def _keep_solution(bench: Bench, instance: Instance, objective: float, solution: list) -> str:
    path = bench.results / f"{instance.path.stem}-{value_text(objective)}.sol"
    lines = [f"x{item} {value}\n" for item, value in enumerate(solution, 1) if value]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"=obj= {value_text(objective)}\n" + "".join(lines))
    return path.name
