"""The envelope of everything a run stores as JSON: one line with a version and a checksum."""

import base64
import json
import zlib
from pathlib import Path
from typing import Any

from core.base.atomic import write_atomically
from core.base.errors import InputError

# Each version adds kinds of event, and fields with a default, so earlier ones are read as they are.
VERSION = 3
OWNER_ONLY = 0o600
# Short data stays readable. Long data is mostly 0s and 1s, which shrink about tenfold.
PACK_ABOVE_BYTES = 4096


class DamagedError(InputError):
    """Stored data that is cut off or altered, as opposed to being of another version."""


def seal(data: Any) -> bytes:
    text = _compact(data)
    envelope = {"version": VERSION, "crc32": zlib.crc32(text)}
    if len(text) <= PACK_ABOVE_BYTES:
        return _compact(envelope | {"data": data}) + b"\n"
    return _compact(envelope | {"zlib": base64.b64encode(zlib.compress(text)).decode()}) + b"\n"


def unseal(line: bytes, path: Path) -> Any:
    """The data in `line`. `path` is where it came from, for messages."""
    try:
        envelope = json.loads(line)
        version = envelope["version"]
        if version in range(1, VERSION + 1):
            if "zlib" in envelope:
                text = zlib.decompress(base64.b64decode(envelope["zlib"]))
            else:
                text = _compact(envelope["data"])
            if zlib.crc32(text) != envelope["crc32"]:
                raise ValueError("wrong checksum")
            return json.loads(text)
    except (ValueError, KeyError, TypeError, RecursionError, zlib.error) as error:
        raise DamagedError(f"{path} is damaged") from error
    raise InputError(f"{path} has format version {version!r}; this lextui reads up to {VERSION}")


def write_sealed(path: Path, data: Any) -> None:
    write_atomically(path, seal(data), mode=OWNER_ONLY)


def read_sealed(path: Path) -> Any:
    """The data in a file, or None if there is no such file."""
    try:
        return unseal(path.read_bytes(), path)
    except FileNotFoundError:
        return None
    except OSError as error:
        raise DamagedError(f"{path} cannot be read: {error.strerror}") from error


def _compact(data: Any) -> bytes:
    return json.dumps(data, separators=(",", ":")).encode()
