import numpy as np
import pytest

from core.encoding import encode
from core.model.problem import Problem
from core.ordering.greedy import fill_greedily


@pytest.mark.parametrize("density", [0.05, 0.9])
@pytest.mark.parametrize(("least", "share"), [(1, 0.5), (-5, 0.1), (-5, -0.01)])
def test_each_item_is_taken_if_all_rows_then_hold(least, share, density):
    rng = np.random.default_rng(0)
    matrix = rng.integers(least, 9, (2, 900)) * (rng.random((2, 900)) < density)
    form = encode(Problem(np.ones(900), matrix, share * np.abs(matrix).sum(axis=1)))
    items, expected = rng.permutation(900), np.zeros(900, int)
    for item in items:
        expected[item] = 1
        expected[item] = (form.weights @ expected <= form.row_upper).all()
    assert fill_greedily(form, items).tolist() == expected.tolist()
