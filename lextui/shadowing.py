"""Our engine is named `core`, and so is a package in many a user's project."""

import os
import sys
from importlib.util import find_spec

_BAD_USAGE = 2


def require_our_core() -> None:
    """Raises ImportError if `import core` would give another; the command line exits instead."""
    theirs = _place_of_core()
    ours = os.path.join(os.path.dirname(os.path.dirname(__file__)), "core", "__init__.py")
    if theirs is None or os.path.realpath(theirs) == os.path.realpath(ours):
        return
    theirs = theirs.removesuffix(os.sep + "__init__.py")
    cause = f"your own `core` ({theirs}) hides lextui's engine, which is also named `core`"
    program = os.path.basename(sys.argv[0]) if sys.argv else ""
    if program in ("lextui", "lextui.exe") or (program == "-m" and "lextui" in sys.orig_argv):
        cure = "run `lextui` or `python -P -m lextui`, with that folder not in PYTHONPATH"
        print(f"lextui: {cause}; rename yours, or {cure}", file=sys.stderr)
        raise SystemExit(_BAD_USAGE)
    raise ImportError(f"{cause}; rename yours, or take its folder off sys.path", name="lextui")


def _place_of_core() -> str | None:
    """Found without running it."""
    if "core" in sys.modules:
        return getattr(sys.modules["core"], "__file__", None) or repr(sys.modules["core"])
    spec = find_spec("core")
    if spec is None:
        return None
    return spec.origin or next(iter(spec.submodule_search_locations or ()), None)
