import sys

import pytest

from tests.cli.helper import SMALL, lextui

SCRIPT = """
import threading, lextui.cli
def refuse(*_): raise {}
threading.Thread.start = refuse
lextui.cli.main()
"""


@pytest.mark.parametrize(
    ("error", "words"),
    [
        ('RuntimeError("can\'t start new thread")', "no more threads"),
        ("MemoryError", "not enough memory"),
    ],
)
def test_running_out_gets_a_plain_message(error, words):
    command = [sys.executable, "-c", SCRIPT.format(error)]
    done = lextui("solve", "-", stdin=SMALL, command=command)
    assert done.returncode == 2 and words in done.stderr.splitlines()[-1]
