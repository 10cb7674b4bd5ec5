import itertools
import random

import numpy as np
import pandas as pd
import pytest

from core import InputError, solve
from core.formats import UnclearTable, describe, read, read_problem
from core.model.store import load_problem, save_problem
from tests.core.formats.tables.helper import lines

TABLE = lines("Name;Score;Cost;Risk/a;2;1;0,5/b;2;1;0,25/c;1;1;1.200")


@pytest.mark.parametrize("seed", range(6))
def test_further_objectives_rank_the_optima_as_enumeration_does(tmp_path, seed):
    rng = random.Random(seed)
    numbers = np.array([[*rng.choices([1, 2], k=3), rng.randint(-4, 9) / 4] for _ in range(7)])
    frame = pd.DataFrame(numbers, list("abcdefg"), ["Value", "Cost", "Jobs", "Risk"])
    value, cost, jobs, risk = numbers.T
    table = [frame, tmp_path / "table.csv", tmp_path / "table.xlsx"][seed % 3]
    frame.to_csv(tmp_path / "table.csv")
    frame.to_excel(tmp_path / "table.xlsx")
    goals = {"maximise Jobs": jobs, "Minimize Risk * Cost": -risk * cost}
    goals["minimise count"] = -np.ones(7)
    then = rng.sample(list(goals), 2)

    def rank(x):
        return [value @ x, *(goals[text] @ x for text in then)]

    best = max(rank(x) for x in itertools.product((0, 1), repeat=7) if cost @ x <= 5)
    result = solve(table, limits={"Cost": 5}, then=then, threads=1)
    assert (result.status, rank(result.solution)) == ("optimal", best)


def test_a_further_objective_is_read_described_and_stored(saved, tmp_path):
    content = read(saved(TABLE), limits=["Cost=1"], then="minimise risk")
    save_problem(content.pick(1), tmp_path / "problem.npz")
    problem = load_problem(tmp_path / "problem.npz")
    assert describe(problem) == "3 items; maximise Score, then minimise Risk; Cost <= 1"
    assert problem.then[0].coefficients.tolist() == [0.5, 0.25, 1200]
    assert not any("Risk" in note for note in content.notes)


def test_an_item_needs_a_number_unless_it_is_skipped(saved):
    path, options = saved(TABLE.replace("0,25", "")), {"value": "Score", "then": "minimise Risk"}
    with pytest.raises(InputError, match="line 3: column 'Risk': the cell is empty"):
        read(path, require="count = 1", **options)
    assert read_problem(path, require="skip b", **options).then[0].coefficients[1] == 0


def test_a_suggested_command_keeps_it(saved):
    with pytest.raises(UnclearTable, match="--then 'minimise Risk'"):
        read(saved(TABLE), then=["minimise Risk"])


def test_an_election_takes_it(saved):
    text = "META/key;value/budget;5/PROJECTS/project_id;cost;votes/1;5;3/2;4;3/3;5;3"
    assert solve(saved(lines(text)), then="minimise cost", threads=1).solution.tolist() == [0, 1, 0]


@pytest.mark.parametrize("text", ["3 10/5 4/6 5/4 3", "max/x + y/st/c: x + y <= 1/binary/x y/end"])
def test_only_a_table_takes_it(saved, text):
    with pytest.raises(InputError, match=r"--then.* for item tables, and this is not one"):
        read(saved(lines(text)), then=["minimise x1"])
