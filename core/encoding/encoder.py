"""The steps from a Problem to its 0-1 form."""

from collections.abc import Iterator
from dataclasses import fields
from fractions import Fraction
from typing import Any

import numpy as np

from core.base.decimals import exact, plain
from core.base.errors import InputError
from core.base.sparse import SparseRows
from core.base.words import listed
from core.encoding.columns import Columns, require_size
from core.encoding.counted import Counted
from core.encoding.counted_form import CountedForm
from core.encoding.form import BinaryForm
from core.encoding.lines import Lines, line_name, oversized, too_large
from core.encoding.rows import Rows
from core.model.problem import Problem
from core.model.ranges import Ranges, narrow_further

_SHOWN = 3  # names in a note


def encode(problem: Problem) -> BinaryForm:
    """Raises InputError for a problem that is on no grid, unbounded or past the limits."""
    if problem.continuous.any():
        return _encode_counted(problem)
    ranges = problem.scaling.ranges
    try:
        return _encode(problem, ranges)
    except InputError:
        if not ranges.settled:
            raise
    # Only now, since other ranges mean other items, and stored cursors speak of the items.
    return _encode(problem, narrow_further(problem, ranges))


def _encode_counted(problem: Problem) -> BinaryForm:
    counted = Counted(problem)
    scaling = counted.whole.scaling
    for line in [*scaling.unscalable, *np.flatnonzero(scaling.tolerances).tolist()]:
        raise counted.too_fine(line)
    whole = _encode(counted.whole, scaling.ranges._replace(witness=counted.witness))
    steps = [f"{float(step):g} for {problem.names[k]}" for k, step in counted.steps.items()]
    note = (
        "Continuous variables lie on a grid at some optimum, and are searched in steps: "
        f"{listed(steps, _SHOWN)}."
    )
    parts: dict[str, Any] = {field.name: getattr(whole, field.name) for field in fields(whole)}
    parts |= {
        "problem": problem,
        "zero_objective": exact(problem.constant) + whole.zero_objective * counted.cost_unit,
        "score_objective": whole.score_objective * counted.cost_unit,
        "notes": (note,),
    }
    return CountedForm(**parts, counted=counted, whole=whole)


def _encode(problem: Problem, ranges: Ranges) -> BinaryForm:
    columns = Columns.of(problem, ranges)
    lines = Lines(problem, columns, empty=ranges.empty)
    sense = 1 if problem.maximise else -1
    profits = sense * lines.weights.block(problem.m, problem.m + 1).dense()[0]
    weights = lines.weights.block(0, problem.m)
    rows = Rows(weights, *lines.sides(), columns.widths, np.arange(problem.m), ranges.empty)
    _add_one_of_rows(rows, columns)
    rows.normalise()

    # The search has better ways with a plain knapsack, and they work on its own weights.
    is_plain = problem.is_binary and rows.is_packing() and profits.min(initial=0) >= 0
    raised = rows.narrow_ranges()
    columns = columns.narrowed(raised, rows.widths)
    raised_score = int(profits @ raised)
    if not is_plain:
        rows.tighten_coefficients()
    column, place = columns.bits()
    if (columns.widths != 1).any():
        profits = profits[column] * place
        _write_in_bits(rows, column, place)
    _require_small_sums(problem, profits, rows)

    unit = Fraction(sense * lines.divisors[-1]) / lines.scales[-1]
    start = exact(problem.constant) + Fraction(lines.offsets[-1]) / lines.scales[-1]
    granularity = int(np.gcd.reduce(profits)) or 1
    owner, item_values = columns.owner[column], columns.values[column]
    return BinaryForm(
        problem=problem,
        profits=profits // granularity,
        rows=rows.weights,
        row_lower=rows.lower,
        row_upper=rows.upper,
        owner=owner,
        base=columns.base,
        top=columns.top(),
        amounts=np.where(np.isnan(item_values), place, item_values - columns.base[owner]),
        item_values=item_values,
        zero_objective=start + raised_score * unit,
        score_objective=granularity * unit,
        witness=ranges.witness,
        impossible=rows.impossible,
        notes=tuple(_notes(problem, columns, rows.impossible)),
    )


def _add_one_of_rows(rows: Rows, columns: Columns) -> None:
    """At most one indicator of a variable is 1; none means its least value."""
    shared = np.flatnonzero(np.bincount(columns.owner) > 1)
    if len(shared):
        ones = _row_for_each(shared, columns.owner, np.ones_like(columns.owner))
        rows.append(ones, np.ones_like(shared))


def _row_for_each(chosen: np.ndarray, owner: np.ndarray, weights: np.ndarray) -> SparseRows:
    """For each of the `chosen` owners, a row with the `weights` of the columns that it owns."""
    columns = np.flatnonzero(np.isin(owner, chosen))
    rows, shape = np.searchsorted(chosen, owner[columns]), (len(chosen), len(owner))
    return SparseRows.from_entries(rows, columns, weights[columns], shape)


def _write_in_bits(rows: Rows, column: np.ndarray, place: np.ndarray) -> None:
    widths = rows.widths
    # Bits can spell more than a width that is not 2**k - 1, so such a column needs a row.
    ragged = np.flatnonzero(widths & (widths + 1))
    require_size(rows.weights, np.bincount(column, minlength=len(widths)))
    least, most = rows.activity_range()
    copied = rows.weights.take_columns(column)
    rows.weights = copied.with_values(copied.values * place.take(copied.columns))
    rows.widths = np.ones_like(column)
    # The bits reach further than the columns did, and a side that was missing stays missing.
    bits_least, bits_most = rows.activity_range()
    rows.lower = np.where(rows.lower == least, bits_least, rows.lower)
    rows.upper = np.where(rows.upper == most, bits_most, rows.upper)
    rows.append(_row_for_each(ragged, column, place), widths[ragged])
    rows.normalise()
    rows.tighten_coefficients()


def _require_small_sums(problem: Problem, profits: np.ndarray, rows: Rows) -> None:
    for row in oversized(rows.weights, rows.widths):
        raise too_large(line_name(problem, rows.source[row]))
    if oversized(SparseRows.from_dense(profits[np.newaxis]), rows.widths):
        raise too_large(line_name(problem, problem.m))


def _notes(problem: Problem, columns: Columns, impossible: bool) -> Iterator[str]:
    derived = np.flatnonzero(np.isinf(problem.lower) | np.isinf(problem.upper))
    if len(derived) and not impossible:
        low, high = columns.base, columns.top()
        ranges = [
            f"{plain(low[variable])} <= {problem.names[variable]} <= {plain(high[variable])}"
            for variable in derived[:_SHOWN]
        ]
        yield f"Bounds derived from the rows and costs: {listed(ranges, _SHOWN, len(derived))}."
    tolerances = problem.scaling.tolerances
    rounded = np.flatnonzero(tolerances[:-1])
    if len(rounded):
        names = listed([problem.row_names[row] for row in rounded], _SHOWN)
        yield (
            f"Rows with decimals too long to scale exactly hold to a tolerance of at most "
            f"{tolerances[:-1].max():g}: {names}."
        )
    if tolerances[-1]:
        yield (
            "The objective has decimals too long to scale exactly: the bound and the optimum "
            f"hold to a tolerance of {tolerances[-1]:g}."
        )
