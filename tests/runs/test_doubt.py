"""Work that 0.1.0 did on a badly scaled problem. The fixture is its run of `tie_break.lp`."""

import itertools
import json
import shutil
from pathlib import Path

import pytest

import core
from core.base.errors import InputError
from core.base.version import RELEASE
from core.encoding import encode
from core.encoding.scale import is_well_scaled
from core.engine.doubt import is_doubtful
from lextui.monitor.run_view import RunView
from lextui.monitor.widgets.status import state_meaning
from lextui.runs.client import look
from lextui.runs.journal import EVENTS
from lextui.runs.remote import HostedRun
from lextui.runs.replay import Replay
from lextui.runs.saved import CHECKPOINT, PREVIOUS, good_checkpoints
from lextui.runs.shown import SHOWN
from lextui.runs.store import Run, runs_folder
from tests.runs.helper import (
    LEXTUI,
    PATIENCE,
    Terminal,
    carry_on,
    command,
    easy_problem,
    ended,
    lextui,
    status,
    undisturbed_optimum,
)

FIXTURES = Path(__file__).parent / "fixtures"
FALSE_OPTIMUM = 10000031
CURE = "`lextui resume old --prove-again`"


def stored(fixture="run-0.1.0-false-proof"):
    return Run(shutil.copytree(FIXTURES / fixture, runs_folder() / "old"))


def last_saved(run):
    return next(good_checkpoints(run, []))


def optimum(problem):
    checks = map(problem.check, itertools.product((0, 1), repeat=problem.n))
    return max(check.objective for check in checks if check.feasible)


def test_a_false_optimum_opens_whole_and_is_never_shown_without_its_doubt():
    run = stored()
    (listed,) = json.loads(command("list", "--json"))
    for entry in (status(), listed):
        assert (entry["status"], entry["objective"]) == ("optimal", FALSE_OPTIMUM)
        assert entry["releases"] == ["0.1.0"] and CURE in entry["doubt"]
    assert "optimal (in doubt)" in command("status") and CURE in command("wait")
    assert "optimal?" in command("list")
    said = lextui("resume").stderr
    assert CURE in said and "is proved" not in said

    attached, replay = HostedRun.attached(run), Replay.of(run, look(run))
    replay.seek(replay.length)
    for source in (attached, replay):
        view = RunView(source, run.problem(), title="")
        view.pull()
        assert CURE in state_meaning(view)[0] and view.badge[0] == " OPTIMAL? "
    attached.close()


def test_the_monitor_of_a_small_terminal_shows_the_doubt_and_its_cure():
    stored()
    with Terminal(*LEXTUI, "attach") as terminal:
        for words in ("OPTIMAL?", "In doubt", "--prove-again"):
            terminal.expect(words)


@pytest.mark.parametrize(("largest", "doubted"), [(10**8 - 1, False), (10**8, True)])
def test_large_weights_are_in_doubt_however_alike_they_are(largest, doubted):
    form = encode(core.Problem([3, 4, 5], [[largest, largest - 1, largest - 2]], [2 * largest - 2]))
    assert is_well_scaled(form)
    assert is_doubtful(["0.1.0", RELEASE], form) == doubted
    assert not is_doubtful([RELEASE], form)


def test_proving_again_finds_the_optimum_and_keeps_the_history():
    run = stored()
    before = look(run)
    with pytest.raises(InputError, match="thread count"):
        command("resume", "--prove-again", "--threads", 0)
    assert look(run) == before and status()["doubt"]

    command("resume", "--prove-again")
    after, now, best = ended(run), status(), optimum(run.problem())
    assert (now["status"], now["objective"], now["bound"]) == ("optimal", best, best)
    assert best > FALSE_OPTIMUM and (now["releases"], now["doubt"]) == ([RELEASE], None)
    assert after.events[: len(before.events)] == before.events
    assert now["seconds"] >= before.snapshot.seconds

    command("resume", "--prove-again")
    assert look(run) == after


def test_carrying_a_run_on_does_not_clear_its_doubt():
    run = stored()
    carry_on(run)
    ended(run)
    now = status()
    assert now["releases"] == ["0.1.0", RELEASE] and CURE in now["doubt"]


def test_a_live_run_of_a_strategy_that_proves_nothing_is_proved_again():
    run = stored()
    (run.folder / CHECKPOINT).unlink()  # The one before it is from before the search.
    for name in (EVENTS, SHOWN):
        (run.folder / name).unlink()
    carry_on(run, strategy="swap")
    assert look(run).live and status()["doubt"]
    command("resume", "--prove-again")
    result = ended(run).result()
    assert (result.status, result.objective) == ("optimal", optimum(run.problem()))
    assert status()["doubt"] is None


def test_a_doubtful_bound_does_not_outlive_the_checkpoints_that_name_its_release():
    run = stored()
    for name in (CHECKPOINT, PREVIOUS):
        (run.folder / name).write_text("damaged")
    now = status()
    assert (now["status"], now["objective"], now["bound"]) == ("feasible", FALSE_OPTIMUM, None)


@pytest.mark.parametrize("fixture", ["run-v1", "run-v2"])
def test_an_old_run_of_a_well_scaled_problem_is_not_in_doubt(fixture):
    stored(fixture)
    assert (status()["releases"], status()["doubt"]) == (["0.1.0"], None)


def test_a_checkpoint_of_version_3_is_carried_on_and_keeps_its_releases():
    checkpoint = json.loads((FIXTURES / "checkpoint-v3.json").read_text())
    solver = core.Solver(easy_problem(), checkpoint=checkpoint, strategy="exact", step_limit=None)
    assert checkpoint["version"] == 3 and solver.snapshot().steps == checkpoint["state"]["steps"]
    assert solver.start().wait(PATIENCE)
    assert solver.result().objective == undisturbed_optimum(easy_problem)
    assert set(solver.checkpoint()["state"]["releases"]) == {"0.2.0", RELEASE}


def test_a_python_checkpoint_in_doubt_is_proved_again_unless_it_is_trusted():
    run = stored()
    problem, checkpoint = run.problem(), last_saved(run).solver
    result = core.solve(problem, checkpoint=checkpoint)
    assert (result.status, result.objective) == ("optimal", optimum(problem))
    assert "0.1.0" in result.notes[-1]

    trusting = core.Solver(problem, checkpoint=checkpoint, trust_checkpoint=True)
    assert trusting.snapshot().bound == FALSE_OPTIMUM
    assert core.Solver(problem, checkpoint=trusting.checkpoint()).snapshot().bound > FALSE_OPTIMUM

    fresh = core.Solver(problem, checkpoint=checkpoint).checkpoint()
    assert not core.Solver(problem, checkpoint=fresh).result().notes


def test_a_checkpoint_with_too_short_a_range_keeps_its_record_and_is_proved_again():
    """0.1.0 proved 9 for max 20 a + 4 b - y, where y covers b, and 9 more if a is 1."""
    run = stored("run-0.1.0-short-range")
    problem, checkpoint = run.problem(), last_saved(run).solver
    for trust in (False, True):
        solver = core.Solver(problem, checkpoint=checkpoint, trust_checkpoint=trust, threads=1)
        assert solver.result().solution.tolist() == [0, 3, 3]
        assert "begins again" in solver.result().notes[-1]
    assert solver.start().wait(PATIENCE)
    assert (solver.result().status, solver.result().objective) == ("optimal", 20 + 4 * 3 - 12)

    other = core.Problem(
        [21, 4, -1], problem.matrix, 0, upper=problem.upper, row_tables=problem.row_tables
    )
    with pytest.raises(InputError, match="another problem"):
        core.Solver(other, checkpoint=checkpoint)


def test_a_run_with_too_short_a_range_is_in_doubt_and_is_carried_on_whole():
    run = stored("run-0.1.0-short-range")
    before = look(run)
    assert status()["objective"] == 9 and CURE in status()["doubt"]
    replay = Replay.of(run, before)
    replay.seek(replay.length)
    RunView(replay, run.problem(), title="").pull()

    carry_on(run)
    after, now = ended(run), status()
    assert (now["status"], now["objective"], now["bound"]) == ("optimal", 20, 20)
    assert after.events[: len(before.events)] == before.events and now["doubt"] is None
    assert any("begins again" in note for note in after.result().notes)
