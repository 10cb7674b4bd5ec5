"""Long lists, cut short for a message."""

from collections.abc import Sequence


def listed(words: Sequence[str], most: int = 10, total: int | None = None) -> str:
    """`total` is the length of the whole list, where `words` has only its start."""
    more = (len(words) if total is None else total) - most
    return ", ".join(words[:most]) + f" and {more:,} more" * (more > 0)
