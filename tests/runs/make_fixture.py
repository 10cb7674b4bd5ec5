"""Remakes the stored runs that `test_stored_format` opens: `python -m tests.runs.make_fixture`.

Only for a format that has not been released. A new version gets a fixture beside the old one.
"""

import os
import shutil
import tempfile
from pathlib import Path

from core.messages.commands import Appraise, Pause, SetLimit, SetOrder, SetOrderRules, Stop
from lextui.runs.client import look, send
from lextui.runs.sealed import VERSION
from tests.core.highs.models import lot_sizing
from tests.runs.helper import carry_on, ended, start_run
from tests.waiting import until

STEPS_FOR_PART_OF_A_LIST = 1500


def main():
    target = Path(__file__).parent / "fixtures" / f"run-v{VERSION}"
    with tempfile.TemporaryDirectory() as home:
        os.environ["LEXTUI_HOME"] = home
        run = start_run(order="lp")
        until(lambda: look(run).snapshot.seconds > 0.3)
        send(run, Stop())
        ended(run)
        carry_on(run, time_limit=3600.0)
        for command in (SetLimit("gap", 0.0), SetOrderRules(None, "nearest"), SetOrder("profit")):
            send(run, command)
        send(run, Appraise())
        later = look(run).snapshot.seconds + 0.6
        until(lambda: (now := look(run).snapshot).seconds > later and now.prices)
        send(run, Pause())
        send(run, Stop())
        ended(run)
        _keep(run, target)
        run = start_run(lot_sizing(8, 12), strategy="auto", threads=2)
        until(lambda: (now := look(run).snapshot).gap and now.bound_by == "highs")
        send(run, Stop())
        ended(run)
        _keep(run, target.with_name(f"{target.name}-mixed"))
        keep_a_list(target.with_name(f"{target.name}-list"))


def keep_a_list(target):
    run = start_run(strategy="auto", best=40, differ=2, step_limit=STEPS_FOR_PART_OF_A_LIST)
    ended(run)
    _keep(run, target)


def _keep(run, target):
    shutil.rmtree(target, ignore_errors=True)
    shutil.copytree(run.folder, target, ignore=shutil.ignore_patterns("lock", "host.*"))


if __name__ == "__main__":
    main()
