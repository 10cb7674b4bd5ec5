"""The registry. A new suite is a module with a `SUITE`, and its name below."""

from importlib import import_module

from benchmarks.suite import Suite

_MODULES = (
    "proofs",
    "hard_proofs",
    "short",
    "minute",
    "swap",
    "threads",
    "formats",
    "latency",
    "paper",
    "cluster",
)

SUITES: dict[str, Suite] = {
    suite.name: suite for suite in (import_module(f"{__name__}.{name}").SUITE for name in _MODULES)
}
