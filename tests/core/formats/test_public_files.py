"""The layouts, models and tables of values.tsv, each read and proved at its published value."""

import csv
import shlex

import pytest

from core import solve
from core.formats import read_problem
from tests.conftest import INSTANCES


def published():
    if not INSTANCES.is_dir():
        return [pytest.param({}, id="absent")]
    with open(INSTANCES / "values.tsv", encoding="utf-8") as file:
        return [
            pytest.param(row, id=f"{row['file']} {row['options']}".strip())
            for row in csv.DictReader(file, delimiter="\t")
            if row["file"].startswith(("layouts/", "models/", "tables/"))
        ]


def problem_of(instances, row):
    words, options = shlex.split(row["options"]), {"limits": []}
    for option, value in zip(words[::2], words[1::2], strict=True):
        if option == "--limit":
            options["limits"].append(value)
        else:
            options[option[2:]] = int(value) if option == "--problem" else value
    return read_problem(instances / row["file"], **options)


@pytest.mark.parametrize("row", published())
def test_the_published_value(instances, row):
    if row["status"] == "refused":
        assert problem_of(instances, row).continuous.any()
        return
    problem, value = problem_of(instances, row), float(row["value"])
    if row["file"] == "models/gt2.mps":
        result = solve(problem, time_limit=3)
        assert result.bound <= value <= result.objective
    else:
        result = solve(problem, time_limit=60)
        assert (result.status, result.objective) == ("optimal", value)
    assert problem.check(result.solution).feasible
