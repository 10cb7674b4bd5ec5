"""The monitor on a fake search, as a program for tests in a pseudo-terminal.

Its argument is a file for the outcome, which cannot be printed on a terminal that has gone.
"""

import sys
from pathlib import Path

from lextui.monitor import run_monitor
from tests.monitor.fakes import BusySource, knapsack

if __name__ == "__main__":
    problem = knapsack(names=[f"crème 物 {item}" for item in range(100)])
    outcome = run_monitor(BusySource(problem), problem, title="né\x1b[2J.txt", run_id="ab12")
    Path(sys.argv[1]).write_text(outcome.action)
