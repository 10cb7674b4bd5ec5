"""A search as plain JSON data, and back. docs/runs.md describes the versions."""

import hashlib
import json
import math
from typing import Any

import numpy as np

from core.base.errors import InputError
from core.encoding import BinaryForm
from core.messages import wire
from core.messages.event_log import Clock
from core.messages.settings import OrderSpec, Settings
from core.ordering.intervals import Interval
from core.ordering.orders import Order
from core.search.state import Search
from core.search.sweep import Sweep

VERSION = 1

Json = dict[str, Any]


def fingerprint(form: BinaryForm) -> str:
    """Cursors speak of items, so they hold only for the very same 0-1 form."""
    digest = hashlib.sha256(repr(form.weights.shape).encode())
    for array in (form.profits, form.weights, form.row_lower, form.row_upper):
        digest.update(np.ascontiguousarray(array, "<i8").data)
    return digest.hexdigest()


def write(search: Search, settings: Settings, form_fingerprint: str) -> Json:
    with search.lock:
        record, steps, seconds = search.record, search.steps, search.clock.seconds
        specs, work = dict(search.names.specs), dict(search.work)
        sweeps = [(sweep, sweep.intervals()) for sweep in search.sweeps.values()]
    state = {
        "form": form_fingerprint,
        "settings": wire.to_json(settings),
        "seconds": seconds,
        "steps": steps,
        "work": work,
        "record": record and _digits(record.bits),
        "names": {name: wire.to_json(spec) for name, spec in specs.items()},
        "sweeps": [
            {
                "name": sweep.order.name,
                "items": sweep.order.items.tolist(),
                "preferred": _digits(sweep.order.preferred),
                "prescribed": sweep.order.prescribed,
                "work": sweep.work,
                "skipped": sweep.skipped,
                "planes": [[*counts, *start] for counts, start in sweep.hyperplanes.items()],
                "intervals": [interval_to_json(interval) for interval in intervals],
            }
            for sweep, intervals in sweeps
        ],
    }
    return {"version": VERSION, "digest": _digest(state), "state": state}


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


def restore(checkpoint: Json, search: Search, form_fingerprint: str) -> None:
    """Fill a new search from a checkpoint that `settings_of` has accepted."""
    state = checkpoint["state"]
    if state["form"] != form_fingerprint:
        raise InputError("the checkpoint belongs to another problem")
    search.clock, search.steps = Clock(state["seconds"]), state["steps"]
    search.work.update(state["work"])
    if state["record"] is not None:
        search.adopt(_bits(state["record"]))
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
        search.sweeps[name] = sweep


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
    bounds[is_open] = [math.inf if bound is None else bound for bound in stored["bounds"]]
    shares[is_open] = stored["shares"]
    items, (fewest, most) = np.array(stored["items"], np.int64), stored["counts"]
    return Interval(items, _bits(stored["values"]), pending, bounds, shares, (fewest, most))


def _digits(bits: np.ndarray) -> str:
    return (bits.astype(np.uint8) + ord("0")).tobytes().decode()


def _bits(digits: str) -> np.ndarray:
    return np.frombuffer(digits.encode(), np.int8) - np.int8(ord("0"))


def _digest(state: object) -> str:
    return hashlib.sha256(json.dumps(state, sort_keys=True).encode()).hexdigest()
