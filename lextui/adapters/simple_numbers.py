"""The short decimal or simple fraction that a float from some calculation stands for."""

import numpy as np

_MOST_DENOMINATOR = 1e6
_LIKELIEST = 0.01  # how often an exact binary fraction may look like a float32 decimal
_UNFELT = 1e-4  # the most that a term may come to, if it is to be dropped as noise
_UNITS = np.array([float(10**places) for places in range(23)])


def is_long(numbers: np.ndarray, digits: int) -> np.ndarray:
    """Whether it takes more significant digits to write each. A whole number is never long."""
    result = np.isfinite(numbers) & (numbers != np.rint(numbers))
    some = numbers[result]
    places = digits - 1 - np.floor(np.log10(np.abs(some)))
    differs = _rounded(some, np.clip(places, 0, 22)) != some
    tiny = places > 22  # Higher powers of ten are not exact.
    differs[tiny] = [float(f"{each:.{digits}g}") != each for each in some[tiny].tolist()]
    result[result] = differs
    return result


def grain(numbers: np.ndarray) -> np.ndarray:
    """The value of each number's lowest bit, or 0 for one that is not finite.

    A difference of large numbers keeps their coarse grain, and is off by about that much.
    """
    mantissas, exponents = np.frexp(np.where(np.isfinite(numbers), numbers, 0))
    bits = np.ldexp(mantissas, 53).astype(np.int64)
    return np.ldexp((bits & -bits).astype(float), exponents - 53)


def is_narrow(numbers: np.ndarray) -> np.ndarray:
    """Whether each has few enough bits for a float32, and is not whole."""
    return (np.abs(numbers) < grain(numbers) * 2**24) & (numbers != np.rint(numbers))


def as_meant(
    numbers: np.ndarray,
    lines: np.ndarray,
    beside: np.ndarray | float,
    share: float = 1e-13,
    reach: np.ndarray | float = 1.0,
) -> tuple[np.ndarray, np.ndarray]:
    """The numbers without noise, and the denominator of each that is a fraction, else 1.

    `lines` tells which belong together, and `beside` is the largest number of each one's line.
    Up to a `share` of a number may be noise, if it has more digits than anyone would write.
    `reach` is the most that each may be multiplied by.
    """
    values, denominators = numbers.astype(float), np.ones(len(numbers), np.int64)
    if not is_long(values, 9).any():
        return values, denominators
    sizes, grains, narrow = np.abs(values), grain(values), is_narrow(values)
    is_open, is_computed = is_long(values, 12), is_long(values, 14)

    def settle(at: np.ndarray, simple: np.ndarray, below: np.ndarray) -> None:
        at, simple, below = (each[below > 0] for each in (at, simple, below))
        values[at], denominators[at], is_open[at] = simple, below, False

    def move(chosen: np.ndarray, near: np.ndarray, chance: float) -> None:
        at = np.flatnonzero(chosen & is_open)
        settle(at, *_simplest(values[at], near[at], chance))

    # All that is left of a difference that should be 0: a few bits, or some multiple of them.
    is_tiny = (sizes < 5 * share) & (sizes <= 64 * grains)
    is_tiny |= is_computed & (sizes < np.minimum(1e-12, 1e-13 * beside))
    is_tiny &= sizes * reach < _UNFELT  # 2**-40 is no noise where it turns bytes into terabytes
    is_left_over = is_open & is_tiny & _stands_apart(sizes, lines, is_open & is_tiny)
    values[is_left_over], is_open[is_left_over] = 0, False

    at = np.flatnonzero(narrow & ~is_left_over)
    settle(at, *_float32_as_meant(values[at], lines[at]))

    # The nearest explanation comes first, so 0.1 + 0.2 - 1e-9 keeps its 1e-9.
    last_bits = 2 * np.spacing(np.where(is_open, sizes, 0))
    # A line of nothing but binary fractions, such as 5 / 2**30, is exact.
    is_difference = ~narrow | (sizes < 1) & np.isin(lines, lines[is_open & ~narrow])
    move(is_computed, last_bits, 1e-4)
    move(is_difference, np.minimum(4 * grains, 1e-7 * np.minimum(sizes, 1)), 1e-4)
    move(is_computed & is_difference, np.minimum(share * sizes, 1e-7), 1e-5)
    move(is_long(values, 15) & (sizes > 1e9), last_bits, 0.05)
    return values, denominators


def _stands_apart(sizes: np.ndarray, lines: np.ndarray, is_tiny: np.ndarray) -> np.ndarray:
    """Whether a line's tiny numbers are far below its others, unlike the weights 2**-k."""
    least, most = np.full(lines.max() + 1, np.inf), np.zeros(lines.max() + 1)
    is_other = ~is_tiny & (sizes > 0)
    np.minimum.at(least, lines[is_other], sizes[is_other])
    np.maximum.at(most, lines[is_tiny], sizes[is_tiny])
    return np.where(np.isinf(least), most < 5e-13, most < 1e-6 * least)[lines]


def _float32_as_meant(numbers: np.ndarray, lines: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """As `_simplest`, for data that was float32.

    An exact 77 / 128 has as few bits, so one number is weak evidence. A line is moved whole or not
    at all: each of its numbers must have a simple form, and chance must hardly explain them all.
    """
    narrow = numbers.astype(np.float32)
    last_bit = np.spacing(np.abs(narrow)).astype(float)
    # Less than a grain, as 1 + 2**-20 is no noisy 1.
    near = np.maximum(2 * last_bit, np.minimum(0.99 * grain(numbers), 1e-4))
    simple, below = _simplest(numbers, near, 1e-3)
    below[(simple == numbers) | (below > 1000)] = 0
    chances = np.full(len(numbers), _LIKELIEST)

    # A float32 tells apart all decimals of 6 digits, and most amounts of money.
    written = narrow.astype(str).astype(float)
    is_written = ~is_long(written, 6) | (_rounded(written, 2) == written)
    is_simpler = np.where(below == 1, ~is_long(simple, 6), (below > 1) & (below <= 12))
    is_written &= ~is_simpler | (np.abs(simple - numbers) > 2 * last_bit)
    places = np.full(len(numbers), 22)
    for fewer in range(21, 0, -1):
        places[_rounded(written, fewer) == written] = fewer
    of_written = last_bit * _UNITS[places]
    of_written[(of_written > 0.25) | (written == numbers)] = 1
    simple[is_written], below[is_written] = written[is_written], 1
    chances[is_written] = of_written[is_written]

    _, distinct = np.unique(lines + 1j * np.abs(numbers), return_index=True)
    by_line = np.bincount(lines[distinct], np.log(chances[distinct]))
    is_shown = (by_line[lines] <= np.log(_LIKELIEST)) & ~np.isin(lines, lines[below == 0])
    return simple, np.where(is_shown & np.isin(lines, lines[is_long(numbers, 9)]), below, 0)


def _simplest(
    numbers: np.ndarray, near: np.ndarray, chance: float
) -> tuple[np.ndarray, np.ndarray]:
    """The simplest number within `near`, and its denominator: 1 for a decimal, 0 if none is found.

    Its distance must also be at most `chance` of the gaps between numbers that are as simple.
    """
    simple, denominators = numbers.copy(), np.zeros(len(numbers), np.int64)

    def offer(candidates: np.ndarray, density: np.ndarray, below: np.ndarray | int) -> None:
        distances = np.abs(candidates - numbers)
        # No distance can be told to be less than a float's last bit.
        fits = (distances <= near) & (np.maximum(distances, last_bit / 2) * density <= chance)
        fits &= (denominators == 0) & (candidates != 0)
        simple[fits] = candidates[fits]
        np.copyto(denominators, below, casting="unsafe", where=fits)

    last_bit = np.spacing(np.abs(numbers))
    first = -np.floor(np.log10(np.abs(numbers)))
    for digits in range(15):
        places = np.clip(first + digits, 0, 22)
        offer(_rounded(numbers, places), 10.0**places, 1)
    # The convergents of the continued fraction, for as long as any is simple enough.
    rest, before, below = numbers % 1, np.zeros(len(numbers)), np.ones(len(numbers))
    with np.errstate(all="ignore"):
        while (below < _MOST_DENOMINATOR).any():
            whole, rest = np.divmod(1 / rest, 1)
            before, below = below, whole * below + before
            density = np.where(below < _MOST_DENOMINATOR, below**2, np.inf)
            offer(np.rint(numbers * below) / below, density, below)
    return simple, denominators


def _rounded(numbers: np.ndarray, places: np.ndarray | int) -> np.ndarray:
    units = _UNITS[np.asarray(places, int)]
    return np.rint(numbers * units) / units
