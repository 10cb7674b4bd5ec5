"""Small files that were once misread; tests/cases/README.md explains the table."""

import csv
import json
import shlex

import pytest

from tests.cli.helper import ROOT

CASES = ROOT / "tests" / "cases"
with (CASES / "cases.tsv").open(encoding="utf-8") as table:
    ROWS = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))


def test_every_line_has_the_columns_of_the_table():
    for case in ROWS:
        assert None not in case, case
        needs_words = case["right"] == "refused" or case["right"].endswith("with a note")
        assert case["says"] or not needs_words, case


@pytest.mark.parametrize("case", ROWS, ids=lambda case: f"{case['file']} {case['options']}")
def test_solve_gives_the_right_result(cli, case):
    options = shlex.split(case["options"])
    done = cli("solve", CASES / case["file"], *options, "--threads", 1, "--json")
    right, words = case["right"], case["says"] or ""
    if right == "refused" or (right.endswith("or refused") and done.returncode == 2):
        assert (done.returncode, done.stdout) == (2, "")
        assert done.stderr.splitlines()[-1].startswith("lextui: ")
        assert words in done.stderr
        return
    assert done.stdout, done.stderr
    result = json.loads(done.stdout)
    if right in ("unbounded", "infeasible"):
        assert (result["status"], done.returncode) == (right, 1)
        return
    assert done.returncode == 0, done.stderr
    number, _, condition = right.partition(" ")
    assert condition in ("", "or refused", "or unproved", "with a note", "rounded", "or more")
    assert (result["proof"] in ("exact", "highs")) == (result["status"] == "optimal")
    if condition == "or more":
        assert float(number) <= result["objective"] <= result["bound"]
    elif condition == "rounded":
        assert result["status"] == "optimal"
        assert result["objective"] == pytest.approx(float(number), rel=1e-8, abs=0)
    elif condition == "or unproved" and result["status"] == "feasible":
        low, high = sorted((result["objective"], result["bound"]))
        assert low <= float(number) <= high
    else:
        assert (result["status"], result["objective"]) == ("optimal", float(number))
    understood, *warnings = (line for line in done.stderr.splitlines() if line.startswith("note:"))
    assert "imise" in understood
    if condition == "with a note":
        assert any(words in warning for warning in warnings), warnings
