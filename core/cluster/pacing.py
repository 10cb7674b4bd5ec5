"""How long a task runs, and how long a thread rests."""

SHORTEST, USUAL, LONGEST = 0.03, 0.5, 10.0
# A thread waits for one round trip between two tasks. This keeps that to 4 % of its time.
TASK_PER_ROUND_TRIP = 25
STARVING_TRIPS = 3
SERVING_SECONDS = 0.001  # about what a task costs the scheduler
MOST_IN_BATCH = 16  # so that the scheduler begins while the coordinator goes on
SHORTEST_REST, EMPTY_TASKS_A_SECOND = 0.25, 50


def task_seconds(age: float, round_trip: float, slots: int, *, is_starving: bool) -> float:
    """`age` is the time since the strategy took up the order.

    An interval is split only between tasks, so they are short at first and while a thread has no
    interval. They grow when the network is slow, or the scheduler or coordinator is overloaded.
    """
    shortest = max(SHORTEST, SERVING_SECONDS * slots)
    if is_starving:
        return min(max(shortest, STARVING_TRIPS * round_trip), LONGEST)
    full = min(max(USUAL, TASK_PER_ROUND_TRIP * round_trip), LONGEST)
    return max(min(age / 4, full), 2 * shortest)


def rest_seconds(slots: int) -> float:
    """After a task that found nothing to do. An interval or a switch ends the rest at once.

    Without it, the idle threads of a large cluster would crowd out the tasks that make intervals.
    """
    return max(SHORTEST_REST, slots / EMPTY_TASKS_A_SECOND)


def is_young(age: float, slots: int) -> bool:
    """Whether the slots have had only a few tasks each. Passes and probes wait until they have."""
    return age < 10 * SERVING_SECONDS * slots


def batching_seconds(slots: int) -> float:
    """How long the coordinator gathers reports, as tasks sent together cost half as much."""
    return min(SERVING_SECONDS * slots / 25, 0.05)
