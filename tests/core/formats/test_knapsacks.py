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


def test_a_solution_line_is_passed_over(saved):
    problem = read_problem(saved("3 9\n5 4\n6 5\n2 3\n1 1 0\n"))
    assert numbers_of(problem) == ([5, 6, 2], [[4, 5, 3]], [9])


@pytest.mark.parametrize("text", [PISINGER, PISINGER.replace(",", ";").replace("1200", "1.200")])
def test_pisinger(saved, text):
    assert [(p.name, *numbers_of(p)) for p in read(saved(text)).problems] == [
        ("first", [10, 13, 7], [[3, 1200, 20]], [1209]),
        ("second", [10, 13], [[3, 4]], [6]),
    ]
