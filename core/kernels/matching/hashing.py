"""Turns a flip's change of the rows into numbers that add up, and that agree for near matches.

A record leaves each row a small slack, so its two halves nearly cancel. Cells and keys are places
along the directions in which sets of flips spread most, in units of that slack. Tests are the
slacks of single rows, in fields whose high bits are 0 when the slack is small and not negative.
All of them wrap around, which only lets through more points than fit.
"""

from typing import NamedTuple

import numpy as np

from core.kernels.matching.lists import ALONG, CELL_WIDTH_BITS, FIRST_TEST, KEY
from core.kernels.simd import LANES

PERIOD = 2.0  # after which a direction wraps around, in its spreads
KEY_FIELDS, KEY_FIELD_BITS, MOST_KEY_BITS = 6, 10, 7
TEST_FIELDS, TEST_FIELD_BITS, MOST_TEST_BITS = 8, 8, 3
USUAL_SLACK, AIM_SPREAD = 0.85, 0.7  # in expected slacks
PASSING_SLACKS = 5.5  # A test passes up to this many expected slacks.
ROUNDING = 2  # what the flips' roundings may take from a field


class Hashing(NamedTuple):
    entries: np.ndarray  # int64[flips + 1, LANES]; the last is the room's, which they must cancel
    first_bits: int
    shifts: np.ndarray
    masks: np.ndarray
    test_masks: np.ndarray


def hashing_for(
    changes: np.ndarray,
    room: np.ndarray,
    slacks: np.ndarray,
    covariance: np.ndarray,
    bits: tuple[int, int],
    rng: np.random.Generator,
) -> Hashing:
    """`changes` is by row and flip; `covariance` is of their sums. `bits` make cell and key."""
    variances, directions = np.linalg.eigh(covariance / np.outer(slacks, slacks))
    periods, directions = PERIOD * np.sqrt(variances[::-1].clip(1e-6)), directions[:, ::-1]
    in_slacks = np.column_stack([changes, room]) / slacks[:, None]
    places = directions.T @ in_slacks
    # A fixed aim would miss the same records, those with unusual slacks, in every round.
    places[:, -1] -= rng.normal(USUAL_SLACK, rng.uniform(0, AIM_SPREAD), len(room)) @ directions
    entries = np.zeros((in_slacks.shape[1], LANES), np.int64)
    cell_bits = _share_out(bits[0], periods[:2], bits[0])
    for lane, each in enumerate(cell_bits):
        entries[:, ALONG + lane] = _wrapped(places[lane] / periods[lane], each + CELL_WIDTH_BITS)
    periods[:2] /= 2.0**cell_bits  # Keys may go on within a cell.
    widest = np.argsort(-periods)[:KEY_FIELDS]
    key_bits, fields = _share_out(bits[1], periods[widest], MOST_KEY_BITS), np.arange(len(widest))
    keys = _wrapped(places[widest] / periods[widest, None], KEY_FIELD_BITS)
    entries[:, KEY] = (keys << KEY_FIELD_BITS * fields[:, None]).sum(axis=0)
    periods[widest] /= 2.0**key_bits
    # Each field's high bits go to the bucket, above those of the fields before it.
    ends = np.cumsum(key_bits)
    shifts, masks = KEY_FIELD_BITS * (fields + 1) - ends, (1 << ends) - (1 << ends - key_bits)
    test_masks = _add_tests(entries, in_slacks, np.sqrt(directions**2 @ periods**2) / PERIOD)
    return Hashing(entries, int(cell_bits[0]), shifts, masks, test_masks)


def _share_out(bits: int, periods: np.ndarray, most: int) -> np.ndarray:
    """Each bit halves the direction that is widest by then."""
    widths = periods[:, None] / 2.0 ** np.arange(most)
    widest = np.argsort(-widths, axis=None, kind="stable")[:bits]
    return np.bincount(widest // max(most, 1), minlength=len(periods))


def _wrapped(turns: np.ndarray, bits: int) -> np.ndarray:
    """Around 0, so that a field borrows from the next about as often as it carries."""
    return np.rint((turns - np.rint(turns)) * 2.0**bits).astype(np.int64)


def _add_tests(entries: np.ndarray, in_slacks: np.ndarray, spreads: np.ndarray) -> np.ndarray:
    """For the rows that vary most within a bucket. Returns the two masks."""
    masks, whole = np.zeros(2, np.int64), 1 << TEST_FIELD_BITS
    for rank, row in enumerate(np.argsort(-spreads)[: 2 * TEST_FIELDS]):
        test, field = divmod(rank, TEST_FIELDS)
        high_bits = round(np.log2(3.3 * spreads[row] / PASSING_SLACKS))
        passing = whole >> min(max(high_bits, 1), MOST_TEST_BITS)
        turns = in_slacks[row] * (passing - 2 * ROUNDING) / PASSING_SLACKS / whole
        units = -_wrapped(turns, TEST_FIELD_BITS)
        units[-1] -= ROUNDING
        entries[:, FIRST_TEST + test] += units << TEST_FIELD_BITS * field
        masks[test] |= np.left_shift(whole - passing, TEST_FIELD_BITS * field)
    return masks
