"""Make a chain of five stages as reliable as can be, with one to six parallel units in each."""

import numpy as np

import lextui

FAILURE = np.array([0.20, 0.15, 0.10, 0.35, 0.25])  # of one unit
VOLUME = np.array([1.0, 2.0, 3.0, 4.0, 2.0])
PRICE = [7, 7, 5, 9, 4]


def reliability(units: np.ndarray) -> float:
    return np.prod(1 - FAILURE**units)


def excess_volume(units: np.ndarray) -> float:
    return np.sum(VOLUME * units**2) - 110


def least_excess_volume(low: np.ndarray, high: np.ndarray) -> float:
    return np.sum(VOLUME * low**2) - 110


# The two promises are optional. They let the search rule out many points at once.
problem = lextui.Problem(
    objective=np.zeros(5),
    matrix=[PRICE],
    row_upper=[95],
    lower=1,
    upper=6,
    objective_function=lextui.Function(reliability, monotone="increasing"),
    constraint_functions=[lextui.Function(excess_volume, bound=least_excess_volume)],
)

result = lextui.solve(problem, time_limit=60)

print(result.status, result.objective)
print("units:", result.solution)
