"""What the screen shows, for searches that a test sets up by hand."""

import re
from dataclasses import replace

import pytest

from core.messages.events import Failed, Finished, Notice, OrderChanged
from core.messages.snapshot import OrderView, WorkerView
from core.model.problem import Problem
from tests.monitor.fakes import FakeSource, interval, knapsack, seated


@pytest.mark.parametrize("size", [(60, 20), (80, 24), (160, 48)])
async def test_the_main_figures_show_at_each_size(size):
    source = FakeSource(knapsack(), bound=4019)
    source.take_first(10, 0.5)
    record = source.take_first(40, 3.1)
    source.unseen.append(OrderChanged(9.0, 5, "profit"))
    async with seated(source, size) as user:
        screen = await user.read()
    gap = f"Gap {(4019 - record) / 4019:.1%}"
    for words in (f"Record {record:,}", "Bound 4,019", gap, "Steps 18.4M", "RUNNING", "0:00:42"):
        assert words in screen
    for words in ("Order: adaptive", "Interval", "cursor", "3.10s", "37.0%", "▲", "profit", "Quit"):
        assert words in screen
    assert ("slack" in screen) == (size == (160, 48))


async def test_a_small_window_says_what_it_needs_until_it_grows():
    async with seated(FakeSource(knapsack()), (40, 10)) as user:
        assert "40x10, needs 60x20" in await user.read()
        await user.press("?")
        await user.pilot.resize_terminal(3, 2)
        await user.press("escape", "v", "escape")
        await user.pilot.resize_terminal(80, 24)
        assert "Interval" in await user.until("No record yet.")


async def test_notes_notices_and_failure_are_told():
    source = FakeSource(knapsack())
    record = source.take_first(5)
    async with seated(source, notes=["read as OR-Library"]) as user:
        assert "read as OR-Library" in await user.read()
        source.unseen.append(Notice(2, 2, "the disk is full"))
        assert "the disk is full" in await user.read()
        source.unseen.append(Failed(3, 3, "out of memory " * 30 + "at last"))
        source.set(state="failed")
        screen = await user.read()
        assert "FAILED" in screen and "out of memory" in screen and f"Record {record}" in screen
        assert "last." in await user.press("?")
        assert "out of memory" in user.app.view.result().error


async def test_the_screen_stays_after_the_end_and_says_why():
    source = FakeSource(knapsack(), state="stopped")
    source.unseen.append(Finished(42, 1, "unknown", "time limit", None, None))
    async with seated(source) as user:
        assert "The time limit was reached" in await user.read()
        screen = await user.press("space", "x", "o", "s", "+", "d", "w")
        assert "FINISHED" in screen and "no record to write" in screen
    assert source.commands == []


async def test_a_lost_connection_keeps_the_screen():
    source = FakeSource(knapsack())
    record = source.take_first(5)
    async with seated(source, run_id="ab12") as user:
        source.error = ConnectionError("the host is silent")
        screen = await user.read()
        assert "the host is silent" in screen and f"Record {record}" in screen
        source.error = None
        assert "RUNNING" in await user.read()


async def test_the_record_is_shown_in_the_users_names_and_units():
    problem = Problem(
        [-1.5, 0.1, 2],
        [[0.1, 0, 1], [-1, -1, 0]],
        [0.3, float("inf")],
        row_lower=[float("-inf"), -4],
        maximise=False,
        upper=5,
        names=["[bold]tea[/]", "rye\x1b[2J", "unused"],
        row_names=["weight", "[red]debt"],
    )
    source = FakeSource(problem, bound=-2.75)
    async with seated(source) as user:
        assert "No record yet." in await user.press("v")
        source.find([1, 3, 0])
        screen = await user.read()
    assert "Record -1.2" in screen and "min" in screen and "unused" not in screen
    for row in (
        r"\[bold\]tea\[/\] +1 +-1.5",
        r"rye\\x1b\[2J +3 +0.3 ",
        r"weight +0.1 +<= 0.3 +0.2 ",
        r"\[red\]debt +-4 +>= -4 +0 ",
    ):
        assert re.search(row, screen), screen


async def test_long_lists_scroll_to_their_ends():
    source = FakeSource(knapsack(25_000, 40))
    for items in [*range(1, 30), 25_000]:
        source.take_first(items, items)
    async with seated(source) as user:
        assert "1.00s" not in await user.read()
        assert "1.00s" in await user.press("pagedown", "pagedown", "pagedown")
        screen = await user.press("v", "end", "tab", "end")
        assert "x25000" in screen and "row40" in screen


@pytest.mark.parametrize("n", [2500, 25_000])
async def test_long_vectors_zoom_to_where_the_cursor_works(n):
    cursor = "1" * 2000 + "0101" + "0" * (n - 2004)
    view = replace(interval(n), cursor=cursor, estimate=0.25, estimate_of="that it is better")
    workers = (
        WorkerView("1", "skip", "lp", 5, view),
        WorkerView("2", "swap", "lp", 5, interval(n)),
    )
    source = FakeSource(knapsack(n, 1), workers=workers, orders=(OrderView("lp", 0.125, 0.5),))
    async with seated(source) as user:
        screen = await user.read()
        for words in ("2,002 ones", "0.250 that it is better", "12.5% reviewed", "50.0% skipped"):
            assert words in screen
        screen = await user.press("z")
        assert "▆" * 10 + "·▆·▆···" in screen and "items 1,991-" in screen
        assert "items 2,031-" in await user.press("]")
        assert "worker 2  swap" in await user.press("i")


@pytest.mark.parametrize("size", [(80, 24), (160, 48)])
async def test_a_clusters_workers_are_summed_by_what_they_run(size):
    workers = tuple(
        WorkerView(f"node{index}", "exact" if index % 4 else "swap", "lp", 1)
        for index in range(1024)
    )
    async with seated(FakeSource(knapsack(), workers=workers), size) as user:
        screen = await user.read()
    assert re.search("768 x +exact +lp", screen) and re.search("256 x +swap +lp", screen)


async def test_a_switch_that_has_to_compile_says_why_the_search_halts():
    source = FakeSource(knapsack())
    async with seated(source) as user:
        assert "Strategy: exact. The record" in await user.press("s", "2")
        source.set(state="compiling")
        assert "Loading the kernels" in await user.read()


async def test_a_switch_from_elsewhere_takes_the_place_of_ones_own(monkeypatch):
    source = FakeSource(knapsack())
    async with seated(source) as user:
        assert "Strategy: exact. The record" in await user.press("s", "2")
        monkeypatch.setattr("lextui.monitor.run_view.OBEY_SECONDS", 0.0)
        source.set(strategy="swap")
        assert "exact. The record" not in await user.read()


async def test_the_count_of_ones_gives_way_to_a_cell_for_each_item():
    async with seated(FakeSource(knapsack(100)), (120, 24)) as user:
        assert "▆" * 100 in await user.read()


async def test_what_was_understood_outlasts_a_short_run_and_leaves_room_for_the_guesses():
    source = FakeSource(knapsack(), seconds=0.0)
    notes = ["6 items; maximise Points; " + "Salary <= 16000, " * 20, "left out row 7 (Total)"]
    async with seated(source, notes=notes) as user:
        source.take_first(5)
        source.set(state="optimal")
        screen = await user.read()
        for words in ("6 items; maximise Points", "left out row 7", "proved optimal", "Interval"):
            assert words in screen
        assert "6 items" not in await user.press("t")


async def test_a_small_window_says_that_the_run_is_out_of_reach():
    source = FakeSource(knapsack())
    async with seated(source, size=(40, 10)) as user:
        source.error = ConnectionError("no answer")
        assert "DISCONNECTED" in await user.read()
