"""Compact programs, their hunts and dynamic programming work on a cluster's workers too."""

import pytest

import core
from core.generate import generate
from tests.core.steering import assert_proves


@pytest.mark.parametrize(
    ("kind", "n", "m"), [("conflicts", 90, 3), ("quantities", 30, 4), ("single-spanner", 300, 1)]
)
def test_proves_the_local_optimum(nodes, kind, n, m):
    problem = generate(kind, n, m, 0.25, 1)
    optimum = core.solve(problem).objective
    assert_proves(core.solve(problem, cluster=nodes.client), problem, optimum)
