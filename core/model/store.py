"""A Problem in one .npz file without pickle, so that a run does not need its source file."""

import json
import os
from typing import Any

import numpy as np

from core.base.atomic import open_atomically
from core.base.errors import InputError
from core.base.sparse import SparseRows
from core.model.conditions import Conditions, Indicator, Sos
from core.model.problem import Problem

__all__ = ["load_problem", "save_problem"]

VERSION = 3
_ARRAYS = ("objective", "row_lower", "row_upper", "lower", "upper", "continuous")
_PLAIN = ("name", "maximise", "constant", "names", "row_names")
_SPARSE = ("starts", "columns", "values")
_STATED = "stated_"


def save_problem(problem: Problem, path: str | os.PathLike[str]) -> None:
    """Write atomically, readable by the owner alone."""
    if problem.has_functions:
        raise InputError("a problem with Python functions cannot be stored; run it in-process")
    header, arrays = _parts(problem)
    arrays["header"] = np.frombuffer(json.dumps(header | {"version": VERSION}).encode(), np.uint8)
    try:
        with open_atomically(path, mode=0o600) as file:
            np.savez(file, **arrays)
    except OSError as error:
        raise InputError(f"{path}: cannot store the problem: {error.strerror}") from error


def _parts(problem: Problem) -> tuple[dict[str, Any], dict[str, Any]]:
    """What goes into the header, and the arrays."""
    header = {key: getattr(problem, key) for key in _PLAIN} | {
        "table": problem.table,
        "then": [(goal.maximise, goal.coefficients.tolist(), goal.name) for goal in problem.then],
        "helpers": problem.helpers,
        "values": [(variable, allowed.tolist()) for variable, allowed in problem.values.items()],
        "objective_tables": [
            (key, [*table.items()]) for key, table in problem.objective_tables.items()
        ],
        "row_tables": [(key, [*table.items()]) for key, table in problem.row_tables.items()],
    }
    arrays: dict[str, Any] = {key: getattr(problem, key) for key in _ARRAYS}
    arrays |= _smaller_layout(problem.rows)
    if problem.stated:
        (inner, more), conditions = _parts(problem.stated[0]), problem.stated[1]
        header["stated"] = inner | {
            "semi": [*map(int, conditions.semi)],
            "sets": [(name, int(kind), [*map(int, of)]) for name, kind, of in conditions.sets],
            "indicators": [[*map(int, each)] for each in conditions.indicators],
        }
        arrays |= {_STATED + key: array for key, array in more.items()}
    return header, arrays


def load_problem(path: str | os.PathLike[str]) -> Problem:
    try:
        with open(path, "rb") as file, np.load(file, allow_pickle=False) as stored:
            header = json.loads(stored["header"].tobytes())
            if header["version"] in range(1, VERSION + 1):
                return _rebuild(header, stored, header["version"])
    except (FileNotFoundError, IsADirectoryError, PermissionError) as error:
        raise InputError(f"{path}: cannot read the stored problem: {error.strerror}") from error
    except Exception as error:  # zipfile and numpy have a dozen ways to say "damaged"
        raise InputError(f"{path}: the stored problem is damaged") from error
    raise InputError(
        f"{path}: the stored problem has version {header['version']!a}, "
        f"and this lextui reads up to version {VERSION}"
    )


def _smaller_layout(rows: SparseRows) -> dict[str, np.ndarray]:
    """Version 1 has only the dense layout."""
    if rows.is_full:
        return {"matrix": rows.dense()}
    return {key: getattr(rows, key) for key in _SPARSE}


def _rebuild(header: dict[str, Any], stored: Any, version: int) -> Problem:
    keys = _ARRAYS if version >= 3 else _ARRAYS[:-1]
    arrays = {key: stored[key] for key in keys}
    if "matrix" in stored:
        matrix = stored["matrix"]
    else:
        starts, columns, values = (stored[key] for key in _SPARSE)
        matrix = SparseRows(starts, columns, values, len(arrays["objective"]))
    problem = Problem(
        matrix=matrix,
        **arrays,
        **{key: header[key] for key in _PLAIN},
        table=header.get("table"),
        then=header.get("then", ()),
        helpers=header.get("helpers", 0),
        values=dict(header["values"]),
        objective_tables={key: dict(table) for key, table in header["objective_tables"]},
        row_tables={tuple(key): dict(table) for key, table in header["row_tables"]},
    )
    if inner := header.get("stated"):
        more = {key.removeprefix(_STATED): stored[key] for key in stored if key.startswith(_STATED)}
        sets = [Sos(*each) for each in inner["sets"]]
        indicators = [Indicator(*each) for each in inner["indicators"]]
        problem.stated = _rebuild(inner, more, version), Conditions(inner["semi"], sets, indicators)
    return problem
