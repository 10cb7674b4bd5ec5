import random
from pathlib import Path

import numpy as np
import pytest

from core.base.errors import InputError
from core.model import store as problem_store
from core.model.problem import Problem
from core.model.store import load_problem, save_problem
from tests.core.random_problems import KINDS, with_functions

EXAMPLE = Problem(
    [1, 2.5, 3],
    [[1, 2, 3], [0.1, 0, -1]],
    [9, np.inf],
    row_lower=[-np.inf, -4],
    maximise=False,
    constant=0.5,
    upper=[3, 1, np.inf],
    values={1: [0.5, 2]},
    objective_tables={0: {2: 7}},
    row_tables={(1, 1): {0.5: -1}},
    names=["größe", "a\x00b", "größe"],
    row_names=["cost", "mix"],
    name="example",
)


def assert_same(first, second):
    np.testing.assert_equal(first.__getstate__(), second.__getstate__())


@pytest.mark.parametrize("kind", KINDS)
def test_round_trip(kind, tmp_path):
    problem = KINDS[kind](3)
    save_problem(problem, tmp_path / "problem")
    assert_same(load_problem(tmp_path / "problem"), problem)
    assert [path.name for path in tmp_path.iterdir()] == ["problem"]


def test_first_version_still_opens():
    assert_same(load_problem(Path(__file__).parent / "fixtures" / "problem-1.npz"), EXAMPLE)


SPARSE_EXAMPLE = Problem(
    [1, 2.5, 3],
    [[0, 2, 0], [0, 0, 0], [0.1, 0, -1]],
    [9, 0, 1],
    table={"columns": ["Name"], "rows": [["größe"], [2.5], [""]], "objective": "Worth"},
)


def test_second_version_still_opens():
    assert_same(load_problem(Path(__file__).parent / "fixtures" / "problem-2.npz"), SPARSE_EXAMPLE)


MIXED_EXAMPLE = Problem(
    [1, 2.5], [[0.1, 1e18]], 9, lower=[-np.inf, 0], upper=[0.5, 3], continuous=[True, False]
)


def test_third_version_opens(tmp_path):
    assert_same(load_problem(Path(__file__).parent / "fixtures" / "problem-3.npz"), MIXED_EXAMPLE)
    save_problem(MIXED_EXAMPLE, tmp_path / "problem")
    assert_same(load_problem(tmp_path / "problem"), MIXED_EXAMPLE)


def test_later_version_is_named(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(problem_store, "VERSION", 99)
        save_problem(EXAMPLE, tmp_path / "problem")
    with pytest.raises(InputError, match="version 99"):
        load_problem(tmp_path / "problem")


def test_functions_are_refused(tmp_path):
    with pytest.raises(InputError, match="functions"):
        save_problem(with_functions(0), tmp_path / "problem")


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(InputError, match="cannot read"):
        load_problem(tmp_path / "problem")
    with pytest.raises(InputError, match="cannot store"):
        save_problem(EXAMPLE, tmp_path / "missing" / "problem")


@pytest.mark.parametrize("problem", [EXAMPLE, SPARSE_EXAMPLE])
def test_damage_never_gives_another_problem(problem, tmp_path):
    path, rng = tmp_path / "problem", random.Random(0)
    save_problem(problem, path)
    whole = path.read_bytes()
    for _ in range(100):
        at = rng.randrange(len(whole))
        flipped = whole[:at] + bytes([whole[at] ^ 0x55]) + whole[at + 1 :]
        path.write_bytes(rng.choice([whole[:at], flipped]))
        try:
            assert_same(load_problem(path), problem)
        except InputError as error:
            assert "damaged" in str(error)
