"""A damaged file gives a result or an InputError that names it, and never anything else."""

import io
import random
import re

import openpyxl
import pytest

from core import InputError, Problem
from core.formats import read, read_order, read_solution
from tests.core.formats.helper import LAYOUTS, LP, MPS, PISINGER, TABLE, lines_of, typeset

ROUNDS = 250
PIECES = [
    *(bytes([byte]) for byte in b"\n\t ,;:\"'-+.#*\\[]<=>~\0\xff\xe9"),
    *b"0 1 -1 1e999 1e-999 99999999999999999999 nan inf free End st RHS Total Capacity n".split(),
]
PROBLEM = Problem([3, 2], upper=3, names=["x", "y"])


def workbook():
    book, data = openpyxl.Workbook(), io.BytesIO()
    for line in TABLE.splitlines():
        book.active.append(line.split(","))
    book.save(data)
    return data.getvalue()


def solution(path):
    return read_solution(path, PROBLEM)


SAMPLES = {
    **{layout: (read, typeset(lines_of(layout)).encode()) for layout in LAYOUTS},
    "pisinger": (read, PISINGER.encode()),
    "csv": (read, TABLE.replace("Capacity", "Total,38.5,14,1211\nCapacity").encode()),
    "tsv": (lambda path: read(path, limits=["Weight=5"]), TABLE.replace(",", "\t").encode()),
    "xlsx": (read, workbook()),
    "lp": (read, LP.replace("Bounds", " 1 <= x - y + 1 <= 3\n x - Rgd = 1\nBounds").encode()),
    "mps": (read, MPS.replace("BOUNDS", "RANGES\n r c 2\nBOUNDS").encode()),
    "sol": (solution, b"=obj= 11\nx 3\ny 1\n"),
    "highs sol": (solution, b"# Primal solution values\n# Columns 2\nx 3\ny 1\n"),
    "csv sol": (solution, b"item,amount,value\nx,3,9\ny,1,2\n"),
    "order": (lambda path: read_order(path, PROBLEM), b"~y\nx=2\n"),
}


def mutated(rng, data):
    parts = rng.choice([data.splitlines(True), re.split(rb"([\s,])", data), re.split(b"", data)])
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(parts) + 1)
        parts[at : at + rng.choice([0, 1, 1, 1, 2, len(parts)])] = rng.choice(
            [[], [rng.choice(PIECES)], [rng.choice(parts or PIECES)]]
        )
    return b"".join(parts)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("sample", SAMPLES)
def test_mutated_files(saved, capfd, sample):
    (reader, data), rng, refusals = SAMPLES[sample], random.Random(sample), []
    reader(saved(data))
    for _ in range(ROUNDS):
        path = saved(mutated(rng, data))
        try:
            reader(path)
        except InputError as error:
            refusals.append(str(error))
    assert refusals
    assert all(refusal.startswith(str(path)) for refusal in refusals)
    assert capfd.readouterr() == ("", "")
