"""One reading of the options that programs pass to CBC, GLPK, HiGHS, Gurobi and CPLEX."""

import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import fields
from typing import Any

from core.messages.settings import Settings

# By argument of `solve_model`. Case, dashes and underscores do not count.
_THEIR_NAMES = {
    "time_limit": "sec seconds tmlim max_time limits/time",
    "gap": "gapRel ratio ratioGap mipgap mip_rel_gap rel_gap mip_tolerances_mipgap limits/gap",
    "absolute_gap": "gapAbs allow allowableGap mip_abs_gap abs_gap MIPGapAbs absmipgap",
    "node_limit": "maxNodes mip_max_nodes",
    "target": "objective_target BestObjStop",
    "seed": "random_seed randomCbcSeed",
    "warm_start": "",
    "relax": "solve_relaxation",
    "log": "msg tee disp output_flag log_to_console",
    "log_path": "logfile",
}
_OWN = "start watch rules checkpoint history cluster trust_checkpoint"
_NAME_OR_VALUE = re.compile(r"""'([^']*)'|"([^"]*)"|([^\s=]+)""")
_SWITCHES = {"on": True, "true": True, "off": False, "false": False}


def _key(name: object) -> str:
    return re.sub(r"[-_ ]", "", str(name).lower())


_MEANINGS = {
    _key(name): ours
    for ours in (*_THEIR_NAMES, *_OWN.split(), *(field.name for field in fields(Settings)))
    for name in (ours, *_THEIR_NAMES.get(ours, "").split())
}


def translated(given: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """The arguments of `solve_model`. The last of one meaning stands, and None says nothing."""
    options, ignored, remarks = dict[str, Any](), dict[str, None](), []
    for name, value in given:
        if value is None:
            continue
        ours = _MEANINGS.get(_key(name))
        value = value if ours == "log_path" else _parsed(value)
        if ours is None or (ours == "strategy" and isinstance(value, int)):  # CBC numbers its own.
            ignored[name] = None
        else:
            options[ours] = value
    if options.get("threads") in (0, -1):  # "as many as there are"
        del options["threads"]
    if ignored:
        remarks.append(f"lextui ignores the options {list(ignored)}")
    if "node_limit" in options:
        remarks.append("a node limit counts lextui's steps, which may be far smaller than nodes")
    if remarks:
        warnings.warn("; ".join(remarks), RuntimeWarning, stacklevel=3)
    return options


def named(options: Any) -> Iterator[tuple[str, Any]]:
    """From a dict, or from words: "sec=5 cuts=off", ["sec 5"], ["--tmlim", 5], [("sec", 5)]."""
    if hasattr(options, "items"):
        yield from options.items()
        return
    name = None
    for word in _words(options or ()):
        is_name = isinstance(word, str) and (_key(word) in _MEANINGS or word.startswith("--"))
        if name is not None:
            yield name, True if is_name else word
        name = word if is_name or name is None else None
    if name is not None:
        yield name, True


def _words(options: Any) -> Iterator[Any]:
    if isinstance(options, str):
        yield from map("".join, _NAME_OR_VALUE.findall(options))
    elif isinstance(options, list | tuple):
        for each in options:
            yield from _words(each)
    else:
        yield options


def _parsed(value: Any) -> Any:
    """Solvers that run apart take every value as text."""
    if not isinstance(value, str):
        return value
    for number in (int, float):
        with suppress(ValueError):
            return number(value)
    return _SWITCHES.get(value.lower(), value)
