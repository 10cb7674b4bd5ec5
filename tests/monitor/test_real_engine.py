"""Keys pressed against the real solver."""

import sys

import numpy as np

from core.formats import read_solution
from core.generate import generate
from core.messages.commands import Stop
from core.messages.events import OrderChanged, StrategyChanged
from core.solver import Solver
from tests.monitor.fakes import knapsack, seated
from tests.monitor.pty_terminal import Terminal


def optimum_by_enumeration(problem):
    points = np.arange(2**problem.n)[:, None] >> np.arange(problem.n) & 1
    feasible = (points @ problem.matrix.T <= problem.row_upper).all(axis=1)
    return int((points @ problem.objective)[feasible].max())


async def test_a_search_is_steered_from_the_keyboard(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problem = generate("chu-beasley", 250, 10, 0.5, 1)
    solver = Solver(problem, threads=1).start()
    try:
        async with seated(solver) as user:
            await user.until("RUNNING")
            await user.press("space")
            await user.until("PAUSED")
            await user.press("o", "2", "s", "5", "space")
            await user.until("deterministic in lp")
            await user.press("space")  # The pilot waits after each key for an idle processor.
            await user.press("o", "h", *"x17", "enter", "0", "enter", "enter", "space")
            await user.until("│ ~x17 ")
            await user.press("+")
            await user.until("2 threads")
            await user.press("x")
            await user.until("STOPPED")
            await user.press("w", "enter")
            await user.until("Wrote")
    finally:
        if not solver.snapshot().ended:
            solver.send(Stop())
    events = list(solver.events())
    assert [one.strategy for one in events if isinstance(one, StrategyChanged)] == ["deterministic"]
    assert len([one for one in events if isinstance(one, OrderChanged)]) == 2
    check = problem.check(read_solution("items.sol", problem))
    assert check.feasible
    assert check.objective == solver.result().objective == user.app.view.result().objective


def test_watch_proves_a_problem_in_a_terminal_and_returns_the_result():
    script = (
        "import lextui; from tests.monitor.fakes import knapsack;"
        "result = lextui.watch(knapsack(16, 3), threads=1); print(result.status, result.objective)"
    )
    optimum = optimum_by_enumeration(knapsack(16, 3))
    with Terminal([sys.executable, "-c", script]) as terminal:
        assert "OPTIMAL" in terminal.until(f"{optimum:,} is proved optimal", patience=200)
        terminal.type("q")
        terminal.read(30)
        assert terminal.process.wait(30) == 0
    assert f"optimal {optimum}".encode() in terminal.received
