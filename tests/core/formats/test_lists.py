"""Lists of solutions in files."""

import csv
import json
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from core import InputError, Listed, Problem, RecordFound, Result, Snapshot
from core.formats import read, read_solution, read_solutions, write_result
from tests.cli.helper import ROOT
from tests.core.formats.test_solutions import ODD_NAMES, TRIP

FIXTURES = Path(__file__).parent / "fixtures"
POINTS = [[1, 2, 0, -3], [0, 2, 1, -3], [0, 0, 0, 0]]
KINDS = ["sol", "csv", "xlsx"]


def result_of(problem, points, proved=2):
    points = np.array(points)
    values = [problem.check(point).objective for point in points]
    events = [RecordFound(0.0, 0, values[0], "exact", "lp", points[0])]
    events += [Listed(0.0, 0, k + 1, (values[k],), k < proved, x) for k, x in enumerate(points)]
    return Result.of(Snapshot("stopped", best=99), events)


def read_back(path, problem):
    return [point.tolist() for point in read_solutions(path, problem)]


@pytest.mark.parametrize("kind", KINDS)
def test_stored_lists_stay_readable_and_begin_with_the_best(kind, tmp_path):
    stored = FIXTURES / f"solution-2.{kind}"
    assert read_back(stored, TRIP) == POINTS
    assert read_solution(stored, TRIP).tolist() == POINTS[0]
    write_result(path := tmp_path / stored.name, TRIP, result_of(TRIP, POINTS))
    assert kind == "xlsx" or path.read_bytes() == stored.read_bytes()


def test_a_workbook_of_the_first_release_is_a_list_of_one():
    assert read_back(FIXTURES / "solution-1.xlsx", TRIP) == POINTS[:1]


@pytest.mark.parametrize("kind", [*KINDS, "json"])
def test_round_trips_with_odd_names(kind, tmp_path):
    names = [*ODD_NAMES, "(objective)", "(Rank proved)", "# solution 2:", "solution 1", "taken in"]
    n, path = len(names), tmp_path / f"list.{kind}"
    problem = Problem(np.ones(n), lower=-9, upper=9, continuous=np.arange(n) == 0, names=names)
    random = np.random.default_rng(5).integers(-9, 10, (3, n))
    points = np.array([*random, np.zeros(n), *np.eye(n), np.eye(n)[0] * (0.1 + 0.2)])
    if kind == "json":
        path.write_text(json.dumps(result_of(problem, points).to_json()))
    else:
        write_result(path, problem, result_of(problem, points))
    assert read_back(path, problem) == points.tolist()


def test_a_tables_own_columns_stand_beside_the_solutions(tmp_path):
    problem = read(ROOT / "samples/lineup.csv", value="Points", limits={"Salary": 20000}).pick(1)
    result = result_of(problem, [[1, 1] + [0] * 12, [1, 0, 1] + [0] * 11], proved=1)
    for kind in ("csv", "xlsx"):
        write_result(tmp_path / f"list.{kind}", problem, result)
    lines = list(csv.reader((tmp_path / "list.csv").read_text().splitlines()))
    assert lines[0][:3] + lines[0][-2:] == ["item", "taken in", "Name", "solution 1", "solution 2"]
    assert lines[3] == ["Otter", "2", "Otter", "G", "North", "41.5", "10200", "1", "1"]
    assert {line[0]: line[-2:] for line in lines[1:]} == {
        "(Points)": ["74.5", "69"],
        "(rank proved)": ["yes", "no"],
        "Otter": ["1", "1"],
        "Heron": ["1", ""],
        "Marten": ["", "1"],
        "(Salary)": ["18100", "16300"],
    }
    book = openpyxl.load_workbook(tmp_path / "list.xlsx")
    assert [[str(cell or "") for cell in row] for row in book["Alternatives"].values] == lines
    assert list(book["Changes"].values)[2] == (2, 69, "no", "+Marten, -Heron")
    assert book["Changes"]["D3"].data_type == "s"


def test_a_slip_in_a_later_solution_is_named_by_its_line(tmp_path):
    text = (FIXTURES / "solution-2.sol").read_text()
    (path := tmp_path / "list.sol").write_text(text.replace("# rope", "# robe"))
    with pytest.raises(InputError, match=r"8.*no variable 'robe'"):
        read_back(path, TRIP)
