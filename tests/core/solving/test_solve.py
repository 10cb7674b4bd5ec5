import sys

import pytest

from core import InputError, Problem, Solver, solve
from tests.core.formats.helper import LP, PISINGER

TRIP = Problem([10, 13, 7], [[3, 4, 2]], [8], upper=[1, 1, 2], names=["a", "b\x1b", "a"])


def test_the_solution_by_name_and_the_summary():
    result = solve(TRIP, threads=1)
    assert result.by_name == {"a": 0, "b\x1b": 1, "a#2": 2}
    lines = str(result).split("\n")
    assert lines[:2] == ["Status    optimal", "Record    27"]
    assert r"Solution  b\x1b, a#2=2" in lines


def test_the_summary_of_an_open_search():
    result = solve(TRIP, start=[1, 0, 0], target=10, threads=1)
    assert str(result).startswith("Status    feasible (not proved)\nRecord    10\n")
    assert "\nReason    target\n" in str(result)


def test_a_path(tmp_path):
    (tmp_path / "model").write_text(LP)
    (tmp_path / "many").write_text(PISINGER)
    assert solve(str(tmp_path / "model"), threads=1).by_name == {"x": 3, "y": 0}
    assert solve(tmp_path / "many", number=2, threads=1).objective == 13
    assert "the first of 2 problems" in str(solve(tmp_path / "many", threads=1))


def test_a_data_frame_with_requirements():
    pandas = pytest.importorskip("pandas")
    items = pandas.DataFrame({"Name": list("abc"), "Points": [10, 13, 7], "Cost": [3, 4, 2]})
    result = solve(items, value="Points", limits={"Cost": 6}, require=["take a"], threads=1)
    assert (result.objective, result.by_name) == (17, {"a": 1, "b": 0, "c": 1})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"value": "Points"}, "'value' is for a file or a DataFrame"),
        ({"capacities": [1]}, "either a Problem"),
        ({"progress": "bar"}, "progress must be"),
    ],
)
def test_misplaced_options(options, message):
    with pytest.raises(InputError, match=message):
        solve(TRIP, **options)


def test_progress_is_shown_only_on_request(capsys):
    solve(TRIP, threads=1)
    assert capsys.readouterr() == ("", "")
    solve(TRIP, threads=1, progress=True)
    log = capsys.readouterr().err
    assert "found by" in log
    assert log.endswith("27  OPTIMAL: exact proof\n")
    assert "\r" not in log


def test_a_notebook_gets_one_line(capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "ipykernel", None)
    solve(TRIP, threads=1, progress=True)
    shown = capsys.readouterr().out
    assert "optimal (exact proof): record 27, bound 27, gap 0%" in shown.split("\r")[-1]
    assert shown.count("\n") == 1


def test_ctrl_c_carries_the_result(monkeypatch):
    real_wait = Solver.wait

    def interrupted(solver, timeout=None):
        monkeypatch.setattr(Solver, "wait", real_wait)
        raise KeyboardInterrupt

    monkeypatch.setattr(Solver, "wait", interrupted)
    with pytest.raises(KeyboardInterrupt, match=r"sys\.last_value\.result") as raised:
        solve(TRIP, start=[1, 0, 0], threads=1)
    assert TRIP.check(raised.value.result.solution).objective == raised.value.result.objective >= 10
