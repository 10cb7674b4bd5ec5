"""How long a task runs."""

SHORTEST, USUAL, LONGEST = 0.03, 0.5, 10.0
# A thread waits for one round trip between two tasks. This keeps that to 4 % of its time.
TASK_PER_ROUND_TRIP, STARVING_TASK_PER_ROUND_TRIP = 25, 3
SERVING_SECONDS = 0.001  # about what a brief task costs the coordinator
REST_SECONDS = 0.25  # between two tasks without an interval, while those find nothing to do
YOUNG_SECONDS_PER_SLOT, YOUNG_SECONDS = 0.02, 5.0


def task_seconds(age: float, round_trip: float, busy: int, is_starving: bool) -> float:
    """`age` is the time since the strategy took up the order, and `busy` counts tasks under way.

    An interval is split only between tasks, so they are short at first and while a thread has no
    interval. They grow when the network is slow, or the scheduler or coordinator is overloaded.
    """
    shortest = max(SHORTEST, SERVING_SECONDS * busy)
    if is_starving:
        return min(max(shortest, STARVING_TASK_PER_ROUND_TRIP * round_trip), LONGEST)
    full = max(USUAL, TASK_PER_ROUND_TRIP * round_trip)
    return min(max(min(age / 4, full), 1.5 * shortest), LONGEST)


def is_young(age: float, slots: int) -> bool:
    """Passes and probes wait this out, as their many small tasks would hold up a quick proof."""
    return age < min(YOUNG_SECONDS_PER_SLOT * slots, YOUNG_SECONDS)
