import numpy as np
import pytest

from core.base.errors import InputError
from core.encoding.encoder import encode
from core.model import scaling
from core.model.problem import Problem

inf = np.inf


def mixed(row, lower, upper, continuous):
    return Problem(
        [1] * len(row), [row], upper, row_lower=lower, lower=-inf, upper=inf, continuous=continuous
    )


def test_mask():
    problem = Problem([1, 2], continuous=True)
    assert problem.continuous.tolist() == [True, True]
    assert not problem.continuous.flags.writeable
    assert not problem.is_binary
    assert not Problem([1, 2]).continuous.any()
    with pytest.raises(InputError, match="x1 is continuous"):
        encode(problem)


def test_mask_is_lined_up_by_label():
    pandas = pytest.importorskip("pandas")
    costs, mask = pandas.Series({"a": 1, "b": 2}), pandas.Series({"b": True, "a": False})
    assert Problem(costs, continuous=mask).continuous.tolist() == [False, True]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"continuous": [0, 2]}, "True or False"),
        ({"continuous": [True]}, "2 variables"),
        ({"continuous": [True, False], "values": {1: [1, 2]}}, "cannot be combined"),
        ({"continuous": True, "objective_function": sum}, "cannot be combined"),
    ],
)
def test_bad_masks(arguments, message):
    with pytest.raises(InputError, match=message):
        Problem([1, 2], **arguments)


def test_bounds_and_integers_are_exact():
    problem = Problem([1, 2], upper=3, constant=1, continuous=[True, False])
    assert problem.check([0.25, 2]).objective == 5.25
    assert problem.check([0.25, 2]).feasible
    assert not problem.check([-1e-12, 2]).feasible
    assert not problem.check([0, 2 - 1e-12]).feasible


@pytest.mark.parametrize("scale", [1e-30, 1e-9, 1, 1e9, 1e30])
def test_the_scale_of_a_row_changes_no_verdict(scale):
    problem = mixed([scale, 3 * scale], scale, scale, True)
    assert problem.check([1e-9, 1 / 3]).feasible
    assert not problem.check([1e-5, 1 / 3]).feasible
    assert not problem.check([-1e-5, 1 / 3]).feasible


@pytest.mark.parametrize("big", [1e7, 1e10, 1e15])
def test_a_big_m_widens_nothing(big):
    closed, ordered = mixed([1, -big], -inf, 0, [1, 0]), mixed([1, -1, big], -inf, big, [1, 1, 0])
    assert closed.check([1e-9, 0]).feasible
    assert not closed.check([1e-5, 0]).feasible
    assert ordered.check([5.1 + 1e-9, 5.1, 1]).feasible
    assert "above its limit" in ordered.check([5.1 + 1e-5, 5.1, 1]).violations[0]


def test_a_small_cell_counts():
    problem = mixed([1e-9, 0.5], -inf, 1, [1, 0])
    assert problem.check([1e9, 0]).feasible
    assert not problem.check([1e9 + 1, 0]).feasible


def test_rows_of_integers_stay_exact():
    problem = mixed([0.1, 0.2, 1e-12, 0], 0.3, 0.3, [0, 0, 0, 1])
    assert problem.check([1, 1, 0, 0.5]).activities == (0.3,)
    assert problem.check([1, 1, 0, 0.5]).feasible
    assert not problem.check([1, 1, 1, 0.5]).feasible


@pytest.mark.parametrize("continuous", [[0, 0, 1], False])
def test_thirds_of_unbounded_integers_add_up(continuous):
    problem = mixed([1 / 3, -1, 0], 0, 0, continuous)
    assert problem.check([3e6, 1e6, 0]).feasible
    assert not problem.check([3e6 + 1, 1e6, 0]).feasible


@pytest.mark.parametrize("continuous", [True, False])
def test_numbers_of_any_size(continuous):
    problem = Problem([1e300, 0.5], [[1e300, 0.5]], 1e300, upper=1e200, continuous=continuous)
    assert problem.check([1, 0]).feasible
    assert not problem.check([2, 0]).feasible
    assert not problem.check([1e200, 1]).feasible
    with pytest.raises(InputError, match=r"too large|continuous"):
        encode(problem)


def test_a_check_derives_no_ranges(monkeypatch):
    monkeypatch.delattr(scaling, "derive_ranges")
    problem = mixed([0.1, -1 / 3], -inf, 2, False)
    assert problem.check([20, 0]).feasible
    assert not problem.check([21, 0]).feasible
