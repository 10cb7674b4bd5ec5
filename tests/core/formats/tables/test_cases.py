"""Sheets as people keep them. Each is read right with a note on what was left out, or refused."""

from pathlib import Path

import pytest

from core import InputError
from core.formats import UnclearTable, command_line, describe, read, read_problem
from tests.core.formats.tables.helper import keywords, lines, optimum

CASES = Path(__file__).parents[3] / "cases"
SOLVER = "Project,NPV,Year 1,Year 2,Select/A,14,5,4,1/B,19,8,2,1/C,9,3,5,0/D,22,9,6,0/"
TWO_YEARS = "4 items; maximise NPV; Year 1 <= 16, Year 2 <= 11"
PACK = "Name,Value,Weight/tent,10,3/rope,7,2/stove,8,5/"
PACKED = "3 items; maximise Value; Weight <= 5"


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (SOLVER + "Genutzt,33,13,6,/Available,,16,11,", "line 6 ('Genutzt')"),
        (
            SOLVER + "Total cost,,13,6,/Budget,,16,11,/Left,,3,5,/Total NPV,33",
            "line 9 ('Total NPV')",
        ),
        (SOLVER + "Capital required,,13,6,/Capital available,,16,11,", "line 6"),
        (SOLVER + "Spent,,13,6,/,,≤,≤,/RHS,,16,11,", "line 6 ('Spent')"),
        (SOLVER + "Limit,,<=16,<= 11,", "without a limit: Select"),
        (SOLVER + "Max NPV,33/Budget,,16,11,", "objective's own cell"),
        (
            SOLVER.replace(",1/", ",x/").replace(",0/", ",/") + "Total,33,13,6,/Max,,16,11,",
            "line 6",
        ),
        (SOLVER.replace(",1/", ",/").replace(",0/", ",/") + "Total,0,0,0,/Max,,16,11,", "line 6"),
        (
            "Project,A,B,C,D,Used,,Available/Select,1,1,0,0,,,/NPV,14,19,9,22,33,,/"
            "Year 1,5,8,3,9,13,<=,16/Year 2,4,2,5,6,6,<=,11",
            "column 6 ('Used')",
        ),
    ],
)
def test_sheets_made_for_a_spreadsheets_solver(saved, text, note):
    content = read(saved(lines(text)))
    assert (describe(content.pick(1)), optimum(content.pick(1))) == (TWO_YEARS, 42)
    assert any(note in each for each in content.notes)


@pytest.mark.parametrize(
    "text",
    [
        PACK + "Total weight,,10/Capacity,,5",
        PACK + "Used,17,5/Capacity,,5",
        PACK + "Max,10,5/Min,7,2/Capacity,,5",
        PACK + "/Resource,Limit/Weight,5",
        PACK + "Weight <= 5/Source: survey 2024/Notes,see me,",
        PACK + "Weight,<=,5",
        "Budget 2024/Weight <= 5/" + PACK,
        "Parameter,Value/Capacity,5/Rate,3%//" + PACK,
        "Name,Value,Weight,,Capacity,5/tent,10,3,,,/rope,7,2,,,/stove,8,5,,,",
        "Name,Value,Weight,,Capacity/tent,10,3,,5/rope,7,2,,/stove,8,5,,",
        "Capacity,5,,Name,Value,Weight/Owner,Bob,,tent,10,3/,,,rope,7,2/,,,stove,8,5",
        "Name,Value,,Weight/tent,10,,3/rope,7,,2/stove,8,,5/Capacity,,,5",
        "Name,,Value,Weight/tent,,10,3/rope,,7,2/stove,,8,5/Capacity,,,5",
        "Item,1,2,3/Value,10,7,8/Weight,3,2,5/Capacity,5",
        "Name,Value,Weight/tent,10,3 kg/rope,7,2 kg/stove,8,5kg/Capacity: 5 kg",
        "Name,Value,Weight/tent,USD 10,300%/rope,7 EUR,2/stove,$8.00,5/Capacity,,5",
        "Name,Tags,Value,Weight,Limit/tent,a|b,10,3,5/rope,a|c,7,2,5/stove,b|c,8,5,5",
        "Kind,Name,Value,Weight/a,tent,10,3/a,rope,7,2/a,Total,17,5/b,stove,8,5/b,Total,8,5/Max,,,5",
        "Name,Value,Weight/Camp/tent,10,3/rope,7,2/Camp total,17,5/stove,8,5/Total,25,10/Max,,5",
        "Name,Kind,Value,Weight/Used car,a,10,3/Total Recall,b,7,2/Max,c,8,5/Capacity,,,5",
    ],
)
def test_layouts_of_one_table(saved, text):
    problem = read_problem(saved(lines(text)))
    assert describe(problem) == PACKED
    assert (problem.objective.tolist(), problem.matrix.tolist()) == ([10, 7, 8], [[3, 2, 5]])


@pytest.mark.parametrize(
    ("text", "options", "understood"),
    [
        (SOLVER + "Limit,,<=16,>=11,", "", "Year 1 <= 16, Year 2 >= 11"),
        (SOLVER + "Used,,13,6,/,,=,>=,/Target,,16,11,", "", "Year 1 = 16, Year 2 >= 11"),
        (SOLVER + "Budget,,16,11,/Max projects,2", "", "count <= 2, Year 1 <= 16, Year 2 <= 11"),
        ("Name,Value,Weight,Price/a,1,3,1/b,7,2,9/Budget: 2", "", "Price <= 2"),
        ("Name,Value,(kg),%/a,1,3,1/b,7,2,9/Capacity,,4,", "", "(kg) <= 4"),
        ("Name,NPV,2024,2025/a,1,3,1/b,7,2,9/Budget,,4,9", "", "2024 <= 4, 2025 <= 9"),
        ("Name,NPV,Cost,/,,May,June/a,1,3,1/b,7,2,9/Max,,4,9", "", "Cost May <= 4, Cost June <= 9"),
        ("Food,Cost,Protein/a,3,4/b,2,5/Required,,8", "--minimise Cost", "Protein >= 8"),
        (",a,b,c/Jobs,10,7,8/Land,3,2,5", "--value Jobs --limit Land=5", "Land <= 5"),
        ("Work,A,B,C,Available/Jobs,3,4,5,/Land,1,2,3,4/Oak,2,2,1,3", "", "Land <= 4, Oak <= 3"),
        ("a,red,10,3/b,blue,7,2", "--value 3 --limit 4=4", "column 4 <= 4"),
    ],
)
def test_the_limits_that_are_understood(saved, text, options, understood):
    problem = read_problem(saved(lines(text)), **keywords(options))
    assert describe(problem).rpartition("; ")[2] == understood


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (SOLVER + "Target,,16,11,", "", "--limit 'Year 1=16' or --require 'Year 1 >= 16'"),
        (SOLVER + "Target,,16,11,", "--require 'count = 2'", "what line 6 .'Target'. limits"),
        (PACK + "Capacity,,5/Capacity,,7", "", "--limit Weight=5 or --limit Weight=7"),
        ("Time limit,60/" + PACK, "", "what line 1 .'Time limit'. limits"),
        ("Budget 2024/" + PACK, "", "no column has a limit"),
        (PACK + "Razem,25,10", "--limit Weight=5", "line 5: 'Razem' adds up all the other rows"),
        ("Name,Profit,Revenue,Cost/a,1,2,3", "--limit Cost=5", "--value Profit or --value Revenue"),
        ("Name,Value,Weight,Max qty/a,3,2,3/b,4,3,3", "", "no column has a limit"),
        ("Name,Points,Salary/a,3,2/b,4,3", "--limit Points=5", "which column to maximise"),
        ("Name,Value,Weight/a,1,3 kg/b,7,200 g/c,8,5 kg", "--limit Weight=5", "line 3: .*'200 g'"),
        (PACK + "Capacity,,#REF!", "", "line 5: .*'#REF!' is not a number"),
        (PACK, "--limit Weight=5 --sheet 2", "--sheet is for workbooks"),
        (PACK, "--limit Weight=5 --value Value --minimise Weight", "not both"),
    ],
)
def test_what_fits_two_readings_is_refused(saved, text, options, message):
    with pytest.raises(InputError, match=message):
        read(saved(lines(text)), **keywords(options))


@pytest.mark.parametrize(
    ("text", "example"),
    [
        ("Name,Salary,Points/a,10,3/b,8,2", "--value Points --limit Salary=9"),
        ("Id,Played,FPPG,Salary/1,,,90/2,3,4,20/3,19,18,30", "--value FPPG --limit Salary=70"),
        ("Name,Salary,Age/a,10,3/b,8,2", "--value COLUMN --limit Salary=9"),
        ("Food,Cost,Protein/a,3,4/b,2,5/Min,,8", "--minimise Cost"),
        ("5,9/4,7/6,6/2,2", "--value 'column 1' --limit 'column 2=12'"),
    ],
)
def test_a_suggested_command_makes_sense(saved, text, example):
    with pytest.raises(UnclearTable, match=f"items.csv {example}$"):
        read(saved(lines(text), "items.csv"))


def test_an_unclear_table_carries_what_a_dialog_needs():
    with pytest.raises(UnclearTable) as caught:
        read(CASES / "lineup.csv", require="count = 3", copies=2, value="Pionts")
    error = caught.value
    assert error.cause == "there is no column 'Pionts' (near it: 'Points')"
    assert (error.columns[1], error.numeric, error.items) == ("Position", ("Points", "Salary"), 6)
    assert (error.preview[0], error.totals["Salary"]) == (("P1", "G", "30", "9000"), 33000)
    assert command_line("my team.csv", **error.suggestion) == (
        "lextui 'my team.csv' --value Points --require 'count = 3' --copies 2"
    )


def test_pabulib(saved):
    text = (CASES / "town.pb").read_text()
    uncounted = text.replace(";votes;", ";district;").replace("4;63;M;1", "4;63;M;2,3")
    assert read_problem(saved(uncounted)).objective.tolist() == [2, 3, 3]
    problem = read_problem(saved(text), require="skip Trees")
    assert (problem.names, optimum(problem)) == (("1", "2", "3"), 4)
    with pytest.raises(InputError, match="there should be 3 projects, but there are 2"):
        read(saved(text.partition("3;400")[0]))
