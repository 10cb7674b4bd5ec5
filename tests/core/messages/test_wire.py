import json
import math
import random
from pathlib import Path

import numpy as np
import pytest

from core.base.errors import InputError
from core.messages import commands, events
from core.messages.settings import OrderSpec, Settings
from core.messages.snapshot import IntervalView, OrderView, Snapshot, WorkerView
from core.messages.wire import from_json, to_json

SPEC = OrderSpec("lp", ((3, 1), (0, 2.5)), "mine")
INTERVAL = IntervalView(("x1", "~x2"), "11", "1?", "00", "10", 1, 0.25, "a better point")
MESSAGES = [
    events.RecordFound(0.5, 7, 2**70 + 1, "swap", "lp", np.array([1, 0, 1], np.int8)),
    events.OrderChanged(1.0, 8, "lp", True),
    events.StrategyChanged(1.0, 8, "exact"),
    events.ThreadsChanged(1.0, 8, 2),
    events.Paused(1.0, 8),
    events.Resumed(1.0, 8),
    events.Notice(1.0, 8, "inf"),
    events.Finished(2.0, 9, "feasible", "stopped", 2.5, -math.inf),
    events.Failed(2.0, 9, "no memory"),
    commands.Pause(),
    commands.Resume(),
    commands.Stop(),
    commands.SetOrder("lp"),
    commands.SetOrder(SPEC),
    commands.SetOrderRules(None),
    commands.SetStrategy("swap"),
    commands.SetThreads(3),
    SPEC,
    Settings(order=SPEC, time_limit=math.inf, target=2**60 + 1),
    Snapshot(
        "running",
        workers=(WorkerView("1", "exact", "lp", 5, INTERVAL), WorkerView("2", "swap", "lp", 0)),
        orders=(OrderView("lp", 0.5),),
        unsuitable=(("swap", "it needs a knapsack"),),
    ),
]


def sent(message):
    return from_json(json.loads(json.dumps(to_json(message), allow_nan=False)))


def record(solution):
    return events.RecordFound(np.float64(1), np.int64(2), np.int64(3), "swap", "lp", solution)


@pytest.mark.parametrize("message", MESSAGES, ids=lambda message: type(message).__name__)
def test_round_trip(message):
    assert sent(message) == message


def test_messages_written_by_the_first_version_still_read():
    lines = (Path(__file__).parent / "fixtures" / "wire-1.jsonl").read_text().splitlines()
    messages = [from_json(json.loads(line)) for line in lines]
    assert messages == MESSAGES
    assert messages[0].solution.tolist() == [1, 0, 1]


@pytest.mark.parametrize(
    "solution", [np.int8([1, 0] * 9), np.int64([2**53, -1]), np.float64([0, 1]), np.float64([0.1])]
)
def test_solutions_keep_their_values_and_type(solution):
    received = sent(record(solution)).solution
    assert (received.tolist(), received.dtype) == (solution.tolist(), solution.dtype)


def test_binary_solutions_are_packed():
    assert len(json.dumps(to_json(record(np.ones(2500, np.int8))))) < 600


@pytest.mark.parametrize(
    "data",
    [
        None,
        [],
        {"type": "Event", "seconds": 0, "step": 0},
        {"type": ["Stop"]},
        {"type": "Stop", "now": True},
        {"type": "SetThreads"},
        {"type": "SetThreads", "threads": True},
        {"type": "SetThreads", "threads": 2.0},
        {"type": "SetOrder", "order": {"type": "Stop"}},
        {"type": "OrderSpec", "head": [[1]]},
        {"type": "Paused", "seconds": math.nan, "step": 0},
        {"type": "Paused", "seconds": 10**400, "step": 0},
        {"type": "Settings", "threads": 0},
        *(
            to_json(MESSAGES[0]) | {"solution": solution}
            for solution in (
                [[1]],
                [2**63],
                [math.inf],
                {"size": 10**12, "bits": "AA=="},
                {"size": 1, "bits": "é"},
                {"size": 1, "bits": 1},
            )
        ),
    ],
)
def test_malformed_messages_are_refused(data):
    with pytest.raises(InputError):
        from_json(data)


def test_a_mutated_message_is_refused_or_sound():
    rng = random.Random(0)
    junk = [None, True, -1, 0.5, "", "inf", [], [[]], [[0, 1]], {}, {"type": "OrderSpec"}]
    for _ in range(2000):
        data = to_json(rng.choice(MESSAGES))
        data[rng.choice(list(data))] = rng.choice(junk)
        try:
            message = from_json(data)
        except InputError:
            continue
        assert sent(message) == message
