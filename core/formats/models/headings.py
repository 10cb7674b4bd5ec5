"""Tells a heading that is misspelt, or belongs to another dialect, from a name or a title."""

import re
from difflib import get_close_matches

from core.base.errors import InputError
from core.formats.text.source import quoted

_HEADINGS = re.findall(
    r"\w+",
    "maximize minimize subjectto constraints bounds general gen integer int binary binaries bin "
    "boolean semi semicontinuous semiinteger semiint sec sin sos free continuous partialinteger "
    "lazyconstraints usercuts scenario end objsense objname rows columns rhs ranges endata",
)
_WORD = re.compile(r"[^\W\d]{3,40}|sos[0-9]", re.IGNORECASE)
_LIKENESS = 0.8


def is_word(name: str) -> bool:
    """Unlike `x`, `x1` or `x[a]`, which no dialect has for a heading."""
    return bool(_WORD.fullmatch(name))


def resembles_heading(name: str) -> bool:
    return is_word(name) and bool(get_close_matches(name.lower(), _HEADINGS, 1, _LIKENESS))


def could_be_heading(name: str) -> bool:
    """A word, or a heading with marks or digits, such as `Binaries;` or `Integer2`."""
    return is_word(name.rstrip(".,;")) or resembles_heading(re.sub(r"[\W\d]", "", name))


def unknown_section(heading: str, advice: str = "") -> InputError:
    return InputError(f"unknown section {quoted(heading)}{advice and '; '}{advice}")
