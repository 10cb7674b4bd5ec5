"""`lextui FILE`, `attach` and `replay` in real pseudo-terminals."""

import sys

import pytest

from core.messages.commands import SetStrategy
from lextui.monitor.run_view import RunView
from lextui.runs.client import look, send
from lextui.runs.remote import HostedRun
from lextui.runs.store import all_runs
from tests.runs.helper import (
    LEXTUI,
    Terminal,
    easy_problem,
    ended,
    kill_host,
    start_run,
    undisturbed_optimum,
)
from tests.waiting import until

SLOW = ("--strategy", "deterministic", "--threads", 1)


def optimum():
    return undisturbed_optimum(easy_problem)


def test_a_run_outlives_a_hang_up_a_killed_monitor_and_a_detach(problem_file):
    with Terminal(*LEXTUI, problem_file, *SLOW) as terminal:
        terminal.expect("RUNNING")
        terminal.hang_up()
        until(lambda: terminal.process.poll() is not None)
    (run,) = all_runs()
    assert look(run).state == "running"

    with Terminal(*LEXTUI, problem_file) as killed, Terminal(*LEXTUI, "attach") as other:
        killed.expect("Attach to it")
        killed.press("\n")
        killed.expect("RUNNING")
        other.expect("RUNNING")
        killed.press(" ")
        other.expect("PAUSED")
        killed.process.kill()
        other.press(" ")
        other.expect("RUNNING")
        other.press("d")
        assert other.wait() == 0
        assert f"lextui attach {run.id}" in other.text()
    assert all_runs() == [run]

    with Terminal(*LEXTUI, "attach") as terminal:
        terminal.expect("RUNNING")
        send(run, SetStrategy("exact"))
        assert ended(run).result().objective == optimum()
        terminal.expect("OPTIMAL")
        terminal.press("q")
        assert terminal.wait() == 0
        assert f"lextui status {run.id} --output" in terminal.text()

    with Terminal(*LEXTUI, "replay") as terminal:
        terminal.expect("Record")
        terminal.press("\x1b[F")  # End
        terminal.expect("OPTIMAL")
        assert f"{optimum():,}" in terminal.text()


def test_a_late_monitor_has_the_bounds_past_and_owns_up_to_a_dead_host(tmp_path):
    run = start_run(output=tmp_path / "best.sol")
    until(lambda: look(run).snapshot.seconds > 0.5)
    source = HostedRun.attached(run)
    view = RunView(source, run.problem(), title="")
    source.close()
    assert view.timeline.bounds[0][0] < source.view.snapshot.seconds

    with Terminal(*LEXTUI, "attach") as terminal:
        terminal.expect("RUNNING")
        kill_host(run)
        terminal.expect("process died")
        terminal.press("q")
        assert terminal.wait() == 0
        assert f"lextui resume {run.id}" in terminal.text()
        assert "Wrote" not in terminal.text()
    assert not (tmp_path / "best.sol").exists()


def test_a_piped_problem_gets_the_keyboard_and_quitting_can_stop_it(problem_file):
    with problem_file.open() as piped, Terminal(*LEXTUI, "-", *SLOW, stdin=piped) as terminal:
        terminal.expect("RUNNING")
        terminal.press("q")
        terminal.expect("Leave")
        terminal.press("\x03")
        assert terminal.wait() == 0
        (run,) = all_runs()
        assert f"lextui resume {run.id}" in terminal.text()
    assert ended(run).state == "stopped"


@pytest.mark.parametrize("lacking", ["sockets", "folder"])
def test_without_a_host_the_search_runs_in_the_monitor(problem_file, monkeypatch, lacking):
    program = LEXTUI
    if lacking == "folder":
        monkeypatch.setenv("LEXTUI_HOME", str(problem_file))
    else:
        script = (
            "import lextui.runs.launch as l; l.can_host = lambda: False; import lextui.cli as c"
        )
        program = [sys.executable, "-c", f"{script}; c.main()"]
    with Terminal(*program, problem_file, "--threads", 1) as terminal:
        terminal.expect("OPTIMAL")
        terminal.press("q")
        assert terminal.wait() == 0
        assert str(optimum()) in terminal.text()
    assert all_runs() == []
