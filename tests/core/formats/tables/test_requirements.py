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
COMPARISONS = RELATIONS | {"<": operator.lt, ">": operator.gt, "≥": operator.ge}
COMPARISONS |= dict.fromkeys(["!=", "<>", "≠"], operator.ne)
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
        ("require", "Price / count <= 2", "count", "no average"),
        ("require", "count != 2", "!=", "ends in <=, >= or ="),
        ("require", "count where Price < 2", "<", "and then the limit on the total"),
        ("require", "count where Price < 2 > 1", ">", "write >="),
        ("require", "count where Prise < 2 >= 1", "Prise", "did you mean 'Price'"),
        ("require", "count where Team < 2 >= 1", "<", "'Team' is not a column of numbers"),
        ("require", "count where Price < Points >= 1", "Points", "a number must follow"),
        ("require", "count where Price < 1,500 >= 1", "1,500", "could be 1500 or 1.500"),
        ("require", "count where Price < 2 or 3 >= 1", "3", "of the same column"),
        ("require", "count where Price < 2 or Points > 3 = 1", "Points > 3", "the same column"),
        ("require", "Al#1 needs Al#2 or Zoey B or Al#2", "Zoey B", "did you mean 'Zoë B'"),
        ("require", "Zoë B needs Al#2 or zoe b", "zoe b", "the same item"),
        ("require", 'Zoë B needs Al#2 or "Al"', '"Al"', "'Al#1', 'Al#2'"),
        ("require", "Zoë B needs Al#2 or Cy", "Cy", "has no value"),
        ("require", "Zoë B excludes Al#1 or Al#2", "Al#1 or Al#2", "one item must stand here"),
        ("require", "Zoë B needs Al#1 and Al#2", "Al#1 and Al#2", "one item must stand here"),
        ("then", "Price", "Price", "write 'minimise COLUMN' or"),
        ("then", "minimise", "minimise", "write 'minimise COLUMN' or"),
        ("then", "minimise Prise", "Prise", "did you mean 'Price'"),
        ("then", "maximise Team", "Team", "not a column of numbers"),
        ("then", "maximise 77", "77", "there is no column"),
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


@pytest.mark.parametrize("seed", range(60))
def test_comparisons_and_alternatives_allow_just_the_points_that_enumeration_does(saved, seed):
    rng, names = random.Random(seed), ["tea or coffee", "Or", "b<3", "milk", "x needs y"]
    shares = [*rng.choices([-1.5, 0, 2.25, 5, 5, 12.5, None], k=4), 5]
    teams, costs = rng.choices(["Red", "Blue"], k=5), rng.choices(range(1, 4), k=5)
    mark, gap = rng.choice(".,"), rng.choice(["", " "])
    cells = [f"{share:.2f}".replace(".", mark) if share is not None else "" for share in shares]
    rows = zip(names, teams, cells, costs, rng.choices([1, 1, 2], k=5), strict=True)
    text = "\n".join(["Name;Team;Share;Cost;Stock", *(";".join(map(str, row)) for row in rows)])

    (sign, compare), edge = rng.choice([*COMPARISONS.items()]), rng.choice([-1.5, 0, 2.25, 5, 7])
    where = f"{rng.choice(['Share', '3'])}{gap}{sign}{gap}{edge}".replace(".", rng.choice(".,"))
    tail, joined = rng.choice(
        [
            ("", lambda holds, at: holds),
            (" or > 10", lambda holds, at: holds or shares[at] > 10),
            (" or Share = 0 or 5", lambda holds, at: holds or shares[at] in (0, 5)),
            (" and Cost != 2", lambda holds, at: holds and costs[at] != 2),
            (f" and Team is {teams[0]}", lambda holds, at: holds and teams[at] == teams[0]),
        ]
    )
    picked = [
        at for at in range(5) if shares[at] is not None and joined(compare(shares[at], edge), at)
    ]
    quantity, rates = rng.choice([("count", [1] * 5), ("Cost", costs)])
    relation, amount = rng.choice(list(RELATIONS)), rng.randint(0, 3)
    needy, *needed = rng.sample(range(5), rng.randint(3, 4))
    cases = {
        f"{quantity} where {where}{tail}{gap}{relation}{gap}{amount}": lambda x: RELATIONS[
            relation
        ](sum(rates[at] * x[at] for at in picked), amount),
        f"{names[needy]} needs {' or '.join(names[at] for at in needed)}": lambda x: (
            not x[needy] or any(x[at] for at in needed)
        ),
    }
    for requirement, holds in cases.items():
        problem = read_problem(saved(text), value="Cost", require=requirement, copies="Stock")
        for x in points(problem):
            assert problem.check(x).feasible == holds(x), (requirement, x)


@pytest.mark.parametrize(
    ("cells", "where", "picked", "note"),
    [
        ("4% 5% 12%", "< 5%", [1, 0, 0], ""),
        ("4% 5% 12%", "< 5", [1, 1, 1], "tested: the numbers run from 0.04 to 0.12, as 5%"),
        ("4 5 12", "> 12", [0, 0, 0], "'Share > 12' holds for none"),
        ("4 n/a 12", "!= 4", [0, 0, 1], "does not hold where there is no number: line 3 ('b')"),
        ("38 40.0 XL", "= 40", [0, 1, 0], "no number: line 4"),
        ("38 40 XL", "= 38 or XL", [1, 0, 1], ""),
        ("low high low", "!= low", [0, 1, 0], ""),
        ("900,5 1.200 2.500", "> 2.000", [0, 0, 1], "'2.000' in the options is read as 2000"),
        ("1.5 1,200.5 2.500", "> 2.000", [0, 1, 1], "'2.000' in the options is read as 2"),
    ],
)
def test_a_comparison_reads_cells_as_the_table_has_them(saved, cells, where, picked, note):
    rows = [f"{name};1;{cell}" for name, cell in zip("abc", cells.split(), strict=True)]
    path = saved("\n".join(["Name;Value;Share", *rows]))
    content = read(path, require=f"count where Share {where} <= 1")
    assert content.pick(1).matrix.tolist() == [picked]
    assert note in "\n".join(content.notes)


@pytest.mark.parametrize(
    ("cells", "message"),
    [("4 tbd 12", "line 3: .*'tbd' is not a number"), ("95 1.200 12", "could be 1200 or 1.200")],
)
def test_a_compared_cell_is_not_guessed_at(saved, cells, message):
    rows = [f"{name},1,{cell}" for name, cell in zip("abc", cells.split(), strict=True)]
    with pytest.raises(InputError, match=message):
        read(saved("\n".join(["Name,Value,Share", *rows])), require="count where Share < 5 >= 1")


@pytest.mark.parametrize(("where", "rows"), [("Value < 3", 2), ("Rank < 2", 1), ("Rank < 0", 2)])
def test_a_comparison_picks_groups_only_by_their_own_numbers(saved, where, rows):
    text = lines("Name,Team,Rank,Value/a,Red,1,1/b,Red,1,2/c,Blue,2,3")
    assert read_problem(saved(text), require=[f"count per Team where {where} >= 1"]).m == rows


def test_an_or_that_may_be_part_of_a_name_is_refused_and_quotes_settle_it(saved):
    path = saved(lines("Name,Value/cake,1/tea,2/coffee,3/tea or coffee,4"))
    with pytest.raises(InputError, match="more than one reading") as caught:
        read(path, require="cake needs tea or coffee")
    cures = str(caught.value).splitlines()[0].partition("; write ")[2].split(", or else ")
    rows = read_problem(path, require=cures).matrix.tolist()
    assert rows == [[1, 0, 0, -1], [1, -1, -1, 0]]
