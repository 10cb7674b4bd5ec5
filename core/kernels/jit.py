"""How kernels are compiled, and where the machine code is kept."""

import hashlib
import os
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels never allocate, so numba's reference counting would only cost time.
_OPTIONS: dict[str, Any] = {
    "_nrt": False,
    "error_model": "numpy",
    "fastmath": {"contract"},
    "no_cfunc_wrapper": True,
}
_njit: Any = numba.njit  # Its stubs do not know the options above.


@cache
def _sources(module: str) -> set[str]:
    """The text of a kernel module, and of all that it imports from this package."""
    text = (Path(__file__).parent / f"{module.replace('.', '/')}.py").read_text(encoding="utf-8")
    imported = re.findall(r"^from core\.kernels\.([\w.]+) import", text, re.MULTILINE)
    return {text}.union(*map(_sources, imported))


def _cache_folder(module: str) -> Path:
    """One folder per state of the sources: numba misses edits to a callee in another file."""
    digest = hashlib.sha256("".join([numba.__version__, *sorted(_sources(module))]).encode())
    root = os.environ.get("LEXTUI_CACHE") or platformdirs.user_cache_dir("lextui")
    return Path(root) / f"{module}-{digest.hexdigest()[:16]}"


def kernel(function: Function) -> Function:
    """A function that Python calls. It releases the GIL and is cached on disk."""
    compiled = _njit(nogil=True, **_OPTIONS)(function)
    folder = _cache_folder(function.__module__.removeprefix("core.kernels."))
    users_folder = numba.config.CACHE_DIR  # type: ignore[attr-defined]
    numba.config.CACHE_DIR = str(folder)  # type: ignore[attr-defined]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if os.access(folder, os.W_OK):
            compiled.enable_caching()
    except (OSError, RuntimeError):
        pass  # With nowhere to write, every process compiles for itself.
    finally:
        numba.config.CACHE_DIR = users_folder  # type: ignore[attr-defined]
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A hot part of a kernel. A real call would copy every array of its named tuples."""
    return cast(Function, _njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


def subroutine(function: Function) -> Function:
    """A part of a kernel that is rare or long enough to be worth a real call."""
    return cast(Function, _njit(no_cpython_wrapper=True, **_OPTIONS)(function))
