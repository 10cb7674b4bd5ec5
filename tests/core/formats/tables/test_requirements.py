import operator
import random
from fractions import Fraction

import pandas as pd
import pytest

from core import InputError, solve
from core.formats import describe, read, read_frame, read_problem
from tests.core.formats.tables.helper import lines, points

NAMES = ["Zoë B", "take five", "A-1", "x needs y", "a=b"]
HEADER = "Name,Team name,Prix unité,Cost per unit,Points (avg),Stock"
RELATIONS = {"<=": operator.le, ">=": operator.ge, "=": operator.eq}
TABLE = lines("Name,Team,Price,Points/Zoë B,Red,3,5/Al,red,2,4/Al,Blue,1,3/Cy,Blue,1,")


def random_requirement(rng, items):
    """Its text, and a test of the items' counts that is written from the manual alone."""
    a, b = rng.sample(range(len(items)), 2)
    if rng.random() < 0.4:
        return rng.choice(
            [
                (f"take {NAMES[a]}", lambda x: x[a] > 0),
                (f"skip {NAMES[a]}", lambda x: x[a] == 0),
                (f"{NAMES[a]} needs {NAMES[b]}", lambda x: not x[a] or x[b] > 0),
                (f"{NAMES[a]} excludes {NAMES[b]}", lambda x: not (x[a] and x[b])),
            ]
        )
    quantity, rate = rng.choice(
        [
            ("count", lambda item: 1),
            ("prix unite", lambda item: item[2]),
            ("Cost per unit", lambda item: item[3]),
            ("Points - 0.1 * Prix unité", lambda item: item[4] - Fraction(item[2], 10)),
        ]
    )
    team, teams = items[a][1], {item[1] for item in items}
    clause, groups = rng.choice(
        [
            ("", [teams]),
            (" per Team name", [{each} for each in teams]),
            (f" where Team name is {team}", [{team}]),
            (f" where Team name is not {team}", [teams - {team}]),
            (f" where Team name is {team} or {items[b][1]}", [{team, items[b][1]}]),
        ]
    )
    sign, amount = rng.choice(list(RELATIONS)), rng.randint(0, 6)

    def holds(x):
        pairs = list(zip(items, x, strict=True))
        totals = (sum(rate(i) * int(n) for i, n in pairs if i[1] in group) for group in groups)
        return all(RELATIONS[sign](total, amount) for total in totals)

    return f"{quantity}{clause} {sign} {amount}", holds


@pytest.mark.parametrize("seed", range(40))
def test_requirements_allow_just_the_points_that_enumeration_does(saved, seed):
    rng = random.Random(seed)
    items = [
        [name, rng.choice(["Red", "Deep blue", "Île"]), *rng.choices(range(1, 5), k=3), stock]
        for name, stock in zip(NAMES, rng.choices([1, 1, 2], k=5), strict=True)
    ]
    texts, tests = zip(*(random_requirement(rng, items) for _ in range(2)), strict=True)
    text = "\n".join([HEADER, *(",".join(map(str, item)) for item in items)])
    goal = {rng.choice(["value", "minimise"]): "(Points (avg) + 1) * Prix unité / 4"}
    problem = read_problem(saved(text), require=texts, copies="Stock", **goal)
    assert problem.upper.tolist() == [item[5] for item in items]
    scores = []
    for x in points(problem):
        assert problem.check(x).feasible == all(test(x) for test in tests), (texts, x)
        if problem.check(x).feasible:
            scores.append(sum((i[4] + 1) * i[2] / 4 * n for i, n in zip(items, x, strict=True)))
    if seed % 4 == 0:
        best = (max if "value" in goal else min)(scores, default=None)
        assert solve(problem, threads=1).objective == best


def test_each_requirement_is_a_named_row(saved):
    texts = ["count per Team <= 1", "take  Al#2"]
    problem = read_problem(saved(TABLE), value="Points", limits=["Price=4"], require=texts)
    groups = ("count per Team <= 1 (Red)", "count per Team <= 1 (Blue)")
    assert problem.row_names == ("Price", *groups, "take Al#2")
    assert describe(problem) == (
        "3 items; maximise Points; Price <= 4, count per Team <= 1, take Al#2"
    )


@pytest.mark.parametrize(
    ("option", "text", "place", "cause"),
    [
        ("require", "Pionts >= 3", "Pionts", "did you mean 'Points'"),
        ("require", "count per Taem <= 1", "Taem", "did you mean 'Team'"),
        ("require", "count where Team is Rde = 1", "Rde", "did you mean 'Red'"),
        ("require", "take Zoey B", "Zoey B", "did you mean 'Zoë B'"),
        ("require", "Zoë B needs Al", "Al", "'Al#1', 'Al#2'"),
        ("require", "take Cy", "Cy", "line 5 .* has no value"),
        ("require", "count < 3", "<", "write <="),
        ("require", "count = few", "few", "a number must follow"),
        ("require", "Price <= 1,500", "1,500", "could be 1500 or 1.500"),
        ("require", "Team <= 3", "Team", "not a column of numbers"),
        ("require", "1 <= count <= 2", "<", "its own --require"),
        ("require", "Price / Count <= 2", "Count", "no average"),
        ("require", "hello", "hello", "reads like"),
        ("value", "Points * Prise", "Prise", "did you mean 'Price'"),
        ("value", "Points * (Price", "(", "not closed"),
        ("value", "__import__('os').getpid()", "__import__", "no column"),
        ("copies", "Pirce", "Pirce", "did you mean 'Price'"),
        ("copies", "-1", "-1", "a whole number"),
    ],
)
def test_a_slip_is_pointed_at(saved, option, text, place, cause):
    with pytest.raises(InputError, match=f"--{option}: .*{cause}") as caught:
        read(saved(TABLE), **{"value": "Points", "require": "count = 1", option: text})
    *_, shown, marks = str(caught.value).splitlines()
    assert shown[marks.index("^") : len(marks)] == place


@pytest.mark.parametrize(
    ("value", "message"),
    [("Points / (Price - 2)", "line 3: .* divides by 0"), ("(" * 900 + "Price", "too many")],
)
def test_arithmetic_that_cannot_be_done(saved, value, message):
    with pytest.raises(InputError, match=message):
        read(saved(TABLE), value=value, require="count = 1")


@pytest.mark.parametrize(("copies", "best"), [(2, 15), ("unlimited", 21)])
def test_one_number_of_copies_for_all(saved, copies, best):
    problem = read_problem(saved(TABLE), value="Points", limits=["Price=7"], copies=copies)
    assert solve(problem, threads=1).objective == best


def test_a_dataframe_is_read_as_its_file_is(saved):
    options = {"value": "Points", "limits": pd.Series({"Price": 4}), "require": "skip Zoë B"}
    expected, frame = read_problem(saved(TABLE), **options), pd.read_csv(saved(TABLE))
    for each in (frame, frame.set_index("Name"), frame.convert_dtypes()):
        problem = read_frame(each, **options).pick(1)
        assert (problem.names, problem.table) == (expected.names, expected.table)
        assert problem.matrix.tolist() == expected.matrix.tolist()
    bare = frame[["Price", "Points"]].iloc[1:3]
    assert read_frame(bare, value="Points", limits={"Price": 2}).pick(1).names == ("1", "2")
    with pytest.raises(InputError, match=r"For example: value='Points', limits=\['Price=3.5'\]"):
        read_frame(frame)


@pytest.mark.parametrize(
    ("where", "feasible"), [("Position is G", False), ("League is East", True)]
)
def test_where_either_picks_groups_or_asks_each(saved, where, feasible):
    text = lines("Name,Team,League,Position,Value/a,Red,East,G,1/b,Red,East,F,2/c,Blue,West,F,3")
    problem = read_problem(saved(text), require=[f"count per Team where {where} >= 1"])
    assert problem.m == (1 if feasible else 2)
    assert any(problem.check(x).feasible for x in points(problem)) == feasible


@pytest.mark.parametrize(
    ("text", "message"),
    [("Price / count <= 2", "no average"), ("count where Price >= 2 <= 1", "'is' must follow")],
)
def test_what_the_language_cannot_say(saved, text, message):
    with pytest.raises(InputError, match=message):
        read(saved(TABLE), value="Points", require=[text])
