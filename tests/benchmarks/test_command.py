import json
from importlib.util import find_spec

import pytest
from click.testing import CliRunner

import core
from benchmarks.__main__ import main
from benchmarks.catalogue import KNOWN
from benchmarks.peers import solve_with
from benchmarks.suite import ROOT, Bench
from benchmarks.suites import hard_proofs
from tests.cli.helper import OPTIMUM, SMALL, lextui

# Minimised, with a decimal row, an equation and general integers; x = 2, y = 1, z = 0 is best.
MODEL = """Minimize
 3 x + 5 y - z + 1
Subject To
 0.5 x + 1.5 y >= 2.5
 x + y + z = 3
Bounds
 x <= 4
 y <= 1
 z <= 2
Generals
 x y z
End
"""


@pytest.fixture
def benchmarks(tmp_path):
    places = ["--instances", tmp_path, "--results", tmp_path, "--page", tmp_path / "page.md"]
    return lambda *arguments: CliRunner().invoke(main, [*map(str, places), *arguments])


def test_cases_are_measured_stored_and_drawn(benchmarks, tmp_path, monkeypatch):
    # gk02 is listed with a value that no point has, so its proof must be refused.
    for name, value in (("gk01", OPTIMUM), ("gk02", OPTIMUM + 1)):
        (tmp_path / f"{name}.dat").write_text(SMALL)
        monkeypatch.setitem(KNOWN[name], "value", str(value))
    ended = benchmarks("minute", "--only", "gk0[123]")
    assert ended.exit_code == 1 and "gk03: skipped" in ended.output
    stored = json.loads((tmp_path / "minute.json").read_text())
    assert list(stored["cases"]) == ["gk01"] and stored["cases"]["gk01"]["objective"] == OPTIMUM
    assert list(stored["failures"]) == ["gk02"] and "cuts off" in stored["failures"]["gk02"]
    assert stored["machine"]["cpu"] and stored["machine"]["versions"]["numba"]
    assert f"| gk01 | {OPTIMUM} | {OPTIMUM} |" in (tmp_path / "page.md").read_text()
    for option in ("--missing", "--stale"):
        left = benchmarks("minute", "--list", option, "--only", "gk0[123]", "--skip", "gk03")
        assert left.output == "minute gk02\n"


def test_a_baseline_is_compared_in_the_terminal_only(benchmarks, tmp_path, monkeypatch):
    def solve(bench, name, limit):
        seconds = 1 if bench.checkout == ROOT else 4
        return {"status": "optimal", "objective": 1, "steps": 1, "seconds": seconds}

    monkeypatch.setattr(hard_proofs, "solve", solve)
    monkeypatch.setattr("benchmarks.__main__.warm_up", lambda bench: None)
    monkeypatch.setattr("benchmarks.__main__.first_steps", lambda bench, name: None)
    for package in ("core", "lextui"):
        (tmp_path / "old" / package).mkdir(parents=True)
    ended = benchmarks("hard-proofs", "--only", "gk02", "--baseline", str(tmp_path / "old"))
    assert "gk02: 1 s against the baseline's 4 s, 0.25 times as long" in ended.output
    page = (tmp_path / "page.md").read_text()
    assert "| gk02 | 1 | 1 s | 1 |" in page and "baseline" not in page


def test_a_stored_proof_is_entered_with_its_solution(benchmarks, tmp_path, monkeypatch):
    (path := tmp_path / "gk04.dat").write_text(SMALL)
    monkeypatch.setitem(KNOWN["gk04"], "value", str(OPTIMUM))
    lextui("start", path, "--threads", 1, "--seed", 3)
    lextui("attach")
    assert benchmarks("long-proofs").exit_code == 0
    page = (tmp_path / "page.md").read_text()
    assert "`lextui start gk04.dat --threads 1 --seed 3`" in page
    problem = core.formats.read_problem(path)
    kept = core.formats.read_solution(tmp_path / f"gk04-{OPTIMUM}.sol", problem)
    assert problem.check(kept).objective == OPTIMUM


@pytest.mark.parametrize(
    ("peer", "package", "one_core"),
    [
        ("SCIP", "pyscipopt", True),
        ("SCIP-concurrent", "pyscipopt", False),
        ("HiGHS", "highspy", True),
        ("CP-SAT", "ortools", True),
    ],
)
def test_each_peer_proves_the_enumerated_optimum(tmp_path, peer, package, one_core):
    if not find_spec(package):
        pytest.skip(f"{package} comes with the bench extra")
    for name, text, optimum in (("small.dat", SMALL, OPTIMUM), ("model.lp", MODEL, 12)):
        (tmp_path / name).write_text(text)
        answer = solve_with(Bench(tmp_path, tmp_path, tmp_path), peer, name, 60, one_core)
        assert (answer["status"], answer["objective"]) == ("optimal", optimum)
        assert answer["bound"] == pytest.approx(optimum)
