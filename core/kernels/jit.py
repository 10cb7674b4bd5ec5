"""The decorators that kernels are written with."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from core.kernels.cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels never allocate, so numba's reference counting would only cost time.
_OPTIONS: dict[str, Any] = {
    "_nrt": False,
    "error_model": "numpy",
    "fastmath": {"contract"},
    "no_cfunc_wrapper": True,
}
_njit: Any = numba.njit  # Its stubs do not know the options above.


def kernel(function: Function) -> Function:
    """A function that Python calls. It releases the GIL and is cached on disk."""
    compiled = _njit(nogil=True, **_OPTIONS)(function)
    compiled._cache = KernelCache(function)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A hot part of a kernel. A real call would copy every array of its named tuples."""
    return cast(Function, _njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


def subroutine(function: Function) -> Function:
    """A part of a kernel that is rare or long enough to be worth a real call."""
    return cast(Function, _njit(no_cpython_wrapper=True, **_OPTIONS)(function))
