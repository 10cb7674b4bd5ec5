"""Whether a program's numbers are alike enough for a floating-point tableau to prove things."""

import numpy as np

from core.encoding.program import Program

# A cell this far below its row's largest is still a hundred times the smallest usable pivot.
MOST_RANGE = 1e7
# A row's price can reach its range times the largest profit, and has to resolve one unit of score.
MOST_PRICE = 1e11


def is_well_scaled(program: Program) -> bool:
    """Where it is not, `exact` certifies each cut and fixing from the whole-number data.

    The margin's derivation needs neither limit. They are a second guard, which keeps the margin
    to data for which its first-order terms are far larger than the others.
    """
    rows = program.rows
    smallest = rows.reduce(np.minimum, np.abs(rows.values))
    widest = float((rows.magnitudes() / np.maximum(smallest, 1)).max(initial=1))
    price = widest * float(np.abs(program.profits).max(initial=0))
    return widest <= MOST_RANGE and price <= MOST_PRICE
