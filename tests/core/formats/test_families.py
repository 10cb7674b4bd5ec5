"""Demands, conflicts and assignments, each against its definition by enumeration."""

from itertools import product

import numpy as np
import pytest

from core import InputError
from core.formats import read, read_problem
from tests.core.formats.helper import LAYOUTS, lines_of, numbers_of, typeset

FILES = {
    "multidemand": [
        [4, 2, 1],
        [9, -7, 6, 3],
        [5, 4, 6, 2],
        [1, 3, 3, 2],
        [12, 7],
        [1, 5, 1, 2],
        [4],
    ],
    "conflicts": [[4, 3, 12], [9, 7, 6, 3], [5, 4, 6, 2], [1, 2], [4, 2], [3, 4]],
    "assignment": [[2, 3], [9, 7, 6], [3, 8, 4], [5, 4, 6], [2, 7, 3], [10, 9]],
}
CONFLICTS = typeset(FILES["conflicts"])


def values_by_definition(family):
    """Of every feasible point."""
    header, *lines = FILES[family]
    if family == "assignment":
        costs, weights, capacities = np.array(lines[:2]), np.array(lines[2:4]), lines[4]
        plans = (np.eye(2, dtype=int)[:, agents] for agents in product((0, 1), repeat=3))
        fitting = (x for x in plans if ((weights * x).sum(axis=1) <= capacities).all())
        return {tuple(x.ravel()): (costs * x).sum() for x in fitting}

    def is_feasible(x):
        if family == "conflicts":
            is_apart = not any(x[i - 1] and x[j - 1] for i, j in lines[2:])
            return is_apart and np.dot(lines[1], x) <= header[2]
        return (np.dot(lines[1:3], x) <= lines[3]).all() and np.dot(lines[4], x) >= lines[5][0]

    return {x: np.dot(lines[0], x) for x in product((0, 1), repeat=4) if is_feasible(x)}


@pytest.mark.parametrize("wrap", ["parts", "body", 1, 2, 3, 9999])
@pytest.mark.parametrize("family", FILES)
def test_the_problem_is_the_one_that_the_file_poses(saved, family, wrap):
    path = saved(typeset(FILES[family], wrap))
    is_detected = family != "conflicts" or wrap == "parts"
    for format in [family] + [None] * is_detected:
        problem = read_problem(path, format=format)
        checks = {x: problem.check(x) for x in product((0, 1), repeat=problem.n)}
        values = {x: check.objective for x, check in checks.items() if check.feasible}
        assert values == values_by_definition(family)
        assert problem.maximise == (family != "assignment")


def test_an_assignment_says_how_it_was_read(saved):
    content = read(saved(typeset(FILES["assignment"])))
    assert "2 agents and 3 jobs; took the first matrix for costs, to be min" in content.notes[0]
    assert content.pick(1).names[3] == "agent2_job1"


@pytest.mark.parametrize("cut", [1, 2, 3])
@pytest.mark.parametrize("family", FILES)
def test_a_cut_off_file_is_refused(saved, family, cut):
    with pytest.raises(InputError, match=r"the file is cut off|if the file is whole"):
        read(saved(typeset(FILES[family], cut=cut)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CONFLICTS.replace("1 2\n", "0 2\n"), "line 4: a pair names item 0, but the items count"),
        (CONFLICTS.replace("3 4\n", "3 5\n"), "line 6: a pair names item 5"),
        (CONFLICTS.replace("3 4\n", "3 1.5\n"), "line 6: a pair names item 1.5"),
        (CONFLICTS.replace("3 4\n", "3 3\n"), "line 6: a pair names item 3 twice"),
        (CONFLICTS + "1 3\n", r"line 7: the problem is complete.*read as conflicts"),
        (CONFLICTS.replace("4 3 12", "4 2000000000 12"), "2,000,000,001 rows; the limit"),
    ],
)
def test_faults_among_the_pairs_have_a_line_and_a_cause(saved, text, message):
    with pytest.raises(InputError, match=message):
        read(saved(text))


def test_the_weights_of_a_cut_off_knapsack_are_not_taken_for_pairs(saved):
    with pytest.raises(InputError, match="if the file is whole, say --format conflicts"):
        read(saved("4 2 12\n9 7 6 3\n5 4 6 2\n1 2 4 3\n"))


def test_a_file_may_have_no_conflicts(saved):
    problem = read_problem(saved("4 0 9\n5 6 2 1\n4 5 3 1\n"))
    assert numbers_of(problem) == ([5, 6, 2, 1], [[4, 5, 3, 1]], [9])


@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_plain_knapsack_has_the_count_of_a_family(saved, layout):
    for n, m in product(range(1, 5), repeat=2):
        path = saved(typeset(lines_of(layout, [1, 2, 1, 2][:n], [[2, 1, 2, 1][:n]] * m, [2] * m)))
        for family in FILES:
            with pytest.raises(InputError):
                read(path, format=family)
