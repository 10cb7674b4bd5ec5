"""Where the monitor gets its keys, when standard input may hold the problem."""

import os

STANDARD_INPUT = ("-", "/dev/stdin")


def has_keyboard() -> bool:
    return os.isatty(0)


def can_take_keyboard() -> bool:
    try:
        os.close(os.open("/dev/tty", os.O_RDONLY))
    except OSError:
        return False
    return True


def take_keyboard() -> None:
    """Once a problem has been read from standard input, keys come from the terminal again."""
    if not has_keyboard():
        terminal = os.open("/dev/tty", os.O_RDWR)
        os.dup2(terminal, 0)
        os.close(terminal)
