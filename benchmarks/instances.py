"""Finds a problem by its name: a public file, one cut from an OR-Library file, or a generated one.

A generated problem is named KIND-ITEMSxROWS-TIGHTNESS-SEED, and any other as in known.tsv.
"""

import csv
import re
import shlex
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from threading import Lock

from benchmarks.readers import read_reference
from benchmarks.reference import Model
from benchmarks.suite import ROOT, Bench, MissingFileError, Results
from core.generate import generate, lp_text, orlib_text

with Path(__file__).with_name("known.tsv").open(encoding="utf-8", newline="") as _stream:
    KNOWN = {row["problem"]: row for row in csv.DictReader(_stream, delimiter="\t")}

# Items x rows.
_GLOVER_SHAPES = "100x15 100x25 150x25 150x50 200x25 200x50 500x25 500x50 1500x25 1500x50 2500x100"
GLOVER = {f"gk{number:02}": shape for number, shape in enumerate(_GLOVER_SHAPES.split(), 1)}
# Rows x items, in the sequence of mknapcb1.txt to mknapcb9.txt. Each has ten of each tightness.
SIZES = [f"{rows}x{items}" for rows in (5, 10, 30) for items in (100, 250, 500)]
TIGHTNESSES = ["0.25", "0.50", "0.75"]

_CHU_BEASLEY = re.compile(r"OR(\d+)x(\d+)-(0\.\d\d)_(\d+)")
_GENERATED = re.compile(r"([a-z-]+)-(\d+)x(\d+)-([\d.]+)-(\d+)")
_PLAIN_KINDS = ("chu-beasley", "glover-kochenberger")
_writing = Lock()


@dataclass(frozen=True)
class Instance:
    """`known` is the value of some feasible point, and `status` says what more is known of it."""

    path: Path
    arguments: tuple[str, ...] = ()
    known: float | None = None
    status: str = ""

    def reference(self) -> Model:
        return read_reference(self.path, self.arguments)


def chu_beasley(*sizes: str) -> list[str]:
    """The first problem of each tightness, for each size."""
    return [f"OR{size}-{tightness}_1" for size in sizes for tightness in TIGHTNESSES]


def in_set(name: str) -> list[str]:
    return [problem for problem, row in KNOWN.items() if row["set"] == name]


def stand_in(name: str) -> str | None:
    """The problem that needs no public file and is most like this one."""
    if name in GLOVER:
        return f"glover-kochenberger-{GLOVER[name]}-0.5-1"
    if match := _CHU_BEASLEY.fullmatch(name):
        rows, items, tightness, number = match.groups()
        return f"chu-beasley-{items}x{rows}-{float(tightness)}-{number}"
    return None if name in KNOWN else name


def problems(bench: Bench, names: Iterable[str]) -> list[str]:
    """Those that this bench runs for `names`."""
    return bench.some(names if bench.instances else filter(None, map(stand_in, names)))


def runs_of(results: Results, names: Iterable[str], variant: str = "") -> Results:
    """The results of the cases NAME or NAME/VARIANT, by problem. Stand-ins count too."""
    suffix = variant and f"/{variant}"
    both = (each for name in names for each in (name, stand_in(name)) if each)
    return {name: results[name + suffix] for name in both if name + suffix in results}


def find(bench: Bench, name: str) -> Instance:
    with _writing:
        if _GENERATED.fullmatch(name):
            return Instance(_generated(bench, name))
        file, *arguments = shlex.split(name)
        is_knapsack = name in GLOVER or _CHU_BEASLEY.fullmatch(name)
        path = _knapsack(bench, name) if is_knapsack else _file(bench, file)
    row = KNOWN.get(name, {})
    known = float(row["value"]) if row.get("value") else None
    return Instance(path, tuple(arguments), known, row.get("status") or "")


def knapsack_path(bench: Bench, name: str) -> Path:
    """The file of a public knapsack, or of its stand-in."""
    return find(bench, *problems(bench, [name])).path


def published_as(name: str) -> tuple[str, ...]:
    """The file and options under which a public knapsack is published."""
    if not (match := _CHU_BEASLEY.fullmatch(name)):
        return (f"{name}.dat",)
    rows, items, tightness, number = match.groups()
    place = 10 * TIGHTNESSES.index(tightness) + int(number)
    return f"mknapcb{SIZES.index(f'{rows}x{items}') + 1}.txt", "--problem", str(place)


def _file(bench: Bench, *names: str) -> Path:
    """The first of `names` that is anywhere under the folder, in any case."""
    folders = filter(None, (ROOT / "samples", bench.instances))
    paths = {path.name.lower(): path for folder in folders for path in folder.rglob("*")}
    for name in names:
        if name.lower() in paths:
            return paths[name.lower()]
    raise MissingFileError(f"--instances has no {' or '.join(dict.fromkeys(names))}")


def _knapsack(bench: Bench, name: str) -> Path:
    """A file with this problem alone, so that no case pays for reading 29 others.

    It is named exactly as the problem, since a solution that is kept takes its name from the file.
    """
    collection, *arguments = published_as(name)
    found, path = _file(bench, f"{name}.dat", collection), bench.scratch / f"{name}.dat"
    if found.stem == name:
        return found
    if not path.exists():
        model = read_reference(found, () if found.stem.lower() == name.lower() else arguments)
        rows, objective = model.rows, model.objective
        lines: list[Iterable[object]] = [(len(objective), len(rows), 0), objective]
        lines += [*(row.weights for row in rows), [row.upper for row in rows]]
        path.write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
    return path


def _generated(bench: Bench, name: str) -> Path:
    ((kind, items, rows, tightness, seed),) = _GENERATED.findall(name)
    path = bench.scratch / f"{name}.{'txt' if kind in _PLAIN_KINDS else 'lp'}"
    if not path.exists():
        problem = generate(kind, int(items), int(rows), float(tightness), int(seed))
        path.write_text((orlib_text if kind in _PLAIN_KINDS else lp_text)(problem))
    return path
