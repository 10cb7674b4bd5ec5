"""The user's own folders, which a container's user without HOME or a passwd entry lacks."""

import os
import stat
import tempfile
from collections.abc import Callable
from pathlib import Path

import platformdirs


def user_folder(variable: str, usual: Callable[[str], str]) -> Path | None:
    """What the environment's `variable` names, or else the usual one. None for want of a home."""
    try:
        # Older releases of platformdirs leave the ~ in place, and newer ones raise.
        return Path(os.environ.get(variable) or usual("lextui")).expanduser().absolute()
    except RuntimeError:
        return None


def private_temporary_folder(name: str) -> Path:
    """The same one in each of a user's processes. Raises OSError if others could write to it."""
    folder = Path(tempfile.gettempdir()) / f"{name}-{os.geteuid()}"
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    if not stat.S_ISDIR(found.st_mode) or found.st_uid != os.geteuid() or found.st_mode & 0o077:
        raise PermissionError(f"{folder} is not this user's alone")
    return folder


def kernel_folder() -> Path:
    folder = user_folder("LEXTUI_CACHE", platformdirs.user_cache_dir)
    # Entries are run as code, so a folder that others could fill will not do.
    return folder or private_temporary_folder("lextui-cache")
