"""Headings that we do not know, and what particular writers mean."""

from math import inf

import pytest

from core import InputError
from core.formats import read, read_problem
from tests.core.formats.helper import LP, MPS, numbers_of

NEGATED = MPS.replace("obj ", "obj -").replace("rhs c 4", "rhs c 4 obj -5")


@pytest.mark.parametrize(
    "heading",
    [
        *("Binarys", "  Binarys", "Booleans", "Ganzzahlig", "Binaries;", "Integer2", "SOS2"),
        *("Semi Integer", "Semi-Integer", "Partial Integers", "Binary Variables", "Binaries:"),
    ],
)
@pytest.mark.parametrize("before", ["Subject To", "Bounds", "General", "End"])
def test_an_unknown_lp_heading_is_refused_wherever_it_stands(saved, heading, before):
    with pytest.raises(InputError, match=r"line \d+: "):
        read(saved(LP.replace(before, f"{heading}\n y\n{before}")))


@pytest.mark.parametrize("section", ["Extras\n - x <= 1", "Bounds:\n x >= -1"])
def test_an_lp_heading_does_not_run_into_a_row(saved, section):
    with pytest.raises(InputError, match="line 5: unknown section"):
        read(saved(LP.replace("Bounds", f"{section}\nBounds")))


@pytest.mark.parametrize("section", ["OBJSEN\n MAX", "OBJSENS MAX", "MAXIMIZE", "PRIORITY\n x 1"])
@pytest.mark.parametrize(
    "before", ["NAME", "ROWS", "COLUMNS", "RHS\n", "BOUNDS", "ENDATA", "<end>"]
)
def test_an_unknown_mps_section_is_refused_wherever_it_stands(saved, section, before):
    text = f"{MPS}<end>".replace(before, f"{section}\n{before}").removesuffix("<end>")
    if before == "<end>" and section.startswith("PRIORITY"):
        assert "passed over" in read(saved(text)).notes[-1]
        return
    with pytest.raises(InputError, match=r"line \d+: "):
        read(saved(text))


@pytest.mark.parametrize("name", ["x3", "spare", "bin_3"])
def test_an_unused_variable_may_be_listed(saved, name):
    assert read_problem(saved(LP.replace(" x y\n", f" x y\n {name}\n"))).names == ("x", "y", name)


@pytest.mark.parametrize(
    ("comment", "constant"),
    [
        ("*<meta origsense='MAX'>", 5),
        ("* Max problem is converted into Min one", -5),
        ("* original model was maximizing", -5),
    ],
)
def test_a_maximum_that_was_negated_is_restored(saved, comment, constant):
    problem = read_problem(saved(NEGATED.replace("ROWS", f"{comment}\nROWS")))
    assert (problem.maximise, problem.objective.tolist()) == (True, [3, 2])
    assert problem.constant == constant


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (NEGATED.replace("obj", "OBJECTIV"), "Zimpl writes a maximum"),
        (NEGATED.replace("obj", "OBJROW"), "CBC writes a maximum"),
        ("* Maximise the profit\n" + MPS, "a comment speaks of a maximum"),
    ],
)
def test_a_sense_that_may_be_lost_gets_a_note(saved, text, note):
    content = read(saved(text))
    assert not content.pick(1).maximise
    assert any(note in each for each in content.notes)


@pytest.mark.parametrize(
    "top", [2**63 - 1, 2**63, 2**62 - 1, "9.223372036854776e18", "9.22337e+18"]
)
def test_the_largest_integer_means_no_limit(saved, top):
    lp = LP.replace("x <= 3", f"-{top} <= x <= {top}").replace("c: ", f"c: -{top} <= ")
    mps = MPS.replace("UP b x 3", f"UP b x {top}\n LO b x -{top}")
    for problem in (read_problem(saved(lp)), read_problem(saved(mps))):
        assert (problem.lower[0], problem.upper[0], problem.row_lower[0]) == (-inf, inf, -inf)


def test_a_sense_is_heeded_in_any_comment_and_never_left_empty(saved):
    assert read_problem(saved(MPS.replace("BOUNDS", "*SENSE:Maximize\nBOUNDS"))).maximise
    with pytest.raises(InputError, match="line 2: OBJSENSE says neither"):
        read(saved(MPS.replace("ROWS", "OBJSENSE\nROWS")))


def test_a_table_may_begin_with_max_and_close_with_end(saved):
    text = "Max weight: 5\nName,Value,Weight\ntent,10,3\nstove,8,4\nEnd\n"
    problem = read_problem(saved(text), value="Value", limits={"Weight": 5})
    assert numbers_of(problem) == ([10, 8], [[3, 4]], [5])


def test_another_large_side_is_not_dropped(saved):
    with pytest.raises(InputError, match="too large"):
        read(saved(LP.replace("<= 4", f"<= {5 * 10**18 + 1}")))


@pytest.mark.parametrize("mark", [",", ";", "\t"])
@pytest.mark.parametrize("item", ["bin bag", "end table", "general store", "st ives"])
def test_a_table_with_the_words_of_lp_is_a_table(saved, mark, item):
    text = f"Max weight,5\nName,Value,Weight\n{item},10,3\nstove,8,2\n".replace(",", mark)
    assert numbers_of(read_problem(saved(text))) == ([10, 8], [[3, 2]], [5])
