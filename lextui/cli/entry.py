"""Runs one command, and turns whatever goes wrong into a message and an exit status."""

import io
import sys

import click

from core.base.errors import InputError
from core.messages.text import printable
from lextui.cli.commands import lextui
from lextui.cli.streams import say
from lextui.shortage import shortage

BAD_INPUT = 2


def run(arguments: list[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # names in an ASCII locale
    try:
        return int(lextui.main(arguments, prog_name="lextui", standalone_mode=False) or 0)
    except click.UsageError as error:
        _complain(error.format_message())
        say(f"Try '{error.ctx.command_path.strip() if error.ctx else 'lextui'} --help'.")
    except click.ClickException as error:
        _complain(error.format_message())
    except InputError as error:
        _complain(str(error))
    except OSError as error:
        _complain(shortage(error) or str(error))
    except click.Abort:
        raise KeyboardInterrupt from None
    except SystemExit as leaving:
        return int(leaving.code or 0)
    return BAD_INPUT


def _complain(message: str) -> None:
    say("lextui: " + "\n".join(map(printable, message.split("\n"))))
