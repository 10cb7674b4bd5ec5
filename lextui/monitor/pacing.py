"""When to draw, so that the monitor takes little from the search or from a slow link."""

import time

TICK_SECONDS = 0.4
OPENING_SECONDS, OPENING_TICK_SECONDS = 1.5, 0.05
# At 80 x 24; a larger window may send more, in proportion.
BYTES_A_SECOND = 4400
MOST_UNSENT = 16_000


class Allowance:
    """Bytes that the screen may send. Frames are left out while it is overdrawn."""

    def __init__(self) -> None:
        self._balance = 0.0
        self._counted = 0
        self._at = time.monotonic()

    def permits(self, queued: int, sent: int, cells: int) -> bool:
        """`queued` and `sent` count all bytes so far; `cells` is the size of the window."""
        now, rate = time.monotonic(), BYTES_A_SECOND * max(cells / (80 * 24), 1)
        self._balance += rate * (now - self._at) - (queued - self._counted)
        # Neither a quiet spell nor a burst of dialogs counts for long.
        self._balance = max(min(self._balance, 0), -rate)
        self._at, self._counted = now, queued
        return self._balance >= 0 and queued - sent < MOST_UNSENT
