"""Suspending, redrawing and resizing, under a real shell in a pseudo-terminal."""

import os
import re
import shlex
import signal
import sys
import termios
from contextlib import contextmanager, suppress

import psutil

from tests.monitor.pty_terminal import ENTER_SCREEN, LEAVE_SCREEN, Terminal

PYTHON = shlex.quote(sys.executable)
OTHER_SCREENS = """
import sys
from core.formats import UnclearTable, read
from lextui.monitor import ask_table, pick_problem

assert pick_problem(["first", "second"]) == 2
try:
    read(sys.argv[1])
except UnclearTable as table:
    assert ask_table(sys.argv[1], table) is None
"""


class Shell(Terminal):
    def __init__(self, **settings):
        command = ["bash", "--norc", "--noprofile", "--noediting", "-i", "-b"]
        super().__init__(command, PS1="$ ", HISTFILE="", **settings)

    def __exit__(self, *details):
        for child in psutil.Process(self.process.pid).children(recursive=True):
            with suppress(psutil.NoSuchProcess):
                child.kill()
        super().__exit__(*details)

    @property
    def job(self):
        return psutil.Process(self.process.pid).children(recursive=True)[-1]

    @property
    def echoes(self):
        return bool(termios.tcgetattr(self.master)[3] & termios.ECHO)

    @property
    def is_lent(self):
        """Whether a program has the second screen."""
        return self.received.count(ENTER_SCREEN) > self.received.count(LEAVE_SCREEN)

    @contextmanager
    def answering(self, words):
        """Waits for `words` in what comes after the block has begun."""
        start = len(self.received)
        yield
        self.wait_for(lambda: words in self.received[start:], words)

    def suspend(self, number=None):
        with self.answering(b"Stopped"):
            self.job.send_signal(number) if number else self.type("\x1a")

    def foreground(self, words):
        with self.answering(ENTER_SCREEN):
            self.type("fg\n")
        self.until(words)
        assert not self.echoes

    def status(self):
        self.wait_for(lambda: os.tcgetpgrp(self.master) == self.process.pid, "the prompt")
        with self.answering(b";\r\n"):
            self.type("printf 'status %s;\\n' $?\n")
        return int(re.findall(rb"status (\d+);", self.received)[-1])


def monitor(tmp_path):
    return f"{PYTHON} -m tests.monitor.busy_monitor {tmp_path / 'outcome'}"


def check_redraw_and_suspension(shell, words):
    shell.until(words)
    while shell.read(0.2):
        pass
    before = shell.text
    shell.broadcast("\x1b[H" + "going down\r\n" * 30)
    shell.until("going down")
    shell.type("\x0c")
    shell.wait_for(lambda: shell.text == before, "the same screen")
    shell.suspend()
    assert not shell.is_lent
    shell.foreground(words)
    shell.wait_for(lambda: shell.text == before, "the same screen")


def test_the_monitor_comes_back_from_every_kind_of_stop(tmp_path):
    with Shell(COLUMNS="80", LINES="24") as shell:
        shell.type(monitor(tmp_path) + "\n")
        shell.until("q Quit")
        shell.type(" ")  # a still screen is not mended by the next frame
        check_redraw_and_suspension(shell, "space Resume")
        assert shell.screen.title.startswith("paused")
        shell.type("w")
        check_redraw_and_suspension(shell, "esc cancel")  # a dialog that takes text
        shell.type("\x1b")
        shell.until("q Quit")
        shell.wait_for(lambda: "esc cancel" not in shell.text, "the dialog's end")

        shell.resize(100, 30)
        shell.wait_for(lambda: "q Quit" in shell.screen.display[29], "the taller screen")
        shell.suspend(signal.SIGTSTP)
        assert not shell.is_lent
        shell.resize(110, 34)
        shell.foreground("q Quit")
        shell.wait_for(lambda: "q Quit" in shell.screen.display[33], "the size set meanwhile")
        assert any(line[109] != " " for line in shell.screen.display)

        shell.suspend(signal.SIGSTOP)
        with shell.answering(LEAVE_SCREEN):
            shell.type("bg\n")
        assert shell.status() == 0 and not shell.is_lent
        shell.foreground("q Quit")
        for _ in range(3):
            shell.suspend(signal.SIGSTOP)
            shell.foreground("q Quit")
        shell.suspend(signal.SIGSTOP)
        shell.type("fg\nd")
        shell.wait_for((tmp_path / "outcome").exists, "the monitor's end")
        assert shell.status() == 0 and shell.echoes and not shell.is_lent
    assert (tmp_path / "outcome").read_text() == "detached"
    assert shell.received.count(b"\x1b[22;0t") == shell.received.count(b"\x1b[23;0t")


def test_the_picker_and_the_table_form_suspend_with_the_script_that_runs_them(tmp_path):
    (script := tmp_path / "screens.py").write_text(OTHER_SCREENS)
    (table := tmp_path / "table.csv").write_text("name,a,b\nx,1,2\ny,3,4\n")
    with Shell(PYTHONPATH=os.pathsep.join(sys.path)) as shell:
        shell.type(f"sh -c {shlex.quote(f'{PYTHON} {script} {table}; exit $?')}\n")
        check_redraw_and_suspension(shell, "Pick a problem")
        shell.type("2\r")
        check_redraw_and_suspension(shell, "Add a requirement")
        shell.type("\x03")
        assert shell.status() == 0


def test_a_suspended_monitor_can_be_killed(tmp_path):
    with Shell() as shell:
        shell.type(monitor(tmp_path) + "\n")
        shell.until("q Quit")
        shell.suspend()
        with shell.answering(b"Done"):
            shell.type("kill %1\n")
        assert shell.received.count(ENTER_SCREEN) == 1
    assert (tmp_path / "outcome").read_text() == "hangup"


def test_ctrl_z_does_not_strand_a_monitor_that_has_no_shell(tmp_path):
    with Terminal(shlex.split(monitor(tmp_path))) as terminal:
        terminal.until("q Quit")
        terminal.type("\x1a")
        terminal.wait_for(lambda: terminal.received.count(ENTER_SCREEN) == 2, "the screen")
        terminal.type("d")
        terminal.read(30)
        assert terminal.process.wait(30) == 0
