"""The estimate and the parts' times in a stored run: across a resume, and in its replay."""

import pytest

from core.base.errors import InputError
from core.formats import read_problem
from core.messages.snapshot import Expected, Snapshot
from lextui.runs.client import look
from lextui.runs.replay import Replay
from lextui.runs.shown import Shown
from tests.cli.helper import ROOT
from tests.runs.helper import command, ended, start_run, status


def test_a_confidence_ends_a_run_unproved_and_is_lifted_on_resuming():
    run = start_run(read_problem(ROOT / "samples" / "mkp100.txt"), strategy="auto")
    command("steer", "--confidence", "30%")
    ended(run)
    first = status()
    assert (first["reason"], first["status"]) == ("confidence", "feasible")
    assert first["limits"]["confidence"] == 0.3 <= first["expected"]["chance_optimal"] < 1
    assert "Estimate  optimum probably" in command("status")
    with pytest.raises(InputError, match="already at a confidence"):
        command("resume", "--confidence", "0.2")

    command("resume", "--step-limit", first["steps"] + 1000)
    ended(run)
    second = status()
    assert (second["reason"], second["limits"]["confidence"]) == ("step limit", None)
    before, after = (sum(part["seconds"] for part in at["strategies"]) for at in (first, second))
    assert 0 < before < after <= second["seconds"]

    replay = Replay.of(run, look(run))
    replay.playing, shown = False, []
    for frame in range(replay.length):
        replay.seek(frame)
        shown += [now] if (now := replay.snapshot()).expected else []
    assert shown and all(now.objective <= now.expected.low for now in shown)


@pytest.mark.parametrize(("maximise", "wanted"), [(True, (12, 11, 13)), (False, (13, 13, 15))])
def test_an_estimate_never_passes_a_bound_that_was_shown(maximise, wanted):
    bound = 20 if maximise else 5
    older = Snapshot("stopped", bound=bound, expected=Expected(12, 11, 15, 0.1))
    assert Shown(maximise, 1.0, 1, 13, 0.0).hold(older).expected == Expected(*wanted, 0.1)
