import pytest

from benchmarks import page
from benchmarks.baseline import comparison
from benchmarks.store import Store
from benchmarks.suite import ROOT, Bench
from benchmarks.suites import (
    SUITES,
    forecast,
    hard_proofs,
    long_proofs,
    paper,
    proofs,
    short,
    side_conditions,
    specialists,
)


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


def test_proofs_are_set_against_the_fastest_peer():
    results = proof_results(0.25)
    results["gk01/lextui"] = run(0.25, wall=25)
    headline = proofs.report(results).headline
    assert " 200 times faster" in headline and "30 times, from 2 to 40." in headline


def test_only_problems_that_a_table_lists_count_as_newly_proved():
    proof = run(objective=1, forecast=None, threads=[2], steps=1, command="")
    headline = long_proofs.report({"gk05": proof, "OR30x250-0.25_1": proof}).headline
    assert "optima of 1 OR-Library" in headline and "For gk05, which" in headline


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


def test_a_baseline_is_compared_where_both_checkouts_came_to_an_end():
    ours = {"a": run(1), "b": {"wall": 2}, "c": run(3), "alone": run(1), "earlier": run(1)}
    theirs = {"a": run(8), "b": {"wall": 1}, "c": run(201, "feasible"), "earlier": run(9)}
    results = ours | {f"{name}/baseline": each for name, each in theirs.items()}
    assert comparison(results, ["a", "a/baseline", "b/baseline", "c", "alone"]) == [
        "a: 1 s against the baseline's 8 s, 0.12 times as long",
        "b: 2 s against the baseline's 1 s, 2.00 times as long",
        "c: 3 s against the baseline's > 200 s",
        "Geometric mean of 2: 0.50 times as long as the baseline.",
    ]


def test_the_short_set_compares_the_first_second_and_whole_bounds():
    results = {}
    for name in short.FILES:
        found, bound = (2.0, 104) if name == "gk07" else (0.5, 103)
        records = [[0, 90], [found, 99]]
        results[f"{name}/lextui"] = run(objective=99, known=100, bound=bound, records=records)
        for peer, value in (("SCIP", 95), ("HiGHS", None), ("CP-SAT", 80)):
            results[f"{name}/{peer}"] = run(objective=value, known=100, bound=value and 103.9)
    results["gk01/CP-SAT"]["objective"] = 97
    report = short.report(results)
    assert "best peer on each file is 4.900 % below" in report.headline
    assert "1.000 % below the best known value." in report.headline
    assert "on 19, level on 0, and behind on gk07." in report.headline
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
    assert "more on 2," in report.headline and "2 on 1." in report.headline
    assert "at most 20 %." in report.findings[0]


def test_side_conditions_mind_the_sense_and_a_changed_problem():
    def found(objective, sense=1, digest=1):
        more = {"records": [[2, objective]], "known": None}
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
    assert "behind the best peer's on `covering.lp`." in report.headline
    assert "within 1 s on 0." in report.findings[0]


def test_the_specialists_shortfall_minds_the_sense_and_leaves_out_the_wins():
    def found(objective, sense):
        return run(20, "feasible", objective=objective, known=100, sense=sense, bound=0, records=[])

    results = {"assignment/c20200": found(102, -1), "assignment/d10200": found(None, -1)}
    for number, value in ((3, 110), (9, 100), (15, 99)):
        results[f"multidemand/mdmkp_ct4.{number}"] = found(value, 1)
    report = specialists.report(results)
    assert "assignment problems it is better on none, and on average 51.000 %" in report.headline
    assert "on 1, and on average 0.500 % short on the rest. Only 3 of the 192" in report.headline
    assert report.tables[0][2][2:] == ["3", "1", "1", "1", "0", "-3.000 %", "0.500 %"]


def test_a_seed_that_misses_counts_against_the_median():
    results = {
        f"trials/seed {seed}": run(records=[[seed, 3766 if seed > 2 else 3765]])
        for seed in paper.SEEDS
    }
    ((_, trials),) = paper.report(results).tables
    assert trials[2] == "8 of 10" and trials[4] == "7.5 s"


def test_stored_results_rewrite_only_the_marked_parts_of_the_page(tmp_path):
    store = Store(tmp_path, "hard-proofs")
    store.add("gk03", run(45, objective=5656, steps=1000), None)
    store.add_failure("gk02", "the solution breaks the limits of row 2")
    store.add_failure("gk03/baseline", "it does not start")
    before = "Mine.\n<!-- generated: headlines -->\nstale\n<!-- end -->\nMine too.\n"
    after = page.rewritten(before, [hard_proofs.SUITE], tmp_path, None)
    assert after.startswith("Mine.\n") and "\nMine too.\n\n## hard-proofs\n" in after
    assert "stale" not in after and "limits of row 2" in after
    assert "| gk03 | 5656 | 45 s |" in after and "baseline" not in after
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
