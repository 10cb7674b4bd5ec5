"""Small files that were once misread; tests/cases/README.md explains the table."""

import csv
import json
import shlex

import pytest

from tests.cli.helper import ROOT

CASES = ROOT / "tests" / "cases"
with (CASES / "cases.tsv").open(encoding="utf-8") as table:
    ROWS = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
WARNINGS = {
    "price_not_positive.csv": "price is 0 or less, which may be a fault in the data, in line 3",
    "outlays_negative.csv": "Investment <= 16 cannot bind",
    "outlays_brackets.csv": "Year 0 <= 16 cannot bind: its numbers are negative",
    "blank_points.csv": "left out for an empty cell in FPPG: line 3 ('P2')",
    "weight_first.txt": "profit 5 and weight 7, and the capacity is 10; --format kp-weight-first",
}


@pytest.mark.parametrize("case", ROWS, ids=lambda case: f"{case['file']} {case['options']}")
def test_solve_prints_the_right_optimum(cli, case):
    options = shlex.split(case["options"])
    done = cli("solve", CASES / case["file"], *options, "--threads", 1, "--json")
    optimum, _, condition = case["right"].partition(" ")
    if condition == "or refused" and done.returncode == 2:
        assert done.stderr.startswith("lextui: ") and not done.stdout
        return
    assert done.returncode == 0, done.stderr
    result = json.loads(done.stdout)
    assert (result["status"], result["objective"]) == ("optimal", float(optimum))
    understood, *warnings = (line for line in done.stderr.splitlines() if line.startswith("note:"))
    assert "imise" in understood
    if condition == "with a note":
        assert any(WARNINGS[case["file"]] in warning for warning in warnings), warnings
