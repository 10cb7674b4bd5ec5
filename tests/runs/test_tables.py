"""A table from the dialog to a stored run's answer."""

import shlex

import openpyxl

from lextui.runs.store import all_runs
from tests.cli.test_tables import NEEDS, TABLE
from tests.runs.helper import LEXTUI, Terminal, command, status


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
        steps = [("v", "is worth"), ("2", "limit…"), ("l", "is limited"), ("1", "may add up")]
        for keys, words in [*steps, ("\x159\r", "Aa <= 9"), ("s", "OPTIMAL")]:
            terminal.press(keys)
            terminal.expect(words)
        terminal.press("q")
        assert terminal.wait() == 0
        assert b"the same without the dialog" in terminal.output
    (run,) = all_runs()
    _, *words = shlex.split(run.description.notes[1].partition(": ")[2])
    assert words == [str(table), "--value", "Bb", "--limit", "Aa=9", "--threads", "1"]
    assert status()["objective"] == 17
