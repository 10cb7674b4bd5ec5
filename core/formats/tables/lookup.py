"""Finds the columns, items and values that a user names, and points at a slip."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import TypeVar

from core.base.words import listed
from core.formats.tables.headings import folded, key_of
from core.formats.text.names import printable
from core.formats.text.source import FileError, Origin, quoted

Found = TypeVar("Found")
_QUOTED = re.compile(r"\"([^\"]*)\"|'([^']*)'|`([^`]*)`|\[([^\]]*)\]")
_NAME_END = re.compile(r"(?<=\S)(?=[\s+\-−*×/÷()<>=≤≥≦≧≠]|!=|$)")
_LONGEST_TEXT = 2000


class Names:
    """Matches as exactly as it can: as written, without case and accents, then without units."""

    def __init__(self, kind: str, names: Sequence[str]) -> None:
        self.kind, self.names = kind, names

    def find(self, name: str) -> list[int]:
        name = " ".join(name.split())
        found = self._exact.get(name) or self._folded.get(folded(name))
        if not found and (inner := _QUOTED.fullmatch(name)):
            return self.find(inner[inner.lastindex or 0])
        # A key drops signs and brackets, which in arithmetic mean something.
        is_bare = self.kind == "column" and re.fullmatch(r"[\w ]+", name)
        return found or (self.with_key(name) if is_bare else [])

    def with_key(self, name: str) -> list[int]:
        return self._keys.get(key_of(name), []) if key_of(name) else []

    def near(self, name: str) -> list[str]:
        wanted = folded(name)
        close = difflib.get_close_matches(wanted, self._folded, 5)
        close += [key for key in self._folded if wanted and wanted in key and key not in close][:5]
        return [self.names[self._folded[key][0]] for key in close[:5]]

    def missing(self, name: str) -> str:
        near = " or ".join(map(quoted, self.near(name)))
        known = listed([quoted(other) for other in dict.fromkeys(self.names) if other], 20)
        hint = f"did you mean {near}?" if near else f"the {self.kind}s are {known}"
        return f"there is no {self.kind} {quoted(name)}; {hint}"

    @cached_property
    def _exact(self) -> dict[str, list[int]]:
        return _indices(self.names)

    @cached_property
    def _folded(self) -> dict[str, list[int]]:
        return _indices(map(folded, self.names))

    @cached_property
    def _keys(self) -> dict[str, list[int]]:
        # Repeated headings are numbered, as in Weight#3.
        return _indices(key_of(re.sub(r"#[0-9]+$", "", name)) for name in self.names)


def _indices(keys: Iterable[str]) -> dict[str, list[int]]:
    indices: dict[str, list[int]] = {}
    for index, key in enumerate(keys):
        if key:
            indices.setdefault(key, []).append(index)
    return indices


class Phrase:
    """The text of an option, read from `at` up to `end`."""

    def __init__(self, source: Origin, option: str, text: str) -> None:
        self._source, self._option = source, option
        self.text = (
            unicodedata.normalize("NFC", printable(" ".join(text.split()))) if text.strip() else ""
        )
        self.at, self.end = 0, len(self.text)
        if self.end > _LONGEST_TEXT:
            raise source.error(f"{option} is longer than {_LONGEST_TEXT:,} characters")

    @property
    def rest(self) -> str:
        return self.text[self.at : self.end].rstrip()

    def move_to(self, at: int) -> None:
        self.at = at + (self.text[at : at + 1] == " ")

    def take(self, pattern: str) -> str:
        """What `pattern` matches here, or nothing."""
        match = re.compile(pattern, re.IGNORECASE).match(self.text, self.at, self.end)
        if match:
            self.move_to(match.end())
        return match[0] if match else ""

    def take_longest(self, find: Callable[[str], Found]) -> Found | None:
        """Names may hold spaces, signs and this language's own words, so the longest one wins."""
        ends = [match.start() for match in _NAME_END.finditer(self.text, self.at + 1, self.end)]
        for end in reversed(ends[:40]):
            if found := find(self.text[self.at : end]):
                self.move_to(end)
                return found
        return None

    def take_one(self, names: Names, until: str) -> int:
        """`until` matches what would follow the name, to show how far a wrong one goes."""
        start = self.at
        wrong = re.split(until, self.rest, maxsplit=1, flags=re.IGNORECASE)[0].strip()
        found = self.take_longest(names.find)
        if found and self.at >= start + len(wrong):
            if found[1:]:
                same = " or ".join(quoted(names.names[index]) for index in found[:5])
                raise self.slip(f"this could be {same}", start, len(wrong))
            return found[0]
        cause = names.missing(wrong.strip("\"'")) if wrong else f"a {names.kind} is missing here"
        raise self.slip(cause, start, len(wrong))

    def slip(self, cause: str, at: int | None = None, length: int = 1) -> FileError:
        at = self.at if at is None else at
        marks = " " * _width(self.text[:at]) + "^" * max(_width(self.text[at : at + length]), 1)
        return self._source.error(f"{self._option}: {cause}\n  {self.text}\n  {marks}")


def _width(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)
