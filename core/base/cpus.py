"""How many cores this process may really use."""

import math
import os
from pathlib import Path

__all__ = ["available_cores"]


def available_cores(root: Path = Path("/")) -> int:
    """The cores allowed by the affinity mask and by every cgroup above this process.

    In a container or a batch job `os.cpu_count()` reports the whole machine, and threads beyond
    the quota only throttle one another. `root` is where /proc and /sys are looked for.
    """
    if hasattr(os, "sched_getaffinity"):
        cores = len(os.sched_getaffinity(0))
    else:
        cores = os.cpu_count() or 1
    for folder in _cgroup_folders(root):
        quota = _quota(folder)
        if quota is not None:
            cores = min(cores, math.ceil(quota))
    return max(cores, 1)


def _cgroup_folders(root: Path) -> list[Path]:
    """This process's CPU cgroups and their ancestors, in both versions of the interface."""
    mount = root / "sys/fs/cgroup"
    # A container sees its own cgroup at the mount point, whatever /proc calls it.
    folders = [mount, mount / "cpu"]
    for line in _read(root / "proc/self/cgroup").splitlines():
        _, _, rest = line.partition(":")
        controllers, _, name = rest.partition(":")
        if controllers and "cpu" not in controllers.split(","):
            continue
        own = Path(name.lstrip("/"))
        folders += [mount / controllers / level for level in (own, *own.parents)]
    return folders


def _quota(folder: Path) -> float | None:
    """The cores' worth of time that one cgroup grants, or None if it sets no limit."""
    words = _read(folder / "cpu.max").split() or [
        _read(folder / "cpu.cfs_quota_us"),
        _read(folder / "cpu.cfs_period_us"),
    ]
    try:
        quota, period = map(int, words)
    except ValueError:
        return None
    return quota / period if quota > 0 and period > 0 else None


def _read(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""
