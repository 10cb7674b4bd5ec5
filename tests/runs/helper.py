"""Real hosts, commands and terminals for the tests of runs."""

import contextlib
import fcntl
import json
import os
import pty
import select
import struct
import subprocess
import sys
import termios
from functools import cache

import psutil
import pyte
from click.testing import CliRunner

from core.generate import generate
from core.messages.settings import Settings
from core.solver import Solver
from lextui.cli.runs import COMMANDS
from lextui.runs.channel import address_of
from lextui.runs.client import look
from lextui.runs.launch import Launch
from lextui.runs.store import create_run
from tests.waiting import until

LEXTUI = [sys.executable, "-P", "-m", "lextui"]
# Long enough for a first compile of the kernels on a busy machine.
PATIENCE = 120


def easy_problem():
    """Proved at once by `exact`, while `deterministic` keeps a run alive for minutes."""
    return generate("chu-beasley", 60, 5, 0.25, 1)


def hard_problem():
    """Takes `exact` about a second."""
    return generate("chu-beasley", 100, 12, 0.25, 3)


@cache
def undisturbed_optimum(make_problem):
    solver = Solver(make_problem(), threads=1).start()
    assert solver.wait(PATIENCE)
    assert solver.result().status == "optimal"
    return solver.result().objective


def start_run(problem=None, *, output=None, **options):
    settings = Settings(**({"threads": 1, "strategy": "deterministic"} | options))
    run = create_run(problem or easy_problem(), settings, output=output)
    carry_on(run)
    return run


def carry_on(run, **options):
    with Launch() as launch:
        launch.give(run.folder, **options)
        return launch.wait()


def searching(run):
    until(lambda: (snapshot := look(run).snapshot).state != "compiling" and snapshot.steps)


def ended(run):
    assert not run.is_owned(PATIENCE)
    return look(run)


def host_of(run):
    return psutil.Process(address_of(run).pid)


def kill_host(run):
    with contextlib.suppress(AttributeError, psutil.NoSuchProcess):  # it may have just finished
        host_of(run).kill()
    return ended(run)


def command(name, *arguments):
    """A command that succeeds, run in this process to save the start-up. Returns its stdout."""
    found = next(candidate for candidate in COMMANDS if candidate.name == name)
    result = CliRunner().invoke(found, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def status(*arguments):
    return json.loads(command("status", "--json", *arguments))


def lextui(*arguments, **keywords):
    return subprocess.run(
        [*LEXTUI, *map(str, arguments)],
        capture_output=True,
        text=True,
        timeout=PATIENCE,
        **keywords,
    )


class Terminal:
    """A command in a pseudo-terminal of 80 x 24 that is its controlling terminal."""

    def __init__(self, *command_line, stdin=None):
        self._master, slave = pty.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
        self.process = subprocess.Popen(
            list(map(str, command_line)),
            stdin=stdin or slave,
            stdout=slave,
            stderr=slave,
            env=os.environ | {"TERM": "xterm-256color", "LC_ALL": "C.UTF-8"},
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(1, termios.TIOCSCTTY, 0),
        )
        os.close(slave)
        self._screen = pyte.Screen(80, 24)
        self._stream = pyte.ByteStream(self._screen)
        self.output = b""

    def text(self):
        with contextlib.suppress(OSError):  # the command has ended
            while select.select([self._master], [], [], 0)[0] and (
                data := os.read(self._master, 65536)
            ):
                self.output += data
                self._stream.feed(data)
        return "\n".join(self._screen.display)

    def expect(self, words):
        def shown():
            gone = self.process.poll() is not None
            text = self.text()
            assert words in text or not gone, text
            return words in text

        until(shown)

    def press(self, keys):
        os.write(self._master, keys.encode())

    def wait(self):
        until(lambda: self.text() and self.process.poll() is not None)
        self.text()
        return self.process.returncode

    def hang_up(self):
        os.close(self._master)
        self._master = None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        if self._master is not None:
            self.hang_up()
