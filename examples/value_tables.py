"""Share a budget among projects whose returns and staff do not grow in proportion to it."""

import lextui

problem = lextui.Problem(
    objective=[0, 0, 0],
    matrix=[[1, 1, 1], [0, 0, 0]],
    row_upper=[70, 9],
    values={0: [0, 10, 20, 40], 1: [0, 15, 30], 2: [0, 25, 50]},
    objective_tables={
        0: {10: 18, 20: 29.5, 40: 41},
        1: {15: 12, 30: 44},
        2: {25: 31, 50: 52},
    },
    row_tables={
        (1, 0): {10: 2, 20: 3, 40: 4},
        (1, 1): {15: 3, 30: 4},
        (1, 2): {25: 3, 50: 5},
    },
    names=["pump", "dam", "canal"],
    row_names=["budget", "staff"],
)

result = lextui.solve(problem, time_limit=60)

assert result.solution is not None
print(result.status, result.objective)
print(dict(zip(problem.names, result.solution.tolist(), strict=True)))
