"""What the oldest supported Python gets wrong, and newer ones would never show."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_POSSESSIVE_GROUP = re.compile(r"(?<!\\)\)(?:[*+?]|\{[0-9,{}]+\})\+")


def test_no_pattern_repeats_a_group_possessively():
    """Before 3.11.5, `(?:ab)*+` keeps half of a failed repeat. `(?>(?:ab)*)` is right."""
    found = [
        f"{path.relative_to(ROOT)}:{number}"
        for package in ("core", "lextui")
        for path in (ROOT / package).rglob("*.py")
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
        if _POSSESSIVE_GROUP.search(line)
    ]
    assert not found
