"""The headline and the alternatives, while a list grows."""

import numpy as np

from core import Listed, Problem
from core.formats import read_solutions
from tests.monitor.fakes import FakeSource, knapsack, seated


def enlist(source, points, first=1, proved=True):
    for rank, point in enumerate(map(np.array, points), first):
        value = int(source.problem.objective @ point)
        source.unseen.append(Listed(2.0, 9, rank, (value,), proved, point))


async def test_a_person_goes_through_the_list_and_writes_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = ["tent", "[b]stove", "rope", "map"]
    source = FakeSource(Problem([10, 8, 7, 1], [[1, 1, 1, 1]], [2], names=names), best=5)
    points = [[1, 1, 0, 0], [1, 0, 1, 0], [1, 0, 0, 1]]
    async with seated(source) as user:
        assert "seeking solution 1 of 5" in await user.read()
        assert "No record yet" in await user.press("a", "down", "tab", "end", "tab", "up", "tab")
        source.find(points[0])
        enlist(source, points[:2])
        source.set(listed=2, seeking="solution 3 of 5")
        await user.read()
        screen = await user.press("down")
        assert "seeking solution 3 of 5   List 2 of 5 proved" in screen
        assert "+rope -[b]stove" in screen and "Solution 2  adds 1, drops 1" in screen
        assert "1 in all, 2 in some" in screen
        enlist(source, points[2:], 3, proved=False)
        source.set(state="stopped")
        await user.read()
        screen = await user.press("end")
        assert "3 of 5: 1 to 2 proved, 3 not proved" in screen and "▸?3" in screen
        assert "+  map" in screen and "1 in all, 3 in some" in screen
        await user.press("escape", "w", "enter")
        await user.until("Wrote 3 solutions to items.csv")
    assert [x.tolist() for x in read_solutions("items.csv", source.problem)] == points


async def test_the_longest_list_is_crossed_in_a_few_keys():
    source = FakeSource(knapsack(), best=10_000, listed=10_000, state="optimal")
    points = np.random.default_rng(1).integers(0, 2, (10_000, 100))
    source.find(points[0])
    enlist(source, points)
    async with seated(source) as user:
        assert "Solution 1,002 " in await user.press("a", ">")
        assert "▸10,000" in await user.press("end")


async def test_without_a_list_there_is_no_such_key():
    async with seated(FakeSource(knapsack())) as user:
        assert "Alternatives" not in await user.press("a")
