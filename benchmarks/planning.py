"""Seeded models of the kinds that planners have, written by HiGHS's own modelling layer."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np


def _lot_sizing(highs: Any, products: int, periods: int, rng: np.random.Generator) -> None:
    """Products share a machine, whose time also goes to setting up."""
    demand = rng.integers(0, 180, (products, periods)) * (np.arange(periods) > 0)
    setup_times, capacity = rng.integers(10, 50, products), 108 * products
    loads: list[list[Any]] = [[] for _ in range(periods)]
    for product in range(products):
        stock, holding, setting_up = 0, rng.integers(1, 5), rng.integers(200, 1000)
        for period in range(periods):
            make, run = highs.addVariable(), highs.addBinary(obj=setting_up)
            before, stock = stock, highs.addVariable(obj=holding)
            highs.addConstr(before + make - stock == int(demand[product, period]))
            highs.addConstr(make <= min(capacity, int(demand[product, period:].sum())) * run)
            loads[period].append(make + int(setup_times[product]) * run)
    for load in loads:
        highs.addConstr(highs.qsum(load) - highs.addVariable(obj=100) <= capacity)


def _facilities(highs: Any, sites: int, customers: int, rng: np.random.Generator) -> None:
    """Sites with a capacity are opened, and each customer's demand is shared among them."""
    demand, capacity = rng.integers(5, 36, customers), rng.integers(10, 161, sites)
    places, homes = rng.random((sites, 1, 2)), rng.random((customers, 2))
    costs = (10 * np.linalg.norm(places - homes, axis=2) * demand).round(2)
    rents = (rng.integers(100, 111, sites) * np.sqrt(capacity) + rng.integers(0, 91, sites)).round()
    capacity = (capacity * 4 * demand.sum() / capacity.sum()).round()
    is_open = [highs.addBinary(obj=rent) for rent in rents]
    shares = [[highs.addVariable(ub=1, obj=cost) for cost in row] for row in costs]
    for customer in range(customers):
        highs.addConstr(highs.qsum(row[customer] for row in shares) == 1)
    for row, room, site in zip(shares, capacity.tolist(), is_open, strict=True):
        served = (int(need) * share for need, share in zip(demand, row, strict=True))
        highs.addConstr(highs.qsum(served) <= room * site)
        highs.addConstrs(share <= site for share in row)


def _roster(highs: Any, staff: int, days: int, rng: np.random.Generator) -> None:
    """Three shifts, with rest rules, wishes, and a price on cover and hours that are missed."""
    shape, hours = (staff, days, 3), (7.5, 8, 10)
    works = np.array([highs.addBinary(obj=wish) for wish in rng.integers(0, 6, shape).flat])
    works = works.reshape(shape)
    for person in works:
        on = [highs.qsum(day) for day in person]
        highs.addConstrs(day <= 1 for day in on)
        for day in range(days - 1):
            highs.addConstr(person[day, 2] + person[day + 1, 0] + person[day + 1, 1] <= 1)
        for day in range(1, days - 1):
            highs.addConstr(on[day] - on[day - 1] - on[day + 1] <= 0)
            highs.addConstr(on[day - 1] + on[day + 1] - on[day] <= 1)
        highs.addConstrs(highs.qsum(on[day : day + 6]) <= 5 for day in range(days - 5))
        worked = highs.qsum(
            each * shift for day in person for each, shift in zip(hours, day, strict=True)
        )
        under, over = highs.addVariable(obj=1.5), highs.addVariable(obj=2.5)
        highs.addConstr(worked + under - over == int(rng.choice([4, 5, 5]) * days))
    for day, shift in np.ndindex(days, 3):
        needed = int(rng.integers(staff // 7, staff // 4 + 2))
        highs.addConstr(highs.qsum(works[:, day, shift]) + highs.addVariable(obj=40) >= needed)


KINDS: dict[str, Callable[[Any, int, int, np.random.Generator], None]] = {
    "lots": _lot_sizing,
    "facilities": _facilities,
    "roster": _roster,
}


def write_model(name: str, path: Path) -> None:
    """`name` is a kind and its two sizes, such as lots-20x15."""
    import highspy

    kind, sizes = name.split("-")
    first, second = map(int, sizes.split("x"))
    highs: Any = highspy.Highs()
    highs.silent()
    KINDS[kind](highs, first, second, np.random.default_rng([first, second]))
    highs.writeModel(str(path))
