"""Where a run stands, when it will end, and what steering does."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest

from core.messages.commands import Appraise, SetLimit
from core.messages.events import Appraised, Finished, OrderChanged, Resumed
from core.messages.snapshot import Forecast, Snapshot, WorkerView
from core.model.problem import Problem
from tests.monitor.fakes import FakeSource, interval, knapsack, seated


async def test_the_headline_has_the_forecast_with_its_range_and_the_records_age():
    source = FakeSource(knapsack(), bound=2000, reviewed=0.5)
    record = source.take_first(40, 2.0)
    async with seated(source) as user:
        assert "no forecast of a proof   last record 40 s ago" in await user.read()
        for forecast, words in (
            (Forecast(240, 120, 540), "proof in about 4 min (likely 2 to 9 min)"),
            (Forecast(1e13, 1e13, math.inf), "proof in over 320,000 years   last"),
            (Forecast(100, 40, 200, ((100, record),)), "about 2 min (likely 40 s to 3 min)"),
        ):
            source.set(forecast=forecast)
            screen = await user.read()
            assert words in screen and "Reviewed 50.0%" in screen
            assert ("··· expected" in screen) == bool(forecast.bound_path)


async def test_a_stopped_run_says_what_a_proof_still_needs():
    source = FakeSource(knapsack(), state="stopped", forecast=Forecast(240, 120, 540))
    source.take_first(40, 2.0)
    async with seated(source) as user:
        assert "a proof needs about 4 min more (likely 2 to 9 min)   last" in await user.read()


@pytest.mark.parametrize(("sense", "way", "sign"), [(1, "down", ">="), (-1, "up", "<=")])
async def test_the_objective_heads_the_order_whoever_has_the_turn(sense, way, sign):
    source = FakeSource(knapsack(maximise=sense > 0))
    record, hunting = source.take_first(5), source.now.workers
    bound, aim = record + 20 * sense, record + 15 * sense
    source.set(bound=bound)
    ends = f"objective {bound} {way} to {record}"
    async with seated(source) as user:
        assert f"{ends} heads the order ─" in await user.read()
        aiming = WorkerView("3", "exact", "adaptive", 5, interval(100, aim=aim))
        for workers in ((*hunting, aiming), hunting):
            source.set(workers=workers)
            assert f"{ends}, now {sign} {aim} ─" in await user.read()
        source.set(bound=aim - sense)
        assert f"objective {aim - sense} {way} to {record} heads the order ─" in await user.read()
        source.set(state="optimal", bound=record)
        assert "objective" not in await user.read()


async def test_the_pickers_fill_in_while_they_are_open():
    source = FakeSource(Problem([5, 7.5], [[1, 1]], [1], names=["oats", "rye"]))
    source.find([1, 0])
    async with seated(source) as user:
        assert "Not priced yet" in await user.press("o", "down")
        assert source.commands == [Appraise()]
        source.set(state="paused")
        assert "priced only while the search runs" in await user.read()
        source.set(prices=(("lp", Forecast(1e8, 5e7, 3e8)),))
        screen = await user.read()
        assert re.search("2 lp +about 3 years", screen) and "likely 2 to 10 years" in screen
        assert re.search(r"rye +7.5 +- +- +0 ", await user.press("h"))
        source.unseen.append(Appraised(1, 1, np.array([1e-13, 1 / 3]), np.array([-2.5, 0])))
        screen = await user.read()
    assert re.search("variable +profit +LP value +reduced cost +in record", screen)
    assert re.search("oats +5 +0 +-2.5 +1 ", screen) and re.search("rye +7.5 +0.3333 +0 ", screen)


async def test_each_stretch_has_its_time_records_bound_and_share():
    source = FakeSource(knapsack(), seconds=0.1, bound=3000, reviewed=0.01)
    source.earlier_snapshots = [Snapshot("running", 0.01, bound=9000)]
    async with seated(source) as user:
        source.take_first(5, 1.0)
        source.set(seconds=10.0, bound=2990, reviewed=0.1)
        await user.read()
        source.unseen.append(OrderChanged(10.0, 1, "lp"))
        source.take_first(6, 11.0)
        source.take_first(7, 12.0)
        source.set(seconds=14.0, bound=2987, reviewed=0.35)
        screen = await user.press("p")
        assert "Interval" in await user.press("p")
    assert re.search(r"2 +lp +0:00:10 +4.00s +2 +-3 +25.0%", screen)
    assert re.search(r"1 +start +0:00:00 +10.00s +1 +-10 +10.0%", screen)


async def test_the_chart_names_only_the_switches_that_it_has_room_for():
    source = FakeSource(knapsack(), seconds=300.0, bound=3000)
    source.earlier_snapshots = [Snapshot("running", at, bound=3002 - at) for at in (0, 1)]
    source.take_first(5)
    source.unseen += [OrderChanged(2.0 * at, 1, "lp") for at in range(1, 100)]
    async with seated(source, (160, 48)) as user:
        screen = await user.read()
    labels = [
        found.span() for line in screen.split("\n") for found in re.finditer(r"#\d+ lp", line)
    ]
    columns = [column for span in labels for column in range(*span)]
    assert "#100 lp" in screen and len(labels) > 3 and len(columns) == len(set(columns))


async def test_a_compile_shows_its_progress_and_whether_the_search_goes_on():
    source = FakeSource(knapsack(), state="compiling", compiling=("auto", 0.25))
    async with seated(source) as user:
        assert re.search("Compiling auto ━+─+  25%  Later runs reuse this", await user.read())
        source.set(state="running", compiling=("skip", 0.5))
        assert re.search("Compiling skip ━+─+  50%  The search goes on", await user.read())


async def test_limits_are_shown_changed_and_lifted():
    source = FakeSource(knapsack(), time_limit=7200.0, gap_limit=0.001, change_order="stall")
    async with seated(source) as user:
        screen = await user.read()
        assert "time limit 2h, gap 0.1%" in screen and "stall:1,000,000" in screen
        assert "must be like 90" in await user.press("l", "1", "x", "enter")
        assert "Time limit 3m." in await user.press("backspace", "3", "m", "enter")
        await user.press("l", "2", "backspace", "enter")
    assert source.commands == [SetLimit("time_limit", 180.0), SetLimit("gap", None)]


class Stored(FakeSource):
    def resume(self, **limits):
        self.commands.append(limits)
        self.unseen.append(Resumed(42, 1))
        self.set(state="running", **limits)


async def test_a_stopped_run_resumes_as_it_is_or_with_a_new_limit():
    source = Stored(knapsack(), state="stopped")
    source.unseen.append(Finished(42, 1, "unknown", "gap", None, None))
    async with seated(source, run_id="ab12") as user:
        assert "gap limit was reached before a proof. Press r to resume." in await user.read()
        assert "RUNNING" in await user.press("r", "r")
        source.set(state="stopped")
        assert "Stopped before a proof" in await user.read()
        assert "step limit 5000" in await user.press("l", "4", "5", "k", "enter")
        source.set(state="optimal")
        await user.press("r")
    assert source.commands == [{}, {"step_limit": 5000}]


async def test_an_integer_is_named_once_in_the_order_and_not_by_its_digits():
    problem = Problem([1, 1, 1], upper=[7, 7, 1], names=["oats", "rye", "rye+1"])
    head = ("oats>=4", "~rye+2", "~oats+2", "rye+1", "rye>=4", "oats+1")
    worker = WorkerView("1", "exact", "adaptive", 5, replace(interval(6), head=head))
    async with seated(FakeSource(problem, workers=(worker,))) as user:
        screen = await user.read()
    assert "│ oats>=4 ~rye rye+1  " in screen and "ones" not in screen
