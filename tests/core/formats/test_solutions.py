from pathlib import Path

import highspy
import numpy as np
import pytest

from core import InputError, Problem
from core.formats import read_order, read_problem, read_solution, write_solution
from tests.core.formats.helper import LP

FIXTURES = Path(__file__).parent / "fixtures"
NAMES = ["tent", "café crème", "rope", '=A1, "x"']
TRIP = Problem(
    [10, 9.25, 7, 1], [[3, 4, 2, 5]], [9], lower=-3, upper=3, names=NAMES, row_names=["Weight"]
)
POINT = [1, 2, 0, -3]
ODD_NAMES = [
    *("a", "A", "a", "a#2", "1", "2.5", "", " ", "two  words", "line\nbreak", "\x1b[31m", "日本"),
    *("=obj=", "# Rows", "#1", "//", "'a", "'=b", "=b", "-", "item", "item,amount", "x;y", '"'),
    *("objective value:", "no solution", "x (obj:1)", "sep=;", "Rgc", "e\u0301", "é", "a\tb"),
]


@pytest.mark.parametrize("name", ["solution-1.sol", "solution-1.csv"])
def test_stored_solutions_stay_readable(name):
    assert read_solution(FIXTURES / name, TRIP).tolist() == POINT


@pytest.mark.parametrize("name", ["solution-1.sol", "solution-1.csv"])
def test_the_written_forms(tmp_path, name):
    write_solution(tmp_path / name, TRIP, POINT)
    assert (tmp_path / name).read_bytes() == (FIXTURES / name).read_bytes()


@pytest.mark.parametrize("name", ["x.sol", "x.csv"])
def test_round_trips_with_odd_names(tmp_path, name):
    rng, n = np.random.default_rng(5), len(ODD_NAMES)
    problem = Problem(np.ones(n), lower=-9, upper=9, values={0: [0, 0.125, 1]}, names=ODD_NAMES)
    points = [np.zeros(n), *np.eye(n), *rng.integers(-9, 10, (5, n)), np.eye(n)[0] / 8]
    for point in points:
        write_solution(tmp_path / name, problem, point)
        assert read_solution(tmp_path / name, problem).tolist() == point.tolist()


@pytest.mark.parametrize(
    "text",
    [
        "=obj= 11\nx 3\ny 1\n",
        "# Solution for model t\n# Objective value = 11\nx 3\ny 9.999999997e-01\n",
        "solution status: optimal solution found\nobjective value: 11\nx 3 \t(obj:3)\ny 1\n",
        "Optimal - objective value 11\n      0 x   3   3\n      1 y   1   2\n",
        '<?xml version="1.0"?>\n<variables>\n<variable name="x" index="0" value="3"/>\n'
        '<variable name="y" index="1" value="1"/>\n</variables>\n',
        '{\n "status": "optimal",\n "solution": [3, 1]\n}',
        "3 1\n",
        "[3, 1]",
        "X 3,0\r\nY 1\r\n",
        "My picks\namount ; item\n3,0;x\n1;y\n",
    ],
)
def test_dialects(saved, text):
    assert read_solution(saved(text), read_problem(saved(LP, "model"))).tolist() == [3, 1]


@pytest.mark.parametrize("style", [0, 4], ids=["plain", "sparse"])
def test_a_solution_by_highs(saved, tmp_path, style):
    model, highs = saved(LP.replace("3 x", "x").replace("2 y\n", "5 y\n"), "m.lp"), highspy.Highs()
    highs.silent()
    highs.readModel(str(model))
    highs.run()
    highs.writeSolution(str(tmp_path / "x.sol"), style)
    assert read_solution(tmp_path / "x.sol", read_problem(model)).tolist() == [2, 1]


def test_solutions_pass_to_and_from_scip(saved, tmp_path):
    scip, path, solution = pytest.importorskip("pyscipopt").Model(), saved(LP, "m.lp"), "x.sol"
    scip.hideOutput()
    scip.readProblem(str(path))
    problem = read_problem(path)
    write_solution(tmp_path / solution, problem, [2, 1])
    assert scip.getSolObjVal(scip.readSolFile(str(tmp_path / solution))) == 8
    scip.optimize()
    scip.writeBestSol(str(tmp_path / solution))
    assert read_solution(tmp_path / solution, problem).tolist() == [3, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("=obj= 1\nz 1\n", "line 2: the problem has no variable 'z'"),
        ("x 1\nx 2\n", "line 2: 'x' is given twice"),
        ("x one\n", "line 1: 'one' is not a number"),
        ("=infeas=\n", "line 1: the file says that there is no solution"),
        ("# nothing\n", "line 1: there is no solution"),
        ("1 0 1\n", "3 values for 2 variables"),
        ("# Primal solution values\n# Columns 2\nx 1\n", "line 4: the file is cut off"),
    ],
)
def test_faults_in_solutions(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_solution(saved(text), read_problem(saved(LP, "model")))


def test_an_unwritable_path(tmp_path):
    with pytest.raises(InputError, match="cannot be written"):
        write_solution(tmp_path / "absent" / "x.sol", TRIP, POINT)


def test_an_order_file(saved):
    order = read_order(saved("# first\n~café crème\nROPE = 2, 1  # last\n"), TRIP)
    assert order.head == ((1, -3), (2, 2), (0, 3))


def test_an_order_keeps_commas_within_brackets(saved):
    problem = Problem([1, 1], names=["x[0,1]", "x(1,0)"])
    assert read_order(saved("x(1,0), ~x[0,1]"), problem).head == ((1, 1), (0, 0))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("tent\nkite", "line 2: the problem has no variable 'kite'"),
        ("tent 1", "line 1: '1' is listed twice"),
        ("tent=4", "line 1: 'tent' cannot be 4"),
        ("# none", "lists no variables"),
    ],
)
def test_faults_in_orders(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_order(saved(text), TRIP)
