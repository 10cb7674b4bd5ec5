"""A generated table of fantasy players, and the loop over HiGHS that lists line-ups from it."""

import csv
from pathlib import Path
from typing import Any

import highspy
import numpy as np

PLAYERS, TEAMS, DIFFER = 300, 30, 3
SALARY, SIZE, PER_TEAM = 50_000, 9, 3
# For each position: its share of the players, and the fewest and most in a line-up.
POSITIONS = {
    "QB": (0.12, 1, 1),
    "RB": (0.26, 2, 3),
    "WR": (0.38, 3, 4),
    "TE": (0.14, 1, 2),
    "DST": (0.10, 1, 1),
}
OPTIONS: dict[str, Any] = {
    "value": "Points",
    "limits": {"Salary": SALARY},
    "require": [
        f"count = {SIZE}",
        f"count per Team <= {PER_TEAM}",
        *(
            f"count where Position is {position} {side}"
            for position, (_, fewest, most) in POSITIONS.items()
            for side in ([f"= {most}"] if fewest == most else [f">= {fewest}", f"<= {most}"])
        ),
    ],
}


def write_players(path: Path, seed: int) -> None:
    """Points follow salaries loosely, as projections do."""
    rng = np.random.default_rng(seed)
    positions = rng.choice(list(POSITIONS), PLAYERS, p=[each[0] for each in POSITIONS.values()])
    salaries = 100 * rng.integers(30, 96, PLAYERS)
    points = salaries / 400 * rng.normal(1, 0.15, PLAYERS)
    lines = [
        f"Player {k + 1},{positions[k]},Team {k % TEAMS + 1},{points[k]:.1f},{salaries[k]}\n"
        for k in range(PLAYERS)
    ]
    path.write_text("Name,Position,Team,Points,Salary\n" + "".join(lines))


def rows_of(file: str | Path) -> tuple[np.ndarray, list[tuple[np.ndarray, float, float]]]:
    """The points, and each row with its sides, from a reading that shares nothing with lextui's."""
    with open(file, newline="") as stream:
        column = {name: np.array(cells) for name, *cells in zip(*csv.reader(stream), strict=True)}
    rows: list[tuple[np.ndarray, float, float]] = [
        (column["Salary"].astype(float), 0, SALARY),
        (np.ones(PLAYERS), SIZE, SIZE),
        *((1.0 * (column["Team"] == team), 0, PER_TEAM) for team in np.unique(column["Team"])),
        *((1.0 * (column["Position"] == name), *each[1:]) for name, each in POSITIONS.items()),
    ]
    return column["Points"].astype(float), rows


def loop_over_highs(file: str, line_ups: list[list[int]]) -> list[float]:
    """The optimum before each of these line-ups is ruled out.

    They stand in for HiGHS's own, or else the two lists would part at the first tie.
    """
    (points, rows), everyone, values = rows_of(file), np.arange(PLAYERS), []
    highs: Any = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.addVars(PLAYERS, np.zeros(PLAYERS), np.ones(PLAYERS))
    highs.changeColsCost(PLAYERS, everyone, -points)
    highs.changeColsIntegrality(PLAYERS, everyone, np.ones(PLAYERS, np.uint8))

    def add_row(weights: np.ndarray, lower: float, upper: float) -> None:
        used = np.flatnonzero(weights)
        highs.addRow(lower, upper, len(used), used, weights[used])

    for row in rows:
        add_row(*row)
    for line_up in line_ups:
        highs.run()
        values.append(-highs.getInfo().objective_function_value)
        add_row(np.array(line_up, float), 0, SIZE - DIFFER)
    return values
