"""Rows that are multiples of one another become one row with the tightest sides."""

import numpy as np

from core.encoding.presolve.draft import Draft

_ODD = np.int64(0x2545F4914F6CDD1D)


def merge_parallel_rows(draft: Draft) -> None:
    """Rows are in lowest terms, so parallel ones are equal but for their sign."""
    rows = draft.rows
    signs = np.sign(rows.weights.values[rows.weights.starts[:-1]])
    weights = rows.weights.with_values(rows.weights.values * rows.weights.spread(signs))
    # The products wrap around, which is what a hash wants.
    salts = np.arange(1, weights.width + 1) * _ODD
    hashes = weights @ ((salts ^ salts >> 31) * _ODD)
    _, firsts, kinds = np.unique(hashes, return_index=True, return_inverse=True)
    first = firsts[kinds]
    is_as_long = weights.lengths == weights.lengths[first]
    later = np.flatnonzero((first < np.arange(len(first))) & is_as_long)
    one, other = weights.take_rows(later), weights.take_rows(first[later])
    later = later[one.sums((one.columns != other.columns) | (one.values != other.values)) == 0]
    if not len(later):
        return
    lower, upper = np.sort([signs * rows.lower, signs * rows.upper], axis=0)
    np.maximum.at(lower, first[later], lower[later])
    np.minimum.at(upper, first[later], upper[later])
    merged, dropped = np.unique(first[later]), np.zeros(len(first), bool)
    dropped[later] = dropped[merged] = True
    draft.replace(dropped, weights.take_rows(merged), lower[merged], upper[merged])
    draft.settle()
