"""A table from the dialog that asks about it to the answer on the screen."""

import re
import shlex
import sys
from contextlib import asynccontextmanager
from itertools import product

import openpyxl
import pytest

from core.formats import UnclearTable, read, read_problem, read_solution
from core.model.store import load_problem
from lextui.monitor.table_setup.app import TableSetup
from lextui.monitor.table_setup.draft import TableDraft
from tests.monitor.fakes import FakeSource, User, seated
from tests.monitor.pty_terminal import Terminal

ROWS = [
    ("Player", "Team", "Aces", "Birdies", "Fee"),
    ("[b]Ann", "red", 9, 4, 50),
    ("Bo", "red", 8, 7, 40),
    ("Cy", "blue", 3, 6, 30),
    ("=Di", "blue", 5, 1, 20),
]


@pytest.fixture
def golf(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "golf.csv"
    path.write_text("\n".join(",".join(map(str, row)) for row in ROWS))
    return path.name


@asynccontextmanager
async def asked(path, size=(80, 24)):
    with pytest.raises(UnclearTable) as unclear:
        read(path)
    app = TableSetup(path, unclear.value)
    async with app.run_test(size=size) as pilot:
        yield User(app, pilot)


async def test_value_limit_and_requirement_are_chosen_and_shown_as_a_command(golf):
    async with asked(golf) as user:
        assert re.search(r"\[b\]Ann +red +9 +4 +50", await user.read())
        assert "All items come to 140" in await user.press("v", "2", "l", "3")
        await user.press("ctrl+u", "9", "0", "enter")
        assert "Aces" in await user.press("r", *"Acez>9", "enter")
        screen = await user.press("ctrl+u", *"count=2", "enter")
        assert "lextui golf.csv --value Birdies --limit Fee=90 --require count=2" in screen
        await user.pilot.press("s")
    expected = {"value": "Birdies", "limits": ["Fee=90"], "require": ["count=2"]}
    assert user.app.return_value == expected


async def test_further_objectives_and_a_list_are_chosen_on_a_small_screen(golf):
    async with asked(golf) as user:
        assert "did you mean 'Fee'" in await user.press("v", "1", "n", *"minimise Fe", "enter")
        assert "a whole number" in await user.press("e", "enter", "d", "x", "enter")
        assert "needs best to be 2 or more" in await user.press("ctrl+u", "2", "enter", "s")
        assert "from 1 to" in await user.press("b", "0", "enter")
        screen = await user.press("ctrl+u", "3", "enter")
        assert "--then 'minimise Fee'" in screen and "--differ 2" in screen
        assert all(word in screen for word in ("[b]Ann", "v value", "3 solutions", "s start"))
        await user.pilot.press("s")
    assert user.app.return_value.items() >= {"best": 3, "differ": 2}.items()
    assert user.app.return_value["then"] == ["minimise Fee"]


async def test_an_incomplete_form_does_not_start_and_can_be_left(golf):
    async with asked(golf, (60, 20)) as user:
        assert "not chosen yet" in await user.press("v", "f", "ctrl+u", "enter")
        assert "The same as a command" not in await user.press("s")
        assert "--minimise Fee" in await user.press("g", "v", "3", "l", "escape")
        await user.pilot.press("escape")
    assert user.app.return_value is None


@pytest.mark.parametrize("given", [[], ["Birdies=9"]])
def test_only_a_guessed_limit_goes_when_its_column_becomes_the_value(golf, given):
    with pytest.raises(UnclearTable) as unclear:
        read(golf, limits=given)
    draft = TableDraft.suggested(golf, unclear.value, bool(given))
    (limited,) = draft.limits
    assert draft.with_objective(limited).options.get("limits", []) == given


async def test_another_sheet_brings_its_own_columns(tmp_path):
    book = openpyxl.Workbook()
    book.create_sheet("Later")
    for row in ROWS[:4]:
        book.active.append(row)
        book["Later"].append(["Eagles" if cell == "Aces" else cell for cell in row])
    book.save(tmp_path / "golf.xlsx")
    async with asked(tmp_path / "golf.xlsx") as user:
        screen = await user.press("t", "2", "v", "1")
    assert "Aces" not in screen and user.app.draft.options["sheet"] == "Later"
    assert user.app.draft.objective == "Eagles"


def test_keys_typed_ahead_lead_from_the_dialog_to_the_optimum(golf, tmp_path):
    best = max(
        sum(row[3] * taken for row, taken in zip(ROWS[1:], point, strict=True))
        for point in product((0, 1), repeat=4)
        if point[1] + point[2] <= 1
        and sum(row[4] * taken for row, taken in zip(ROWS[1:], point, strict=True)) <= 100
    )
    command = [sys.executable, "-m", "lextui", tmp_path / golf, "--threads", "1"]
    with Terminal(command, LEXTUI_HOME=str(tmp_path)) as terminal:
        terminal.until("What to solve")
        terminal.type("v2l3\x15100\rrBo excludes Cy\rnminimise Aces\rs")
        terminal.until(f"{best} is proved optimal", patience=200)
        terminal.type("q")
        terminal.read(30)
    assert shlex.join(["--require", "Bo excludes Cy"]).encode() in terminal.received
    (stored,) = tmp_path.rglob("problem.npz")
    assert [goal.name for goal in load_problem(stored).then] == ["Aces"]


async def test_the_record_has_the_tables_columns_and_its_requirements_by_name(golf):
    wanted = "count where Team is blue = 1"
    source = FakeSource(read_problem(golf, value="Aces", limits=["Fee=90"], require=[wanted]))
    source.find([1, 0, 0, 1])
    async with seated(source) as user:
        screen = await user.press("v")
        await user.press("escape", "w", *"a.xlsx", "enter")
        await user.until("Wrote")
    assert re.search("=Di +blue +5 +1 +20", screen) and "Bo " not in screen
    assert re.search(f"{wanted} +1 += 1 +0 ", screen)
    assert read_solution("a.xlsx", source.problem).tolist() == [1, 0, 0, 1]


async def test_an_infeasible_table_says_which_rows_cannot_hold_together(golf):
    problem = read_problem(
        golf, value="Aces", limits=["Fee=60"], require=["count = 3", "Aces >= 1"]
    )
    async with seated(FakeSource(problem, state="infeasible")) as user:
        screen = await user.until("count = 3")
    assert "Fee" in screen and "Aces >= 1" not in screen
