"""Whether stored work can be trusted, given the releases that did it."""

from collections.abc import Collection
from typing import Any

from core.encoding import BinaryForm
from core.encoding.scale import is_well_scaled
from core.engine.short_ranges import short_form

# Its simplex method could cut off the optimum of a badly scaled problem.
FAULTY_RELEASE = "0.1.0"
# Its tolerance was absolute, so weights this large could mislead it however alike they were.
_LARGE_WEIGHT = 10**8
WHY_DOUBTFUL = f"bounds and proofs by lextui {FAULTY_RELEASE} can be wrong on a problem like this"


def releases_of(checkpoint: dict[str, Any]) -> list[str]:
    """Those whose work is in its sweeps and its bound. Only 0.1.0 does not name itself."""
    return list(checkpoint["state"].get("releases", [FAULTY_RELEASE]))


def is_prone_to_faults(form: BinaryForm) -> bool:
    """Whether the faulty release could have proved something false of it."""
    is_large = int(form.rows.magnitudes().max(initial=0)) >= _LARGE_WEIGHT
    return is_large or not is_well_scaled(form) or short_form(form.problem) is not None


def is_doubtful(releases: Collection[str], form: BinaryForm) -> bool:
    return FAULTY_RELEASE in releases and is_prone_to_faults(form)
