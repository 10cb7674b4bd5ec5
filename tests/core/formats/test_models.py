from math import inf

import numpy as np
import pytest

from core import InputError
from core.formats import read, read_problem
from tests.core.formats.helper import LP, MPS, numbers_of

ROW = "c: x + 2 y <= 4"
FIXED = """\
NAME          TRIP
ROWS
 N  the cost
 G  my row
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    big tent  the cost            3.   my row              1.
    MARKER    'MARKER'                 'INTEND'
RHS
              my row              2.
BOUNDS
 UP BND       big tent            5.
ENDATA
"""


def row_of(problem):
    return problem.row_lower[0], problem.matrix[0].tolist(), problem.row_upper[0]


@pytest.mark.parametrize(("text", "maximise"), [(LP, True), (MPS, False)])
def test_the_plain_model(saved, text, maximise):
    problem = read_problem(saved(text))
    assert numbers_of(problem) == ([3, 2], [[1, 2]], [4])
    assert (problem.names, problem.row_names, problem.maximise) == (("x", "y"), ("c",), maximise)
    assert (problem.lower.tolist(), problem.upper.tolist()) == ([0, 0], [3, 1])


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("c: 1 <= x + y <= 4", (1, [1, 1], 4)),
        ("c: 4 >= x\n - y >= -2", (-2, [1, -1], 4)),
        ("-inf <= x + y <= 4", (-inf, [1, 1], 4)),
        ("c: 1 <= x + 1 + y <= 4", (0, [1, 1], 3)),
        ("c: x + y + 0.1 <= 0.3", (-inf, [1, 1], 0.2)),
        ("c: 0.1 x + y + 0.2 x => 1", (1, [0.3, 1], inf)),
        ("c:\n+1 x\n+2e1 y\n= 2", (2, [1, 20], 2)),
        ("c: 1e-13 x + y <= 4;", (-inf, [1e-13, 1], 4)),
        (f"c: {2**53} x + 3000000000y >= - 1e30", (-inf, [2**53, 3e9], inf)),
        ("c: >= -1", (-1, [0, 0], inf)),
        ("c: 0 >= -1\n x + y <= 1", (-1, [0, 0], inf)),
        ("#c: x + y <= 1", (-inf, [1, 1], 1)),
        ("# a remark\n #d: x <= 1", (-inf, [1, 0], 1)),
        ("Lazy Constraints\n c: x - y < 1", (-inf, [1, -1], 1)),
    ],
)
def test_lp_rows(saved, row, expected):
    assert row_of(read_problem(saved(LP.replace(ROW, row)))) == expected


@pytest.mark.parametrize(
    ("row", "bound"),
    [
        ("c: x + y - Rgc = 1", "0 <= Rgc <= 3"),
        ("c: x + y + Rgc = 4", "Rgc <= 3"),
        ("c: + x + y - ~r_1 = 1", "0 <= ~r_1 <= 3"),
    ],
)
def test_the_range_variables_of_cplex_gurobi_and_glpk(saved, row, bound):
    problem = read_problem(saved(LP.replace(ROW, row).replace("Bounds", f"Bounds\n {bound}")))
    assert (problem.names, row_of(problem)) == (("x", "y"), (1, [1, 1], 4))


def test_a_second_side_stays_with_its_row(saved):
    problem = read_problem(saved(LP.replace(ROW, "x <= 2\n -1 <= x - y <= 1\n b: y >= 0")))
    assert problem.row_lower.tolist() == [-inf, -1, 0]
    assert problem.row_upper.tolist() == [2, 1, inf]


@pytest.mark.parametrize(
    "text",
    [
        LP.replace("3 x", "7 + 3 x"),
        LP.replace("Subject", "\\* constant term = 7 *\\\nSubject"),
        LP.replace("3 x", "7 Constant + 3 x").replace("Bounds", "Bounds\n Constant = 1"),
        LP.replace("3 x", "7 ONE + 3 x").replace("Bounds", "c_e_ONE: ONE = 1.0\nBounds"),
        MPS.replace("rhs c 4", "rhs c 4 obj -7"),
        "* Non-zeros:  2\n* Format:     Free MPS\n" + MPS.replace("rhs c 4", "rhs c 4 obj 7"),
    ],
)
def test_the_constant_of_the_objective(saved, text):
    problem = read_problem(saved(text))
    assert problem.check(problem.lower).objective == 7


@pytest.mark.parametrize("name", ["x[0,1]", "x(0_1)", "größe", "x[a-b][2]", "info", "stock"])
def test_lp_names(saved, name):
    problem = read_problem(saved(LP.replace(" x", f" {name}").replace("c:", "a-b[1]:")))
    assert (problem.names, problem.row_names) == ((name, "y"), ("a-b[1]",))


@pytest.mark.parametrize("name", ["#x", "$x", "a/b", "end", "bin", "gen", "bounds", "st", "free"])
def test_lp_names_that_begin_a_line(saved, name):
    text = f"max\n 3 x + 2 {name}\nst\n{name} + x <= 4\nbounds\n{name} <= 3\n"
    problem = read_problem(saved(f"{text}general\n{name}\nx\nend\n"))
    assert (problem.names, numbers_of(problem)) == (("x", name), ([3, 2], [[1, 1]], [4]))
    assert problem.upper.tolist() == [inf, 3]


@pytest.mark.parametrize(
    "name", ["#", "#y", "$y", "*y", "name", "RHS", "OBJSENSE", "größe", "x[0,1]"]
)
def test_mps_names(saved, name):
    problem = read_problem(saved(MPS.replace(" y ", f" {name} ").replace("rhs", name)))
    assert (problem.names, numbers_of(problem)) == (("x", name), ([3, 2], [[1, 2]], [4]))


def test_a_binary_stays_binary(saved):
    content = read(saved(LP.replace("General", "Binary").replace("End", "SOS\nEnd")))
    assert content.problems[0].upper.tolist() == [1, 1]
    assert "'x'" in content.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        MPS.replace("ROWS", "OBJSENSE\n    MAX\nROWS"),
        MPS.replace("ROWS", "OBJSENSE MAXIMIZE\nROWS"),
        MPS.replace("ROWS", "OBJSENSE\nmax\nOBJNAME\n obj\nROWS"),
        "OBJSENSE\n MAX\n" + MPS,
        "*SENSE:Maximize\n" + MPS,
        "*SENSE:Maximize\n" + MPS.replace("obj 3", "obj 3.000000000000e+00"),  # PuLP 3
        "*SENSE:Maximize\n" + MPS.replace("obj 3", "obj -3.000000000000e0").replace("j 2", "j -2"),
    ],
)
def test_the_sense_of_mps(saved, text):
    problem = read_problem(saved(text))
    assert problem.maximise
    assert problem.objective.tolist() == [3, 2]


@pytest.mark.parametrize(("cost", "is_noted"), [(-3, True), (3, False)])
def test_cplex_may_have_negated_a_maximum(saved, cost, is_noted):
    text = (
        "* ENCODING=ISO-8859-1\nNAME a\nROWS\n N obj\n L c\nCOLUMNS\n"
        f" x obj {cost} c 2\nRHS\n rhs c 4\nBOUNDS\n BV bnd x\nENDATA\n"
    )
    content = read(saved(text))
    assert not content.problems[0].maximise
    assert any("opposite sign" in note for note in content.notes) == is_noted


@pytest.mark.parametrize(
    ("kind", "width", "sides"),
    [("L", 3, (1, 4)), ("L", -3, (1, 4)), ("G", 3, (4, 7)), ("E", 3, (4, 7)), ("E", -3, (1, 4))],
)
def test_mps_ranges(saved, kind, width, sides):
    text = MPS.replace(" L c", f" {kind} c").replace("BOUNDS", f"RANGES\n r c {width}\nBOUNDS")
    assert row_of(read_problem(saved(text)))[::2] == sides


@pytest.mark.parametrize(
    ("kind", "side", "width", "sides"),
    [
        ("L", 0.8, 0.1, (0.7, 0.8)),
        ("G", 0.7, 0.1, (0.7, 0.8)),
        ("E", 0.3, -0.1, (0.2, 0.3)),
        ("G", 100.1, f"{100.3 - 100.1:.15g}", (100.1, 100.3)),
        ("G", 1 / 3, 0, (1 / 3, 1 / 3)),
        ("L", 2**53, 1, (2**53 - 1, 2**53)),
        ("L", 4, 1e30, (-inf, 4)),
    ],
)
def test_ranges_are_added_as_decimals_in_any_sequence(saved, kind, side, width, sides):
    text = MPS.replace(" L c", f" {kind} c").replace("c 4", f"c {side}")
    text = text.replace("RHS", f"RANGES\n r c {width}\nRHS")
    assert row_of(read_problem(saved(text)))[::2] == sides


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (MPS.replace("c 4", "c 4\n other c 9"), "RHS has several sets: took 'rhs', not 'other'"),
        (MPS.replace("ENDATA", " UP b2 x 9\n LO b2 y 1\nENDATA"), "BOUNDS has several sets"),
        (MPS.replace(" L c", " N spare\n L c").replace("c 2", "c 2\n y spare 9"), "'spare'"),
        (MPS.replace(" y obj", "#y obj 7\n y obj"), "begins with # is a comment"),
        (
            MPS.replace("c 2", "c 2 $ remark").replace("y 1", "y 1 $ too").replace("c\n", "c $\n"),
            "",
        ),
        (MPS.replace("\n ", "\n").replace("y", "#y"), ""),
        (MPS.replace(" L c", "LAZYCONS\n L c"), ""),
        (LP.replace("x <= 3", "x <= 2\n x <= 3"), "given twice, and the last stands: 'x'"),
        (LP.replace("Bounds", "# d: x <= 0\nBounds"), "taken as comments: line 5"),
    ],
)
def test_what_is_left_out_is_told(saved, text, note):
    content = read(saved(text))
    problem = content.pick(1)
    assert numbers_of(problem) == ([3, 2], [[1, 2]], [4])
    assert (problem.lower.tolist(), problem.upper.tolist()) == ([0, 0], [3, 1])
    assert any(note in each for each in content.notes) if note else not content.notes


@pytest.mark.parametrize(
    ("equations", "is_whole"),
    [
        ("t - 9 x - 7 y = 0", True),
        ("0.1 t - 0.3 x + 0.7 y = 1.2", True),
        ("t - 2 u - y = 0\n u - x = 1", True),
        ("2 t - x - 2 y = 0", False),
        ("t - x = 0.5", False),
        ("t - x <= 0", False),
        ("t + u - x = 0", False),
        ("3 t = 1", False),
    ],
)
def test_a_continuous_variable_that_an_equation_makes_whole(saved, equations, is_whole):
    path = saved(LP.replace("Bounds", f" {equations}\nBounds"))
    if is_whole:
        assert "an equation makes it whole: 't'" in read(path).notes[0]
    else:
        assert read_problem(path).continuous.any()


def test_a_row_of_its_own_fixes_a_variable_exactly(saved):
    problem = read_problem(saved(LP.replace("Bounds", " 0.1 t = 0.3\n 4 u = 1\nBounds")))
    assert problem.check([0, 0, 3, 0.25]).feasible


@pytest.mark.parametrize(
    ("text", "limit", "message"),
    [
        (LP.replace("2 y\n", "2 y\n + z + w\n"), "MAX_VARIABLES", "line 3: .* many variables"),
        (MPS.replace(" L c", " L c\n L d\n L e\n ?"), "MAX_ROWS", "line 6: .* too many rows"),
    ],
)
def test_a_count_is_refused_as_it_passes_its_limit(saved, monkeypatch, text, limit, message):
    monkeypatch.setattr(f"core.formats.models.model.{limit}", 2)
    with pytest.raises(InputError, match=message):
        read(saved(text))


@pytest.mark.parametrize(
    ("bounds", "expected"),
    [
        (" LI b x 0\n UI b x 10E20\n", (0, inf)),
        (" LI b x -3000000000\n UI b x 5000000000\n", (-3e9, 5e9)),
        (" FR b x\n UP b x 2\n", (-inf, 2)),
        (" UP b x -2\n", (-inf, -2)),
        (" LO b x -5\n UP b x -2\n", (-5, -2)),
        (" MI b x\n UP b x 2\n", (-inf, 2)),
        (" LO b x 2\n", (2, inf)),
        (" FX x 2\n", (2, 2)),
        (" BV b x\n", (0, 1)),
        (" BV b x 1\n", (0, 1)),
        (" FR b x\n", (-inf, inf)),
        ("", (0, 1)),
    ],
)
def test_mps_bounds(saved, bounds, expected):
    problem = read_problem(saved(MPS.replace(" UP b x 3\n", bounds)))
    assert (problem.lower[0], problem.upper[0]) == expected


def test_fixed_format_has_names_with_spaces(saved):
    problem = read_problem(saved(FIXED))
    assert (problem.names, problem.row_names) == (("big tent",), ("my row",))
    assert (problem.objective[0], row_of(problem), problem.upper[0]) == (3, (2, [1], inf), 5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LP.replace("3 x", "[ x ^ 2 ] / 2"), "line 2: .* quadratic terms"),
        (LP.replace(ROW, "c: x * y <= 1"), "line 4: .* quadratic terms"),
        (LP.replace("End", "General Constraints\n g: x = ABS ( y )\nEnd"), "general constraints"),
        (LP.replace(ROW, "c: x y <= 4"), "line 4: expected"),
        (LP.replace(ROW, "c: 1 <= x >= 0"), "line 4: expected"),
        (LP.replace(ROW, "c: 1e-999 x <= 4"), "line 4: '1e-999' is too small"),
        (LP.replace(ROW, "c: x <= 2 y + 1\n x >= 0"), "line 4: expected .* ends the row"),
        (LP.replace(ROW, f"c: x <= {2**53 + 1}"), "line 4: a number is too large"),
        (LP.replace("3 x", f"{2**53 + 1} x"), "line 2: a number is too large"),
        (LP.replace(ROW, "c: x + 1 <= 1e17"), "line 4: the sum .* has too many digits"),
        (LP.replace("x <= 3", "2 x <= 3"), "line 6: expected a bound"),
        (LP.replace(" x y\n", " x y 1z\n"), "line 9: expected the name of a variable"),
        (LP.replace("General", "End\nGeneral"), "line 9: the model goes on after End"),
        (LP.replace("Maximize", "Maximize multi-objectives"), "line 1: .* several objectives"),
        (LP.replace(" y", " #").replace("Bounds", " # <= 0\nBounds"), "both a variable and"),
        (MPS.replace(" y obj", " x c 5\n y obj"), "line 8: 'x' has a duplicate entry in 'c'"),
        (MPS.replace("rhs c 4", "rhs c 4 c 5"), "line 11: a duplicate entry of 'c'"),
        (MPS.replace("UP b y", "UP b2 y"), "line 12: BOUNDS has several sets, such as 'b' and"),
        (MPS + "NAME t\nQSECTION\n x x 1\nENDATA\n", "line 17: .* quadratic terms"),
        (LP.replace("3 x", "1e25 x"), "line 2: .* too large"),
        (LP.removesuffix("End\n"), "line 9: the file is cut off"),
        ("max: 3x + 2y;\nc1: x + y <= 4;\nint x, y;\n", "line 1: this is lp_solve's"),
        (MPS.replace("ENDATA", "QUADOBJ\n x x 1\nENDATA"), "line 15: .* quadratic terms"),
        (MPS.replace("ENDATA", "QCMATRIX c\n x x 1\nENDATA"), "line 15: .* quadratic terms"),
        (LP.replace("2 y <=", "1e999 y <="), "line 4: a number is too large"),
        (MPS.replace("RHS", "RHS\nRHS"), "line 11: there is a second RHS"),
        (MPS.replace("INTEND", "INTORG"), "line 9: expected the marker 'INTEND'"),
        (MPS.replace("3 c 1", "3 c"), "line 7: expected a name"),
        (MPS.replace("obj 3", "obj 3,5"), "line 7: '3,5' is not a number"),
        (MPS.replace("obj 3", "obj 1e17"), "line 7: .* too large"),
        (MPS.replace("rhs c", "rhs d"), "line 11: there is no row 'd'"),
        (MPS.replace("b y 1", "b z 1"), "line 14: there is no variable 'z'"),
        (MPS.replace("b y 1", "b x 1"), "line 14: .* duplicate"),
        (MPS.replace("ROWS", "OBJSENSE\n UP\nROWS"), "line 3: the sense must be"),
        (MPS.removesuffix("ENDATA\n"), "line 14: the file is cut off"),
    ],
)
def test_refusals_name_the_line_and_the_cause(saved, text, message):
    with pytest.raises(InputError, match=message):
        read(saved(text))


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_random_models_as_scip_writes_them(tmp_path, suffix):
    scip = pytest.importorskip("pyscipopt")
    rng, path = np.random.default_rng(4), tmp_path / f"model.{suffix}"
    for _ in range(10):
        costs, matrix = rng.integers(1, 40, 4) / 4, rng.integers(-9, 10, (2, 4)) + 0.5
        lower, model = rng.integers(-5, 2, 4), scip.Model()
        x = [model.addVar(f"v{j}", "I", low, low + 3) for j, low in enumerate(lower)]
        model.setObjective(scip.quicksum(costs * x) + 2, "maximize")
        for row in matrix:
            model.addCons((scip.quicksum(row * x) <= 15) >= -12)
        model.writeProblem(str(path), verbose=False)
        problem = read_problem(path)
        order = [int(name[1:]) for name in problem.names]
        for point in lower + rng.integers(-1, 5, (30, 4)):
            check, uses = problem.check(point[order]), matrix @ point
            inside = ((lower <= point) & (point <= lower + 3)).all()
            assert check.feasible == (inside and uses.min() >= -12 and uses.max() <= 15)
            assert (check.objective, problem.maximise) == (costs @ point + 2, True)
