"""The outcome of a search."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

import numpy as np

from core.messages.events import (
    Event,
    Failed,
    Finished,
    Listed,
    Notice,
    Number,
    RecordFound,
    last_of,
    listed_in,
)
from core.messages.lists import list_words, record_alone
from core.messages.parts import Part, parts_of
from core.messages.snapshot import Expected, Forecast, Snapshot, gap_between
from core.messages.text import (
    NUMERICS,
    Field,
    duration,
    expected_words,
    figure,
    labelled,
    proof_words,
    rounded,
    share,
    whose,
)

_NAMES_SHOWN = 12
_OPEN = {"feasible": "feasible (not proved)", "unknown": "unknown (no solution found yet)"}
_PROVERS = {"exact": "exact", "highs": "by HiGHS, in floating point"}


@dataclass(frozen=True)
class Result:
    """`status` is "optimal", "infeasible" or "unbounded" when proved, else "feasible" or "unknown".

    `proof` says whose proof it is: "exact" for our own, or "highs". `bound_by` says the
    same of the bound. `mixed`, `is_left_to_highs` and `own_variables` are as in `Snapshot`.

    `objective` and `bound` are in the problem's own units and sense. `error` is set when the
    engine failed; the record found until then is kept. `reason` is that of `Finished`, once the
    search has ended. `names` are the variables', and `notes` what the user should be told.
    `proof_range` is the likely range of `proof_seconds`; a mere lower limit has no finite end.
    `expected` says where the optimum probably lies, while that is open and can be estimated.
    `strategies` has the time and the records of each part of the search.
    """

    status: str
    objective: Number | None
    bound: Number | None
    solution: np.ndarray | None = field(compare=False, repr=False)
    seconds: float
    steps: int
    records: tuple[RecordFound, ...] = field(repr=False)
    error: str | None = None
    reviewed: float = 0.0
    proof_seconds: float | None = None
    reason: str | None = None
    names: tuple[str, ...] = field(default=(), compare=False, repr=False)
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False)
    proof_range: tuple[float, float] | None = None
    proof: str | None = None
    # With `best` or further objectives: the list, best first.
    solutions: tuple[Listed, ...] = field(default=(), repr=False)
    bound_by: str = "exact"
    mixed: bool = field(default=False, repr=False)
    is_left_to_highs: bool = field(default=False, repr=False)
    best: int | None = field(default=None, repr=False)  # the solutions that were asked for
    seeking: str = field(default="", repr=False)
    expected: Expected | None = None
    strategies: tuple[Part, ...] = field(default=(), compare=False, repr=False)
    own_variables: int | None = field(default=None, repr=False)

    @property
    def gap(self) -> float | None:
        return gap_between(self.objective, self.bound)

    @property
    def objectives(self) -> tuple[Number, ...]:
        """Each objective's value at the solution, in turn."""
        if self.solutions:
            return self.solutions[0].objectives
        return () if self.objective is None else (self.objective,)

    @property
    def by_name(self) -> dict[str, Number] | None:
        """Each variable's value. A repeated name gets a number: tent, tent#2."""
        if self.solution is None:
            return None
        names = self.names or [f"x{k + 1}" for k in range(len(self.solution))]
        values, repeats, taken = dict[str, Number](), Counter[str](), set(names)
        for name, value in zip(names, self._own(self.solution), strict=False):
            key = name
            while key in values or (key != name and key in taken):
                repeats[name] += 1
                key = f"{name}#{repeats[name] + 1}"
            values[key] = value
        return values

    def __str__(self) -> str:
        fields = list(figure_fields(self, ended=bool(self.reason or self.error)))
        if self.reason and self.status in _OPEN:
            fields.append(("Reason", self.reason))
        if (values := self.by_name) is not None:
            fields.append(("Solution", _chosen(values, self.mixed)))
        return labelled([*fields, *(("Note", note) for note in self.notes)])

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        """What a notebook shows."""
        printer.text(str(self))

    @classmethod
    def of(cls, snapshot: Snapshot, events: Iterable[Event], names: tuple[str, ...] = ()) -> Self:
        """The result as of `snapshot`, given every event up to it."""
        history = list(events)
        records = tuple(event for event in history if isinstance(event, RecordFound))
        failure, ending = last_of(Failed, history), last_of(Finished, history)
        best = records[-1] if records and snapshot.status != "unbounded" else None
        listed = listed_in(history) or record_alone(best, snapshot)
        solutions = tuple(replace(each, solution=_widened(each.solution)) for each in listed)
        forecast, has_failed = snapshot.forecast, snapshot.state == "failed"
        likely = (forecast.least_seconds, forecast.most_seconds) if forecast else None
        return cls(
            status="feasible" if best and snapshot.status == "unknown" else snapshot.status,
            objective=best.objective if best else None,
            bound=snapshot.bound,
            solution=_widened(best.solution) if best else None,
            seconds=max(snapshot.seconds, best.seconds if best else 0.0),
            steps=max(snapshot.steps, best.step if best else 0),
            records=records,
            error=failure.message if failure and has_failed else None,
            reviewed=snapshot.reviewed,
            proof=snapshot.proof,
            solutions=solutions,
            best=snapshot.best,
            seeking=snapshot.seeking,
            expected=snapshot.with_record(best.objective).expected if best else None,
            strategies=parts_of(snapshot, records),
            bound_by=snapshot.bound_by,
            mixed=snapshot.mixed,
            own_variables=snapshot.own_variables,
            is_left_to_highs=snapshot.is_left_to_highs,
            proof_seconds=snapshot.proof_seconds,
            reason=ending.reason if ending and snapshot.ended and not has_failed else None,
            names=names,
            notes=tuple(event.message for event in history if isinstance(event, Notice)),
            proof_range=(0.0, 0.0) if snapshot.proof_seconds == 0 else likely,
        )

    def to_json(self) -> dict[str, Any]:
        """The object that `lextui solve --json` prints."""
        return {
            "status": self.status,
            "objective": self.objective,
            "bound": self.bound,
            "gap": self.gap,
            "proof": self.proof,
            "bound_by": None if self.bound is None else self.bound_by,
            "expected": self.expected and asdict(self.expected),
            "reviewed": self.reviewed,
            "proof_seconds": self.proof_seconds,
            "proof_range": self.proof_range
            and [end if math.isfinite(end) else None for end in self.proof_range],
            "solution": None if self.solution is None else self._own(self.solution),
            "seconds": self.seconds,
            "steps": self.steps,
            "strategies": [asdict(part) for part in self.strategies],
            "records": [
                {
                    "seconds": record.seconds,
                    "step": record.step,
                    "objective": record.objective,
                    "strategy": record.strategy,
                    "order": record.order,
                }
                for record in self.records
            ],
        } | self._optional_json()

    def _own(self, solution: np.ndarray) -> list[Number]:
        return list(solution[: self.own_variables].tolist())

    def _optional_json(self) -> dict[str, Any]:
        has_more = len(self.objectives) > 1
        solutions = [
            {
                "objective": each.objective,
                "solution": self._own(each.solution),
                "proved": each.proved,
            }
            | ({"objectives": list(each.objectives)} if has_more else {})
            for each in self.solutions
        ]
        optional = {"error": self.error, "objectives": has_more and list(self.objectives)}
        given = {key: value for key, value in optional.items() if value}
        return given if self.best is None else given | {"solutions": solutions}


def figure_fields(result: Result, *, ended: bool) -> Iterator[Field]:
    """The wording of a result, for the command line and for `print`."""
    if result.error:
        yield "FAILED", result.error
    yield "Status", _OPEN.get(result.status, result.status)
    if result.status == "unbounded":
        yield "Why", "there are feasible points, and their objective improves without end"
    elif result.status != "infeasible":
        bound = rounded(result.bound, result.mixed)
        yield "Record", figure(rounded(result.objective, result.mixed))
        yield "Bound", figure(bound) + ("" if result.proof else whose(bound, result.bound_by))
    if result.solutions and (result.best or 1) > 1:
        yield "List", list_words(result.solutions, result.best, result.status == "optimal")
    if result.status == "feasible" and not result.seeking:
        yield "Gap", share(result.gap)
    if result.expected:
        yield "Estimate", expected_words(result.expected)
    if result.proof:
        yield "Proof", _PROVERS[result.proof]
    elif result.reason == "numerics":
        yield "Proof", f"none: {NUMERICS}; a smaller big M or better scaling may help"
    elif result.seeking:
        yield "Proof", f"the record is optimal; still open: {result.seeking}"
    elif result.is_left_to_highs:
        yield "Proof", "left to HiGHS, which gives no forecast"
    elif result.status in _OPEN:
        if result.proof_seconds and result.proof_range:
            forecast = Forecast(result.proof_seconds, *result.proof_range)
            yield "Proof", proof_words(forecast, ended, result.bound_by)
        else:
            yield "Proof", "no forecast"
        yield "Reviewed", share(result.reviewed)
    yield "Steps", f"{result.steps} in {duration(result.seconds)}"


def _widened(solution: np.ndarray) -> np.ndarray:
    """Events keep 0-1 points in one byte a value, which would overflow in a user's sums."""
    return solution.astype(np.result_type(solution, np.int64))


def _chosen(values: dict[str, Number], mixed: bool) -> str:
    """The first few variables that are not 0."""
    chosen = [(name, rounded(value, mixed)) for name, value in values.items() if value]
    shown = (
        name if value == 1 else f"{name}={figure(value)}" for name, value in chosen[:_NAMES_SHOWN]
    )
    more = len(chosen) - _NAMES_SHOWN
    return (", ".join(shown) or "all 0") + f" and {more:,} more" * (more > 0)
