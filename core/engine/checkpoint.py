"""A search as plain JSON data, and back. docs/runs.md describes the versions."""

import hashlib
import json
import math
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import numpy as np

from core.base.errors import InputError
from core.base.version import RELEASE
from core.messages import wire
from core.messages.event_log import Clock
from core.messages.settings import OrderSpec, Settings
from core.ordering.intervals import Interval
from core.ordering.orders import Order
from core.search.estimate import Estimate
from core.search.forecast import Pace
from core.search.lowering import Aims
from core.search.passes import Pass
from core.search.state import Search
from core.search.sweep import Sweep

VERSION = 3

_OF_PROOF = "bound", "proving", "highs_bound", "highs_verdict", "series"

Json = dict[str, Any]


def write(
    search: Search,
    settings: Settings,
    form_fingerprint: str,
    earlier: list[str],
    series: Json | None = None,
) -> Json:
    """`earlier` are the releases of the checkpoint that the search carries on from."""
    with search.lock:
        record, specs = search.record, dict(search.names.specs)
        state = {
            "form": form_fingerprint,
            "releases": list(dict.fromkeys([*earlier, RELEASE])),
            "settings": wire.to_json(settings),
            "seconds": search.clock.seconds,
            "steps": search.steps,
            "work": dict(search.work),
            "work_at_record": dict(search.work_at_record),
            "spent": dict(search.spent),
            "bound": _finite(search.open_bound()),
            "highs_bound": _finite(search.highs_bound),
            "highs_verdict": search.highs_verdict if search.proof() == "highs" else None,
            "proving": search.sweeps.proving and search.sweeps.proving.order.name,
            "pace": asdict(search.sweeps.pace),
        }
        # Intervals never change, so they are written out after the workers are let go.
        sweeps = [
            (
                _figures(sweep),
                sweep.order,
                sweep.intervals(),
                sweep.lowering and sweep.lowering.intervals(),
            )
            for sweep in search.sweeps.values()
        ]
    if series:
        state["series"], state["steps"] = series, series["search"]["state"]["steps"]
    state["record"] = record and _point(record.bits)
    state["names"] = {name: wire.to_json(spec) for name, spec in specs.items()}
    state["sweeps"] = [
        {
            "name": order.name,
            "items": order.items.tolist(),
            "preferred": _digits(order.preferred),
            "prescribed": order.prescribed,
            "intervals": [interval_to_json(interval) for interval in intervals],
            "lowering": [interval_to_json(interval) for interval in lowering or ()],
            **figures,
        }
        for figures, order, intervals, lowering in sweeps
    ]
    return {"version": VERSION, "digest": _digest(state), "state": state}


def _figures(sweep: Sweep) -> Json:
    return {
        "work": sweep.work,
        "skipped": sweep.skipped,
        "planes": [[*counts, *start] for counts, start in sweep.hyperplanes.items()],
        "reviewed": sweep.reviewed,
        "side_work": dict(sweep.side_work),
        "ceiling": _finite(sweep.ceiling),
        "aim": sweep.lowering and [sweep.lowering.aim, sweep.lowering.work],
        "aims": asdict(sweep.aims),
        "estimate": asdict(sweep.estimate) if sweep.estimate.is_known else {},
    }


def settings_of(checkpoint: Json) -> Settings:
    """Also the check that the checkpoint is whole: a lost interval would forge a proof."""
    if not isinstance(checkpoint, dict) or not isinstance(checkpoint.get("version"), int):
        raise InputError("the checkpoint is damaged: it has no version")
    if checkpoint["version"] > VERSION:
        raise InputError(f"the checkpoint has version {checkpoint['version']}; upgrade lextui")
    if checkpoint.get("digest") != _digest(checkpoint.get("state")):
        raise InputError("the checkpoint is damaged: its digest does not match")
    settings = wire.from_json(checkpoint["state"]["settings"])
    assert isinstance(settings, Settings)
    return settings


def without_proof(checkpoint: Json) -> Json:
    """With the record, settings, orders and clock, but nothing reviewed and no bound."""
    settings_of(checkpoint)  # a new digest must not hide damage
    state = checkpoint["state"] | {"sweeps": [], "releases": []} | dict.fromkeys(_OF_PROOF)
    return checkpoint | {"digest": _digest(state), "state": state}


def in_other_items(
    checkpoint: Json, form_fingerprint: str, convert: Callable[[np.ndarray], np.ndarray]
) -> Json:
    """`without_proof`, for another form of the same problem."""
    state = without_proof(checkpoint)["state"] | {"form": form_fingerprint}
    if state["record"] is not None:
        state["record"] = _digits(convert(_bits(state["record"])))
    return checkpoint | {"digest": _digest(state), "state": state}


def restore(checkpoint: Json, search: Search, form_fingerprint: str) -> None:
    """Fill a new search from a checkpoint that `settings_of` has accepted."""
    state = checkpoint["state"]
    if state["form"] != form_fingerprint:
        raise InputError("the checkpoint belongs to another problem")
    search.clock, search.steps = Clock(state["seconds"]), state["steps"]
    search.work.update(state["work"])
    search.work_at_record.update(state.get("work_at_record", {}))
    search.spent.update(state.get("spent", {}))
    if state["record"] is not None:
        record = state["record"]
        search.adopt(_bits(record) if isinstance(record, str) else np.array(record, float))
    for name, stored in state["names"].items():
        spec = wire.from_json(stored)
        assert isinstance(spec, OrderSpec)
        search.names.specs[name] = spec
    for stored in state["sweeps"]:
        name, items = stored["name"], np.array(stored["items"], np.int64)
        order = Order(name, items, _bits(stored["preferred"]), stored["prescribed"])
        sweep = Sweep(order, map(interval_from_json, stored["intervals"]), search.lock)
        sweep.work, sweep.skipped = stored["work"], stored["skipped"]
        sweep.hyperplanes = {
            (low, high): (bound, share) for low, high, bound, share in stored["planes"]
        }
        if checkpoint["version"] == 1:
            sweep.reviewed = sweep.guess_reviewed(search.cutoff)
        else:
            _restore_figures(stored, sweep, search)
        search.sweeps[name] = sweep
        search.lower_ceiling(sweep.bound())
    search.lower_ceiling(_or_endless(state.get("bound")))
    search.highs_bound = _or_endless(state.get("highs_bound"))
    search.highs_verdict = state.get("highs_verdict")
    search.sweeps.proving = search.sweeps.get(state.get("proving"))
    search.sweeps.pace = Pace(**state.get("pace", {}))


def _restore_figures(stored: Json, sweep: Sweep, search: Search) -> None:
    sweep.reviewed, sweep.ceiling = stored["reviewed"], _or_endless(stored["ceiling"])
    sweep.side_work.update(stored["side_work"])
    sweep.aims, sweep.estimate = Aims(**stored["aims"]), Estimate(**stored["estimate"])
    if stored["aim"]:
        aim, work = stored["aim"]
        sweep.lowering = Pass(map(interval_from_json, stored["lowering"]), search.lock, aim)
        sweep.lowering.work = work


def interval_to_json(interval: Interval) -> Json:
    is_open = np.append(interval.pending, True)
    return {
        "items": interval.items.tolist(),
        "values": _digits(interval.values),
        "pending": _digits(interval.pending),
        "bounds": [b if b < math.inf else None for b in interval.bounds[is_open].tolist()],
        "shares": interval.shares[is_open].tolist(),
        "counts": list(interval.counts),
    }


def interval_from_json(stored: Json) -> Interval:
    pending = _bits(stored["pending"]).astype(bool)
    is_open = np.append(pending, True)
    bounds, shares = np.zeros(len(is_open)), np.zeros(len(is_open))
    bounds[is_open] = [_or_endless(bound) for bound in stored["bounds"]]
    shares[is_open] = stored["shares"]
    items, (fewest, most) = np.array(stored["items"], np.int64), stored["counts"]
    return Interval(items, _bits(stored["values"]), pending, bounds, shares, (fewest, most))


def _finite(bound: float) -> float | None:
    """JSON has no infinity. A bound of -inf is dropped too, as it is quickly found again."""
    return bound if math.isfinite(bound) else None


def _or_endless(bound: float | None) -> float:
    return math.inf if bound is None else bound


def _point(point: np.ndarray) -> str | list[float]:
    return point.tolist() if point.dtype.kind == "f" else _digits(point)


def _digits(bits: np.ndarray) -> str:
    return (bits.astype(np.uint8) + ord("0")).tobytes().decode()


def _bits(digits: str) -> np.ndarray:
    return np.frombuffer(digits.encode(), np.int8) - np.int8(ord("0"))


def _digest(state: object) -> str:
    return hashlib.sha256(json.dumps(state, sort_keys=True).encode()).hexdigest()
