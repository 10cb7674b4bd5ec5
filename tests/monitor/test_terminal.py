"""The monitor as a process in a real pseudo-terminal."""

import re
import signal
import subprocess
import sys
import termios

import pytest

from tests.monitor.pty_terminal import Terminal


@pytest.fixture
def outcome(tmp_path):
    return tmp_path / "outcome"


def busy(outcome, **settings):
    return Terminal([sys.executable, "-m", "tests.monitor.busy_monitor", outcome], **settings)


def test_output_is_small_while_running_and_none_while_paused(outcome):
    with busy(outcome) as terminal:
        terminal.until("q Quit")
        terminal.read(0.3)
        assert 0 < terminal.read(2) < 20_000
        terminal.type(b"\xff ")
        terminal.until("space Resume")
        while terminal.read(0.5):
            pass
        assert terminal.read(1) == 0
        terminal.type("d")
        terminal.read(30)
        assert terminal.process.wait(30) == 0
        assert termios.tcgetattr(terminal.master)[3] & termios.ECHO
    assert outcome.read_text() == "detached"
    assert b"\x1b[?1049l" in terminal.received and b"\x1b[2J.txt" not in terminal.received


def test_the_title_follows_the_run_the_keypad_steers_and_the_end_rings_once(outcome):
    with busy(outcome) as terminal:
        terminal.until("q Quit")
        assert re.fullmatch(r"running, gap [\d.]+% - né.*lextui", terminal.screen.title)
        terminal.type("\x1b[57413u\x1b[57413;129;43u\x1b[57412u")  # + + - as kitty sends them
        terminal.until("Threads: 3.")
        assert b"\a" not in terminal.received
        terminal.type("x")
        terminal.until("before a proof")
        terminal.read(0.3)
        assert terminal.screen.title.startswith("stopped, gap ")
        terminal.type("tq")
        terminal.read(30)
    assert terminal.received.count(b"\a") == 1
    assert [terminal.received.count(b"\x1b[%d;0t" % code) for code in (22, 23)] == [1, 1]


@pytest.mark.parametrize(
    ("settings", "forbidden"),
    [
        ({"LANG": "C", "TERM": "xterm"}, rb"[\x80-\xff]|[34]8;[25];"),
        ({"LC_ALL": "POSIX", "NO_COLOR": "1"}, rb"[\x80-\xff]|[\[;]([349][0-8]|10[0-7])[;m]"),
    ],
)
def test_plain_terminals_get_only_what_they_can_show(outcome, settings, forbidden):
    with busy(outcome, **settings) as terminal:
        assert "+- Interval" in terminal.until("q Quit")
        for keys, words in (
            ("v", "creme ?? 0"),
            ("v?", "Figures"),
            ("?oh物", "??"),
            ("\x03", "Stop it"),
        ):
            terminal.type(keys)
            terminal.until(words)
    assert not re.search(forbidden, terminal.received)


@pytest.mark.parametrize("end", ["hang-up", "end of input", "SIGTERM on a stalled link"])
def test_it_leaves_a_terminal_that_has_gone(outcome, end):
    with busy(outcome, controlling=end != "end of input") as terminal:
        terminal.until("q Quit")
        if end.startswith("SIGTERM"):
            terminal.type("vv" * 30)  # far more to draw than the terminal's buffer holds
            with pytest.raises(subprocess.TimeoutExpired):
                terminal.process.wait(1.5)
            terminal.process.send_signal(signal.SIGTERM)
        else:
            terminal.hang_up()
        assert terminal.process.wait(30) == 0
    assert outcome.read_text() == "hangup"


def test_importing_the_package_loads_no_screen_and_the_screen_no_kernels():
    script = (
        "import sys, lextui, core.messages.text, lextui.monitor;"
        "assert 'textual' not in sys.modules;"
        "import lextui.monitor.app; assert 'numba' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
