"""Events, snapshots, commands and settings as strict JSON, and back.

What comes back may be from a socket or a damaged file, so every field is checked against its
annotation. A new event or command needs nothing here.
"""

import base64
import math
import sys
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from numbers import Integral, Real
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints

import numpy as np

from core.base.errors import InputError
from core.messages import commands, events, settings, snapshot

__all__ = ["from_json", "point_from_json", "point_to_json", "to_json"]

_TYPES: dict[str, type] = {
    name: kind
    for module in (commands, events, settings, snapshot)
    for name, kind in vars(module).items()
    if isinstance(kind, type) and is_dataclass(kind) and name not in ("Command", "Event")
}
# JSON has no infinity, which a time limit or a bound can be.
_INFINITIES = {"inf": math.inf, "-inf": -math.inf}


class _Mismatch(Exception):
    """A value is not of the annotated type."""


def to_json(message: Any) -> dict[str, Any]:
    """A dict that `json.dumps(..., allow_nan=False)` accepts."""
    name = type(message).__name__
    if name not in _TYPES:
        raise TypeError(f"a {name} cannot be turned into JSON")
    return {"type": name} | {
        field.name: _write(getattr(message, field.name)) for field in fields(message)
    }


def from_json(data: Any) -> Any:
    """The message that `to_json` was given. A field with a default may be left out."""
    name = data.get("type") if isinstance(data, dict) else None
    if not isinstance(name, str) or name not in _TYPES:
        raise InputError("malformed message: it is not an object with a known type")
    annotations, required = _layout(name)
    if unknown := data.keys() - annotations.keys() - {"type"}:
        raise InputError(f"malformed {name}: there is no field {min(map(str, unknown))[:40]!a}")
    if missing := required - data.keys():
        raise InputError(f"malformed {name}: {min(missing)} is missing")
    values = {}
    for key, annotation in annotations.items():
        try:
            if key in data:
                values[key] = _read(data[key], annotation)
        except _Mismatch:
            raise InputError(f"malformed {name}: {key} has the wrong type or shape") from None
    return _TYPES[name](**values)


@cache
def _layout(name: str) -> tuple[dict[str, Any], set[str]]:
    kind = _TYPES[name]
    required = {
        field.name
        for field in fields(kind)
        if field.default is MISSING and field.default_factory is MISSING
    }
    return get_type_hints(kind), required


def _write(value: Any) -> Any:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real):
        return str(float(value)) if math.isinf(value) else float(value)
    if isinstance(value, tuple | list):
        return [_write(entry) for entry in value]
    if isinstance(value, np.ndarray):
        return point_to_json(value)
    return to_json(value)


def _read(value: Any, annotation: Any) -> Any:
    origin, parts = get_origin(annotation), get_args(annotation)
    if origin is UnionType:
        for part in parts:
            try:
                return _read(value, part)
            except _Mismatch:
                continue
    elif origin is tuple:
        if isinstance(value, list):
            parts = parts[:1] * len(value) if parts[-1] is Ellipsis else parts
            if len(parts) == len(value):
                return tuple(map(_read, value, parts))
    elif annotation is float:
        return _read_float(value)
    elif annotation in (int, str, bool, NoneType):
        if type(value) is annotation:
            return value
    elif annotation is np.ndarray:
        return point_from_json(value)
    elif isinstance(value, dict) and value.get("type") == annotation.__name__:
        return from_json(value)
    raise _Mismatch


def _read_float(value: Any) -> float:
    if isinstance(value, str) and value in _INFINITIES:
        return _INFINITIES[value]
    # A whole number stays one, as a target past 2**53 must not be rounded.
    if type(value) in (int, float) and abs(value) <= sys.float_info.max:
        return value
    raise _Mismatch


def point_to_json(solution: np.ndarray) -> Any:
    if solution.dtype.kind == "f" or not ((solution == 0) | (solution == 1)).all():
        return solution.tolist()
    packed = np.packbits(solution).tobytes()
    return {"size": len(solution), "bits": base64.b64encode(packed).decode()}


def point_from_json(value: Any) -> np.ndarray:
    try:
        if isinstance(value, list) and (kinds := set(map(type, value))) <= {int, float}:
            solution = np.array(value, np.float64 if float in kinds else np.int64)
            if np.isfinite(solution).all():
                return solution
        elif isinstance(value, dict) and value.keys() == {"size", "bits"}:
            size, packed = value["size"], base64.b64decode(value["bits"], validate=True)
            if type(size) is int and size >= 0 and len(packed) == (size + 7) // 8:
                return np.unpackbits(np.frombuffer(packed, np.uint8), count=size).view(np.int8)
    except (OverflowError, TypeError, ValueError):
        pass
    raise _Mismatch
