"""The plain log: what the monitor would show, as lines of text."""

import time
from collections.abc import Iterable, Iterator

from core.messages import events
from core.messages.advice import Advice, advice_for
from core.messages.lists import ranks
from core.messages.snapshot import Snapshot
from core.messages.text import (
    PROOFS,
    count,
    duration,
    ending_words,
    expected_words,
    figure,
    limit_words,
    printable,
    proof_words,
    rounded,
    rule_words,
    share,
    whose,
)

_QUIET_SECONDS = 5.0
# Progress lines thin out with age, so that a week's log stays short.
_QUIET_SHARE = 0.1
# Loading kernels from the cache is the same state as compiling them, and not worth a line.
_COMPILING_PATIENCE = 2.0
_NO_ESTIMATE = "no estimate of the optimum for the confidence limit to go by"


class Log:
    def __init__(self) -> None:
        self._last_progress = 0.0
        self._has_forecast = False
        self._headed = False
        self._estimate_told = ""
        self._advice: Advice | None = None
        self._compiling_due: float | None = None
        self._compiling_told: str | None = None
        self._untold: list[events.Listed] = []
        self._list_due = 0.0

    def lines(self, snapshot: Snapshot, news: Iterable[events.Event]) -> Iterator[str]:
        """What has happened since the last call. Take `snapshot` before `news`."""
        for event in news:
            if self._untold and not _goes_on(self._untold[-1], event):
                yield from self._listed(snapshot)
            if isinstance(event, events.Listed):
                self._untold.append(event)
            elif isinstance(event, events.Notice):
                yield f"note: {printable(event.message)}"
            elif words := event_words(event):
                record = rounded(getattr(event, "objective", None), snapshot.mixed)
                yield from self._row(event.seconds, event.step, record, words)
        if self._untold and (snapshot.seconds >= self._list_due or snapshot.state != "running"):
            yield from self._listed(snapshot)
        yield from self._compiling(snapshot)
        if snapshot.state == "running" and self._is_progress_due(snapshot):
            self._last_progress = snapshot.seconds
            self._has_forecast |= snapshot.forecast is not None
            record, words = rounded(snapshot.objective, snapshot.mixed), progress_words(snapshot)
            for said in (words, *self._outlook(snapshot)):
                yield from self._row(snapshot.seconds, snapshot.steps, record, said)

    def _outlook(self, snapshot: Snapshot) -> Iterator[str]:
        """The estimate and the advice, where they are new."""
        estimate = _NO_ESTIMATE if snapshot.confidence and not snapshot.seeking else ""
        estimate = expected_words(snapshot.expected) if snapshot.expected else estimate
        if estimate and estimate != self._estimate_told:
            yield estimate
        before, advice = self._advice, advice_for(snapshot, self._advice)
        if advice and not (before and before.step == advice.step):
            yield advice.words
        self._estimate_told, self._advice = estimate, advice

    def _listed(self, snapshot: Snapshot) -> Iterator[str]:
        """One line for all since the last, as a list may have thousands."""
        first, last, self._untold = self._untold[0], self._untold[-1], []
        self._list_due = last.seconds + max(1.0, _QUIET_SHARE * last.seconds)
        value, *further = (figure(rounded(each, snapshot.mixed)) for each in last.objectives)
        words = f"solution{'s' * (first is not last)} {ranks(first.rank, last.rank)}"
        words += " proved" if last.proved else " listed, not proved"
        words += f": {'the last is ' * (first is not last)}{', then '.join([value, *further])}"
        yield from self._row(last.seconds, last.step, None, words)

    def _is_progress_due(self, snapshot: Snapshot) -> bool:
        quiet = snapshot.seconds - self._last_progress
        if snapshot.forecast and not self._has_forecast:  # whether to wait is the first question
            return quiet >= 1.0
        return quiet >= max(_QUIET_SECONDS, _QUIET_SHARE * snapshot.seconds)

    def _compiling(self, snapshot: Snapshot) -> Iterator[str]:
        if snapshot.ended or not (snapshot.compiling or snapshot.state == "compiling"):
            self._compiling_due = None
            return
        now = time.monotonic()
        self._compiling_due = self._compiling_due or now + _COMPILING_PATIENCE
        line = "COMPILING the kernels"
        if snapshot.compiling:
            strategy, done = snapshot.compiling
            line += f" of {printable(strategy)}: {done:.0%} done"
        if now >= self._compiling_due and line != self._compiling_told:
            yield line if self._compiling_told else f"{line}; later runs reuse them"
            self._compiling_told, self._compiling_due = line, now + _COMPILING_PATIENCE

    def _row(self, seconds: float, steps: int, record: float | None, words: str) -> Iterator[str]:
        if not self._headed:
            self._headed = True
            yield _columns("time", "step", "record", "event")
        shown = "" if record is None else figure(record)
        yield _columns(duration(seconds), count(steps), shown, words)


def _goes_on(last: events.Listed, event: events.Event) -> bool:
    follows = last.rank + 1, last.proved
    return isinstance(event, events.Listed) and (event.rank, event.proved) == follows


def _columns(moment: str, step: str, record: str, words: str) -> str:
    return f"{moment:>9} {step:>7} {record:>12}  {printable(words)}"


def progress_words(snapshot: Snapshot) -> str:
    if snapshot.seeking:
        return f"seeking {snapshot.seeking}"
    bound = rounded(snapshot.bound, snapshot.mixed)
    words = f"bound {figure(bound)}{whose(bound, snapshot.bound_by)}, gap {share(snapshot.gap)}"
    if snapshot.is_left_to_highs:
        return words
    words += f", reviewed {share(snapshot.reviewed)}"
    if snapshot.forecast and snapshot.proof_seconds:
        words += f", proof {proof_words(snapshot.forecast, snapshot.ended, snapshot.bound_by)}"
    return words


def event_words(event: events.Event) -> str | None:
    """None for an event that is only for the monitor."""
    match event:
        case events.RecordFound(strategy="highs") | events.RecordFound(order=""):
            return f"found by {event.strategy}"  # which follows no order
        case events.RecordFound():
            return f"found by {event.strategy}, order {event.order}"
        case events.OrderChanged():
            return f"order {event.order}" + (" (by rule)" if event.automatic else "")
        case events.StrategyChanged():
            return f"strategy {event.strategy}"
        case events.ThreadsChanged():
            return f"threads {event.threads}"
        case events.OrderRulesChanged():
            return rule_words(event.change_order, event.next_order)
        case events.LimitChanged():
            return limit_words(event.name, event.value)
        case events.Paused() | events.Resumed():
            return type(event).__name__.upper()
        case events.Finished(proof=str(proof)):
            return f"{event.status.upper()}: {PROOFS[proof]}"
        case events.Finished(state="stopped"):
            return "STOPPED"
        case events.Finished():
            return f"FINISHED: {ending_words(event.reason)}, not proved"
        case events.Failed():
            return f"FAILED: {event.message}"
    return None
