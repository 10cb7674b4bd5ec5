"""What the keys send, and how the monitor is left."""

import threading

import pytest

import core
from core.base.errors import InputError
from core.formats import read_solution
from core.messages.commands import (
    Pause,
    Resume,
    SetOrder,
    SetOrderRules,
    SetStrategy,
    SetThreads,
    Stop,
)
from core.messages.settings import OrderSpec
from core.messages.snapshot import OrderView
from core.model.problem import Problem
from core.strategies import STRATEGIES
from lextui.monitor.problem_picker import ProblemPicker
from tests.monitor.fakes import FakeSource, knapsack, seated


async def test_pause_threads_and_stop():
    source = FakeSource(knapsack())
    async with seated(source) as user:
        assert "space Resume" in await user.press("space")
        assert "STOPPED" in await user.press("space", "+", "-", "-", "-", "x")
        assert user.app.is_running
    assert source.commands == [Pause(), Resume(), *map(SetThreads, (3, 2, 1)), Stop()]


async def test_a_strategy_that_does_not_apply_says_why_and_cannot_be_picked():
    source = FakeSource(knapsack(), unsuitable=(("exact", "it needs linear rows"),))
    async with seated(source) as user:
        assert "Does not apply: it needs linear rows" in await user.press("s")
        await user.press("down", "enter", "down", "enter")
    assert source.commands == [SetStrategy("swap")]


async def test_every_strategy_is_in_sight_and_has_a_key():
    source = FakeSource(knapsack())
    async with seated(source) as user:
        words = " ".join((await user.press("s")).replace("│", " ").replace("●", " ").split())
        for key, strategy in zip("1234567890h", STRATEGIES.values(), strict=True):
            assert f"{key} {strategy.name} {strategy.summary}" in words
        await user.press("0")
    assert source.commands == [SetStrategy("match")]


async def test_orders_earlier_orders_and_automatic_changes():
    source = FakeSource(knapsack(), orders=(OrderView("mine.txt", 0.25),))
    async with seated(source) as user:
        await user.press("o", "2")
        assert "25.0% reviewed" in await user.press("o", "end")
        assert "empty for 1,000,000" in await user.press("enter", "o", "a", "3")
        assert "whole number" in await user.press("x", "enter")
        await user.press("backspace", "5", "0", "enter", "3", "o", "a", "1")
    rules = [SetOrderRules("steps:50", "nearest"), SetOrderRules(None)]
    assert source.steering == [SetOrder("lp"), SetOrder("mine.txt"), *rules]


async def test_variables_move_to_the_head_with_values_they_can_take():
    problem = Problem([1, 2, 3], upper=9, values={2: [0.5, 4]}, names=["oats", "quince", "dates"])
    source = FakeSource(problem, order="lp")
    source.find([0, 1, 4])
    async with seated(source) as user:
        assert "no such value" in await user.press("o", "h", *"qui", "enter", "1", "2", "enter")
        await user.press("backspace", "enter", "d", "enter", "down", "enter")
        assert "quince=1  dates=0.5" in await user.read()
        await user.press("enter")
    assert source.steering == [SetOrder(OrderSpec("lp", ((1, 1.0), (2, 0.5))))]


async def test_a_refused_command_is_shown():
    def refuse(command):
        raise InputError("not on a cluster")

    source = FakeSource(knapsack())
    source.send = refuse
    async with seated(source) as user:
        assert "not on a cluster" in await user.press("+")


async def test_writing_never_overwrites_unasked_and_shows_errors(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "items.sol").write_text("mine")
    (tmp_path / "a").write_text("mine")
    source = FakeSource(knapsack())
    source.take_first(7)
    expected = [1] * 7 + [0] * 93
    async with seated(source) as user:
        await user.press("w", "enter")
        assert "to items-2.sol" in await user.until("Wrote")
        assert read_solution("items-2.sol", source.problem).tolist() == expected
        assert "a exists already" in await user.press("w", "a", "enter")
        assert "cannot" in (await user.press("enter", "end", "/", "b", "enter")).lower()
        assert (tmp_path / "a").read_text() == (tmp_path / "items.sol").read_text() == "mine"
        await user.press("backspace", "backspace", "enter", "y")
        await user.until("Wrote")
    assert read_solution("a", source.problem).tolist() == expected
    assert user.app.view.writer.written.name == "a"


@pytest.mark.parametrize(
    ("run_id", "keys", "action", "commands"),
    [
        (None, ["d", "q"], "quit", [Stop()]),
        (None, ["?", "ctrl+c"], "quit", [Stop()]),
        ("ab12", ["d"], "detached", []),
        ("ab12", ["q", "escape", "q", "d"], "detached", []),
        ("ab12", ["q", "enter"], "quit", [Stop()]),
        ("ab12", ["v", "ctrl+c", "ctrl+c"], "quit", [Stop()]),
        ("ab12", ["x", "q"], "quit", [Stop()]),
    ],
)
async def test_leaving(run_id, keys, action, commands):
    source = FakeSource(knapsack())
    async with seated(source, run_id=run_id) as user:
        await user.pilot.press(*keys)
    assert (user.app.return_value, source.commands) == (action, commands)


class Recording(FakeSource):
    """Has one more record in each frame."""

    def __init__(self, problem):
        super().__init__(problem)
        self.values = [self.take_first(items, items) for items in range(1, 21)]
        self.events, self.given = self.unseen, 0
        self.replay, self.position, self.length, self.playing, self.epoch = self, 0, 20, False, 0
        self.seek(0)

    def seek(self, frame):
        if frame < self.position:
            self.epoch, self.given = self.epoch + 1, 0
        self.position = frame
        self.set(seconds=frame + 1, bound=5000 - frame)

    def new_events(self):
        first, self.given = self.given, self.position + 1
        return self.events[first : self.given]


async def test_replay_keys_move_both_ways():
    source = Recording(knapsack())
    async with seated(source) as user:
        for key, frame in (("right", 2), ("end", 20), ("<", 18), ("left", 17), ("home", 1)):
            screen = await user.press(key)
            assert f"Frame {frame} of 20" in screen
            assert f"Record {source.values[frame - 1]:,} " in screen
            assert len(user.app.view.timeline.records) == frame
            assert len(user.app.view.timeline.bounds) == frame
        await user.press("space", "x")
        await user.pilot.press("q")
    assert source.playing and source.commands == []


@pytest.mark.parametrize(
    ("keys", "answer"),
    [
        (["end", "up", "enter"], 29),
        (["escape"], None),
        (["2", "0", "enter"], 20),
        (["4", "7", "enter"], 7),
        (["1", "down", "2", "enter"], 2),
    ],
)
async def test_the_problem_picker_counts_from_one(keys, answer):
    app = ProblemPicker([f"[b]problem {index}  100 x 5" for index in range(30)])
    async with app.run_test() as pilot:
        await pilot.press(*keys)
    assert app.return_value == answer


@pytest.mark.parametrize(("name", "ending"), [("a.xlsx", "Wrote"), ("no/a", "cannot be written")])
async def test_keys_work_during_a_long_write(tmp_path, monkeypatch, name, ending):
    monkeypatch.chdir(tmp_path)
    go_on, write = threading.Event(), core.formats.write_result
    monkeypatch.setattr(core.formats, "write_result", lambda *a: go_on.wait(60) and write(*a))
    source = FakeSource(knapsack())
    source.take_first(7)
    async with seated(source) as user:
        assert "Writing the record" in await user.press("w", *name, "enter")
        assert "Writing the record" in await user.press("space")
        assert source.steering == [Pause()]
        go_on.set()
        assert "Writing" not in await user.until(ending)
    assert (tmp_path / name).exists() == (ending == "Wrote")
