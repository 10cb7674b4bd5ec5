import shlex

import openpyxl
import pytest

from core import InputError
from core.formats import read, read_problem
from tests.core.formats.helper import CAPACITIES, PROFITS, TABLE, WEIGHTS, numbers_of

HEADER, ITEMS = "Name,Value,Weight\n", "tent,10,3\nrope,7,2\nstove,8.5,5\n"
PLAIN = HEADER + ITEMS
EXPECTED = [10, 7, 8.5], [[3, 2, 5]], [6]


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        TABLE.replace(",", "\t"),
        TABLE.replace(",", " , "),
        TABLE.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
        TABLE.replace("1200", '"1,200"').replace("13.5", "$13.50"),
        TABLE.replace("Volume\n", "Volume\n,EUR,kg,l\n"),
        TABLE.replace("Capacity,,", "Total,38.5,14,1211\nLimit,0,"),
        TABLE.replace("Capacity,,9,1205", "Max volume,1205\nWeight limit: 9"),
        "sep=,\nPacking list,,,\n\n" + TABLE,
    ],
)
def test_spellings_of_one_table(saved, text):
    problem = read_problem(saved(text))
    assert numbers_of(problem) == (PROFITS, WEIGHTS, CAPACITIES)
    assert problem.names == ("tent", "café", "rope", "stove")
    assert problem.row_names == ("Weight", "Volume")


@pytest.mark.parametrize(
    "text",
    [
        PLAIN + "Capacity,,6\n",
        PLAIN + "Capacity,6\n",
        "Knapsack capacity,6\n" + PLAIN,
        "Budget: 6\n" + PLAIN,
        PLAIN.replace("Weight", "Weight (kg)") + "Capacity,,6 kg\n",
        "Weight,Value,Name\n3,10,tent\n2,7,rope\n5,8.5,stove\n6,,Capacity\n",
        "Weights (kg),Profits,Capacity\n3,10,6\n2,7,\n5,8.5,\n",
        "Cost,NPV,Budget\n3,10,6\n2,7,6\n5,8.5,6\n",
    ],
)
def test_a_stated_capacity_is_taken_and_reported(saved, text):
    content = read(saved(text))
    assert numbers_of(content.problems[0]) == EXPECTED
    assert any(note.endswith(" to 6") for note in content.notes)


@pytest.mark.parametrize(
    "row", ["Total,25.5,10", "Total of all,25.5,", ",25.5,10", "Average,8.5,3.3", "Capacity,,99"]
)
def test_rows_that_are_not_items(saved, row):
    assert numbers_of(read_problem(saved(PLAIN + row), limits={"weight": 6})) == EXPECTED


@pytest.mark.parametrize("name", ["Total", "Max", "Budget hotel", "#1", "=A1", "12", "a, b"])
def test_items_with_odd_names(saved, name):
    problem = read_problem(saved(PLAIN.replace("rope", f'"{name}"')), limits=["Weight=6"])
    assert (problem.names[1], numbers_of(problem)) == (name, EXPECTED)


def test_repeated_and_missing_names(saved):
    text = PLAIN.replace("rope", "tent").replace("stove", "")
    assert read_problem(saved(text), limits=["Weight=6"]).names == ("tent", "tent#2", "x3")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (PLAIN, {}),
        (PLAIN, {"limits": ["Mass=6"]}),
        (PLAIN, {"value": "Price"}),
        ("Name,Value,Weight,Available\na,4,2,1\nb,5,3,1\n", {}),
        ("Thing,It's worth,Size = l\na,4,2\nb,5,3\n", {}),
        ("Name,A,B,C\na,4,2,1\nb,5,3,7\n", {"limits": ["B=3"]}),
        ("Name,Value,Weight,Weight\na,4,2,1\nb,5,3,7\n", {"limits": ["Weight=3"]}),
        ("Value,Weight,Volume,Capacity\n4,2,1,5\n5,3,7,\n", {}),
        ("Name,Year,Value,Length\na,2020,4,2\nb,,5,3\nc,2021,1,1\n", {}),
    ],
)
def test_an_unclear_table_shows_a_command_that_works(saved, text, options):
    with pytest.raises(InputError, match=r"line 1: .* The columns are '") as caught:
        read(saved(text, "my items.csv"), **options)
    _, path, _, value, *limits = shlex.split(str(caught.value).partition("For example: ")[2])
    problem = read_problem(path, value=value, limits=limits[1::2])
    assert (problem.objective[:2].tolist(), problem.m) in (([10, 7], 1), ([4, 5], 1))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN.replace("7,2", "tbd,2"), "line 3: column 'Value': 'tbd' is not a number"),
        (PLAIN.replace("7,2", "7,"), "line 3: column 'Weight': the cell is empty"),
        (PLAIN.replace("8.5", "8,5"), "line 4: the row has 4 cells"),
        (PLAIN.replace("8.5", '"8,500"'), "line 4: .* could be 8500 or 8.500"),
        (PLAIN.replace("rope", '"rope'), "line 3: a quote is opened"),
        (PLAIN + "Total,99,99\n", "line 5: 'Total' is not the sum"),
        (PLAIN + "Max,9,4\n", "line 5: this row looks like the capacities"),
        (PLAIN + "Capacity,,4,5\n", "line 5: this row looks like the capacities"),
        (HEADER, "line 1: a table needs a header row"),
    ],
)
def test_faults(saved, text, message):
    with pytest.raises(InputError, match=message):
        read(saved(text), limits=["Weight=6"])


@pytest.mark.parametrize("limit", ["Weight>=6", "Weight", "Weight=heavy"])
def test_a_limit_is_an_upper_one(saved, limit):
    with pytest.raises(InputError, match="--limit"):
        read(saved(PLAIN), limits=[limit])


def test_a_workbook_with_a_cover_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Items")
    for row in (["Trip"], [], HEADER.strip().split(","), ["tent", 10, 3], ["rope", "7", 2]):
        sheet.append(row)
    sheet.append(["stove", 8.500000000000002, 5])
    sheet.append(["Capacity", None, 6])
    book.save(tmp_path / "items.xlsx")
    content = read(tmp_path / "items.xlsx")
    assert numbers_of(content.problems[0]) == EXPECTED
    assert "took 'Items'" in content.notes[0]


@pytest.mark.parametrize(
    ("rows", "note"),
    [
        ("Camp,17,9/a,10,5/b,7,4/Tools,7,5/c,4,3/d,3,2", "line 2 ('Camp'), line 5 ('Tools')"),
        ("a,10,5/b,7,4/Camp,17,9/c,4,3/Tools,4,3", "line 4 ('Camp'), line 6 ('Tools')"),
        ("a,10,5/b,7,4/c,4,3/d,3,2/Keskiarvo,6,3.5", "a total or a limit: line 6 ('Keskiarvo')"),
        ("a,10,5/b,7,4/Verbraucht,17,9", "summary of other rows: line 4"),
        ("a,10,$5/b,7,€4", "Weight mixes $"),
    ],
)
def test_what_looks_wrong_is_noted(saved, rows, note):
    notes = read(saved(HEADER + rows.replace("/", "\n")), limits={"Weight": 8}).notes
    assert any(note in each for each in notes)


@pytest.mark.parametrize(
    ("total", "rows"),
    [("15,11,7,9", ("Weight",)), ("5,4,3,9", ("Weight",)), ("6,1,8,9", ("Weight", "Total"))],
)
def test_a_row_of_totals_below_items_as_columns_is_no_limit(saved, total, rows):
    text = f"Item,A,B,C,Capacity\nValue,10,7,4,\nWeight,5,4,3,9\nTotal,{total}\n"
    assert read_problem(saved(text)).row_names == rows


def test_a_mark_on_one_item_is_no_limit(saved):
    text = "Name,Value,Weight,Required\ntent,10,3,\nrope,7,2,1\nstove,8.5,5,\nCapacity,,6,\n"
    assert numbers_of(read_problem(saved(text))) == EXPECTED


def test_a_risk_is_not_maximised_unasked(saved):
    with pytest.raises(InputError, match="not clear which column to maximise"):
        read(saved(PLAIN.replace("Value", "Risk")), limits={"Weight": 6})


def test_lakhs(saved):
    text = HEADER + 'a,"₹12,50,000",3\nb,"₹50,000",4\n'
    assert read_problem(saved(text), limits={"Weight": 6}).objective.tolist() == [1250000, 50000]


def test_a_limit_in_another_unit_is_noted(saved):
    notes = read(saved(PLAIN.replace("Weight", "Weight (g)") + "Capacity (kg),6\n")).notes
    assert "Weight (g) is in 'g', and its limit in 'kg' is not converted" in notes


def test_a_last_row_that_adds_up_the_ticked_items_is_refused(saved):
    text = "Name,Value,Weight,Take\na,10,5,x\nb,7,4,x\nc,4,3,\nNow,17,9,\n"
    with pytest.raises(InputError, match="'Now' adds up the ticked rows"):
        read(saved(text), limits={"Weight": 9})


@pytest.mark.parametrize(
    "text",
    [
        PLAIN + "Capacity,,<9\n",
        PLAIN + ",,<\nLimit,,9\n",
        PLAIN + "Weight,<,9\n",
        "Weight < 9\n" + PLAIN,
    ],
)
def test_a_strict_limit_is_refused_unless_it_is_replaced(saved, text):
    with pytest.raises(InputError, match="limit of Weight is strict; write <="):
        read(saved(text))
    assert numbers_of(read_problem(saved(text), limits={"Weight": 6})) == EXPECTED
    assert read_problem(saved(text.replace("<", "=<"))).row_upper.tolist() == [9]
    with pytest.raises(InputError, match="write >="):
        read(saved(text.replace("<", ">")))


@pytest.mark.parametrize(
    "rows",
    ["Count,3,3", "Std. Dev.,1.5,1.5", "Total,25.5,10/Count,3,3/Standard deviation,1.5,1.5"],
)
def test_statistics_are_left_out(saved, rows):
    content = read(saved(PLAIN + rows.replace("/", "\n")), limits={"Weight": 6})
    assert numbers_of(content.pick(1)) == EXPECTED
    assert any("summary of other rows: line 5" in note for note in content.notes)


def test_a_count_that_counts_nothing_is_an_item_and_noted(saved):
    content = read(saved(PLAIN + "Count,9,4\nMax count,2\n"), limits={"Weight": 6})
    assert (content.pick(1).n, content.pick(1).row_upper.tolist()) == (4, [2, 6])
    assert any("a total or a limit: line 5 ('Count')" in note for note in content.notes)
