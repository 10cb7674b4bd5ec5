"""Decimal marks, missing numbers, names, and what requirements may and may not change."""

import pytest

from core import InputError
from core.formats import UnclearTable, command_line, describe, read, read_problem
from tests.core.formats.tables.helper import keywords, lines, optimum

COMMAS = "Name;Value;Cost/a;9;1.200,00/b;7;950,50"
POINTS = "Name,Value,Cost/a,9,1200.00/b,7,950.50"
WHOLE = "Name,Value,Cost/a,9,1200/b,7,950"
DRINKS = ["latte,150,10", "mocha,290,13", "cocoa,320,14", "soy,130,7"]


def content(saved, text, options):
    return read(saved(lines(text)), **keywords(options))


@pytest.mark.parametrize("option", ["--limit Cost={}", "--require 'Cost <= {}'"])
@pytest.mark.parametrize(
    ("text", "typed", "meant"),
    [
        (COMMAS, "2.000", 2000),
        (COMMAS, "2,125", 2.125),
        (COMMAS, "2.5", 2.5),
        (COMMAS, "'2.000 €'", 2000),
        (POINTS, "2,000", 2000),
        (POINTS, "2.000", 2),
        (WHOLE, "2.125", 2.125),
        (WHOLE, "2.000", None),
        (WHOLE, "2,000", None),
        (WHOLE.replace(",", ";"), "2.125", None),
        ("Nr;Name;Value;Cost/1.1;a;9;1200/1.2;b;7;950", "2.125", None),
    ],
)
def test_amounts_in_options_follow_the_table(saved, option, text, typed, meant):
    options = "--value Value " + option.format(typed.strip("'") if "'" in option else typed)
    if meant is None:
        with pytest.raises(InputError, match="could be"):
            content(saved, text, options)
    else:
        assert content(saved, text, options).pick(1).row_upper.tolist() == [meant]


@pytest.mark.parametrize(
    ("text", "costs"),
    [
        ("Nr;Name;Value;Cost/1.1;a;9,5;1.200/1.2;b;7;950/1.3;c;7;10", [1200, 950, 10]),
        ("Nr;Name;Value;Cost/1.1;a;9,5;1.200/1.2;b;7;950/1.3;c;7;10/;;23,5;2.160", [1200, 950, 10]),
        ("Nr;Name;Value;Cost/1.1;a;9;1.200/1.2;b;7;950", None),
        ("Name\tValue\tCost\tStars/a\t9\t1.250\t4,5/b\t7\t2.125\t3,5", None),
        ("Name\tValue\tCost/a\t9\t1.200/b\t7\t950", None),
        ("Name\tValue\tCost/a\t9\t1.200/b\t7\t80", None),
        ("Name,Value,Cost/a,9,1.250/b,7,2", [1.25, 2]),
        ("Name;Value;Cost;Version/a;9;1,5;1.1/b;7;2;1.2/c;1;3;2.1", [1.5, 2, 3]),
    ],
)
def test_only_the_columns_in_use_settle_the_mark(saved, text, costs):
    for limit in ("--limit Cost=2000", "--require 'Cost <= 2000'"):
        if costs is None:
            with pytest.raises(InputError, match="could be"):
                content(saved, text, f"--value Value {limit}")
        else:
            assert content(saved, text, f"--value Value {limit}").pick(1).matrix.tolist() == [costs]


@pytest.mark.parametrize("limit", ["Budget: 2.000", "Budget,2.000", "Budget,,2.000"])
def test_a_tables_own_limit_is_as_doubtful_as_an_options(saved, limit):
    with pytest.raises(InputError, match="could be 2000"):
        content(saved, f"{WHOLE}/{limit}", "")
    assert content(saved, f"{POINTS}/{limit}", "").pick(1).row_upper.tolist() == [2]


def test_numbers_in_arithmetic(saved):
    problem = content(saved, COMMAS, "--value 'Value * 1,125' --limit Cost=2000").pick(1)
    assert problem.objective.tolist() == [10.125, 7.875]
    with pytest.raises(InputError, match=r"could be 1125 or 1\.125"):
        content(saved, COMMAS, "--value 'Value * 1.125' --limit Cost=2000")


def test_a_number_from_python_survives_as_text(saved):
    path = saved(lines(COMMAS))
    with pytest.raises(UnclearTable) as caught:
        read(path, value="Price", limits={"Cost": 1.125})
    assert "Cost=1.1250" in command_line(path, **caught.value.suggestion)
    assert read_problem(path, **caught.value.suggestion).row_upper.tolist() == [1.125]


@pytest.mark.parametrize("gap", ["-", "—", "NA", "NaN", "Null", "n.a", "----", "?"])
@pytest.mark.parametrize("at", [0, 2, 4])
def test_a_row_without_numbers_is_left_out(saved, gap, at):
    rows = ["Drink,Calories,Protein", *DRINKS[:at], f"tea,{gap},{gap}", *DRINKS[at:]]
    for value, best in (("Protein", 23), ("count", 2)):
        found = content(saved, "/".join(rows), f"--value {value} --limit Calories=450")
        assert (found.pick(1).n, optimum(found.pick(1))) == (4, best)
        assert any("left out" in note and "'tea'" in note for note in found.notes)


@pytest.mark.parametrize("gap", ["NA", "unknown"])
@pytest.mark.parametrize("corner", ["", "id"])
def test_a_first_row_with_a_gap_is_no_header(saved, gap, corner):
    rows = [f"{n},it{n},{n + 4},{n},{gap if n < 3 else n}" for n in range(1, 8)]
    text = "/".join([f"{corner},Name,Value,Weight,Rating", *rows])
    assert content(saved, text, "--limit Weight=5").pick(1).objective.tolist() == [*range(5, 12)]


def test_a_missing_number_is_never_taken_for_zero(saved):
    text = "Name,Cost,Protein/a,3,4/b,-,5/c,2,6"
    for options in ("--minimise Cost --require 'Protein >= 5'", "--value Protein --limit Cost=4"):
        with pytest.raises(InputError, match="line 3: column 'Cost': '-' is not a number"):
            content(saved, text, options)


@pytest.mark.parametrize(
    "row", ["muffin,9,", "muffin,9,NA", "muffin,9,tbd", "muffin,,5", "muffin,,"]
)
@pytest.mark.parametrize("limit", ["--limit Sodium=1100", "--require 'Sodium * 2 <= 2200'"])
def test_a_skipped_item_needs_no_numbers(saved, row, limit):
    text = f"Dish,Protein,Sodium/wrap,12,700/{row}/burger,15,900/salad,6,200"
    found = content(saved, text, f"--value Protein {limit} --require 'skip Muffin'")
    assert optimum(found.pick(1)) == 21
    assert not any("0 or less" in note for note in found.notes)


@pytest.mark.parametrize(
    "text",
    [
        "order,surname,Value,Cost/None,A,9,1/None,B,8,2/1,C,7,3",
        "note,surname,Value,Cost/-,A,9,1/-,B,8,2/new,C,7,3",
        "duty,surname,Value,Cost/None,A,9,1/corners,B,8,2/captain,C,7,3",
        "role,surname,Value,Cost/Guard,A,9,1/Guard,B,8,2/Guard,C,7,3",
    ],
)
def test_names_tell_the_items_apart(saved, text):
    assert content(saved, text, "--limit Cost=3").pick(1).names == ("A", "B", "C")


def test_a_requirements_words_leave_the_reading_alone(saved):
    text = "Kind,Name,Value,Cost/Red,a,9,1/Blue,b,8,2/Green,c,7,3/Capacity,,,4"
    wishes = "".join(f" --require 'count where Kind is {kind} <= 1'" for kind in ("Red", "Blue"))
    assert describe(content(saved, text, wishes).pick(1)).startswith(
        "3 items; maximise Value; Cost"
    )
    text = "Name,Value,Cost/Cost cutter,9,1/b,8,2/Target,,4"
    with pytest.raises(UnclearTable, match="Target"):
        content(saved, text, "--require 'take Cost cutter'")


def test_groups_that_look_alike(saved):
    text = "Name,Area,Value/a,North,9/b,North.,8/c,-,7/d,-,6/e,NA,5/f,NA,4"
    found = content(saved, text, "--require 'count per Area <= 1'")
    assert optimum(found.pick(1)) == 35
    for words in ("'North' and 'North.'", "in no group of Area: line 4", "'NA' is a group"):
        assert any(words in note for note in found.notes)
    found = content(saved, text, "--require 'count where Area is North = 0'")
    assert any("does not match 'North.'" in note for note in found.notes)


@pytest.mark.parametrize(
    ("text", "options", "items"),
    [
        ("Nr,Name,Value,Cost/1,a,3,2/2,b,-,-/3,c,4,3", "--limit Cost=5", 2),
        ("Name,Value,Cost/,NA,NA/a,3,2/c,4,3", "--limit Cost=5", 2),
        ("Name,Team,Age,Size/a,x,3,2/b,y,,/c,x,4,3", "--require 'count per Team <= 1'", 3),
    ],
)
def test_counted_items_need_numbers_only_for_a_limit(saved, text, options, items):
    found = content(saved, text, f"--value count {options}")
    assert found.pick(1).n == items
    assert any(" line " in note for note in found.notes) == (items == 2)
