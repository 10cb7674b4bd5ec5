"""A table from the dialog to a stored run's answer."""

import json
import shlex

import openpyxl

from lextui.runs.store import all_runs
from tests.cli.test_tables import NEEDS, TABLE
from tests.runs.helper import LEXTUI, Terminal, command, lextui, status


def test_a_stored_run_keeps_the_table_and_its_requirements(tmp_path):
    (table := tmp_path / "players.csv").write_text(TABLE, encoding="utf-8")
    command("start", table, *NEEDS, "--threads", 1, "--output", tmp_path / "hosted.xlsx")
    table.unlink()
    assert "blue" in command("wait", "--output", tmp_path / "later.xlsx")
    assert [total["total"] for total in status()["answer"]["totals"]] == [11, 1, 1]
    hosted, later = (
        list(openpyxl.load_workbook(tmp_path / name).active.values)
        for name in ("hosted.xlsx", "later.xlsx")
    )
    assert hosted == later and "blue" in later[2]


def test_an_unclear_table_opens_a_dialog_and_shows_the_same_as_a_command(tmp_path):
    (table := tmp_path / "my items.csv").write_text("Name,Aa,Bb\ntent,5,9\nstove,4,8\nmat,6,7\n")
    with Terminal(*LEXTUI, table, "--threads", 1) as terminal:
        terminal.expect("stove")
        for keys, words in [("r", "must meet"), ("skip mat\r", "limit…"), ("s", "OPTIMAL")]:
            terminal.press(keys)
            terminal.expect(words)
        terminal.press("q")
        assert terminal.wait() == 0
        assert b"the same without the dialog" in terminal.output
    (run,) = all_runs()
    _, *words = shlex.split(run.description.notes[1].partition(": ")[2])
    assert words[-4:] == ["--require", "skip mat", "--threads", "1"]
    assert json.loads(lextui(*words, "--json").stdout)["answer"] == status()["answer"]


def test_an_infeasible_run_says_why_and_keeps_that(tmp_path):
    (table := tmp_path / "players.csv").write_text(TABLE, encoding="utf-8")
    command(
        "start", table, *NEEDS, "--require", "take Ada", "--require", "take =Bo", "--threads", 1
    )
    first, again = lextui("wait"), lextui("status", "--json")
    assert first.returncode == again.returncode == 1
    assert "3 rows cannot hold together" in first.stdout and again.stderr == ""
    assert {"take Ada", "take =Bo"} < set(json.loads(again.stdout)["conflict"]["rows"])
