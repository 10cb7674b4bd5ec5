"""What only a real process shows: signals, pipes, locales and imports."""

import json
import os
import signal
import sys
import time

import pytest

from tests.cli.helper import OPTIMUM, SMALL, finish, lextui, read_log_until, spawn
from tests.cold_cache import compiling_elsewhere


def test_standard_input_is_solved_without_loading_a_screen_or_a_cluster():
    command = [sys.executable, "-X", "importtime", "-m", "lextui"]
    done = lextui("-", "--json", stdin=SMALL, command=command)
    assert (done.returncode, json.loads(done.stdout)["objective"]) == (0, OPTIMUM)
    imported = {line.rpartition("|")[2].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert "numpy" in imported
    assert not imported & {"textual", "rich", "dask", "distributed", "highspy", "openpyxl"}


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_prints_and_writes_the_result_so_far(cli, hard, tmp_path, number):
    output = tmp_path / "best.sol"
    options = ("--threads", 1, "--strategy", "exact", "--json", "--output", output)
    process = spawn(
        "solve", hard, *options, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)
    )
    read_log_until(process, "found by exact")
    process.send_signal(number)
    done = finish(process)
    result = json.loads(done.stdout)
    assert (done.returncode, result["status"]) == (0, "feasible")
    assert (
        json.loads(cli("check", hard, output, "--json").stdout)["objective"] == result["objective"]
    )


def test_a_suspension_does_not_count_against_the_time_limit(hard):
    options = ("--threads", 1, "--strategy", "exact", "--json", "--time-limit", 1)
    options += ("--step-limit", 10**15)  # so that no record is found before the clock runs
    # SIGTSTP stops only a process group that has a parent outside it.
    process = spawn("solve", hard, *options, preexec_fn=os.setpgrp)
    read_log_until(process, "found by exact")
    for number in (signal.SIGTSTP, signal.SIGSTOP):
        process.send_signal(number)
        assert os.WIFSTOPPED(os.waitpid(process.pid, os.WUNTRACED)[1])
        time.sleep(2)  # the pause itself, which alone would carry the clock far past the limit
        process.send_signal(signal.SIGCONT)
    done = finish(process)
    assert "time limit reached" in done.stderr and 1 <= json.loads(done.stdout)["seconds"] < 2


def test_ctrl_c_while_compiling_prints_the_record_so_far(hard, tmp_path):
    with compiling_elsewhere(tmp_path):
        process = spawn("solve", hard, "--json", env={"LEXTUI_CACHE": str(tmp_path)})
        read_log_until(process, "COMPILING the kernels of auto: 40% done")
        process.send_signal(signal.SIGINT)
        done = finish(process)
    result = json.loads(done.stdout)
    assert (done.returncode, result["status"]) == (0, "feasible")
    assert [result["records"][place]["strategy"] for place in (0, -1)] == ["greedy", "opening"]
    assert result["seconds"] > result["records"][-1]["seconds"] > result["records"][0]["seconds"]


def test_a_signal_while_reading_gives_an_empty_result(tmp_path):
    os.mkfifo(pipe := tmp_path / "slow.txt")
    process = spawn("solve", pipe, "--json")
    with pipe.open("w"):  # returns once lextui has opened it
        process.terminate()
        done = finish(process)
    result = json.loads(done.stdout)
    assert (done.returncode, result["status"], result["records"]) == (1, "unknown", [])


def test_closed_pipes_cost_neither_the_search_nor_the_output(cli, small, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    done = lextui("solve", small, "--output", tmp_path / "best.sol", stdout=writer, stderr=writer)
    generated = lextui("generate", "-n", 5000, stdout=writer)
    os.close(writer)
    assert (done.returncode, generated.returncode, generated.stderr) == (0, 0, "")
    assert str(OPTIMUM) in cli("check", small, tmp_path / "best.sol").stdout


def test_an_ascii_locale_escapes_names(tmp_path):
    table = tmp_path / "items.csv"
    table.write_text("name,value,weight\ncafé,9,1\nthé,1,5\n", encoding="utf-8")
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = lextui("solve", table, "--limit", "weight=2", env=locale)
    assert done.returncode == 0 and "caf\\xe9" in done.stdout


def test_listing_runs_loads_no_reader():
    done = lextui("list", command=[sys.executable, "-v", "-m", "lextui"])
    assert "import 'lextui.runs.store'" in done.stderr and "import 'core.formats" not in done.stderr
