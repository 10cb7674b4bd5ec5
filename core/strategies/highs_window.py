"""Windows in the user's own variables: most integers are held, and HiGHS solves for the rest."""

from collections.abc import Callable, Generator
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial

import numpy as np

from core.base.slices import Slice
from core.encoding import BinaryForm
from core.highs.messages import Ended, Relax, Relaxed, Searched, SearchWindow
from core.ordering.orders import ORDERS
from core.ordering.relaxation import Relaxation
from core.search.digits import UNDECIDED, IntervalDigits, digits_of_box
from core.search.highs_link import HighsError, HighsLink
from core.strategies.base import Move, MoveContext
from core.strategies.highs import rest
from core.strategies.learner import Learner, Learning, Width


@dataclass(frozen=True)
class HighsWindowSettings:
    first_at: float = 0.2  # seconds; a model that HiGHS proves at once starts no second process
    least_seconds: float = 1.0  # of a round
    rounds: int = 30  # A round may take this part of the run, so that windows go on widening.
    dive: float = 2.0  # times the time of a round, at most
    overrun: float = 10.0  # seconds past a round's limit, after which its process is replaced
    first_share: float = 0.3  # of the integers, that are free
    least_free: int = 8
    wider: float = 1.25  # after a round that ended early
    narrower: float = 0.75  # after one that ran out of time
    least_lean: float = 0.4  # towards an order that the user picked
    learning = Learning(100, good_share=0.3, prior_trials=3, greed=2, least_rounds=2)  # few rounds
    # On a discrete model, none is tried while our own proof seems to end within these seconds.
    proof_in_reach: float = 30.0
    # There our own search has so many times a round's time after it: more, while rounds are barren.
    least_own: float = 0.25
    most_own: float = 8.0
    own_growth: float = 1.5


SETTINGS = HighsWindowSettings()


def in_mixed_windows(context: MoveContext) -> Move:
    search, resting = context.search, rest(context)
    while search.clock.seconds < SETTINGS.first_at:
        yield next(resting)
    with closing(HighsLink(search, seed=context.number)) as link:
        if not search.relaxations.is_root_solved:
            lp = yield from _relaxed(context, link)
            root = Relaxation((0, search.form.size), np.inf, lp.values, lp.gains, np.zeros(0))
            search.relaxations.learn(np.inf, root)
        root = search.relaxations.solved_root
        windows = _Windows(context, link, Relaxed(root.values, root.gains))
        while True:
            yield from windows.play_round()


def in_turns_with(own: Move, context: MoveContext) -> Move:
    """For a discrete model: our own search, and windows by HiGHS where it is the stronger."""
    search, windows, own_share, own_until = context.search, None, 1.0, 0.0
    with closing(HighsLink(search, seed=context.number)) as link, suppress(HighsError):
        while True:
            while search.clock.seconds < own_until or not _suits_highs(context):
                yield next(own)
            windows = windows or _Windows(context, link, (yield from _relaxed(context, link)))
            began, record = search.clock.seconds, search.record
            yield from windows.play_round()
            is_barren = record and search.record is record
            own_share = min(own_share * SETTINGS.own_growth, SETTINGS.most_own)
            own_share = own_share if is_barren else SETTINGS.least_own
            own_until = search.clock.seconds + own_share * (search.clock.seconds - began)
    yield from own


def _suits_highs(context: MoveContext) -> bool:
    """Our search has no point, or the cuts of HiGHS have given it the better bound."""
    search = context.search
    if not (search.may_ask_highs and search.highs.has_begun) or search.is_splitting:
        return False
    if search.record and search.open_bound() <= search.highs_bound:
        return False
    forecast = search.sweeps.forecast(1)
    return not forecast or forecast.most_seconds > SETTINGS.proof_in_reach


def _relaxed(
    context: MoveContext, link: HighsLink, dive_seconds: float = 0.0
) -> Generator[Slice, None, Relaxed]:
    request = Relax(dive_seconds)
    while not isinstance(lp := (yield from _ask(context, link, request, None)), Relaxed):
        pass
    return lp


class _Windows:
    def __init__(self, context: MoveContext, link: HighsLink, root: Relaxed) -> None:
        self._context, self._link, self._rng, self._root = context, link, context.rng, root
        self._dived = root.values
        self._problem = problem = context.search.form.problem
        self._integers = np.flatnonzero(~problem.continuous & (problem.lower < problem.upper))
        # Each shape frees the integers to which it gives the least numbers.
        shapes = {
            self._disputed: 2,
            self._off_the_dive: 1,
            self._tied: 2,
            self._stretch: 1,
            self._cheap: 1,
            self._chosen: 1,
        }
        self._learner = Learner({"shape": shapes}, context.rng, SETTINGS.learning)
        size, steps = len(self._integers), (SETTINGS.wider, SETTINGS.narrower)
        first = max(SETTINGS.first_share * size, SETTINGS.least_free)
        self._widths = {shape: Width(first, SETTINGS.least_free, size, *steps) for shape in shapes}

    def play_round(self) -> Move:
        context, search, problem = self._context, self._context.search, self._problem
        seconds = max(SETTINGS.least_seconds, search.clock.seconds / SETTINGS.rounds)
        record, integers = search.record, self._integers
        recipe = self._learner.draw() if record else {"shape": self._off_the_dive}
        shape, width = recipe["shape"], self._widths[recipe["shape"]]
        if shape == self._off_the_dive:
            self._dived = (yield from _relaxed(context, self._link, SETTINGS.dive * seconds)).values
        best = search.record
        centre = search.form.decode(best.bits) + 0.0 if best else np.rint(self._dived)
        centre = centre.clip(np.ceil(problem.lower), np.floor(problem.upper))
        ranked = self._in_order(integers[np.argsort(-shape(centre)[integers])], centre)
        held = ranked[: max(len(ranked) - int(width), 0)]
        digits = partial(_digits, search.form, ranked, centre, len(held))
        request = SearchWindow(held, centre[held], seconds)
        answer = yield from _ask(context, self._link, request, digits)
        if record and search.record:
            self._learner.remember(recipe, search.record.score - record.score)
        if search.record is record:
            width.adapt(isinstance(answer, Searched) and answer.is_complete)

    def _in_order(self, ranked: np.ndarray, centre: np.ndarray) -> np.ndarray:
        """The order's first variables are held; those that the user picked, at their values."""
        search, rng, name = self._context.search, self._rng, self._context.order
        spec, place = search.names.specs[name], np.zeros(len(centre))
        place[ranked] = np.linspace(0, 1, len(ranked))
        if not ORDERS[spec.base].adaptive and search.relaxations.is_root_solved:
            items = search.form.owner[search.sweeps.order_named(name).items]
            items, lean = items[np.isin(items, ranked)], rng.uniform(SETTINGS.least_lean, 1)
            place[items] = (1 - lean) * place[items] + lean * np.linspace(0, 1, len(items))
        # A preferred value is a hint and not a constraint, so every other round ignores it.
        for variable, value in spec.head if rng.random() < 0.5 else ():
            place[variable], centre[variable] = -1, value
        return ranked[np.argsort(place[ranked], kind="stable")]

    def _disputed(self, centre: np.ndarray) -> np.ndarray:
        """Where the LP differs from the centre (Danna, Rothberg and Le Pape 2005)."""
        return self._cheap(centre) * np.where(np.abs(self._root.values - centre) > 1e-6, 0.05, 1)

    def _off_the_dive(self, centre: np.ndarray) -> np.ndarray:
        return self._cheap(centre) * np.where(np.abs(self._dived - centre) > 1e-6, 0.01, 1)

    def _cheap(self, centre: np.ndarray) -> np.ndarray:
        """By reduced cost."""
        noise = self._rng.random((2, len(centre)))
        ranks = np.lexsort((noise[0], np.abs(self._root.gains))).argsort() / len(centre)
        return (ranks + 0.3) * noise[1]

    def _stretch(self, centre: np.ndarray) -> np.ndarray:
        """Neighbours in the file, which often belong to one place or time."""
        middles = self._rng.choice(self._integers, self._rng.integers(1, 4))
        return np.abs(np.arange(len(centre))[:, None] - middles).min(axis=1)

    def _tied(self, centre: np.ndarray) -> np.ndarray:
        """Near to one integer, by a way through rows in which short ones are short steps."""
        rows, rng = self._problem.rows, self._rng
        by_column, distances = rows.transposed, np.full(len(centre), 1e9)
        distances[rng.choice(self._integers, rng.integers(1, 3))] = 0
        tolls = np.log2(1 + rows.lengths) ** 2 * rng.lognormal(0, 0.7, len(rows))
        for _ in range(30):
            to_rows = rows.reduce(np.minimum, distances[rows.columns]) + tolls
            onward = by_column.reduce(np.minimum, to_rows[by_column.columns])
            distances = np.minimum(distances, np.where(by_column.lengths > 0, onward, 1e9))
        return distances + rng.random(len(centre))

    def _chosen(self, centre: np.ndarray) -> np.ndarray:
        """Some of those that are not 0, and many others to take their place."""
        return self._rng.random(len(centre)) * np.where(centre != 0, self._rng.uniform(0.3, 2), 1)


def _ask(
    context: MoveContext,
    link: HighsLink,
    request: SearchWindow | Relax,
    digits: Callable[[], IntervalDigits] | None,
) -> Generator[Slice, None, object]:
    """The answer, or None if the process has died or overrun."""
    link.ask(request)
    seconds_left = (
        request.seconds + SETTINGS.overrun if isinstance(request, SearchWindow) else np.inf
    )
    while seconds_left > 0:
        heard = link.listen(context.max_steps)
        yield context.report("window", context.order, heard.done, heard.point, digits)
        seconds_left -= heard.done.work / 1e9
        if isinstance(heard.answer, Ended):
            link.recover(heard.answer)
            return None
        if heard.answer is not None:
            return heard.answer
    link.close()
    return None


def _digits(form: BinaryForm, ranked: np.ndarray, centre: np.ndarray, held: int) -> IntervalDigits:
    places = np.full(len(centre), len(ranked))
    places[ranked] = np.arange(len(ranked))
    places = places[form.owner]
    items = np.argsort(places, kind="stable")[: np.count_nonzero(places < len(ranked))]
    preferred, frozen = form.bits_for(centre[form.owner])[items], np.count_nonzero(places < held)
    cursor = np.where(np.arange(len(items)) < frozen, preferred, UNDECIDED).astype(np.int8)
    return digits_of_box(items, preferred, cursor, int(frozen), None)
