import json

import numpy as np
import pytest

from core.formats import read_problem
from core.generate import KINDS, generate


def test_check_accepts_a_feasible_solution(cli, small, tmp_path):
    (solution := tmp_path / "two.sol").write_text("=obj= 47\nx1 1\nx3 1\n")
    done = cli("check", small, solution)
    assert (done.returncode, done.stdout.split()) == (
        0,
        ["Solution", "feasible", "Objective", "47"],
    )


def test_check_names_each_violation(cli, small, tmp_path):
    (solution := tmp_path / "heavy.sol").write_text("x1 2\nx7 1\nx4 1\n")
    text, as_json = (cli("check", small, solution, *more) for more in ([], ["--json"]))
    verdict = json.loads(as_json.stdout)
    assert text.returncode == as_json.returncode == 1
    assert (verdict["feasible"], verdict["activities"]) == (False, [49, 19])
    assert [violation.split()[0] for violation in verdict["violations"]] == ["x1", "row1"]
    assert all(violation in text.stdout for violation in verdict["violations"])


def test_check_takes_the_reading_options(cli, tmp_path):
    (table := tmp_path / "items.csv").write_text("name,gain,kg\ntent,9,4\nstove,5,2\n")
    (solution := tmp_path / "both.sol").write_text("tent 1\nstove 1\n")
    check = ("check", table, solution, "--value", "gain", "--limit")
    assert [cli(*check, limit).returncode for limit in ("kg=6", "kg=5")] == [0, 1]


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_reads_back_as_it_was_generated(cli, tmp_path, kind):
    cli("generate", "--kind", kind, "-n", 20, "-m", 3, "--output", tmp_path / "made")
    made, read = generate(kind, 20, 3), read_problem(tmp_path / "made")
    for part in ("maximise", "objective", "matrix", "row_lower", "row_upper", "lower", "upper"):
        assert np.array_equal(getattr(made, part), getattr(read, part)), part


@pytest.mark.parametrize("kind", ["chu-beasley", "glover-kochenberger"])
def test_generate_has_the_size_and_tightness_asked_for(cli, kind):
    text = cli("generate", "--kind", kind, "-n", 30, "-m", 4, "--tightness", 0.25).stdout
    n, m, _, *numbers = map(int, text.split())
    assert (n, m, len(numbers)) == (30, 4, 30 + 4 * 30 + 4)
    assert numbers[-4:] == (np.reshape(numbers[30:-4], (4, 30)).sum(axis=1) // 4).tolist()


def test_generate_repeats_for_a_seed_wherever_it_writes(cli, tmp_path):
    assert cli("generate", "--seed", 5, "--output", tmp_path / "five.txt").stdout == ""
    assert cli("generate", "--seed", 5).stdout == (tmp_path / "five.txt").read_text()
    assert cli("generate", "--seed", 6).stdout != (tmp_path / "five.txt").read_text()


def test_a_file_named_lp_is_one(cli, tmp_path):
    cli("generate", "-n", 8, "-m", 2, "--output", tmp_path / "plain.lp")
    made = read_problem(tmp_path / "plain.lp", format="lp")
    assert (made.matrix == generate("chu-beasley", 8, 2).matrix).all()
