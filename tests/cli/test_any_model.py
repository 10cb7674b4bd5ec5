"""What the command line says of a model that HiGHS proves."""

import json

import pytest

import core
from core.messages.events import Finished
from core.messages.log import Log
from core.messages.snapshot import Forecast
from core.messages.text import rounded
from tests.cli.helper import OPTIMUM, ROOT

CASES = ROOT / "tests" / "cases"
# Half a batch at most cannot meet a demand of 3 at a rate of 2.7; the other rows are harmless.
SHORT = """Minimize
 cost: 1.3 make + 10 open + spare
Subject To
 demand: 2.7 make >= 3.1
 roomy: 1.1 make + 0.3 spare <= 50
 batch: make - 0.5 open <= 0
 stock: 0.7 spare + open >= 1.2
Binary
 open
End
"""


def test_the_log_the_result_and_the_solution_file_name_highs(cli, tmp_path):
    model, output = CASES / "lots_big_m.lp", tmp_path / "best.sol"
    done = cli("solve", model, "--threads", 1, "--output", output)
    assert "OPTIMAL: proof by HiGHS" in done.stderr and "reviewed" not in done.stderr
    assert "Proof     by HiGHS" in done.stdout
    assert output.read_text().endswith("# optimal: proof by HiGHS\n")
    checked = json.loads(cli("check", model, output, "--json").stdout)
    assert (checked["feasible"], checked["objective"]) == (True, 68)


@pytest.mark.parametrize(
    ("options", "proof"), [(["--proof", "exact"], "exact"), (["--strategy", "highs"], "highs")]
)
def test_a_knapsack_has_the_proof_that_was_asked_for(cli, small, options, proof):
    result = json.loads(cli("solve", small, *options, "--threads", 1, "--json").stdout)
    assert (result["objective"], result["proof"], result["bound_by"]) == (OPTIMUM, proof, proof)


def test_highs_alone_is_refused_an_exact_proof(cli, small):
    done = cli("solve", small, "--proof", "exact", "--strategy", "highs")
    assert done.returncode == 2 and "cannot give the exact proof" in done.stderr


def test_an_unbounded_model_has_no_solution_to_write(cli, tmp_path):
    done = cli("solve", CASES / "endless.lp", "--threads", 1, "--output", tmp_path / "best.sol")
    assert done.returncode == 1 and not (tmp_path / "best.sol").exists()
    assert "Status    unbounded" in done.stdout and "Record" not in done.stdout


def test_the_conflict_of_a_mixed_model_is_named(cli, tmp_path):
    (path := tmp_path / "short.lp").write_text(SHORT)
    result = json.loads(cli("solve", path, "--threads", 1, "--json").stdout)
    assert result["status"] == "infeasible"
    assert (result["conflict"]["rows"], result["conflict"]["minimal"]) == (
        ["demand", "batch"],
        True,
    )


@pytest.mark.parametrize("bound_by", ["exact", "highs"])
def test_a_forecast_says_that_it_leaves_out_a_highs_that_is_ahead(bound_by):
    now = core.Snapshot("running", 9.0, bound=7, bound_by=bound_by, forecast=Forecast(40, 20, 80))
    for words in (str(core.Result.of(now, [])), list(Log().lines(now, []))[-1]):
        assert "in about 40 s" in words and ("without HiGHS" in words) == (bound_by == "highs")


def test_an_end_for_numerics_is_explained():
    now = core.Snapshot("stopped", bound=1 / 3, bound_by="highs", mixed=True)
    ending = [Finished(1.0, 1, "unknown", "numerics", None, now.bound)]
    text = str(core.Result.of(now, ending))
    assert "0.333333333 (HiGHS)" in text and "Reviewed" not in text
    for words in (text, list(Log().lines(now, ending))[-1]):
        assert "floating-point proof did not pass the check" in words


@pytest.mark.parametrize(
    ("value", "scale", "shown"),
    [
        (67.99999999999, 0, 68),
        (6.176666666666667e-08, 0, 6.17666667e-08),
        (123456789012.7, 0, 123456789013),
        (-3e-13, 50, 0),
        (2**70 + 1, 0, 2**70 + 1),
    ],
)
def test_a_mixed_figure_loses_its_noise_and_no_whole_digit(value, scale, shown):
    assert rounded(value, True, scale) == shown
    assert rounded(value, False, scale) == value
