"""Requirements go in, and the answer comes back in the table's own terms."""

import json

import openpyxl
import pytest

TABLE = "Name,Team,Salary,Points\nAda,red,5,9\n=Bo,red,4,8\n李雷,blue,6,7\nDee,blue,3,2.5\n"
NEEDS = ("--value", "Points", "--limit", "Salary=12", "--require", "count per Team <= 1")


@pytest.fixture
def table(tmp_path):
    (path := tmp_path / "players.csv").write_text(TABLE, encoding="utf-8")
    return path


def test_the_answer_has_the_chosen_rows_and_each_total(cli, table):
    done = cli("solve", table, *NEEDS, "--threads", 1)
    lines = done.stdout.splitlines()
    assert lines[1:4] == [
        "Solution  Name  Team  Salary  Points",
        "          Ada   red        5       9",
        "          李雷  blue       6       7",
    ]
    assert lines[5].split()[-4:] == ["11", "<=", "12", "1"] and lines[7].endswith(" 0")
    understood = done.stderr.splitlines()[1]
    assert understood.startswith("note: 4 items") and "Points" in understood


def test_json_a_workbook_and_check_agree(cli, table, tmp_path):
    output = tmp_path / "team.xlsx"
    answer = json.loads(cli("solve", table, *NEEDS, "--json", "--output", output).stdout)["answer"]
    assert [row["Name"] for row in answer["chosen"]] == ["Ada", "李雷"]
    assert "李雷" in [cell for row in openpyxl.load_workbook(output).active.values for cell in row]
    assert json.loads(cli("check", table, output, *NEEDS, "--json").stdout)["answer"] == answer
    stricter = cli("check", table, output, *NEEDS, "--require", "count = 3")
    assert stricter.returncode == 1 and stricter.stdout.split()[-4:] == ["2", "=", "3", "-1"]


@pytest.mark.parametrize("flag", ["--minimise", "--minimize"])
def test_copies_and_minimising(cli, table, flag):
    done = cli("solve", table, flag, "Salary", "--require", "Points >= 16", "--copies", 2, "--json")
    assert json.loads(done.stdout)["solution"] == [0, 2, 0, 0]
