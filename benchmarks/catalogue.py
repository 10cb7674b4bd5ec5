"""The public problems: their published values, and where their files are. It needs no lextui."""

import csv
import re
import shlex
from pathlib import Path

from benchmarks.suite import ROOT, MissingFileError

with Path(__file__).with_name("known.tsv").open(encoding="utf-8", newline="") as _stream:
    KNOWN = {row["problem"]: row for row in csv.DictReader(_stream, delimiter="\t")}

# Items x rows.
_GLOVER_SHAPES = "100x15 100x25 150x25 150x50 200x25 200x50 500x25 500x50 1500x25 1500x50 2500x100"
GLOVER = {f"gk{number:02}": shape for number, shape in enumerate(_GLOVER_SHAPES.split(), 1)}
# Rows x items, in the sequence of mknapcb1.txt to mknapcb9.txt. Each has ten of each tightness.
SIZES = [f"{rows}x{items}" for rows in (5, 10, 30) for items in (100, 250, 500)]
TIGHTNESSES = ["0.25", "0.50", "0.75"]
CHU_BEASLEY = re.compile(r"OR(\d+)x(\d+)-(0\.\d\d)_(\d+)")
# The sets that have codes of their own. A problem is its file's stem, with .N for one of many.
FAMILIES = ("conflicts", "assignment", "multidemand")


def in_set(name: str) -> list[str]:
    return [problem for problem, row in KNOWN.items() if row["set"] == name]


def published_as(name: str) -> tuple[str, ...]:
    """The file and options under which a problem is published."""
    if match := CHU_BEASLEY.fullmatch(name):
        rows, items, tightness, number = match.groups()
        place = 10 * TIGHTNESSES.index(tightness) + int(number)
        return f"mknapcb{SIZES.index(f'{rows}x{items}') + 1}.txt", "--problem", str(place)
    if name in GLOVER:
        return (f"{name}.dat",)
    if name in KNOWN and KNOWN[name]["set"] in FAMILIES:
        match = re.fullmatch(r"(.+)\.(\d+)", name)
        return (f"{match[1]}.txt", "--problem", match[2]) if match else (f"{name}.txt",)
    return tuple(shlex.split(name))


def locate(folder: Path | None, name: str) -> tuple[Path, tuple[str, ...]]:
    """A file that is anywhere under the folder, in any case and perhaps packed, and its options."""
    file, *arguments = published_as(name)
    wanted: dict[str, list[str]] = {f"{name}.dat": []} if CHU_BEASLEY.fullmatch(name) else {}
    wanted[file] = arguments
    found = (path for each in (ROOT / "samples", folder) if each for path in each.rglob("*"))
    paths = {path.name.lower().removesuffix(".xz"): path for path in found}
    for file, arguments in wanted.items():
        if file.lower() in paths:
            return paths[file.lower()], tuple(arguments)
    raise MissingFileError(f"--instances has no {' or '.join(wanted)}")
