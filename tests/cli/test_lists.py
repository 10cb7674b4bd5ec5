"""--best and --differ, from the flags to the files."""

import itertools
import json

import numpy as np
import pytest

from core import Listed, Snapshot
from core.messages.log import Log
from tests.cli.helper import PROFITS, fits

POINTS = [point for point in itertools.product((0, 1), repeat=10) if fits(point)]
VALUES = sorted((int(np.dot(PROFITS, point)) for point in POINTS), reverse=True)


@pytest.mark.parametrize("best", [1, 12])
def test_the_json_has_the_list_that_was_asked_for(cli, small, best):
    result = json.loads(cli("solve", small, "--best", best, "--json").stdout)
    assert [each["objective"] for each in result["solutions"]] == VALUES[:best]
    assert result["status"] == "optimal" and all(each["proved"] for each in result["solutions"])
    assert result["solutions"][0]["solution"] == result["solution"]


@pytest.mark.parametrize("kind", ["sol", "csv", "xlsx"])
def test_all_that_exist_are_told_briefly_written_and_checked(cli, small, tmp_path, kind):
    done = cli("solve", small, "--best", 10_000, "--output", output := tmp_path / f"all.{kind}")
    assert f"all {len(POINTS)}, of 10,000 asked for: there are no more" in done.stdout
    assert len((done.stdout + done.stderr).splitlines()) < 50
    checked = json.loads(cli("check", small, output, "--json").stdout)
    assert checked["feasible"] and [each["objective"] for each in checked["solutions"]] == VALUES


def test_one_infeasible_solution_fails_a_list(cli, small, tmp_path):
    lines = [f"x{k},1,,1" for k in range(1, 9)]
    (path := tmp_path / "list.csv").write_text("item,taken in,solution 1,solution 2\n")
    assert "cut off" in cli("check", small, path).stderr
    path.write_text(path.read_text() + "\n".join(lines))
    done = cli("check", small, path)
    assert done.returncode == 1 and "2, 1 infeasible" in done.stdout
    assert "Violated  solution 2: " in done.stdout and "solution 1" not in done.stdout


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--best", 10_001], "1 to 10,000"),
        (["--best", 0], "1 to 10,000"),
        (["--differ", 2], "best"),
    ],
)
def test_a_wrong_list_is_refused_before_the_file_is_read(cli, options, words):
    done = cli("solve", "no-such-file", *options)
    assert done.returncode == 2 and words in done.stderr


def test_an_early_end_says_what_is_not_proved(cli, hard):
    done = cli("solve", hard, "--best", 2, "--threads", 1, "--step-limit", 3000)
    assert "List      2 of 2: 1 to 2 not proved" in done.stdout and "?2 " in done.stdout
    assert "solutions 1 to 2 listed, not proved" in done.stderr


def test_the_log_of_a_slow_long_list_stays_short_and_misses_no_rank():
    log, lines = Log(), []
    for rank in range(1, 10_001):
        now = Snapshot("running" if rank < 10_000 else "optimal", seconds=rank, seeking="more")
        lines += log.lines(now, [Listed(rank, rank, rank, (-rank,), True, np.zeros(1))])
    told = [line.replace(",", "").split() for line in lines if "proved" in line]
    spans = [(int(w[3]), int(w[5] if w[4] == "to" else w[3])) for w in told]
    assert len(spans) < 100 and [0, *(b for _, b in spans)] == [*(a - 1 for a, _ in spans), 10_000]
