"""The command line: arguments, the plain log and JSON.

Start-up time counts, so the modules that define commands import NumPy, the engine and Textual
only inside the commands that need them.
"""

from lextui.cli.entry import main

__all__ = ["main"]
