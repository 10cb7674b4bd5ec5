"""The paper's trial: draw a z in an interval that beats the record, and repair it to a feasible y.

Points are digits by level of the order, where 1 is the preferred value. The draws come from a
Metropolis chain that favours the points which overfill the rows least.
"""

import math
from typing import NamedTuple

import numpy as np

from core.kernels.jit import inlined, kernel, subroutine
from core.kernels.layout import Charges
from core.kernels.plain.jumps import fits, give_back, take
from core.kernels.simd import LANES, load, maximum, read, splat, store, total

TICKETS = 4096
NOISES = 1024
# Below this miss, only the repair's whole numbers can tell whether z fits.
ROUNDING = 1e-9
ADAPTATION = 0.02

CHAIN = np.dtype(
    [
        ("random", np.uint64),
        ("score", np.int64),  # of z
        ("best_score", np.int64),  # of `best`; below the cutoff if the last call found none
        ("least_miss", np.float64),  # of `nearest`
        ("temperature", np.float64),
        ("acceptance", np.float64),  # the share of proposals that the temperature aims to accept
        ("proposals", np.int64),  # in a trial
        ("steps", np.int64),  # trials of the last call
        ("work", np.int64),  # of the last call, roughly in nanoseconds
    ]
)


class Terrain(NamedTuple):
    """A knapsack with its rows scaled to a mean weight of 1, and an order."""

    profits: np.ndarray  # int64[items]
    loads: np.ndarray  # float64[items, stride]
    limits: np.ndarray  # float64[stride]
    room: np.ndarray  # int64[stride], the limits before scaling
    profit_scale: float  # what a unit of profit short of the cutoff adds to the miss
    items: np.ndarray  # int64[items], by level
    preferred: np.ndarray  # int8[items], by level


class Sampling(NamedTuple):
    chain: np.ndarray  # CHAIN[1]
    lower: np.ndarray  # int8[items], as are all points here
    upper: np.ndarray
    z: np.ndarray
    y: np.ndarray
    sample: np.ndarray  # the last y that stayed in the interval
    nearest: np.ndarray  # the z of least miss
    best: np.ndarray  # the best y that reached the cutoff
    tickets: np.ndarray  # int64[TICKETS], levels, each as often as it should be proposed
    noises: np.ndarray  # float64[NOISES], quantiles of the exponential distribution
    excess: np.ndarray  # float64[stride], z's load less the limits
    slack: np.ndarray  # int64[stride]


@inlined
def agreement(one: np.ndarray, other: np.ndarray) -> int:
    level = 0
    while level < len(one) and read(one, level) == read(other, level):
        level += 1
    return level


@inlined
def is_below(one: np.ndarray, other: np.ndarray) -> bool:
    level = agreement(one, other)
    return level < len(one) and one[level] < other[level]


@subroutine
def deciding_level(sampling: Sampling) -> int:
    """The last level that has a say in z's being in the interval, or -1 if z is outside."""
    z, lower, upper = sampling.z, sampling.lower, sampling.upper
    above, below = agreement(z, lower), agreement(z, upper)
    sampling.chain[0].work += above + below
    is_outside = (above < len(z) and lower[above]) or (below < len(z) and z[below])
    return -1 if is_outside else max(above, below)


@inlined
def copy(source: np.ndarray, destination: np.ndarray) -> None:
    for at in range(len(source)):
        destination[at] = source[at]


@inlined
def value_at(terrain: Terrain, digits: np.ndarray, level: int) -> int:
    return 1 ^ read(digits, level) ^ read(terrain.preferred, level)


@inlined
def choice_at(terrain: Terrain, digits: np.ndarray, level: int) -> int:
    return 2 * read(terrain.items, level) + value_at(terrain, digits, level)


@subroutine
def repair(charges: Charges, terrain: Terrain, sampling: Sampling) -> int:
    """Make y the largest feasible point not above z. Returns its score, or -1 if there is none."""
    y, slack, size, level = sampling.y, sampling.slack, len(sampling.y), 0
    copy(sampling.z, y)
    copy(terrain.room, slack)
    while level < size and fits(charges, slack, choice_at(terrain, y, level)):
        take(charges, slack, choice_at(terrain, y, level))
        level += 1
    if level < size:
        while not (y[level] and fits(charges, slack, choice_at(terrain, y, level) ^ 1)):
            if level == 0:
                return -1
            level -= 1
            give_back(charges, slack, choice_at(terrain, y, level))
        for below in range(level, size):
            y[below] = below > level
            if not fits(charges, slack, choice_at(terrain, y, below)):
                y[below] = 0
            if value_at(terrain, y, below):
                take(charges, slack, choice_at(terrain, y, below))
    score = 0
    for level in range(size):
        score += value_at(terrain, y, level) * terrain.profits[terrain.items[level]]
    return score


@inlined
def shortfall(terrain: Terrain, score: int, cutoff: int) -> float:
    return terrain.profit_scale * max(cutoff - score, 0)


@inlined
def miss_of(terrain: Terrain, sampling: Sampling, cutoff: int) -> float:
    """How far z is from being a record: 0 if it fits and reaches the cutoff."""
    miss = shortfall(terrain, sampling.chain[0].score, cutoff)
    for excess in sampling.excess:
        miss += max(excess, 0.0)
    return miss


@subroutine
def wander(terrain: Terrain, sampling: Sampling, cutoff: int) -> None:
    """Move z through one trial's proposals, and stop early where it may be a record."""
    chain, z, excess, stride = sampling.chain[0], sampling.z, sampling.excess, len(sampling.excess)
    random, miss, accepted = chain.random, miss_of(terrain, sampling, cutoff), 0
    deciding = deciding_level(sampling)
    for _ in range(chain.proposals):
        random = random * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
        draw = np.int64(random >> np.uint64(24))
        first = read(sampling.tickets, draw & (TICKETS - 1))
        second = read(sampling.tickets, (draw >> 12) & (TICKETS - 1))
        # Two items of unlike value swap. Otherwise the first changes alone.
        first_sign = 1 - 2 * value_at(terrain, z, first)
        second_sign = (1 - 2 * value_at(terrain, z, second) - first_sign) >> 1
        one, other = read(terrain.items, first), read(terrain.items, second)
        score = chain.score + first_sign * read(terrain.profits, one)
        score += second_sign * read(terrain.profits, other)
        overfill = splat(0.0)
        for at in range(0, stride, LANES):
            moved = load(excess, at) + load(terrain.loads, one * stride + at) * float(first_sign)
            moved = moved + load(terrain.loads, other * stride + at) * float(second_sign)
            overfill = overfill + maximum(moved, 0.0)
        new_miss = total(overfill) + shortfall(terrain, score, cutoff)
        if new_miss > miss + chain.temperature * read(sampling.noises, draw >> 30):
            continue
        z[first] ^= 1
        z[second] ^= second_sign & 1
        level = deciding if min(first, second) > deciding else deciding_level(sampling)
        if level < 0:
            z[first] ^= 1
            z[second] ^= second_sign & 1
            continue
        for at in range(0, stride, LANES):
            moved = load(excess, at) + load(terrain.loads, one * stride + at) * float(first_sign)
            store(excess, at, moved + load(terrain.loads, other * stride + at) * float(second_sign))
        chain.score, miss, accepted, deciding = score, new_miss, accepted + 1, level
        if miss < chain.least_miss:
            chain.least_miss = miss
            copy(z, sampling.nearest)
        if miss < ROUNDING:
            break
    surplus = min(accepted / (chain.acceptance * chain.proposals) - 1, 4.0)
    chain.temperature = min(max(chain.temperature * math.exp(-ADAPTATION * surplus), 1e-6), 10.0)
    chain.random = random


@subroutine
def weigh(terrain: Terrain, sampling: Sampling) -> None:
    """Work out z's score and excess afresh, so that rounding errors never add up."""
    chain, excess, stride = sampling.chain[0], sampling.excess, len(sampling.excess)
    chain.score = 0
    for row in range(stride):
        excess[row] = -terrain.limits[row]
    for level in range(len(sampling.z)):
        if value_at(terrain, sampling.z, level):
            item = terrain.items[level]
            chain.score += terrain.profits[item]
            for at in range(0, stride, LANES):
                store(excess, at, load(excess, at) + load(terrain.loads, item * stride + at))


@kernel
def make_trials(
    charges: Charges,
    terrain: Terrain,
    sampling: Sampling,
    shared_cutoff: np.ndarray,
    max_work: int,
    max_steps: int,
) -> None:
    """Make trials for a slice. The best y worth `shared_cutoff[0]` or more is left in `best`."""
    chain, size, stride = sampling.chain[0], len(sampling.z), len(sampling.excess)
    chain.steps, chain.work, chain.best_score = 0, size * stride // 4, -1
    weigh(terrain, sampling)
    while chain.steps < max_steps and (chain.work < max_work or not chain.steps):
        cutoff = max(shared_cutoff[0], chain.best_score + 1)
        if chain.proposals:
            wander(terrain, sampling, cutoff)
        score = repair(charges, terrain, sampling)
        if score >= 0 and not is_below(sampling.y, sampling.lower):
            copy(sampling.y, sampling.sample)
            if score >= cutoff:
                chain.best_score, chain.least_miss = score, np.inf
                copy(sampling.y, sampling.best)
        chain.steps += 1
        chain.work += chain.proposals * (4 + stride // 2) + size * (4 + stride // 2)
