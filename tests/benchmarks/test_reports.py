from pathlib import Path

import pytest

from benchmarks import page
from benchmarks.store import Store
from benchmarks.suite import Bench
from benchmarks.suites import SUITES, paper, proofs, short

FIXTURES = Path(__file__).parent / "fixtures"


def run(seconds=1.0, status="optimal", **more):
    return {"status": status, "seconds": seconds, "wall": seconds + 1, "limit": 200} | more


def proof_results(ours):
    runs = {
        "lextui": run(ours),
        "SCIP": run(203, "feasible"),
        "HiGHS": run(50),
        "CP-SAT": run(51, "feasible", limit=50),
    }
    return {f"{name}/{solver}": runs[solver] for name in proofs.FILES for solver in runs}


@pytest.mark.parametrize("name", SUITES)
def test_nothing_is_met_before_it_is_measured(name):
    targets = SUITES[name].report({}).targets
    assert targets and all(target.met is None for target in targets)


@pytest.mark.parametrize(("ours", "times", "met"), [(0.25, "200", True), (1, "50", False)])
def test_proofs_are_set_against_the_fastest_peer(ours, times, met):
    overall = proofs.report(proof_results(ours)).targets[0]
    assert (overall.measured.split()[0], overall.met) == (times, met)


def test_a_missing_peer_or_proof_never_counts_as_a_win():
    results = proof_results(0.01)
    results["gk01/lextui"] = run(0.01, "feasible")
    assert [target.met for target in proofs.report(results).targets] == [False, False, True, True]
    del results["gk01/HiGHS"]
    assert [target.met for target in proofs.report(results).targets] == [None, None, True, True]


def test_a_peer_is_cut_off_at_the_best_time_before_it(monkeypatch, tmp_path):
    times = iter([250, 30, 40, 5])
    monkeypatch.setattr(proofs, "named", lambda bench, name: name)
    monkeypatch.setattr(proofs, "solve_with", lambda *given: run(next(times), limit=given[-1]))
    results = {}
    for case in list(proofs.cases(Bench(tmp_path, tmp_path, tmp_path), results))[1:5]:
        results[case.name] = case.measure()
    assert [result["limit"] for result in results.values()] == [200, 200, 30, 30]


def test_the_short_set_compares_the_record_of_the_first_second():
    results = {}
    for name in short.FILES:
        found = 2.0 if name == "gk07" else 0.5
        results[f"{name}/lextui"] = run(objective=99, known=100, records=[[0, 90], [found, 99]])
        for peer, value in (("SCIP", 95), ("HiGHS", None), ("CP-SAT", 80)):
            results[f"{name}/{peer}"] = run(objective=value, known=100)
    gap, against = short.report(results).targets
    assert (gap.measured, gap.met) == ("1.0000 %", False)
    assert (against.measured, against.met) == ("better on 19, equal on 0, worse on gk07", False)


def test_a_seed_that_misses_counts_against_the_median():
    results = {
        f"trials/seed {seed}": run(records=[[seed, 3766 if seed > 2 else 3765]])
        for seed in paper.SEEDS
    }
    trials = paper.report(results).targets[2]
    assert (trials.measured, trials.met) == ("8; median 7.5 s", False)


def test_stored_results_rewrite_only_the_marked_parts_of_the_page():
    measured = [(SUITES["hard-proofs"], Store(FIXTURES, "hard-proofs"))]
    before = "Mine.\n<!-- generated: targets -->\nstale\n<!-- end -->\nMine too.\n"
    after = page.rewritten(before, measured, None)
    assert after.startswith("Mine.\n") and "\nMine too.\n\n## hard-proofs\n" in after
    assert "stale" not in after and "overfills row 2" in after
    assert "| 4.5 s (1 of 4 cases) | incomplete |" in after
    assert page.rewritten(after, measured, None) == after


def test_the_plot_names_each_solver(tmp_path):
    pytest.importorskip("matplotlib")
    from benchmarks.plot import draw

    assert not draw(tmp_path / "none.svg", {}, {})
    assert draw(tmp_path / "plot.svg", proof_results(0.1), {})
    text = (tmp_path / "plot.svg").read_text()
    assert all(f">{solver}<" in text for solver in ("lextui", "SCIP", "HiGHS", "CP-SAT"))
