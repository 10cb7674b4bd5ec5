"""The process that compiles one driver's kernels. `compiling` starts it; it is not for people.

It pickles to standard output the share that is done, again and again, and last the cache entries.
Standard input is the driver's lock file, if there is one, where other runs read the share.
"""

import gc
import os
import pickle
import sys
from contextlib import suppress
from importlib import import_module
from typing import Any

from numba.core.codegen import CPUCodeLibrary, JITCPUCodegen

from core.kernels import cache

# The rest of the time goes to LLVM, in one piece at the end.
SHARE_OF_PARTS = 0.7


def _send(message: object) -> None:
    try:
        sys.stdout.buffer.write(pickle.dumps(message))
        sys.stdout.buffer.flush()
    except OSError:  # With nobody listening the cache is still worth filling, unless it is gone.
        if not os.fstat(0).st_nlink:
            os._exit(0)


def _tell(share: float) -> None:
    _send(share)
    with suppress(OSError):
        os.pwrite(0, b"%.3f" % share, 0)


def _compile_kernels_only(parts: int) -> None:
    """numba would optimise and assemble every part by itself, and again inside each caller."""
    library: Any = CPUCodeLibrary
    codegen: Any = JITCPUCodegen
    finalize, set_env, done = library.finalize, codegen.set_env, 0

    def finalize_part(self: Any) -> None:
        nonlocal done
        if self.name in cache.kernel_names:
            return finalize(self)
        for callee in dict.fromkeys(self._linking_libraries):
            self._final_module.link_in(callee._get_module_for_linking(), preserve=True)
        self._finalized, done = True, done + 1
        _tell(SHARE_OF_PARTS * min(done / max(parts, 1), 1.0))

    def set_known_env(self: Any, name: str, env: Any) -> None:
        if self._engine.is_symbol_defined(name):
            set_env(self, name, env)

    library.finalize, codegen.set_env = finalize_part, set_known_env


if __name__ == "__main__":
    gc.disable()
    driver = import_module(f"core.kernels.{sys.argv[1]}")
    texts = cache.sources(sys.argv[1])
    _compile_kernels_only(sum(text.count("\n@inlined") + text.count("\n@sub") for text in texts))
    driver.compile_kernel()
    with suppress(OSError):
        os.ftruncate(0, 0)
    _send(cache.entries)
    os._exit(0)
