"""The registry. A new suite is a module with a `SUITE`, and its name below."""

from importlib import import_module

from benchmarks.suite import Suite

_MODULES = (
    "proofs",
    "hard_proofs",
    "long_proofs",
    "short",
    "minute",
    "side_conditions",
    "specialists",
    "any_model",
    "alternatives",
    "forecast",
    "expected",
    "latency",
    "threads",
    "cluster",
    "paper",
)

SUITES: dict[str, Suite] = {
    suite.name: suite for suite in (import_module(f"{__name__}.{name}").SUITE for name in _MODULES)
}
