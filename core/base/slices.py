"""The unit in which strategies work."""

from typing import NamedTuple

# Seconds that an idle worker waits for another before it looks at the commands again.
PATIENCE = 0.01
SLICE_WORK = 4_000_000  # of one slice of a long LP


class Slice(NamedTuple):
    """What a move did before giving control back.

    `work` is counted, not timed, so that a run repeats exactly; a unit is roughly a nanosecond.
    """

    steps: int
    work: int
