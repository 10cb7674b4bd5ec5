import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from core.base.errors import InputError
from core.encoding import encode
from core.model.problem import Function, Problem

ITEMS = pd.DataFrame(
    {"value": [5, 6, 7], "mass": [1, 2, 3], "room": [9, 8, 0], "stock": [1, 2, 3]},
    index=["axe", "bow", "cup"],
)
MATRIX = ITEMS[["mass", "room"]].T
LIMITS = pd.Series({"room": 20, "mass": 4})


def facts(problem):
    arrays = (problem.objective, problem.matrix, problem.row_upper, problem.upper)
    return [array.tolist() for array in arrays], problem.names, problem.row_names


EXPECTED = (
    [[5, 6, 7], [[1, 2, 3], [9, 8, 0]], [4, 20], [1, 2, 3]],
    ("axe", "bow", "cup"),
    ("mass", "room"),
)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"matrix": MATRIX.iloc[:, ::-1]},
        {"matrix": [ITEMS.mass[::-1], ITEMS.room.iloc[[1, 2, 0]]]},
        {"objective": [5, 6, 7]},
        {"objective": pd.Series([5, 6, 7])},
        {"objective": ITEMS.value[::-1], "names": ["axe", "bow", "cup"]},
        {"matrix": MATRIX[::-1], "row_names": iter(["mass", "room"])},
        {"matrix": [ITEMS.room, ITEMS.mass], "row_names": ["mass", "room"]},
        {"matrix": MATRIX.to_numpy(), "row_names": ["mass", "room"]},
        {"row_upper": pd.Series([4, 20])},
    ],
)
def test_arguments_are_lined_up_and_named_by_label(changes):
    given = {"objective": ITEMS.value, "matrix": MATRIX, "row_upper": LIMITS}
    assert facts(Problem(**given | changes, upper=ITEMS.stock[::-1])) == EXPECTED


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"row_upper": LIMITS.rename({"room": "size"})},
            "row_upper .* lacks 'room'; it has 'size'",
        ),
        ({"upper": ITEMS.stock[:2]}, "upper do not match those of objective: it lacks 'cup'"),
        ({"upper": ITEMS.stock.iloc[[0, 1, 2, 2]]}, "some are repeated"),
        ({"matrix": MATRIX.T}, r"pass matrix\.T"),
        ({"names": ["bow", "axe", "mug"]}, "lacks 'mug'"),
        ({"matrix": [ITEMS.mass, ITEMS.stock]}, "lacks 'stock'"),
    ],
)
def test_labels_that_do_not_match_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        Problem(**{"objective": ITEMS.value, "matrix": MATRIX, "row_upper": LIMITS} | changes)


def test_numbered_labels_are_lined_up_too():
    items = ITEMS.reset_index(names="name")
    turned = items[::-1]
    problem = Problem(items.value, turned.mass, 4, upper=turned.stock, names=turned.name)
    assert facts(problem)[:2] == ([[5, 6, 7], [[1, 2, 3]], [4], [1, 2, 3]], EXPECTED[1])
    for point in (pd.Series({2: 1, 1: 0, 0: 0}), pd.Series({"cup": 1, "axe": 0, "bow": 0})):
        assert problem.check(point).objective == 7
    assert Problem(items.value).names == ("x1", "x2", "x3")
    assert Problem(turned.value, upper=items.stock).upper.tolist() == [3, 2, 1]
    with pytest.raises(InputError, match="lacks '2'"):
        Problem(items.value[1:], upper=pd.Series([1, 1]))


def test_points_keys_and_signs_go_by_label():
    problem = Problem(
        ITEMS.value,
        MATRIX,
        LIMITS,
        values={"cup": [0, 1]},
        row_tables={("room", "bow"): {1: 3}},
        constraint_functions=[
            Function(np.min, monotone=pd.Series({"cup": 1, "bow": 0, "axe": -1}))
        ],
    )
    assert (list(problem.values), list(problem.row_tables)) == ([2], [(1, 1)])
    assert problem.constraint_functions[0].monotone == [-1, 0, 1]
    point = pd.Series({"cup": 1, "axe": 0, "bow": 0})
    assert problem.check(point).objective == 7
    assert encode(problem).encode(point).tolist() == [0, 0, 1]
    with pytest.raises(InputError, match="the solution do not match"):
        problem.check(point.rename({"cup": "mug"}))


def test_a_problem_without_labels_goes_by_its_names_or_else_by_position():
    problem = Problem([1, 2])
    assert problem.check(pd.Series({"x2": 1, "x1": 0})).objective == 2
    assert problem.check(pd.Series({"b": 1, "a": 0})).objective == 1


def test_pandas_is_not_imported():
    script = "import sys, core; core.Problem([1]).check([1]); assert 'pandas' not in sys.modules"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
