"""The advice and the wording of the estimate, for snapshots made by hand."""

import math
from dataclasses import replace
from itertools import groupby, product

import pytest

from core.messages.advice import advice_for
from core.messages.log import Log
from core.messages.snapshot import Expected, Forecast, Snapshot
from core.messages.text import chance_words, expected_words

YEAR = 3e7


def standing_at(chance, proof_seconds=None, **fields):
    forecast = proof_seconds and Forecast(proof_seconds, proof_seconds / 2, proof_seconds * 2)
    expected = Expected(104, 100, 110, chance)
    now = Snapshot("running", 60.0, 9, 100, 150, expected=expected, forecast=forecast)
    return replace(now, **{"hunt_left": 0.8} | fields)


@pytest.mark.parametrize(
    ("now", "step", "words"),
    [
        (
            standing_at(0.95, 360),
            "exact",
            "very likely optimal; exact would prove it in about 6 min",
        ),
        (standing_at(0.95, YEAR), "stop", "very likely optimal; no proof is in reach"),
        (standing_at(0.95, strategy="swap", hunt_left=1), "exact", "swap proves nothing"),
        (standing_at(0.02, YEAR), "wait", "better points very likely exist; no proof is in reach"),
        (standing_at(0.02, YEAR, strategy="exact", hunt_left=0), "auto", "auto hunts for them"),
    ],
)
def test_evidence_gives_advice(now, step, words):
    advice = advice_for(now)
    assert advice.step == step and words in advice.words


@pytest.mark.parametrize(
    "change",
    [
        {"expected": None},
        {"expected": Expected(104, 100, 110, 0.5)},
        {"forecast": None},
        {"forecast": Forecast(360, 20, math.inf)},
        {"forecast": Forecast(4, 2, 8)},
        {"seconds": 1.0},
        {"state": "stopped"},
        {"bound_by": "highs"},
        {"seeking": "solution 2 of 5"},
        {"compiling": ("auto", 0.5)},
        {"hunt_left": 0.2},
        {"strategy": "deterministic", "hunt_left": 0},
    ],
)
def test_no_advice_without_evidence(change):
    assert advice_for(standing_at(0.95, 360, **change)) is None


def test_advice_is_never_for_what_runs_or_does_not_suit():
    shares, steps = {"auto": 0.8, "exact": 0, "deterministic": 0, "swap": 1}, set()
    for chance, seconds, strategy, unsuited in product(
        (0.01, 0.5, 0.99), (None, 360, YEAR), shares, ("exact", "auto", "match")
    ):
        fields = {"hunt_left": shares[strategy], "unsuitable": ((unsuited, "why"),)}
        if advice := advice_for(standing_at(chance, seconds, strategy=strategy, **fields)):
            assert advice.step not in (strategy, unsuited)
            steps.add(advice.step)
    assert steps == {"exact", "auto", "stop", "wait"}


def test_figures_that_waver_do_not_make_it_flicker():
    advice, steps = None, []
    for chance, seconds in [(0.89, 3000), *[(0.91, 3500), (0.85, 5000)] * 5, (0.5, 3000)]:
        advice = advice_for(standing_at(chance, seconds), advice)
        steps.append(advice and advice.step)
    assert [step for step, _ in groupby(steps)] == [None, "exact", None]


def test_it_does_not_come_back_when_auto_hunts_a_little_more():
    advice, given = None, []
    for left in (0.9, 0.4, 0.1, 0, 0.2, 0):
        given.append(bool(advice := advice_for(standing_at(0.95, 360, hunt_left=left), advice)))
    assert given == [True] * 3 + [False] * 3


def test_an_estimate_is_never_worded_as_certain():
    chances = (0, 0.009, 0.01, 0.29, 0.8999, 0.99, 0.9901, 1)
    words = ["under 1%"] * 2 + ["1%", "29%", "89%", "99%"] + ["over 99%"] * 2
    assert list(map(chance_words, chances)) == words
    assert expected_words(Expected(7, 7, 7, 0.93)) == "optimum probably 7; 93% that this is it"


def test_the_log_tells_each_estimate_and_each_advice_once():
    log, moments = Log(), [(10, 0.95, 360), (20, 0.95, 300), (30, 0.97, 240)]
    shots = (standing_at(chance, left, seconds=seconds) for seconds, chance, left in moments)
    text = "\n".join(line for now in shots for line in log.lines(now, []))
    assert text.count("optimum probably 100 to 110; 95% that this is it") == 1
    assert text.count("97% that") == text.count("exact would prove it") == 1


def test_the_log_says_when_a_confidence_limit_has_nothing_to_go_by():
    now = standing_at(0.5, expected=None)
    assert "estimate" not in "".join(Log().lines(now, []))
    assert "no estimate" in "".join(Log().lines(replace(now, confidence=0.9), []))
