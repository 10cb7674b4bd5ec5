"""Names on their way through the parser, which allows fewer characters than other solvers."""

import re

_ESCAPED = re.compile(r"_lextui((?:[0-9a-f]{2})+)_")


def escape(text: str) -> str:
    return f"_lextui{text.encode().hex()}_"


def unescape(text: str) -> str:
    return _ESCAPED.sub(lambda match: bytes.fromhex(match[1]).decode(errors="replace"), text)
