import pytest

from benchmarks import page
from benchmarks.store import Store
from benchmarks.suite import ROOT, Bench
from benchmarks.suites import SUITES, forecast, hard_proofs, paper, proofs, short, side_conditions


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
def test_nothing_is_claimed_before_it_is_measured(name):
    report = SUITES[name].report({})
    assert not (report.headline or report.findings or any(rows[1:] for rows in report.tables))


@pytest.mark.parametrize(("ours", "times", "missed"), [(0.25, 200, False), (1, 50, True)])
def test_proofs_are_set_against_the_fastest_peer(ours, times, missed):
    headline = proofs.report(proof_results(ours)).headline
    assert f" {times} times faster" in headline and ("**missed**" in headline) == missed


def test_a_missing_peer_or_proof_never_counts_as_a_win():
    results = proof_results(0.01)
    results["gk01/lextui"] = run(0.01, "feasible")
    headline = proofs.report(results).headline
    assert "On 9 knapsacks" in headline and "does not prove gk01" in headline
    del results["gk01/HiGHS"]
    assert "Only 9 of the 10 cases" in proofs.report(results).headline


def test_a_peer_is_cut_off_at_the_best_time_before_it(monkeypatch, tmp_path):
    times = iter([250, 30, 40, 5])
    monkeypatch.setattr(proofs, "solve_with", lambda *given: run(next(times), limit=given[-1]))
    results = {}
    for case in list(proofs.cases(Bench(tmp_path, tmp_path, tmp_path), results))[1:5]:
        results[case.name] = case.measure()
    assert [result["limit"] for result in results.values()] == [200, 200, 30, 30]


def test_only_the_baselines_proofs_of_2_to_60_s_are_compared():
    results = {}
    for name, ours, before in zip(hard_proofs.FILES, (0.1, 1, 2, 8), (1, 70, 2, 32), strict=False):
        results[name] = run(ours, objective=1, steps=1)
        results[f"{name}/baseline"] = run(before)
    (finding,) = hard_proofs.report(results).findings
    assert "On the 2 proofs" in finding and "2.00 times as fast" in finding


def test_the_short_set_compares_the_first_second_and_whole_bounds():
    results = {}
    for name in short.FILES:
        found, bound = (2.0, 104) if name == "gk07" else (0.5, 103)
        records = [[0, 90], [found, 99]]
        results[f"{name}/lextui"] = run(objective=99, known=100, bound=bound, records=records)
        for peer, value in (("SCIP", 95), ("HiGHS", None), ("CP-SAT", 80)):
            results[f"{name}/{peer}"] = run(objective=value, known=100, bound=value and 103.9)
    report = short.report(results)
    assert "1.000 % below the best known value (**missed**" in report.headline
    assert "on 19, level on 0, and behind on gk07 (**missed**" in report.headline
    assert report.findings[0].endswith("on 19 of 20.")


def test_a_proof_is_judged_a_tenth_of_the_way():
    def proof(seconds, bound, expected):
        shares = [part / forecast.PARTS for part in range(1, forecast.PARTS)]
        samples = [
            {"seconds": s * seconds, "bound": 120, "reviewed": s * s, "proof_seconds": None}
            for s in shares
        ]
        samples[1] |= {"bound": bound, "proof_seconds": expected}
        work = {"exact": 80, "probe": 5, "repeat": 15}
        return run(seconds, objective=100, first_bound=120, samples=samples, work=work)

    assert forecast.figures(proof(20, 105, 9)) == pytest.approx((0.75, 9, 18, 0.25, 0.2))
    proofs = proof(20, 105, 9), proof(20, 108, 37), proof(20, 109, None), proof(9, 100, 8)
    report = forecast.report(dict(zip(forecast.PROBLEMS, proofs, strict=False)))
    assert "each of 3 proofs" in report.headline
    assert "more on 2 (**missed**" in report.headline and "2 on 1 (**missed**" in report.headline
    assert "at most 20 % (**missed**" in report.findings[0]


def test_side_conditions_mind_the_sense_and_a_changed_problem():
    def found(objective, sense=1, digest=1):
        more = {"records": [[2, objective]], "known": None, "total": 300}
        return run(10, "feasible", objective=objective, sense=sense, digest=digest, **more)

    results = {
        "plain.lp/lextui": found(100),
        "plain.lp/HiGHS": found(99),
        "plain.lp/SCIP": found(500, digest=2),
        "covering.lp/lextui": found(201, -1),
        "covering.lp/HiGHS": found(200, -1),
        "covering.lp/SCIP": found(None, -1),
    }
    report = side_conditions.report(results)
    assert "behind the best peer's on `covering.lp` (**missed**" in report.headline
    assert "within 1 s on 0 (**missed**" in report.findings[0]
    assert "ends 1.000 % short of `plain.lp` (**missed**" in report.findings[1]


def test_a_seed_that_misses_counts_against_the_median():
    results = {
        f"trials/seed {seed}": run(records=[[seed, 3766 if seed > 2 else 3765]])
        for seed in paper.SEEDS
    }
    ((_, trials),) = paper.report(results).tables
    assert trials[2].startswith("8 of 10 (**missed**") and trials[4] == "7.5 s"


def test_stored_results_rewrite_only_the_marked_parts_of_the_page(tmp_path):
    store = Store(tmp_path, "hard-proofs")
    store.add("gk03", run(45, objective=5656, steps=1000), None)
    store.add_failure("gk02", "the solution breaks the limits of row 2")
    before = "Mine.\n<!-- generated: headlines -->\nstale\n<!-- end -->\nMine too.\n"
    after = page.rewritten(before, [hard_proofs.SUITE], tmp_path, None)
    assert after.startswith("Mine.\n") and "\nMine too.\n\n## hard-proofs\n" in after
    assert "stale" not in after and "limits of row 2" in after
    assert "| gk03 | 5656 | 45 s (**missed**: the goal is 30 s) |" in after
    assert page.rewritten(after, [hard_proofs.SUITE], tmp_path, None) == after


def test_the_page_shows_the_stored_results():
    text = (ROOT / "docs" / "benchmarks.md").read_text(encoding="utf-8")
    results = ROOT / "benchmarks" / "results"
    assert page.rewritten(text, list(SUITES.values()), results, "benchmarks.svg") == text


def test_the_plot_names_each_solver(tmp_path):
    pytest.importorskip("matplotlib")
    from benchmarks.plot import draw

    assert not draw(tmp_path / "none.svg", {}, {})
    assert draw(tmp_path / "plot.svg", proof_results(0.1), {})
    text = (tmp_path / "plot.svg").read_text()
    assert all(f">{solver}<" in text for solver in ("lextui", "SCIP", "HiGHS", "CP-SAT"))
