"""Small problems of our own, typeset in each layout."""

import numpy as np

PROFITS, WEIGHTS, CAPACITIES = [10, 13.5, 7, 8], [[3, 4, 2, 5], [6, 1, 4, 1200]], [9, 1205]
TABLE = (
    "Name,Value,Weight,Volume\ntent,10,3,6\ncafé,13.5,4,1\nrope,7,2,4\nstove,8,5,1200\n"
    "Capacity,,9,1205\n"
)
LP = (
    "Maximize\n obj: 3 x + 2 y\nSubject To\n c: x + 2 y <= 4\nBounds\n x <= 3\n y <= 1\n"
    "General\n x y\nEnd\n"
)
MPS = (
    "NAME t\nROWS\n N obj\n L c\nCOLUMNS\n M 'MARKER' 'INTORG'\n x obj 3 c 1\n y obj 2 c 2\n"
    " M 'MARKER' 'INTEND'\nRHS\n rhs c 4\nBOUNDS\n UP b x 3\n UP b y 1\nENDATA\n"
)
PISINGER = (
    "first\nn 3\nc 1209\nz 23\ntime 0.00\n1,10,3,1\n2,13,1200,1\n3,7,20,0\n-----\n\n"
    "second\nn 2\nc 6\nz 13\ntime 0.00\n1,10,3,0\n2,13,4,1\n-----\n"
)
LAYOUTS = ("orlib", "orlib-no-best", "many", "many-no-best", "itemwise", "sac94", "kp")


def numbers_of(problem):
    return problem.objective.tolist(), problem.matrix.tolist(), problem.row_upper.tolist()


def random_knapsack(rng, layout):
    n, m = int(rng.integers(4, 30)), 1 if layout == "kp" else int(rng.integers(1, 7))
    weights = rng.integers(1, 100, (m, n))
    capacities = np.maximum(weights.sum(axis=1) // 2, weights.max(axis=1))
    return rng.integers(1, 200, n).tolist(), weights.tolist(), capacities.tolist()


def lines_of(layout, profits=PROFITS, weights=WEIGHTS, capacities=CAPACITIES):
    n, m, best = len(profits), len(weights), int(sum(profits) * 0.7)
    items = [list(item) for item in zip(profits, *weights, strict=True)]
    body = [profits, *weights, capacities]
    return {
        "orlib": [[n, m, best], *body],
        "orlib-no-best": [[n, m], *body],
        "many": [[2], *[[n, m, best], *body] * 2],
        "many-no-best": [[2], *[[n, m], *body] * 2],
        "itemwise": [[n, m], *items, capacities],
        "sac94": [[m, n], profits, capacities, *weights, [best]],
        "kp": [[n, capacities[0]], *(item[:2] for item in items)],
    }[layout]


def typeset(lines, wrap="parts", cut=0):
    """`wrap` is "parts", "body" (7 a line below the header) or a count of numbers a line."""
    words = [str(number) for line in lines for number in line]
    words = words[: len(words) - cut]
    if wrap == "parts":
        widths = [len(line) for line in lines]
    else:
        widths = [len(lines[0])] + [7] * len(words) if wrap == "body" else [wrap] * len(words)
    ends = np.cumsum(widths).tolist()
    wrapped = (" ".join(words[start:end]) for start, end in zip([0, *ends], ends, strict=False))
    return "".join(f"{line}\n" for line in wrapped if line)
