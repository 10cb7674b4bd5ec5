import random

import openpyxl
import pytest
import xlsxwriter

from core import InputError
from core.formats import read, read_problem
from tests.core.formats.helper import numbers_of

ITEMS = [["Name", "Value", "Weight"], ["tent", 10, 3], ["rope", 7, 2], ["stove", 8, 5]]
NAMES = ["tent", "café", "日本", "007", "a, b", "Budget hotel", "Used car", "#1", "5%", "+1", "'x"]


def by_openpyxl(path, sheets, hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.active = next(at for at, title in enumerate(sheets) if title not in hidden)
    book.save(path)
    return path


def by_xlsxwriter(path, sheets, hidden=()):
    """A pair is a formula and its result."""
    with xlsxwriter.Workbook(path) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            (sheet.hide if title in hidden else sheet.activate)()
            for line, row in enumerate(rows):
                for column, cell in enumerate(row):
                    if isinstance(cell, tuple):
                        sheet.write_formula(line, column, cell[0], None, cell[1])
                    else:
                        sheet.write(line, column, cell)
    return path


def random_sheet(rng):
    """The rows, and the names, values, weights and capacities that they hold."""
    n, m = rng.randint(3, 9), rng.randint(1, 3)
    names, scale = rng.sample(NAMES, n), rng.choice([1, 100, 1000])
    values, *weights = ([rng.randint(1, 9999) / scale for _ in names] for _ in range(m + 1))
    capacities = [rng.randint(1, 30_000) / scale for _ in weights]
    rows = [["Name", "Profit", *["Weight", "$", "Year 2"][:m]]]
    rows += map(list, zip(names, values, *weights, strict=True))
    if rng.random() < 0.4:
        rows.append(["Total", sum(values), *map(sum, weights)])
    if rng.random() < 0.4:
        rows.append(["Used", None, *["=SUMPRODUCT(B2:B4,C2:C4)"] * m])
    rows.append([rng.choice(["Capacity", "Budget", "Available"]), None, *capacities])
    if rng.random() < 0.3:
        rows = [list(column) for column in zip(*rows, strict=True)]
    margin = [None] * rng.randint(0, 2)
    rows = rng.choice([[], [[]], [["Plan for 2031"], []]]) + rows
    return [margin + row for row in rows], (tuple(names), (values, weights, capacities))


@pytest.mark.parametrize("write", [by_openpyxl, by_xlsxwriter])
def test_random_tables_read_back_as_the_same_problem(tmp_path, write):
    rng = random.Random(write.__name__)
    for _ in range(40):
        rows, expected = random_sheet(rng)
        sheets = rng.choice([{}, {"old": ITEMS}, {"Read me": [["Version", 2]]}]) | {"now": rows}
        problem = read_problem(write(tmp_path / "t.xlsx", sheets, hidden=["old"]))
        assert (problem.names, numbers_of(problem)) == expected, rows


@pytest.mark.parametrize("write", [by_openpyxl, by_xlsxwriter])
@pytest.mark.parametrize("place", [(1, 1), (2, 2), (4, 2)])
def test_a_formula_without_its_result_is_refused_where_it_counts(tmp_path, write, place):
    rows = [list(row) for row in [*ITEMS, ["Capacity", None, 5]]]
    rows[place[0]][place[1]] = "=2*3"
    with pytest.raises(InputError, match=f"line {place[0] + 1}: .* no result for the formula"):
        read(write(tmp_path / "t.xlsx", {"a": rows}))


def test_stored_results_are_used(tmp_path):
    path = by_xlsxwriter(tmp_path / "t.xlsx", {"a": [*ITEMS, ["Capacity", None, ("=2*3", 6)]]})
    assert read_problem(path).row_upper.tolist() == [6]


@pytest.mark.parametrize(
    ("sheet", "n"), [(None, 3), (2, 2), ("2", 2), ("1", 2), (1, 3), ("OLD", 1)]
)
def test_sheets_by_name_or_by_visible_place(tmp_path, sheet, n):
    sheets = {"old": ITEMS[:2], "now": ITEMS, "1": ITEMS[:3]}
    path = by_openpyxl(tmp_path / "t.xlsx", sheets, hidden=["old"])
    assert read_problem(path, limits=["Weight=4"], sheet=sheet).n == n
    with pytest.raises(InputError, match="no sheet 'new'; the sheets are 1 'now', 2 '1'"):
        read(path, sheet="new")


def test_merged_groups_and_hidden_rows(tmp_path):
    book = openpyxl.Workbook()
    for row, team in zip(ITEMS, ["Team", "red", None, "blue"], strict=True):
        book.active.append([*row, team])
    book.active.merge_cells("D2:D3")
    book.active.row_dimensions[4].hidden = True
    book.save(tmp_path / "t.xlsx")
    content = read(tmp_path / "t.xlsx", require="count per Team <= 1")
    assert content.pick(1).matrix.tolist() == [[1, 1, 0], [0, 0, 1]]
    assert "hidden or filtered rows" in content.notes[0]
