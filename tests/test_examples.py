"""Each example runs as it stands, and its answer agrees with enumeration or with HiGHS."""

import re
import runpy
import sys
from pathlib import Path

import pytest

import core
from tests.core.random_problems import enumerate_optimum
from tests.core.strategies.test_against_highs import highs_optimum
from tests.monitor.pty_terminal import Terminal

ROOT = Path(__file__).resolve().parents[1]


def run(name, capsys):
    """The example's variables, and the lines that it printed."""
    variables = runpy.run_path(str(ROOT / "examples" / f"{name}.py"), run_name="__main__")
    return variables, capsys.readouterr().out.splitlines()


def test_knapsack_from_numpy(capsys):
    example, lines = run("knapsack_from_numpy", capsys)
    problem = core.Problem(example["profits"], example["weights"], example["capacities"])
    assert lines[0] == f"optimal {highs_optimum(problem):.0f}"


def test_steer_a_solver(capsys):
    example, lines = run("steer_a_solver", capsys)
    assert all(line.endswith("by deterministic") for line in lines[:3])
    assert "switched to exact" in lines
    assert lines[-1] == f"optimal {highs_optimum(example['problem']):.0f}"


def test_value_tables(capsys):
    example, lines = run("value_tables", capsys)
    assert lines[0] == f"optimal {enumerate_optimum(example['problem'])}"


def test_nonlinear_functions(capsys):
    example, lines = run("nonlinear_functions", capsys)
    assert lines[0] == f"optimal {enumerate_optimum(example['problem'])}"


def test_switch_from_pulp(capsys):
    pytest.importorskip("pulp")
    assert run("switch_from_pulp", capsys)[1] == ["23.0 ['tent', 'stove']"]


def test_items_from_pandas(capsys):
    pytest.importorskip("pandas")
    example, lines = run("items_from_pandas", capsys)
    assert lines[:2] == ["Status    optimal", f"Record    {example['result'].objective}"]
    assert example["result"].objective == 24 + 28 + 14
    assert "cannot hold together: Salary" in lines[-1]


def test_watch_a_problem():
    with Terminal([sys.executable, "examples/watch_a_problem.py"]) as terminal:
        assert "cargo" in terminal.until("OPTIMAL")
        screen = terminal.text
        terminal.type("q")
        terminal.until("result: optimal")
        assert terminal.process.wait(30) == 0
    objective = re.search(rb"result: optimal (\d+)", terminal.received)[1].decode()
    assert objective in screen.replace(",", "")
