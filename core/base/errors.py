"""The one error that means "the input is at fault"."""


class InputError(ValueError):
    """A file, problem, option or command that cannot be used. The message names the cause."""


class FunctionError(InputError):
    """One of a problem's functions cannot be compiled, or raised an exception."""
