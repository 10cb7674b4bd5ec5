"""The searches of one run: for the optimum, then for further objectives and further solutions.

A further objective is optimised with those before it held by rows. A further solution of a mixed
model is the optimum of the model without the earlier ones. In our own field one sweep finds many:
it ranks all points down to a floor, and the floor is lowered until enough are in.
"""

import hashlib
import math
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from core.base.decimals import exact, plain
from core.base.errors import InputError
from core.encoding import encode
from core.encoding.mixed import form_of
from core.engine import checkpoint as checkpoints
from core.messages.events import Listed, Notice, Number, RecordFound, listed_in
from core.messages.lists import next_words
from core.messages.settings import Settings
from core.messages.wire import point_from_json, point_to_json
from core.model.extension import Extension, choice_variables, goals_of, value_of, widest_loss_apart
from core.model.problem import Problem
from core.search.pool import Ranking
from core.search.state import Search

FIRST_DROP = 0.2  # of the LP's gap
MOST_GROWTH = 5  # of the points found, that is aimed at from one sweep to the next
# Where solutions are kept apart, a sweep ranks this many points. Most are too near a better one,
# and the next sweep has rows against those.
RANKED_APART = 200
_MIXED_NOISE = 1e-8  # of an objective, which a further one holds only so closely


@dataclass
class _Place:
    """What the present search is for. Losses are against the optimum, in the user's units."""

    listed: list[np.ndarray] = field(default_factory=list)
    level: int = 0  # of the objective
    point: list[float] | None = None  # best at the levels before, with the extension's variables
    sweeps: bool = False
    settled_loss: float = 0.0  # No point that loses less is left.
    drop: float = 0.0  # from there to the sweep's floor
    found: int = 1  # by the last sweep
    is_over: bool = False
    by_highs: bool = False


class Series:
    def __init__(self, first: Search, settings: Settings) -> None:
        self.first = self.search = first
        self._problem, self._settings, self._place = first.form.problem, settings, _Place()
        self._choices = choice_variables(self._problem)
        self._wanted = settings.best or 1
        self._has_more = self._wanted > 1 or bool(self._problem.then)
        self._is_floorless = False
        settings.require_a_list_to_differ()
        if self._has_more and "linear" in first.plan.lacks and first.plan.highs != "proves":
            raise InputError("a problem with functions has only one objective and one solution")

    @property
    def listed(self) -> int:
        return len(self._place.listed)

    @property
    def seeking(self) -> str:
        place = self._place
        if self.search is self.first or place.is_over:
            return ""
        if place.level:
            goal = goals_of(self._problem)[place.level]
            which = f" for solution {self.listed + 1:,}" * (self._wanted > 1)
            return f"the {'most' if goal.maximise else 'least'} {goal.name}{which}"
        return next_words(self.listed, self._wanted)

    def proof(self) -> str | None:
        """Whose proof it is, once all is proved."""
        if self._has_more and not self._place.is_over:
            return None
        return "highs" if self._place.by_highs else self.first.proof()

    def status(self) -> str:
        if self.search.highs_verdict == "unbounded":
            return "unbounded"
        return "feasible" if self.first.record and not self.proof() else self.first.status()

    def advance(self) -> bool:
        """Enter the search, which is proved, and begin the next. False if there is none."""
        search, place = self.search, self._place
        if not self._has_more or place.is_over:
            return False
        place.by_highs |= search.proof() == "highs"
        if search.pool.ranking:
            may_be_more = self._enter_ranking(search.pool.ranking)
        else:
            may_be_more = search.status() == "optimal" and self._enter_optimum()
        place.is_over = not may_be_more or self.listed == self._wanted
        if place.is_over and 0 < self.listed < self._wanted:
            apart = " that differ enough" if self._settings.differ else ""
            search.emit(
                Notice, f"There are no more solutions{apart}: the list has all {self.listed:,}."
            )
        if not place.is_over:
            self.search = self._next_search()
        return not place.is_over

    def list_unproved(self) -> None:
        """At an early end, the list goes on with the best solutions that are known."""
        search, place = self.search, self._place
        if not self._has_more or place.is_over:
            return
        if search.pool.ranking:
            known = [search.form.decode(bits) for _, bits in search.pool.ranking.entries]
        elif search is self.first:
            events = reversed(search.history.since(0))
            known = [event.solution for event in events if isinstance(event, RecordFound)]
        else:
            known = [search.form.decode(search.record.bits)] if search.record else []
        for rank, point in enumerate(self._admitted(known), self.listed + 1):
            self._announce(rank, point, proved=False)

    def to_json(self) -> dict[str, Any] | None:
        """Only while no search begins."""
        search, place, settings = self.search, self._place, self._settings
        if search is self.first and not place.is_over:
            return None
        stored: dict[str, Any] = {
            "place": vars(place) | {"listed": list(map(point_to_json, place.listed))},
            "best": self._wanted,
            "differ": settings.differ,
            "question": self._question,
        }
        with search.lock:
            ranked = search.pool.ranking.entries if search.pool.ranking else []
            stored["ranked"] = [point_to_json(bits) for _, bits in ranked]
            stored["search"] = checkpoints.write(search, settings, search.form.fingerprint, [])
        return stored

    def restore(self, stored: dict[str, Any] | None) -> None:
        """The events may be newer than the checkpoint, or either be of another list.

        Whatever they have proved of this list stays in its place.
        """
        if stored and stored["question"] != self._question:
            raise InputError("the checkpoint belongs to another problem")
        first, told = self.first, listed_in(self.first.history.since(0))
        heard, place = self._still_valid(told), self._stored_place(stored)
        points = [each.solution for each in heard]
        agree = place and all(map(np.array_equal, place.listed, points))
        if place and agree and len(place.listed) >= len(heard):
            self._place = place
        elif heard:
            stored = None
            self._place = place = self._place_after(heard)
        else:
            return
        # It was proved before anything was listed, and HiGHS's word must not become ours.
        if place.by_highs and not first.is_proved():
            first.highs_verdict = "proved"
        elif not first.is_proved():
            first.lower_ceiling(-math.inf)
        is_current = told == heard and (not told or told[-1].differ == self._settings.differ)
        kept = len(heard) if is_current else max(len(heard) - 1, 0)  # One more ousts the rest.
        for rank, point in enumerate(place.listed[kept:], kept + 1):
            self._announce(rank, point, proved=True)
        if place.is_over:
            return
        self.search = search = self._next_search()
        if stored:
            checkpoints.restore(stored["search"], search, search.form.fingerprint)
            search.carry_on(first)
            for bits in stored["ranked"]:
                search.offer(point_from_json(bits), "checkpoint", "")

    @cached_property
    def _question(self) -> str:
        """What a list rests on, beside the first search's form, which may keep just one optimum."""
        problem = self._problem
        goals = [(goal.maximise, goal.coefficients.tolist()) for goal in problem.then]
        facts = goals, problem.lower.tolist(), problem.upper.tolist(), problem.helpers
        return hashlib.sha256(repr(facts).encode()).hexdigest()

    def _may_sweep(self, place: _Place) -> bool:
        """A sweep would meet a solution once for each setting of the helpers that suits it."""
        problem = self._problem
        return not (place.by_highs or problem.continuous.any() or problem.then or problem.helpers)

    def _stored_place(self, stored: dict[str, Any] | None) -> _Place | None:
        if not stored or (stored["best"], stored["differ"]) != (
            self._wanted,
            self._settings.differ,
        ):
            return None
        is_refuted = self.first.highs_verdict == "unproved"  # by a better start
        if stored["place"]["by_highs"] and (is_refuted or self._settings.proof == "exact"):
            return None
        listed = list(map(point_from_json, stored["place"]["listed"]))
        return _Place(**stored["place"] | {"listed": listed})

    def _still_valid(self, told: list[Listed]) -> list[Listed]:
        """A rank rests only on those before it, so a list of any length begins with the same."""
        settings, record = self._settings, self.first.record
        if not (told and record):
            return []
        noise = _MIXED_NOISE * abs(record.objective) * self._problem.continuous.any()
        if self._loss(told[0].objective) > noise:
            return []
        for place, each in enumerate(told[: self._wanted]):
            is_other = each.rank != place + 1 or (place and each.differ != settings.differ)
            if is_other or not each.proved or (each.by_highs and settings.proof == "exact"):
                return told[:place]
        return told[: self._wanted]

    def _place_after(self, heard: list[Listed]) -> _Place:
        """No point that is left loses less than the last one that is proved."""
        place = _Place([each.solution for each in heard], by_highs=heard[-1].by_highs)
        place.is_over = len(heard) == self._wanted
        if self._may_sweep(place):
            place.sweeps, place.settled_loss = True, self._loss(heard[-1].objective)
            place.drop = max(place.settled_loss / 10, abs(self.first.form.profit_unit))
        return place

    def _enter_optimum(self) -> bool:
        search, place, first = self.search, self._place, self.first
        assert search.record
        point = search.form.decode(search.record.bits)
        if place.level < len(self._problem.then):
            place.level, place.point = place.level + 1, point.tolist()
            return True
        place.level, place.point = 0, None
        self._list(point[: self._problem.n])
        if search is first and self._may_sweep(place):
            root = first.relaxations.solved_root.bound if first.relaxations.is_root_solved else 0
            scores = max(FIRST_DROP * (root - search.record.score), 1)
            place.sweeps, place.drop = True, scores * abs(first.form.profit_unit)
        return True

    def _enter_ranking(self, ranking: Ranking) -> bool:
        """No point that is left out of a ranking beats one that is in it."""
        form, place = self.search.form, self._place
        for point in self._admitted([form.decode(bits) for _, bits in ranking.entries]):
            self._list(point)
        if not ranking.is_full:
            place.settled_loss += place.drop
            place.drop *= self._next_drop_factor(max(len(ranking.entries), 1), ranking.room)
            place.found = max(len(ranking.entries), 1)
            return not self._is_floorless
        best, last = (self._loss(form.objective(ranking.entries[k][0])) for k in (0, -1))
        place.settled_loss, place.drop = last, max((last - best) / 3, abs(form.profit_unit))
        return True

    def _next_drop_factor(self, found: int, room: int) -> float:
        """Points grow about exponentially with the loss. A floor far too low lets in many."""
        if self._settings.differ:  # The earlier ones are ruled out.
            wanted = min(room / 3, 2.5 * (self._wanted - self.listed))
            factor = min(math.sqrt(wanted / found), 1 + 1 / math.sqrt(found))
        else:
            growth = max(found / self._place.found, 1.01)
            factor = math.log(min(1.6 * room / found, MOST_GROWTH)) / math.log(growth)
        return min(max(factor, 0.1), 2.0 if found < 4 or found < 2 * self._place.found else 1.0)

    def _admitted(self, points: list[np.ndarray]) -> list[np.ndarray]:
        """Those that may follow the listed ones and each other, as far as there is room."""
        choices, differ, admitted = self._choices, self._settings.differ, []
        earlier = [point[choices].astype(float) + 0.0 for point in self._place.listed]
        known = {each.tobytes() for each in earlier}
        for point in points:
            values = point[choices].astype(float) + 0.0
            is_near = differ and any(
                np.count_nonzero(each[values == 0]) < differ for each in earlier
            )
            if len(earlier) < self._wanted and not is_near and values.tobytes() not in known:
                admitted.append(point[: self._problem.n])
                earlier.append(values)
                known.add(values.tobytes())
        return admitted

    def _list(self, point: np.ndarray) -> None:
        self._place.listed.append(self._compact(point))
        self._announce(self.listed, point, proved=True)

    def _compact(self, point: np.ndarray) -> np.ndarray:
        if self._problem.continuous.any() or (point % 1).any():
            return point
        return point.astype(np.int8 if self._problem.is_binary else np.int64)

    def _announce(self, rank: int, point: np.ndarray, *, proved: bool) -> None:
        problem, first, point = self._problem, self.first, self._compact(point)
        values = [value_of(problem, level, point) for level in range(len(problem.then) + 1)]
        values[0] += exact(problem.constant)
        digits = "{:.14g}" if problem.continuous.any() else ""
        objectives = tuple(plain(float(digits.format(float(v))) if digits else v) for v in values)
        is_ranked_further = problem.then and (proved or self.search is not first)
        if rank == 1 and is_ranked_further and first.record:  # It is the result's solution.
            self.search.emit(RecordFound, first.record.objective, "then", "", point)
        kind = self._settings.differ, self._place.by_highs
        self.search.emit(Listed, rank, objectives, proved, point, *kind)

    def _loss(self, objective: Number) -> float:
        assert self.first.record
        return abs(float(self.first.record.objective - objective))

    def _next_search(self) -> Search:
        place, settings, extension = self._place, self._settings, Extension(self._problem)
        listed = [point.astype(float) for point in place.listed]
        if listed:
            extension.keep_all_points()
        if needs_floor := place.sweeps and np.isinf(extension.upper - extension.lower).any():
            extension.hold(0, listed[0], place.settled_loss + 2 * place.drop)
            extension.keep_all_points()
            extension.require_bounds(int(np.argmax(extension.upper - extension.lower)))
        for point in listed:
            if settings.differ:
                extension.leave_out(point, settings.differ)
            elif not place.sweeps:
                extension.forbid(point)
        for level in range(place.level):
            extension.hold(level, np.array(place.point)[: self._problem.n])
        search = self._search_of(extension.problem(place.level))
        form = search.form
        if place.sweeps:
            self._is_floorless = self._set_floor(search) and not needs_floor
            if needs_floor and settings.differ:
                loss = place.settled_loss + place.drop
                self._is_floorless = loss > widest_loss_apart(self._problem)
        elif place.point:
            point = np.append(place.point, np.ones(form.problem.n - len(place.point)))
            if form.problem.check(point).feasible:
                search.adopt(form.encode(point))
        if not form.size:  # There is one point, and nothing for a kernel to work on.
            if form.fits(nothing := np.zeros(0, np.int8)):
                search.offer(nothing, "greedy", "")
            search.lower_ceiling(-math.inf)
        return search

    def _search_of(self, problem: Problem) -> Search:
        form = encode(problem) if self._place.sweeps else form_of(problem, self._settings.proof)
        search = Search(form, self.first.seed)
        search.carry_on(self.search)
        return search

    def _set_floor(self, search: Search) -> bool:
        """True if no point lies below it."""
        form, place, settings = search.form, self._place, self._settings
        assert self.first.record
        optimum = (
            Fraction(self.first.record.objective) - form.zero_objective
        ) / form.score_objective
        floor = math.floor(
            optimum - exact((place.settled_loss + place.drop) / abs(form.profit_unit))
        )
        is_floorless = floor <= search.cutoff or form.impossible
        search.raise_cutoff(floor)
        room = RANKED_APART if settings.differ else self._wanted
        search.pool.ranking = Ranking(room, self._choices)
        return is_floorless
