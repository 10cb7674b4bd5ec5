"""Seeded small integer programs, and each as a model of the libraries that people write them in."""

import itertools
import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np


@dataclass
class Spec:
    costs: list
    rows: list  # (lower, coefficients, upper)
    bounds: list  # (lower, upper)
    constant: float
    maximise: bool

    @property
    def names(self):
        return [f"v{j}" for j in range(len(self.costs))]

    def value(self, point):
        """The exact objective of a point, or None if it is infeasible."""
        uses = [(lower, _total(row, point), upper) for lower, row, upper in self.rows]
        uses += [(low, int(x), high) for (low, high), x in zip(self.bounds, point, strict=True)]
        if all(_decimal(lower) <= use <= _decimal(upper) for lower, use, upper in uses):
            return float(_total(self.costs, point) + _decimal(self.constant))
        return None

    def points(self, margin=0):
        ranges = (
            range(max(low, -3) - margin, min(high, 4) + margin + 1) for low, high in self.bounds
        )
        return itertools.product(*ranges)


def _decimal(number):
    return Fraction(repr(number)) if math.isfinite(number) else number


def _total(coefficients, point):
    return sum(_decimal(a) * int(x) for a, x in zip(coefficients, point, strict=True))


def random_spec(seed, *, unbounded=False):
    """Sides are totals of points, so that many points lie exactly on them."""
    rng = np.random.default_rng(seed)
    kinds = [(0, 1), (0, 1), (0, 3), (-2, 2), (-3, -1), (2, 4), (1, 1)]
    kinds += [(0, math.inf), (-math.inf, 2), (-math.inf, -1), (-math.inf, math.inf)] * unbounded
    bounds = [kinds[k] for k in rng.integers(len(kinds), size=rng.integers(2, 5))]

    def decimals():
        sizes = rng.integers(1, 30, len(bounds)) * rng.choice([-1, 1, 1], len(bounds))
        return (sizes / rng.choice([1, 10, 100])).tolist()

    spec = Spec(decimals(), [], bounds, int(rng.integers(-30, 30)) / 10, bool(rng.integers(2)))
    points = np.array(list(spec.points()))
    for _ in range(rng.integers(1, 4)):
        row = decimals()
        low, high = sorted(float(_total(row, point)) for point in rng.choice(points, 2))
        sides = [(low, high), (-math.inf, high), (low, math.inf), (low, low)][rng.integers(4)]
        spec.rows.append((sides[0], row, sides[1]))
    return spec


def _finite(number):
    return number if math.isfinite(number) else None


def pulp_model(spec):
    import pulp

    model = pulp.LpProblem("model", pulp.LpMaximize if spec.maximise else pulp.LpMinimize)
    add = getattr(model, "add_variable", pulp.LpVariable)
    x = [
        add(name, _finite(low), _finite(high), "Integer")
        for name, (low, high) in zip(spec.names, spec.bounds, strict=True)
    ]

    def total(coefficients):
        return pulp.lpSum(a * variable for a, variable in zip(coefficients, x, strict=True))

    model += total(spec.costs) + spec.constant
    for lower, row, upper in spec.rows:
        if lower == upper:
            model += total(row) == upper
        if -math.inf < lower < upper:
            model += total(row) >= lower
        if lower < upper < math.inf:
            model += total(row) <= upper
    return model, x


def pyomo_model(spec):
    import pyomo.environ as pyo

    model = pyo.ConcreteModel()
    x = [pyo.Var(domain=pyo.Integers, bounds=tuple(map(_finite, ends))) for ends in spec.bounds]
    for name, variable in zip(spec.names, x, strict=True):
        model.add_component(name, variable)

    def total(coefficients):
        return sum(a * variable for a, variable in zip(coefficients, x, strict=True))

    sense = pyo.maximize if spec.maximise else pyo.minimize
    model.goal = pyo.Objective(expr=total(spec.costs) + spec.constant, sense=sense)
    model.rows = pyo.ConstraintList()
    for lower, row, upper in spec.rows:
        ranged = (_finite(lower), total(row), _finite(upper))
        model.rows.add(total(row) == upper if lower == upper else ranged)
    return model, x
