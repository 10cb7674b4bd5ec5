"""A problem's own functions, compiled by numba so that kernels can call them by address."""

from collections.abc import Callable
from functools import lru_cache
from threading import Lock
from typing import Any
from weakref import WeakKeyDictionary

import numba
import numpy as np
from numba.extending import is_jitted

from core.base.errors import FunctionError
from core.encoding import BinaryForm
from core.kernels.functions.boxes import Functions
from core.model.problem import Function, Problem

# (one or two vectors followed by room for the result, their length) -> whether it raised
SIGNATURE = "int64(CPointer(float64), int64)"
_numba: Any = numba  # Its stubs are too narrow for the calls below.


class CompiledFunctions:
    """Raises FunctionError for a function that numba cannot compile."""

    def __init__(self, problem: Problem) -> None:
        self._by_address: dict[int, tuple[str, Callable[..., float], int, Any]] = {}
        listed = problem.objective_function, *problem.constraint_functions
        sense = 1.0 if problem.maximise else -1.0
        evaluate, bound = np.zeros((2, len(listed)), np.int64)
        is_monotone = np.zeros(len(listed), bool)
        best_is_high = np.zeros((len(listed), problem.n), bool)
        for number, function in enumerate(listed):
            if function is None:
                continue
            role = f"constraint function {number}" if number else "the objective function"
            evaluate[number] = self._add(role, function.evaluate, 1)
            if function.bound is not None:
                bound[number] = self._add(f"the bound of {role}", function.bound, 2)
            if function.monotone is not None:
                is_monotone[number] = True
                best_is_high[number] = _signs(function) * (-1 if number else sense) > 0
        self.table = Functions(evaluate, bound, is_monotone, best_is_high, sense)

    def failure(self, address: int, arguments: np.ndarray) -> FunctionError:
        """Compiled code only tells that a function raised, so Python calls it again to see what."""
        title, function, vectors, _ = self._by_address[address]
        given = arguments[:-1].reshape(2, -1)[:vectors]
        where = " and ".join(map(str, given))
        try:
            function(*given.copy())
        except Exception as error:
            return FunctionError(f"{title} raised {type(error).__name__} at {where}: {error}")
        return FunctionError(f"{title} raised an exception at {where} once compiled")

    def _add(self, role: str, function: Callable[..., float], vectors: int) -> int:
        title = f"{role} ({getattr(function, '__name__', type(function).__name__)})"
        try:
            if is_jitted(function):
                compiled = _wrap_once(function, vectors)
            else:
                # Not cached: numba freezes the globals and closures that a function reads.
                jitted = _numba.njit(boundscheck=True, error_model="numpy")(function)
                compiled = _wrap(jitted, vectors)
        except Exception as error:
            raise FunctionError(f"numba cannot compile {title}: {_cause(error)}") from error
        self._by_address[compiled.address] = title, function, vectors, compiled
        return int(compiled.address)


def _signs(function: Function) -> np.ndarray:
    if isinstance(function.monotone, str):
        return np.array(1 if function.monotone == "increasing" else -1)
    return np.array(function.monotone, float)


def _wrap(jitted: Any, vectors: int) -> Any:
    carray = _numba.carray

    def of_point(pointer: Any, count: int) -> int:
        arguments = carray(pointer, 2 * count + 1)
        try:
            arguments[-1] = jitted(arguments[:count])
        except Exception:
            return 1
        return 0

    def of_box(pointer: Any, count: int) -> int:
        arguments = carray(pointer, 2 * count + 1)
        try:
            arguments[-1] = jitted(arguments[:count], arguments[count : 2 * count])
        except Exception:
            return 1
        return 0

    # On its own first, so that an error speaks of the user's code and not of the wrapper.
    vector = _numba.float64[::1]
    result = jitted.typingctx.resolve_function_type(_numba.typeof(jitted), (vector,) * vectors, {})
    real = numba.types.Integer | numba.types.Float | numba.types.Boolean
    if result is None or not isinstance(result.return_type, real):
        raise TypeError(f"it must take {vectors} float64 array(s) and return one real number")
    return _numba.cfunc(SIGNATURE)(of_point if vectors == 1 else of_box)


_wrap_once = lru_cache(maxsize=256)(_wrap)


def _cause(error: Exception) -> str:
    lines = (line.strip() for line in str(error).splitlines())
    telling = (line for line in lines if line and not line.startswith("Failed in"))
    return next(telling, type(error).__name__)


_compiled: WeakKeyDictionary[BinaryForm, CompiledFunctions] = WeakKeyDictionary()
_compiling = Lock()


def compiled_functions(form: BinaryForm) -> CompiledFunctions:
    """Compiled once for each search."""
    with _compiling:
        if form not in _compiled:
            _compiled[form] = CompiledFunctions(form.problem)
        return _compiled[form]
