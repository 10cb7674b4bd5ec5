"""The estimate of the optimum, the advice and what pays, on the screen."""

from dataclasses import replace

import pytest

from core.messages.commands import SetLimit
from core.messages.events import Finished
from core.messages.snapshot import Expected, Forecast
from lextui.monitor.widgets.plot import Plot, TimeAxis
from tests.monitor.fakes import FakeSource, knapsack, seated


def estimated(chance, **fields):
    source = FakeSource(knapsack(), bound=4019, **fields)
    source.take_first(10, 0.5)
    record = source.take_first(40, 3.1)
    source.set(expected=Expected(3000, record, 3500, chance))
    return source


@pytest.mark.parametrize("size", [(60, 20), (80, 24), (160, 48)])
async def test_the_estimate_shows_until_the_proof(size):
    source = estimated(0.12)
    source.earlier_snapshots = [replace(source.now, seconds=4.0)]
    async with seated(source, size) as user:
        await user.read()
        screen = await user.read()
        assert f"optimum probably {source.now.objective:,} to 3,500; 12% that this is it" in screen
        assert ("╱╱" in screen or size == (60, 20)) and "Quit" in screen
        source.take_first(41, 42)  # The estimate was of the record before.
        source.set(objective=source.now.expected.low)
        assert "probably" not in await user.read()
        source.set(state="optimal", expected=None)
        assert "╱" not in await user.read()


def test_the_band_covers_its_rows_for_as_long_as_it_holds():
    plot, never = Plot(8, 4, TimeAxis(0, 8, False), 0, 15), float("inf")
    assert plot.band([(1.5, 4), (3.5, never), (5.5, 0)], [(1.5, 11), (3.5, never), (5.5, 2)])
    rows = ["".join(text for text, _ in plot.line(row)) for row in range(4)]
    assert rows == [" " * 8, " ╱╱     ", " ╱╱     ", "     ╱╱╱"]


async def test_advice_has_its_key_and_goes_once_it_is_taken():
    source = estimated(0.95, forecast=Forecast(360, 200, 600), hunt_left=0.8, time_limit=7200)
    async with seated(source) as user:
        screen = await user.read()
        assert "very likely optimal; exact would prove it in about 6 min (s)" in screen
        assert "time limit 2h" in screen
        source.set(strategy="exact", hunt_left=0)
        assert "very likely" not in await user.read()


async def test_the_confidence_is_a_limit_and_its_ending_is_worded():
    source = estimated(0.5)
    async with seated(source) as user:
        assert "below 100%" in await user.press("l", "5", *"90", "enter")
        await user.press("%", "enter")
        assert source.steering == [SetLimit("confidence", 0.9)]
        source.set(state="stopped")
        source.unseen.append(Finished(42, 1, "feasible", "confidence", 1, 2))
        assert "Probably optimal: ended before a proof." in await user.read()


async def test_each_part_shows_its_time_and_records():
    async with seated(estimated(0.5, spent=(("swap", 21.0), ("exact", 63.0)))) as user:
        assert "exact 75% (0)  swap 25% (2)" in await user.read()
        screen = await user.press("e")
        assert "swap    21.00s    25%        2" in screen and "Interval" not in screen
        assert "Interval" in await user.press("e")
