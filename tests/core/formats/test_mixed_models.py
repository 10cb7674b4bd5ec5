import gzip
import itertools

import highspy
import numpy as np
import pytest

from core import InputError, Problem
from core.formats import describe, read, read_problem, read_solution, write_solution
from core.formats.solutions.reading import rounding_of
from core.model.helpers import with_helpers_set
from tests.conftest import INSTANCES
from tests.core.formats.helper import MPS

LP = "Maximize\n obj: x + y + z\nSubject To\n c: x + y + z <= 7\n{}\nBounds\n{}\n{}\nEnd\n"
COLUMNS = (
    "ROWS\n N obj\n L c\n{}COLUMNS\n x obj 1 c 1\n{} y obj 1 c 1\n z obj 1 c 1\nRHS\n r c 7\n{}\n"
    "ENDATA\n"
)


def semi(x, y, z):
    return x == 0 or 2 <= x <= 3


def sos2(x, y, z):
    return x == 0 or y == 0


def indicator(x, y, z):
    return z == 0 or (z == 1 and x == 0)


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        (LP.format("", "2 <= x <= 3", "Semi-continuous\n x"), semi),
        (COLUMNS.format("", "", "BOUNDS\n LO b x 2\n SC b x 3"), semi),
        (LP.format("", "x >= 2", "General\n x\nSemis\n x"), lambda x, y, z: x in (0, 2, 3, 4)),
        (
            LP.format("", "-3 <= x <= -1", "Semis\n x"),
            lambda x, y, z: x in (0, -1),
        ),
        (LP.format("", "", "SOS\n s: S2:: x:1 y:3 z:2"), sos2),
        (COLUMNS.format("", "", "SOS\n S2 SOS s 1\n  s x 1\n  y 3\n  z:2"), sos2),
        (LP.format("", "y >= -1", "SOS\n s1: S1::\n x:1\n y:2"), sos2),
        (LP.format("i: z = 1 -> x <= 0", "", "Binary\n z"), indicator),
        (
            COLUMNS.format(" L i\n", " x i 1\n", "BOUNDS\n BV b z\nINDICATORS\n IF i z 1"),
            indicator,
        ),
        (
            LP.format("i: z = 0 -> x - y = 0.5", "", "Binary\n z"),
            lambda x, y, z: z == 1 or (z == 0 and x - y == 0.5),
        ),
    ],
)
def test_conditions_allow_the_points_that_they_should(saved, text, holds):
    problem = read_problem(saved(text))
    assert problem.names[: problem.n - problem.helpers] == ("x", "y", "z")
    for own in itertools.product([-1, 0, 0.5, 1, 2, 4], repeat=3):
        is_right = holds(*own) and sum(own) <= 7 and (own >= problem.lower[:3]).all()
        points = [[*own, *bits] for bits in itertools.product([0, 1], repeat=problem.helpers)]
        assert any(problem.check(point).feasible for point in points) == is_right
        assert problem.check(with_helpers_set(problem, np.array(points[0]))).feasible == is_right


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        (("", "x >= 2\n y free", "Semis\n x"), "semi-continuous variable 'x' needs an upper"),
        (("", "y free", "SOS\n s: S1:: x:1 y:2"), "SOS row 's' needs an upper bound on 'x'"),
        (("i: z = 1 -> x <= 0", "y free", "Binary\n z"), "indicator row 'i' needs an upper"),
        (("i: z = 1 -> x <= 0", "", ""), "'z', which is not 0-1"),
        (("i: z = 1 <-> x <= 0", "", ""), "indicator rows other than"),
        (("", "", "SOS\n s: S2:: x:1 y:1 z:2"), "two members of one weight"),
    ],
)
def test_conditions_are_refused_by_name(saved, parts, message):
    with pytest.raises(InputError, match=message):
        read_problem(saved(LP.format(*parts)))


@pytest.mark.parametrize("suffix", ["sol", "csv", "xlsx"])
def test_floats_come_back_whole_and_helpers_are_left_out(saved, tmp_path, suffix):
    problem, path = read_problem(saved(LP.format("", "x >= 2", "Semis\n x"))), tmp_path / "a"
    assert describe(problem).startswith("3 variables: 3 continuous;")
    point, path = [2.125, 0.1 + 0.2, 1.234e-11, 1], path.with_suffix(f".{suffix}")
    write_solution(path, problem, point)
    assert b"x.on" not in path.read_bytes()
    assert read_solution(path, problem).tolist() == point


def test_another_solvers_solution(saved):
    problem = Problem([1, 1, 1], [[3, 1, 1]], 2001, row_lower=2001, upper=1e4, continuous=[1, 1, 0])
    point = read_solution(saved("x1 666.66667\nx2 -1e-9\nx3 0.9999999\n"), problem)
    assert point.tolist() == [666.66667, 0, 1]
    assert problem.check(point, relative=rounding_of(problem, point)).feasible
    point[0] = 666.66767
    assert not problem.check(point, relative=rounding_of(problem, point)).feasible


def test_text_after_endata(saved):
    assert "IMPORTANCES" in read(saved(MPS + "IMPORTANCES\nx 2\n")).notes[-1]
    with pytest.raises(InputError, match="goes on after ENDATA"):
        read(saved(MPS + "BOUNDS\n UP b x 1\n"))


@pytest.mark.parametrize("folder", ["miplib", "models"])
def test_public_models_are_read_as_highs_reads_them(instances, folder, tmp_path):
    paths = [path for path in sorted((INSTANCES / folder).iterdir()) if path.suffix != ".tsv"]
    assert paths
    for path in paths:
        assert_as_highs(path, tmp_path)


def assert_as_highs(path, folder):
    problem, highs, data = read_problem(path), highspy.Highs(), path.read_bytes()
    plain = folder / path.name.removesuffix(".gz")
    plain.write_bytes(gzip.decompress(data) if path.suffix == ".gz" else data)
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("small_matrix_value", 1e-12)
    highs.readModel(str(plain))
    lp = highs.getLp()
    if not lp.num_col_ and "[" in "".join(problem.names):
        return  # HiGHS cannot read Gurobi's x[0].
    assert sorted(lp.col_names_) == sorted(problem.names), path
    places = {name: at for at, name in enumerate(problem.names)}
    order = np.array([places[name] for name in lp.col_names_])
    is_real = np.array([int(kind) == 0 for kind in lp.integrality_] or [True] * problem.n)
    columns, cells = problem.rows.transposed.take_rows(order), lp.a_matrix_
    probe = np.random.default_rng(0).random(problem.m)
    owners = np.repeat(np.arange(problem.n), np.diff(cells.start_))
    sums = np.bincount(owners, probe[cells.index_] * cells.value_, problem.n)
    pairs = [
        (problem.objective[order], lp.col_cost_),
        (problem.row_lower, lp.row_lower_),
        (problem.row_upper, lp.row_upper_),
        (columns @ probe, sums),
        (problem.constant, lp.offset_),
        (problem.maximise, lp.sense_ == highspy.ObjSense.kMaximize),
    ]
    # A discrete reading may fix continuous variables, or make them whole.
    kept = ~is_real | problem.continuous.any()
    pairs += [
        (problem.lower[order][kept], np.array(lp.col_lower_)[kept]),
        (problem.upper[order][kept], np.array(lp.col_upper_)[kept]),
        (problem.continuous[order][kept], is_real[kept]),
    ]
    for ours, theirs in pairs:
        np.testing.assert_allclose(ours, theirs, rtol=1e-9, err_msg=path.name)
