"""The outcome of a search."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from core.messages.events import Event, Failed, Number, RecordFound
from core.messages.snapshot import Snapshot, gap_between


@dataclass(frozen=True)
class Result:
    """`status` is "optimal" or "infeasible" when proved, else "feasible" or "unknown".

    `objective` and `bound` are in the problem's own units and sense. `error` is set when the
    engine failed; the record found until then is kept.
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

    @property
    def gap(self) -> float | None:
        return gap_between(self.objective, self.bound)

    @classmethod
    def of(cls, snapshot: Snapshot, events: Iterable[Event]) -> Self:
        """The result as of `snapshot`, given every event up to it."""
        history = list(events)
        records = tuple(event for event in history if isinstance(event, RecordFound))
        failures = [event.message for event in history if isinstance(event, Failed)]
        best = records[-1] if records else None
        return cls(
            status="feasible" if best and snapshot.status == "unknown" else snapshot.status,
            objective=best.objective if best else None,
            bound=snapshot.bound,
            # Events keep 0-1 points in one byte a value, which would overflow in a user's sums.
            solution=best.solution.astype(np.result_type(best.solution, np.int64))
            if best
            else None,
            seconds=max(snapshot.seconds, best.seconds if best else 0.0),
            steps=max(snapshot.steps, best.step if best else 0),
            records=records,
            error=failures[-1] if failures and snapshot.state == "failed" else None,
            reviewed=snapshot.reviewed,
            proof_seconds=snapshot.proof_seconds,
        )

    def to_json(self) -> dict[str, Any]:
        """The object that `lextui solve --json` prints."""
        return {
            "status": self.status,
            "objective": self.objective,
            "bound": self.bound,
            "gap": self.gap,
            "reviewed": self.reviewed,
            "proof_seconds": self.proof_seconds,
            "solution": None if self.solution is None else self.solution.tolist(),
            "seconds": self.seconds,
            "steps": self.steps,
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
        } | ({"error": self.error} if self.error else {})
