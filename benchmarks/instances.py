"""Finds a problem by its name: a public file, one cut from an OR-Library file, or a generated one.

A generated problem is named KIND-ITEMSxROWS-TIGHTNESS-SEED, and any other as in known.tsv.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from threading import Lock

from benchmarks.catalogue import CHU_BEASLEY, GLOVER, KNOWN, SIZES, TIGHTNESSES, locate
from benchmarks.readers import read_reference
from benchmarks.reference import Model
from benchmarks.suite import Bench, Results
from core.generate import generate, lp_text, orlib_text

_GENERATED = re.compile(r"([a-z-]+)-(\d+)x(\d+)-([\d.]+)-(\d+)")
_PLAIN_KINDS = ("chu-beasley", "glover-kochenberger")
_writing = Lock()


@dataclass(frozen=True)
class Instance:
    """`known` is the value of some feasible point. If it may be beaten, `open_as` is the name."""

    path: Path
    arguments: tuple[str, ...] = ()
    known: float | None = None
    open_as: str | None = None

    def reference(self) -> Model:
        return read_reference(self.path, self.arguments)


def chu_beasley(*sizes: str) -> list[str]:
    """The first problem of each tightness, for each of these sizes or else of all."""
    return [f"OR{size}-{tightness}_1" for size in sizes or SIZES for tightness in TIGHTNESSES]


def stand_in(name: str) -> str | None:
    """The problem that needs no public file and is most like this one."""
    if name in GLOVER:
        return f"glover-kochenberger-{GLOVER[name]}-0.5-1"
    if match := CHU_BEASLEY.fullmatch(name):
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
        path, arguments = locate(bench.instances, name)
        if arguments and CHU_BEASLEY.fullmatch(name):
            path, arguments = _cut_out(path, arguments, bench.scratch / f"{name}.dat"), ()
    row = KNOWN.get(name, {})
    known = float(row["value"]) if row.get("value") else None
    return Instance(path, arguments, known, name if row.get("status") == "best known" else None)


def knapsack_path(bench: Bench, name: str) -> Path:
    """The file of a public knapsack, or of its stand-in."""
    return find(bench, *problems(bench, [name])).path


def _cut_out(collection: Path, arguments: tuple[str, ...], path: Path) -> Path:
    """A file with this knapsack alone, so that no case pays for reading 29 others."""
    if not path.exists():
        model = read_reference(collection, arguments)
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
