"""The code blocks of a page, and the commands in them."""

import re
import shlex
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from markdown_it import MarkdownIt

PROMPT = re.compile(r"\w*\$ +")


@dataclass
class Block:
    """A `title="NAME"` after the language names the file that it is, or that a diff changes."""

    place: str
    language: str
    title: str | None
    text: str


@dataclass
class Line:
    """A line for the shell, and the output that the page shows for it."""

    text: str
    shown: list[str] = field(default_factory=list)


def blocks_of(page: Path) -> list[Block]:
    blocks = []
    for token in MarkdownIt().parse(page.read_text(encoding="utf-8")):
        if token.type in ("fence", "code_block"):
            language, _, rest = token.info.partition(" ")
            title = re.search(r'title="(.+?)"', rest)
            place = f"{page.name}:{token.map[0] + 1}"
            blocks.append(Block(place, language, title and title[1], token.content))
    return blocks


def lines_of(block: Block) -> list[Line]:
    lines = []
    for text in block.text.replace("\\\n", " ").splitlines():
        if block.language == "sh":
            lines.append(Line(text))
        elif prompt := PROMPT.match(text):
            lines.append(Line(text[prompt.end() :]))
        else:
            lines[-1].shown.append(text)
    return lines


def commands_of(text: str) -> list[list[str]]:
    """The words of each command that `&&` or a pipe joins."""
    parts = groupby(shlex.split(text, comments=True), lambda word: word in ("&&", "|"))
    return [list(words) for is_joint, words in parts if not is_joint]
