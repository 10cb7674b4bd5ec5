"""Which lextui a process has. Other versions call `identity` too, so it must never move."""

import hashlib
from functools import cache
from pathlib import Path

from core.base.version import RELEASE


@cache
def identity() -> str:
    """Two checkouts can share a version number, and still read a cursor differently."""
    package, digest = Path(__file__).resolve().parents[1], hashlib.sha256()
    for path in sorted(package.rglob("*.py"), key=lambda path: path.parts):
        digest.update(path.read_text(encoding="utf-8").encode())
    return f"lextui {RELEASE} (sources {digest.hexdigest()[:12]})"


def mismatch(who: str, answer: object) -> str | None:
    """What is wrong with a process, given its answer to `identity`."""
    if answer == identity():
        return None
    theirs = answer if isinstance(answer, str) else f"no lextui that it can load ({answer})"
    return f"{who} has {theirs}, but this is {identity()}; install the same lextui everywhere"
