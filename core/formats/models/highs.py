"""HiGHS as a parser of MPS and LP text, and as nothing else."""

import re
import tempfile
from pathlib import Path
from typing import Any

from core.formats.models.escapes import escape, unescape
from core.formats.text.source import FileError, SourceFile

_OPTIONS: dict[str, Any] = {
    "log_to_console": False,
    # The parser would otherwise drop small coefficients and refuse large ones.
    "small_matrix_value": 1e-12,
    "large_matrix_value": 1e300,
}
_COMPLAINT = re.compile(r"^(?:ERROR|WARNING): *(.*)(?:\n *--> .*:([0-9]+):[0-9]+$)?", re.MULTILINE)
LARGE = r"[0-9]{16}|(?<![\w.])[0-9.]++[eEdD]\+?0*[1-9][0-9]"
_TINY = r"[0-9][eEdD]-0*(?:1[2-9]|[2-9][0-9])|\.0{11}"
_HARMLESS = re.compile(r"inconsistent bounds|excessively", re.IGNORECASE)


def parse(source: SourceFile, text: str, suffix: str) -> Any:
    """The model as a HighsLp. The lines of `text` must be those of the source."""
    import highspy

    highs = highspy.Highs()
    try:
        with tempfile.TemporaryDirectory(prefix="lextui-") as folder:
            path, log = Path(folder, f"model.{suffix}"), Path(folder, "log")
            path.write_text(text, encoding="utf-8")
            for option, value in {**_OPTIONS, "log_file": str(log)}.items():
                highs.setOptionValue(option, value)
            status = highs.readModel(str(path))
            highs.setOptionValue("log_file", "")
            logged = log.read_text("utf-8", "replace").replace(str(path), "the file")
    except OSError as error:
        raise source.error(f"a temporary copy cannot be written: {error.strerror}") from None
    # A warning means that the parser left something out, which must never happen silently.
    for complaint, line in _COMPLAINT.findall(logged):
        if not _HARMLESS.search(complaint):
            raise _located(source, text, complaint, int(line) if line else None)
    if status == highspy.HighsStatus.kError:
        raise source.error("the model cannot be parsed")
    return highs.getLp()


def _located(source: SourceFile, text: str, complaint: str, line: int | None) -> FileError:
    """Of MPS the parser gives no line. What is left to it are repeats, so take the last one."""
    for sign, pattern, cause in (
        ("below tolerance", _TINY, "a coefficient is too small; the limit is 1e-12"),
        ("above tolerance|bound of", LARGE, "a number is too large; the limit is 2**53"),
    ):
        if re.search(sign, complaint) and (found := re.search(pattern, text)):
            return source.error(cause, text.count("\n", 0, found.start()) + 1)
    complaint = unescape(complaint)
    if line is None and (names := {escape(name) for name in re.findall(r'"(.+?)"', complaint)}):
        section = re.search(r"COLUMNS|RHS|RANGES|BOUNDS", complaint)
        heading = section[0] if section else "COLUMNS"
        is_inside = False
        for number, words in enumerate(map(str.split, text.split("\n")), 1):
            is_inside = words == [heading] if len(words) == 1 else is_inside
            line = number if is_inside and names.issubset(words) else line
    return source.error(complaint.removesuffix(": ignored").strip()[:200], line)
