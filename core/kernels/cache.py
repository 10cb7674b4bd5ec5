"""Where compiled kernels are kept. A damaged or unwritable cache costs a compile, nothing more.

numba's own cache misses edits to a callee in another file, fails on a damaged file or a full disk,
lets unlike machines overwrite each other's entries, and loads the whole compiler to read one.
"""

import hashlib
import pickle
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from core.base.atomic import write_atomically
from core.base.folders import kernel_folder

_PACKAGE = "core.kernels."
_DIGEST_BYTES = 32

# By file name: what this process compiled or was handed, whether or not the disk took it.
entries: dict[str, bytes] = {}
kernel_names: set[str] = set()
_may_compile = ContextVar("may_compile", default=True)


class NotCachedError(Exception):
    pass


@contextmanager
def cached_only() -> Iterator[None]:
    """In this thread, calling a kernel that would have to be compiled raises NotCachedError."""
    token = _may_compile.set(False)
    try:
        yield
    finally:
        _may_compile.reset(token)


@cache
def sources(module: str) -> set[str]:
    """The text of a module below `core.kernels`, and of all that it imports from there."""
    text = (Path(__file__).parent / f"{module.replace('.', '/')}.py").read_text(encoding="utf-8")
    imported = re.findall(r"^from core\.kernels\.([\w.]+) import", text, re.MULTILINE)
    return {text}.union(*map(sources, imported))


class KernelCache(NullCache):
    """One file for each state of the sources, each processor and each set of argument types."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._module, self._name = function.__module__.removeprefix(_PACKAGE), function.__name__
        kernel_names.add(self._name)

    def load_overload(self, signature: Any, context: Any) -> Any:
        name = self._file_name(signature, context.codegen())
        with suppress(Exception):
            entry = entries.get(name) or (kernel_folder() / name).read_bytes()
            digest, payload = entry[:_DIGEST_BYTES], entry[_DIGEST_BYTES:]
            if hashlib.sha256(payload).digest() == digest:
                return CompileResult._rebuild(context, *pickle.loads(payload))
        if not _may_compile.get():
            raise NotCachedError(name)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        name, payload = self._file_name(signature, compiled.codegen), dumps(compiled._reduce())
        entries[name] = hashlib.sha256(payload).digest() + payload
        with suppress(OSError):
            kernel_folder().mkdir(parents=True, exist_ok=True)
            write_atomically(kernel_folder() / name, entries[name])

    def _file_name(self, signature: Any, codegen: Any) -> str:
        versions = sys.implementation.cache_tag, numba.__version__, llvmlite.__version__
        facts = versions, codegen.magic_tuple(), str(signature), sorted(sources(self._module))
        return f"{self._name}-{hashlib.sha256(repr(facts).encode()).hexdigest()[:24]}.kernel"
