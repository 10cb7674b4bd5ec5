"""The releases that did a run's work, and whether that puts its bound and proof in doubt.

It is read from the disk, so it holds for a run whose host is of an older release too.
"""

from contextlib import suppress
from dataclasses import dataclass

from core.base.errors import InputError
from core.engine.doubt import FAULTY_RELEASE, WHY_DOUBTFUL, releases_of
from lextui.runs.saved import good_checkpoints, is_prone_run
from lextui.runs.store import Run


@dataclass(frozen=True)
class Provenance:
    """`doubt` says what is wrong and names the cure, or is None."""

    releases: list[str]
    doubt: str | None


def provenance_of(run: Run) -> Provenance:
    releases: list[str] = []
    with suppress(InputError):  # a run that cannot be read is shown as failed, with no proof
        if saved := next(good_checkpoints(run, []), None):
            releases = releases_of(saved.solver)
    if FAULTY_RELEASE not in releases or not is_prone_run(run):
        return Provenance(releases, None)
    cure = f"`lextui resume {run.id} --prove-again` proves it again from its record"
    return Provenance(releases, f"{WHY_DOUBTFUL}; {cure}")
