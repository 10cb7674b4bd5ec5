import signal
import subprocess

import pytest

from core.generate import generate, orlib_text
from lextui.cli.entry import run
from tests.cli.helper import SMALL


@pytest.fixture
def small(tmp_path):
    path = tmp_path / "small.txt"
    path.write_text(SMALL)
    return path


@pytest.fixture
def hard(tmp_path):
    """No machine proves this one while a test waits."""
    path = tmp_path / "hard.txt"
    path.write_text(orlib_text(generate("chu-beasley", 300, 30, 0.5, 1)))
    return path


@pytest.fixture
def cli(capsys):
    """Runs a command in this process, where the kernels are loaded only once."""

    def call(*arguments):
        status = run(list(map(str, arguments)))
        return subprocess.CompletedProcess(arguments, status, *capsys.readouterr())

    numbers = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
    handlers = {number: signal.getsignal(number) for number in numbers}
    yield call
    for number, handler in handlers.items():
        signal.signal(number, handler)
