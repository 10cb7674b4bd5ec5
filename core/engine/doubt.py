"""Whether stored work can be trusted, given the releases that did it."""

from collections.abc import Collection
from typing import Any

from core.encoding import BinaryForm
from core.encoding.scale import is_well_scaled

# Its simplex method could cut off the optimum of a badly scaled problem.
FAULTY_RELEASE = "0.1.0"
WHY_DOUBTFUL = (
    f"lextui {FAULTY_RELEASE} did work here, and on a problem scaled like this one its bound and "
    "proof can be wrong"
)


def releases_of(checkpoint: dict[str, Any]) -> list[str]:
    """Those whose work is in its sweeps and its bound. Only 0.1.0 does not name itself."""
    return list(checkpoint["state"].get("releases", [FAULTY_RELEASE]))


def is_doubtful(releases: Collection[str], form: BinaryForm) -> bool:
    return FAULTY_RELEASE in releases and not is_well_scaled(form)
