"""Running out of memory or threads, which reaches Python in several guises, in plain words."""

import errno

_NO_MEMORY = "there is not enough memory; free some, or raise the limit (`ulimit -v`)"
_NO_THREADS = (
    "the system allows no more threads or processes; end some, ask for fewer --threads, "
    "or raise the limit (`ulimit -u`, `ulimit -v`)"
)
_UNMAPPED_LIBRARY = ("failed to map segment", "cannot map zero-fill", "Cannot allocate memory")


def shortage(error: BaseException | None) -> str | None:
    """What ran out, if that is the cause of `error`."""
    while error:
        number, words = getattr(error, "errno", None), str(error)
        if isinstance(error, MemoryError) or number == errno.ENOMEM:
            return _NO_MEMORY
        if isinstance(error, ImportError | OSError) and any(w in words for w in _UNMAPPED_LIBRARY):
            return _NO_MEMORY
        if isinstance(error, RuntimeError) and "can't start new thread" in words:
            return _NO_THREADS
        if number == errno.EAGAIN:  # as from a fork
            return _NO_THREADS
        error = error.__cause__ or error.__context__
    return None
