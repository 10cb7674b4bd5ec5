"""A Source that a test moves by hand, and ways to read the screen."""

import random
from contextlib import asynccontextmanager
from dataclasses import replace

import numpy as np

from core.messages.commands import Appraise, Pause, Resume, SetThreads, Stop
from core.messages.events import RecordFound
from core.messages.snapshot import IntervalView, OrderView, Snapshot, WorkerView
from core.model.problem import Problem
from lextui.monitor.app import Monitor
from lextui.monitor.run_view import RunView


def knapsack(n=100, m=5, **options):
    rng = np.random.default_rng(1)
    weights = rng.integers(1, 1000, (m, n))
    return Problem(rng.integers(10, 100, n), weights, weights.sum(axis=1) // 2, **options)


def interval(n, seed=0, **fields):
    rng = random.Random(seed)
    record, cursor = ("".join("01"[rng.random() > at / n] for at in range(n)) for _ in range(2))
    head = tuple(f"x{item}" for item in rng.sample(range(1, n + 1), min(n, 12)))
    return IntervalView(
        head, "1" * n, cursor[: n * 3 // 4].ljust(n, "?"), "0" * n, record, **fields
    )


class FakeSource:
    def __init__(self, problem, **fields):
        self.problem = problem
        self.commands, self.unseen = [], []
        self.error = None
        workers = tuple(
            WorkerView(name, strategy, "adaptive", 1000, interval(problem.n, int(name)))
            for name, strategy in (("1", "exact"), ("2", "swap"))
        )
        orders = (OrderView("adaptive", 0.37), OrderView("lp", 0.02))
        self.now = Snapshot("running", 42.0, 18_400_000, threads=2, workers=workers, orders=orders)
        self.set(**{"reviewed": 0.37} | fields)

    @property
    def steering(self):
        return [command for command in self.commands if command != Appraise()]

    def set(self, **fields):
        self.now = replace(self.now, **fields)

    def find(self, solution, seconds=1.0):
        objective = self.problem.check(solution).objective
        step = int(seconds * 1000)
        self.unseen.append(RecordFound(seconds, step, objective, "swap", "lp", np.array(solution)))
        self.set(objective=objective)
        return objective

    def take_first(self, items, seconds=1.0):
        return self.find([1] * items + [0] * (self.problem.n - items), seconds)

    def snapshot(self):
        if self.error:
            raise self.error
        return self.now

    def new_events(self):
        events, self.unseen = self.unseen, []
        return events

    def send(self, command):
        if self.error:
            raise self.error
        self.commands.append(command)
        states = {Pause: "paused", Resume: "running", Stop: "stopped"}
        if type(command) in states:
            self.set(state=states[type(command)])
        elif isinstance(command, SetThreads):
            self.set(threads=command.threads)


class BusySource(FakeSource):
    """Every figure changes at every look: the most that a search can ask the screen to draw."""

    def snapshot(self):
        if self.now.state == "running":
            steps = self.now.steps + 123_457
            workers = tuple(
                replace(one, steps=steps // 2, interval=interval(self.problem.n, steps + index))
                for index, one in enumerate(self.now.workers)
            )
            self.set(seconds=self.now.seconds + 0.4, steps=steps, workers=workers)
            self.set(bound=10**5 - steps // 10**5)
            self.take_first(min(steps // 123_457 - 140, self.problem.n), self.now.seconds)
        return self.now


class User:
    """A user in front of the monitor."""

    def __init__(self, app, pilot):
        self.app, self.pilot = app, pilot

    async def press(self, *keys):
        await self.pilot.press(*keys)
        return await self.read()

    async def read(self):
        if isinstance(self.app, Monitor):
            self.app.look()
        await self.pilot.pause(0.01)
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    async def until(self, words, tries=3000):
        for _ in range(tries):
            if words in (screen := await self.read()):
                return screen
            await self.pilot.pause(0.03)
        raise AssertionError(f"{words!r} never showed:\n{screen}")


@asynccontextmanager
async def seated(source, size=(80, 24), title="items.txt", **options):
    app = Monitor(RunView(source, source.problem, title=title, **options))
    async with app.run_test(size=size) as pilot:
        yield User(app, pilot)
