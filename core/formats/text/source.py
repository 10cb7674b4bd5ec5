"""The one place where a file becomes text: unpacked, decoded and split into lines."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import IO, Any

from core.base.errors import InputError
from core.base.sizes import MAX_CELLS, MAX_FILE_BYTES, MAX_ROWS, MAX_VARIABLES
from core.formats.text.lines import LazyLines, count_numbers

FilePath = str | os.PathLike[str]

TOO_LARGE = f"the limit is {MAX_FILE_BYTES >> 20} MiB"
# A matrix at the limit, with the costs, bounds and indices that a file has around it.
MOST_NUMBERS = MAX_CELLS + 4 * (MAX_VARIABLES + MAX_ROWS)
LONGEST_LINE = 16 << 20  # but for a line of numbers
TOO_LONG = f"the line is longer than {LONGEST_LINE >> 20} MiB"
_PIECE_BYTES = 1 << 20
_PACKINGS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
# UTF-32 first, since its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = ("cp1252", "cp1251", "cp1250", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257")
_CODE_PAGES_TO_TRY = (*_CODE_PAGES, "cp932", "gb18030", "cp949", "cp950", "cp850", "mac_roman")
_MOST_NOTES = 30


class FileError(InputError):
    """An InputError that already names its file."""


class Origin:
    """Where a problem comes from. `label` leads its errors, and `name` becomes the problem's."""

    def __init__(self, label: str, name: str) -> None:
        self.label, self.name = label, name
        self.notes: list[str] = []

    def error(self, cause: str, line: int | None = None) -> FileError:
        return FileError(f"{self.label}{'' if line is None else f', line {line}'}: {cause}")

    def note(self, text: str) -> None:
        """Something that the user should be told about how the file was read."""
        if len(self.notes) <= _MOST_NOTES and text not in self.notes:
            self.notes.append(text if len(self.notes) < _MOST_NOTES else "there are more notes")

    @contextmanager
    def blamed(self, line: int | Callable[[], int | None] | None = None) -> Iterator[None]:
        """Puts the file's name before an error. A function finds the line only if there is one."""
        try:
            yield
        except FileError:
            raise
        except InputError as error:
            raise self.error(str(error), line() if callable(line) else line) from None


class SourceFile(Origin):
    """`words` are names that the user expects in the file; they settle a code page."""

    def __init__(self, path: FilePath, words: Sequence[str] = ()) -> None:
        self.path = os.fspath(path)
        is_input = self.path == "-"
        super().__init__(*("standard input", "stdin") if is_input else (self.path, Path(path).name))
        self._words = [word.casefold() for word in words if not word.isascii()]
        self.data = self._unpacked(self._stored(None if is_input else path))

    def too_many_numbers(self, line: int | None = None) -> FileError:
        return self.error(f"the file has too many numbers; the limit is {MOST_NUMBERS:,}", line)

    @cached_property
    def text(self) -> str:
        text = self._decoded().replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        # Old editors end a file with Ctrl+Z, and joined files keep their byte-order marks.
        text = text.rstrip("\x1a\0").replace("\ufeff", "").replace("\xa0", " ")
        if "\0" in text:
            raise self.error("this is not a text file", text.count("\n", 0, text.index("\0")) + 1)
        if not text or text.isspace():
            raise self.error("the file is empty", 1)
        return text

    @cached_property
    def lines(self) -> LazyLines:
        lines = LazyLines(self.text)
        self._require_few_lines(len(lines) - 1)
        return lines

    def _require_few_lines(self, count: int) -> None:
        if count > MAX_CELLS:
            raise self.error(f"the file has too many lines; the limit is {MAX_CELLS:,}")

    def _stored(self, path: FilePath | None) -> bytes:
        try:
            if path is None:
                data = _at_most(sys.stdin.buffer)
            elif os.path.getsize(path) > MAX_FILE_BYTES:
                raise self.error(f"the file is too large; {TOO_LARGE}")
            else:
                with open(path, "rb") as file:
                    data = _at_most(file)
        except FileNotFoundError:
            raise self.error("there is no such file") from None
        except IsADirectoryError:
            raise self.error("this is a folder, not a file") from None
        except OSError as error:
            raise self.error(f"cannot be read: {error.strerror or error}") from None
        if len(data) > MAX_FILE_BYTES:
            raise self.error(f"the file is too large; {TOO_LARGE}")
        return data

    def _unpacked(self, data: bytes) -> bytes:
        for magic, unpack in _PACKINGS.items():
            if data.startswith(magic):
                try:
                    self._require_within_limits(unpack(io.BytesIO(data)))
                    return _at_most(unpack(io.BytesIO(data)))
                except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                    raise self.error(f"the packed file is damaged or cut off: {error}") from None
        return data

    def _require_within_limits(self, packed: IO[bytes]) -> None:
        """Nothing is kept, so a small file that holds too much costs little."""
        size = lines = numbers = barren = 0
        while piece := packed.read(_PIECE_BYTES):
            size += len(piece)
            breaks = piece.count(b"\n") or piece.count(b"\r")
            found = count_numbers(piece.replace(b"\0", b""))  # UTF-16 has zeros between.
            lines, numbers = lines + breaks, numbers + found
            barren = 0 if breaks or found else barren + len(piece)
            if barren > LONGEST_LINE:
                raise self.error(f"{TOO_LONG}, and has no numbers", lines + 1)
            if size > MAX_FILE_BYTES:
                raise self.error(f"the file is too large unpacked; {TOO_LARGE}")
            if numbers > MOST_NUMBERS:
                raise self.too_many_numbers()
            self._require_few_lines(lines)

    def _decoded(self) -> str:
        encoding = _marked_encoding(self.data)
        try:
            return self.data.decode(encoding or "utf-8")
        except UnicodeDecodeError as error:
            if encoding:
                line = self.data[: error.start].decode(encoding, "replace").count("\n") + 1
                raise self.error(f"the text is not valid {encoding}", line) from None
        sample = self.data[: 1 << 20].decode("utf-8", "replace")
        if len(re.findall(r"[^\0-\x7f]", sample)) > 4 * sample.count("\ufffd") > 0:
            self.note(f"{self.name} is UTF-8 with stray bytes; read those as cp1252")
            text = self.data.decode("utf-8", "surrogateescape")
            return re.sub("[\udc80-\udcff]+", _as_western, text)
        encoding = self._code_page()
        self.note(f"{self.name} is not UTF-8; read as {encoding}")
        return self.data.decode(encoding, "replace")

    def _code_page(self) -> str:
        sample = self.data[: 1 << 16]
        for page in _CODE_PAGES_TO_TRY if self._words else ():
            text = sample.decode(page, "replace").casefold()
            if all(word in text for word in self._words):
                return page
        # Detectors do badly on a few accents among digits; only other scripts have such runs.
        if not re.search(rb"[\x80-\xff]{4}", sample):
            return _CODE_PAGES[0]
        from charset_normalizer import from_bytes

        best = from_bytes(sample, cp_isolation=list(_CODE_PAGES_TO_TRY)).best()
        return best.encoding if best else _CODE_PAGES[0]


def _at_most(file: IO[bytes]) -> bytes:
    """Up to a piece past the limit. One read of that much would first set it all aside."""
    held = io.BytesIO()
    while held.tell() <= MAX_FILE_BYTES and (piece := file.read(_PIECE_BYTES)):
        held.write(piece)
    return held.getvalue()


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2], data[1:400:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None


def quoted(word: str) -> str:
    """A piece of a file, safe and short enough for a message."""
    return repr(word if len(word) <= 40 else word[:37] + "...")
