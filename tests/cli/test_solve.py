import json
from collections import Counter

import numpy as np
import pytest

from core.engine.worker import Worker
from core.solver import Solver
from tests.cli.helper import OPTIMUM, PROFITS, SMALL, fits

INFEASIBLE = "Maximize\n x + y\nSubject To\n a: 2 x + 2 y = 3\nBinary\n x y\nEnd\n"
INTEGERS = """Minimize
 1.5 bolts + 2 nuts
Subject To
 enough: 2 bolts + 3 nuts >= 13
Bounds
 bolts <= 9
 nuts <= 9
General
 bolts nuts
End
"""


def test_json_holds_the_optimum_and_the_way_to_it(cli, small):
    done = cli("solve", small, "--json")
    result = json.loads(done.stdout)
    assert done.returncode == 0
    assert set(result) == {
        "status",
        "objective",
        "bound",
        "gap",
        "proof",
        "bound_by",
        "expected",
        "reviewed",
        "proof_seconds",
        "proof_range",
        "solution",
        "seconds",
        "steps",
        "strategies",
        "records",
    }
    assert (result["status"], result["objective"], result["bound"]) == ("optimal", OPTIMUM, OPTIMUM)
    assert fits(result["solution"]) and np.dot(PROFITS, result["solution"]) == OPTIMUM
    assert result["strategies"][0]["seconds"] > 0
    assert set(result["records"][0]) == {"seconds", "step", "objective", "strategy", "order"}
    logged = [line.split()[2] for line in done.stderr.splitlines() if "found by" in line]
    assert logged == [str(record["objective"]) for record in result["records"]]
    assert done.stderr.splitlines()[-1].endswith("OPTIMAL: exact proof")


def test_the_result_closes_with_each_parts_time_and_records(cli, hard):
    options = ("solve", hard, "--step-limit", "3k", "--threads", 1)
    result = json.loads(cli(*options, "--json").stdout)
    found = Counter(record["strategy"] for record in result["records"])
    parts = {part["name"]: part for part in result["strategies"]}
    assert {name: part["records"] for name, part in parts.items() if part["records"]} == found
    assert "auto" not in parts and parts["swap"]["seconds"] and parts["exact"]["seconds"]
    assert sum(part["seconds"] for part in parts.values()) <= result["seconds"]
    rows = map(str.split, cli(*options).stdout.partition("Parts")[2].splitlines()[1:])
    assert {row[0]: int(row[-1]) for row in rows if row[-1] != "0"} == found


@pytest.mark.parametrize("typed", ["90", "0", "100%", "1", "-5%", "sure", "nan", "1e-999"])
def test_a_confidence_that_is_no_chance_is_refused(cli, small, typed):
    done = cli("solve", small, f"--confidence={typed}")
    assert done.returncode == 2 and "like 90% or 0.9" in done.stderr


def test_text_is_in_the_files_own_names_and_sense(cli, tmp_path):
    (model := tmp_path / "parts.lp").write_text(INTEGERS)
    lines = dict(line.split(None, 1) for line in cli("solve", model).stdout.splitlines())
    assert lines["Solution"] == "bolts=2, nuts=3"
    assert (lines["Status"], lines["Record"], lines["Bound"]) == ("optimal", "9", "9")


@pytest.mark.parametrize("arguments", ["FILE --json", "--json FILE", "--seed 3 --json -- FILE"])
def test_a_file_alone_is_solved_when_there_is_no_terminal(cli, small, arguments):
    done = cli(*[small if word == "FILE" else word for word in arguments.split()])
    assert json.loads(done.stdout)["objective"] == OPTIMUM


def test_no_solution_exits_with_1_and_leaves_the_output_alone(cli, tmp_path):
    (model := tmp_path / "odd.lp").write_text(INFEASIBLE)
    (output := tmp_path / "best.sol").write_text("earlier")
    done = cli("solve", model, "--json", "--output", output)
    result = json.loads(done.stdout)
    assert (done.returncode, result["status"], result["solution"]) == (1, "infeasible", None)
    assert output.read_text() == "earlier"
    assert result["conflict"]["rows"] == ["a"]
    assert "this row cannot hold: a" in cli("solve", model).stdout


@pytest.mark.parametrize(
    ("option", "value"),
    [("--time-limit", 0.05), ("--step-limit", 500), ("--target", 1), ("--gap", "5%")],
)
def test_a_limit_ends_the_search_without_a_proof(cli, hard, option, value):
    done = cli("solve", hard, "--threads", 1, option, value, "--json")
    assert (done.returncode, json.loads(done.stdout)["status"]) == (0, "feasible")
    assert f"FINISHED: {option[2:].replace('-', ' ')} reached" in done.stderr


def test_the_output_passes_check_and_serves_as_a_start(cli, small, tmp_path):
    output = tmp_path / "best.sol"
    cli("solve", small, "--output", output)
    verdict = json.loads(cli("check", small, output, "--json").stdout)
    assert (verdict["feasible"], verdict["objective"]) == (True, OPTIMUM)
    (only,) = json.loads(cli("solve", small, "--start", output, "--json").stdout)["records"]
    assert (only["strategy"], only["objective"]) == ("start", OPTIMUM)


def test_an_order_file_heads_the_search(cli, small, tmp_path):
    (order := tmp_path / "order.txt").write_text("x10\nx8\nx2\n")
    first = ("--strategy", "deterministic", "--threads", 1, "--step-limit", 1)
    done = cli("solve", small, "--order", order, *first, "--json")
    solution = json.loads(done.stdout)["solution"]
    assert solution[9] == solution[7] == solution[1] == 1


def test_of_several_problems_the_first_is_taken_with_a_note(cli, tmp_path):
    (path := tmp_path / "two.txt").write_text(f"2\n{SMALL}3 1 0\n5 6 7\n2 3 4\n5\n")
    first, second = (cli("solve", path, "--json", *more) for more in ([], ["--problem", 2]))
    assert json.loads(first.stdout)["objective"] == OPTIMUM and "took the first" in first.stderr
    assert json.loads(second.stdout)["objective"] == 11 and "took the first" not in second.stderr


def test_a_failed_engine_says_so_and_keeps_the_record(cli, hard, tmp_path, monkeypatch):
    def fail(*_):
        raise ZeroDivisionError("the pivot was 0")

    monkeypatch.setattr(Worker, "run", fail)
    done = cli("solve", hard, "--output", tmp_path / "best.sol")
    for text in (done.stdout, done.stderr):
        assert "FAILED" in text and "the pivot was 0" in text
    assert done.returncode == 3
    assert cli("check", hard, tmp_path / "best.sol").returncode == 0


def test_the_result_is_printed_when_the_output_fails_at_the_end(cli, small, tmp_path, monkeypatch):
    (folder := tmp_path / "results").mkdir()
    start = Solver.start
    monkeypatch.setattr(Solver, "start", lambda solver: folder.rmdir() or start(solver))
    done = cli("solve", small, "--json", "--output", folder / "best.sol")
    assert (done.returncode, json.loads(done.stdout)["objective"]) == (2, OPTIMUM)
    assert "best.sol" in done.stderr.splitlines()[-1]


def test_names_cannot_steer_the_terminal(cli, tmp_path):
    table = tmp_path / "odd\x1b[2J.csv"
    table.write_text("name,value,weight\n\x1b]0;title\x07gold,9,1\nlead,1,5\n")
    done = cli("solve", table, "--limit", "weight=2")
    assert "gold" in done.stdout
    assert (done.stdout + done.stderr).replace("\n", "").isprintable()
