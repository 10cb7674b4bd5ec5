import numpy as np
import pytest

from core import InputError
from core.formats import read, read_problem
from tests.core.formats.helper import (
    CAPACITIES,
    LAYOUTS,
    PISINGER,
    PROFITS,
    WEIGHTS,
    lines_of,
    numbers_of,
    random_knapsack,
    typeset,
)

WHOLE = PROFITS, WEIGHTS, CAPACITIES
ORLIB = typeset(lines_of("orlib"))
WRAPS = ("parts", 1, 2, 3, 10, 9999)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_is_detected(saved, layout):
    problems = read(saved(typeset(lines_of(layout)))).problems
    expected = (PROFITS, WEIGHTS[:1], CAPACITIES[:1]) if layout == "kp" else WHOLE
    assert [numbers_of(each) for each in problems] == [expected] * (2 if "many" in layout else 1)


@pytest.mark.parametrize("wrap", [*WRAPS, "body"])
@pytest.mark.parametrize("layout", ["orlib", "many", "many-no-best", "sac94", "kp"])
def test_rewrapped_files_are_detected(saved, layout, wrap):
    rng = np.random.default_rng(1)
    for _ in range(10):
        knapsack = random_knapsack(rng, layout)
        if (layout, wrap, len(knapsack[0])) == ("kp", "body", 7):
            continue  # Two lines of n numbers are the profits and the weights.
        path = saved(typeset(lines_of(layout, *knapsack), wrap))
        assert numbers_of(read_problem(path)) == knapsack


@pytest.mark.parametrize("wrap", WRAPS[1:])
@pytest.mark.parametrize("layout", ["orlib-no-best", "itemwise"])
def test_layouts_that_only_line_breaks_tell_apart_need_a_format(saved, layout, wrap):
    path = saved(typeset(lines_of(layout), wrap))
    with pytest.raises(InputError, match="--format orlib or --format itemwise"):
        read(path)
    assert numbers_of(read_problem(path, format=layout.partition("-")[0])) == WHOLE


def test_rows_wrapped_to_the_length_of_an_item_are_not_taken_for_items(saved):
    rng = np.random.default_rng(2)
    profits, weights = rng.integers(1, 99, 33), rng.integers(1, 99, (6, 33))
    lines = lines_of("orlib-no-best", profits.tolist(), weights.tolist(), [800] * 6)
    with pytest.raises(InputError, match="several layouts"):
        read(saved(typeset(lines, "body")))


def test_the_choice_between_layouts_is_reported(saved):
    notes = read(saved(typeset(lines_of("itemwise")))).notes
    assert notes == ("read as itemwise by its line breaks; --format orlib would override",)


@pytest.mark.parametrize("cut", [1, 2, 3])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_cut_off_file_is_never_another_problem(saved, layout, cut):
    rng = np.random.default_rng(3)
    for wrap in WRAPS * 8:
        with pytest.raises(InputError, match=r"input, line \d+: "):
            read(saved(typeset(lines_of(layout, *random_knapsack(rng, layout)), wrap, cut)))


def test_a_forced_format_warns_of_a_lost_number(saved):
    content = read(saved(typeset(lines_of("orlib"), 1, cut=1)), format="orlib")
    assert "cut off" in content.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "Trip 7\n\n" + ORLIB + "\nThe end, 2nd edition\n",
        "# sizes\n" + ORLIB.replace("\n", " // 1 remark\n"),
        ORLIB.replace(" ", "\t"),
        ORLIB.replace(" ", ", "),
        ORLIB.replace(" ", ","),
        ORLIB.replace(" ", ";").replace(".", ","),
        ORLIB.replace(".", ","),
    ],
)
def test_spellings_of_the_same_numbers(saved, text):
    assert numbers_of(read_problem(saved(text))) == WHOLE


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ORLIB.replace(" 4 2 5", " 4x 2 5"), "line 3: '4x' is not a number"),
        (ORLIB.replace("9 1205", "9"), "line 5: the file is cut off"),
        (ORLIB + "1 2 3\n", "line 6: the problem is complete"),
        (ORLIB.replace("1200", "1e16"), "line 4: a number is too large"),
        ("1000000000 5 0\n1 2 3 4\n", "line 1: the problem has 1,000,000,000 variables"),
        (ORLIB.replace("1200", "1,200"), "line 1: the commas can be read in two ways"),
        ("hello\n", "line 1: there are no numbers"),
        (PISINGER.replace("2,13,1200", "2,,1200"), "line 7: a cell is empty"),
        (PISINGER.replace("2,13,4,1\n-----\n", "2,13,4"), "line 17: expected item 2"),
        (PISINGER.replace("3,7,20,0\n", ""), "line 7: 'first' should have 3 items, but has 2"),
    ],
)
def test_faults_have_a_line_and_a_cause(saved, text, message):
    with pytest.raises(InputError, match=message):
        read(saved(text))


def test_a_fault_far_down_keeps_its_line(saved):
    lines = typeset(lines_of("kp", [5] * 3000, [[2] * 3000], [99])).split("\n")
    lines[2500] = "5 two"
    with pytest.raises(InputError, match="line 2501: 'two' is not a number"):
        read(saved("\n".join(lines)))


def test_named_problems_follow_a_prose_header(saved):
    body = typeset(lines_of("sac94"))
    content = read(saved(f"An example:\n{body}\nproblem A\n+++\n{body}\nproblem B\n+++\n{body}"))
    assert [(p.name, numbers_of(p)) for p in content.problems] == [("A", WHOLE), ("B", WHOLE)]
    with pytest.raises(InputError, match="no problem 3; the file holds 1 to 2"):
        content.pick(3)


ITEMS = "9 5\n7 4\n6 6\n3 2\n"
INDEXED = "0 9 5\n1 7 4\n2 6 6\n3 3 2\n"
ONE_ROW = [
    "4 12\n" + ITEMS,
    "12 4\n" + ITEMS,
    "12\n4\n" + ITEMS,
    "12\n" + ITEMS,
    f"4\n{ITEMS}12\n",
    f"4\n{INDEXED}12\n",
    "4 12\n1 9 5\n2 7 4\n3 6 6\n4 3 2\n",
    "4 12\n9 7 6 3\n5 4 6 2\n",
    "4\n9 7 6 3\n5 4 6 2\n12\n",
]


@pytest.mark.parametrize("text", ONE_ROW)
def test_one_row_says_which_column_is_the_profit_and_can_be_swapped(saved, text):
    content = read(saved(text))
    assert numbers_of(content.pick(1)) == ([9, 7, 6, 3], [[5, 4, 6, 2]], [12])
    assert "profit 9 and weight 5, and the capacity is 12; --format kp-weight-" in content.notes[-1]
    swapped = read_problem(saved(text), format="kp-weight-first")
    assert numbers_of(swapped) == ([5, 4, 6, 2], [[9, 7, 6, 3]], [12])


def test_signs_that_the_weight_comes_first(saved):
    assert read_problem(saved("4 12\n# weight value\n" + ITEMS)).objective.tolist() == [5, 4, 6, 2]
    with pytest.raises(InputError, match=r"--format kp .* or --format kp-weight-first"):
        read(saved("3 9\n5 70\n4 90\n6 80\n"))


def test_a_matrix_with_demands_gives_six_problems(saved):
    rows = [[k, k + 1, k + 2] for k in range(1, 9)]
    profits = [[k, -k, 1] for k in range(6)]
    matrix = [[3, 4], *rows[:4], [5, 6, 7, 8], *rows[4:], [1, 2, 3, 4], *profits]
    problems = read(saved(typeset([[2], *matrix, *matrix]))).problems
    assert [each.objective.tolist() for each in problems] == profits * 2
    for problem, count in zip(problems, (1, 2, 4) * 4, strict=True):
        assert problem.matrix.tolist() == rows[: 4 + count]
        assert problem.row_upper.tolist() == [5, 6, 7, 8] + [np.inf] * count
        assert problem.row_lower.tolist() == [-np.inf] * 4 + [1, 2, 3, 4][:count]


def test_the_public_files_with_demands_and_with_indices(instances):
    problems = read(instances / "side-conditions/mdmkp_ct1.txt").problems
    assert [(each.n, each.m) for each in problems] == [(100, 6), (100, 7), (100, 10)] * 30
    indexed = read_problem(instances / "side-conditions/jooken-400.in")
    assert (indexed.n, indexed.objective[1], indexed.matrix[0, 1]) == (400, 50100139, 50100131)


@pytest.mark.parametrize(
    "text",
    [
        "6 10\n5\n4\n6\n2\n7\n3\n",  # bin packing
        "4 3\n9 7 6 3\n5 4 6 2\n7 8 9\n",  # several knapsacks
        "4\n9 7 6 3\n1 2 3\n4 5\n6\n0\n12\n5 4 6 2\n",  # a quadratic knapsack
        "5 20 2\n1 9 5 1\n2 7 4 1\n3 6 6 2\n4 3 2 2\n5 1 1 2\n",
        f"4\n{ITEMS}",
        "3 5\n3 5 7 2 8 12\n4 1 6 3 9 11\n5 5 2 7 1 10\n",  # each row with its side
    ],
)
def test_an_unknown_layout_is_not_called_cut_off(saved, text):
    with pytest.raises(InputError, match="no known layout fits") as raised:
        read(saved(text))
    assert "cut off" not in str(raised.value)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("3 9\n5 4\n6 0\n2 -3\n", "a weight of 0 or less, taken as it stands: item 2 and 1 more"),
        (ORLIB.replace("9 1205", "9 1211"), "cannot bind, since all the items fit in 1211: row 2"),
        (PISINGER.replace("c 6", "c 7"), "problem 2: a capacity cannot bind"),
    ],
)
def test_doubtful_numbers_are_noted(saved, text, note):
    assert any(note in each for each in read(saved(text)).notes)
    assert not read(saved(ORLIB.replace("6 1 4", "6 0 4").replace("1205", "1204"))).notes


def test_reading_stops_when_no_layout_can_hold_the_numbers(saved, monkeypatch):
    monkeypatch.setattr("core.formats.text.numbers._PIECE", 100)
    monkeypatch.setattr("core.formats.knapsacks.layouts.MAX_VARIABLES", 100)
    with pytest.raises(InputError, match="line 102: there are more numbers than the header allows"):
        read(saved("4 2 0\n" + "1 1\n" * 5000))
    for layout in LAYOUTS:
        assert read(saved(typeset(lines_of(layout, [5] * 99, [[2] * 99] * 3, [9] * 3)))).problems


def test_a_solution_line_is_passed_over(saved):
    problem = read_problem(saved("3 9\n5 4\n6 5\n2 3\n1 1 0\n"))
    assert numbers_of(problem) == ([5, 6, 2], [[4, 5, 3]], [9])


@pytest.mark.parametrize("text", [PISINGER, PISINGER.replace(",", ";").replace("1200", "1.200")])
def test_pisinger(saved, text):
    assert [(p.name, *numbers_of(p)) for p in read(saved(text)).problems] == [
        ("first", [10, 13, 7], [[3, 1200, 20]], [1209]),
        ("second", [10, 13], [[3, 4]], [6]),
    ]
