"""All that release 0.1.0 offered still works. Its fixture was written by that release."""

import inspect
import json
import pkgutil
import subprocess
import sys
from pathlib import Path

import click
import numpy as np
import pytest

import core
import lextui
from lextui.cli.commands import lextui as program
from lextui.cli.entry import run
from tests.cli.helper import ROOT, SMALL
from tests.runs.helper import command, ended, start_run

RELEASED = json.loads((Path(__file__).parent / "fixtures" / "api-0.1.0.json").read_text())
RESULT_KEYS = {"status", "objective", "bound", "solution", "seconds", "steps", "records"}
KNAPSACK = [10, 13, 7], [[3, 4, 2]], [6]


def written(parameter, released):
    """A default that cannot be written down is `...` in the fixture."""
    if f"{parameter.name}=..." in released and parameter.default is not parameter.empty:
        return f"{parameter.name}=..."
    return str(parameter.replace(annotation=parameter.empty))


@pytest.mark.parametrize("name", RELEASED["names"])
def test_every_name_takes_the_calls_that_it_took(name):
    module, _, member = name.partition(":")
    assert member.partition(".")[0] in pkgutil.resolve_name(module).__all__
    found, released = pkgutil.resolve_name(name), RELEASED["names"][name]
    if released is None:
        return
    parameters = [p for p in inspect.signature(found).parameters.values() if p.name != "self"]
    now = {written(parameter, released): parameter for parameter in parameters}
    by_place = released[: released.index("*")] if "*" in released else released
    by_place = [words for words in by_place if not words.startswith("**")]
    placed = [words for words, p in now.items() if p.kind == p.POSITIONAL_OR_KEYWORD]
    assert placed[: len(by_place)] == by_place
    if name != "core.formats:read_problem":  # It hands its keywords on to `read`.
        assert set(released) - {"*"} <= now.keys()
    assert all("=" in words or words.startswith("*") for words in now.keys() - set(released))


def test_lextui_offers_the_whole_api_and_loads_it_only_when_asked():
    assert all(getattr(lextui, name) is getattr(core, name) for name in core.__all__)
    assert {*core.__all__, "watch"} <= set(lextui.__all__) <= set(dir(lextui))
    assert not hasattr(lextui, "no_such_name")
    script = """if True:
        import sys, lextui
        assert not {"core", "numpy"} & set(sys.modules)
        from lextui import *
        import core
        assert Solver is core.Solver and core.formats.read_problem is lextui.formats.read_problem
        assert not {"numba", "textual", "dask", "scipy"} & set(sys.modules)"""
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)


def test_what_the_guide_showed_of_a_problem_and_a_strategy():
    problem = core.Problem(*KNAPSACK)
    assert all(hasattr(problem, name) for name in RELEASED["problem"])
    assert problem.matrix.tolist() == KNAPSACK[1] and len(problem.scaling.tolerances) == 2

    def guess(seat):
        search = seat.search
        while True:
            point = seat.rng.integers(0, 2, search.form.size)
            found = point if search.fits(point) else None
            yield seat.report("guess", seat.order, core.Slice(1, 20_000), found)

    for move in (core.Strategy("guess", "Guesses.", guess), core.strategies.STRATEGIES["exact"]):
        result = core.solve(problem, rules=core.Rules(move=move), step_limit=200, threads=1)
        assert (result.objective, result.solution.tolist()) == (20, [0, 1, 1])


def test_read_problem_takes_the_keywords_that_it_took(tmp_path):
    (table := tmp_path / "items.csv").write_text("name,gain,kg\ntent,9,4\nstove,5,2\n")
    problem = core.formats.read_problem(table, 1, format="table", value="gain", limits=["kg=5"])
    assert (problem.objective.tolist(), problem.row_upper.tolist()) == ([9, 5], [5])


def test_what_the_guide_showed_of_options_snapshots_and_checkpoints():
    options = {"strategy": "deterministic", "order": core.OrderSpec("lp", head=((1, 0),))}
    options |= {"threads": 1, "seed": 1, "time_limit": 60, "target": 99, "start": np.zeros(3)}
    options |= {"change_order": "stall:9", "next_order": "nearest", "step_limit": 1}
    with core.Solver(core.Problem(*KNAPSACK), **options) as first:
        history = list(first.events())
    (worker,), (order, *_) = first.snapshot().workers, first.snapshot().orders
    assert all(hasattr(worker, name) for name in ("strategy", "order", "steps", "interval"))
    assert 0 <= order.reviewed + order.skipped <= 1
    carried = {"checkpoint": first.checkpoint(), "history": history, "step_limit": None}
    result = core.solve(*KNAPSACK, **carried)
    assert (result.status, result.objective) == ("optimal", 20)
    assert result.to_json().keys() >= RESULT_KEYS


def test_every_command_flag_and_word(capsys):
    context = click.Context(program)
    for name, flags in RELEASED["commands"].items():
        found = program.get_command(context, name) if name else program.file_command
        assert set(flags) <= {flag for option in found.params for flag in option.opts}, name
    assert run(["--help"]) == 0
    entries = {line.split()[0] for line in capsys.readouterr().out.splitlines() if line}
    assert set(RELEASED["words"]) <= entries
    assert set(RELEASED["kinds"]) <= set(core.generate.KINDS)


def test_every_json_key(tmp_path, capsys):
    stored = start_run(step_limit=10)
    ended(stored)
    status = json.loads(command("status", "--json"))
    assert status.keys() >= RESULT_KEYS | {"id", "state"} and status["state"] == "finished"
    assert status["records"][0].keys() >= {"seconds", "step", "objective", "strategy", "order"}
    (listed,) = json.loads(command("list", "--json"))
    assert listed.keys() >= RESULT_KEYS - {"solution"} | {"id", "state", "problem", "file"}

    (problem := tmp_path / "small.txt").write_text(SMALL)
    (solution := tmp_path / "one.sol").write_text("x1 1\n")
    assert run(["check", str(problem), str(solution), "--json"]) == 0
    verdict = json.loads(capsys.readouterr().out)
    assert verdict.keys() >= {"feasible", "objective", "violations", "activities"}
