from itertools import combinations, product
from math import inf

import numpy as np
import pytest

from core import InputError, Problem, find_conflict


def test_the_conflict_is_as_small_as_enumeration_finds():
    rng, points, sizes = np.random.default_rng(1), np.array([*product((0, 1), repeat=5)]), []
    while len(sizes) < 12:
        matrix, upper = rng.integers(-4, 5, (7, 5)), rng.integers(-3, 3, 7)
        holds = points @ matrix.T <= upper
        subsets = (rows for size in range(1, 8) for rows in combinations(range(7), size))
        conflicts = [rows for rows in subsets if not holds[:, rows].all(axis=1).any()]
        if conflicts:
            found = find_conflict(Problem([1] * 5, matrix, upper), time_limit=200, threads=1)
            assert found.rows in conflicts
            assert (len(found.rows), found.is_smallest) == (len(conflicts[0]), True)
            sizes.append(len(found.rows))
    assert {1, 2, 3} <= set(sizes)


def three_rows(**more):
    names = ["few", "idle", "many\x1b"]
    matrix, lower, upper = [[1, 1], [1, 0], [2, 2]], [-inf, -inf, 5], [2, 9, inf]
    return Problem([1, 1], matrix, upper, row_lower=lower, row_names=names, **{"upper": 9} | more)


@pytest.mark.parametrize("upper", [9, inf])
def test_the_rows_are_named(upper):
    found = find_conflict(three_rows(upper=upper), time_limit=200, threads=1)
    assert str(found) == r"these 2 rows cannot hold together: few; many\x1b"
    assert found.to_json() == {"rows": ["few", "many\x1b"], "minimal": True, "smallest": True}


@pytest.mark.parametrize("limit", [{"time_limit": 0}, {"cancelled": lambda: True}])
def test_a_search_that_is_cut_short_says_so(limit):
    found = find_conflict(three_rows(), **limit)
    assert (found.rows, found.is_minimal, found.is_smallest) == ((0, 1, 2), False, False)
    assert "cut short" in str(found)


def test_a_table_stays_with_its_row():
    problem = three_rows(upper=1, row_tables={(2, 0): {1: 3}, (1, 0): {1: 20}})
    assert find_conflict(problem, time_limit=200, threads=1).rows == (1, 2)


def test_an_empty_range_needs_no_row():
    found = find_conflict(three_rows(lower=[0, 0.2], upper=[9, 0.8]), time_limit=200, threads=1)
    assert found.rows == ()
    assert "the bounds of x2" in str(found)


def test_a_feasible_problem_has_no_conflict():
    with pytest.raises(InputError, match="has a feasible point"):
        find_conflict(Problem([1, 1], [[1, 1]], row_lower=2), time_limit=200, threads=1)
