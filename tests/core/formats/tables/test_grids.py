"""Ditto marks, merged cells, delimiters, and tables that are large in one way."""

import csv
import tracemalloc

import openpyxl
import pytest

from core import InputError
from core.formats import read, read_problem, read_solution, write_solution
from tests.core.formats.tables.helper import lines, optimum

PACK = {"value": "Value", "limits": ["Weight=5"]}


def workbook(path, rows, merges=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merges:
        book.active.merge_cells(cells)
    book.save(path)
    return path


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize("mark", ['"', '""""', "''", "〃", "”", "ditto", "do."])
def test_a_ditto_mark_repeats_the_cell_above(saved, delimiter, mark):
    text = "Name,Shop,Value,Weight/tent,A,10,3/stove,*,8,*/rope,*,*,1/lamp,B,3,*"
    path = saved(lines(text).replace(",", delimiter).replace("*", mark))
    problem = read_problem(path, **PACK)
    assert problem.objective.tolist() == [10, 8, 8, 3]
    assert problem.rows.dense().tolist() == [[3, 3, 1, 1]]
    assert optimum(read_problem(path, **PACK, require="count per Shop <= 1")) == 13


def test_a_quoted_cell_may_begin_with_a_line_break_or_the_delimiter(saved):
    text = 'Name,Note,Value,Weight/tent,"/big",10,3/stove,", hot",8,2/rope,6",3,1'
    assert read_problem(saved(lines(text)), **PACK).objective.tolist() == [10, 8, 3]


def test_a_merged_cell_belongs_to_each_of_its_rows(tmp_path):
    rows = [["Name", "Group", "Value", "Weight"], ["a", 1, 10, 3], ["b", None, 8], ["c", 2, 3, 1]]
    path = workbook(tmp_path / "merged.xlsx", rows, ["B2:B3", "D2:D3"])
    content = read(path, value="Value", limits=["Weight=9"], require="count per Group <= 1")
    assert content.pick(1).rows.dense()[0].tolist() == [3, 3, 1]
    assert optimum(content.pick(1)) == 13
    assert any("merged number" in note and "D2:D3" in note for note in content.notes)


@pytest.mark.parametrize("title", ["", "My kit/", "Kit; summer/", "Kit, summer/"])
@pytest.mark.parametrize(("delimiter", "inner"), [",;", ",|", ";,", "\t;", "\t,", "|;", ";|"])
def test_marks_in_titles_and_tags_do_not_part_the_cells(saved, title, delimiter, inner):
    text = "Name,Tags,Value,Weight/tent,a+b,10,3/stove,c+d+e,8,2/rope,e+f,3,1/lamp,e+f,3,1"
    path = saved(lines(title + text.replace(",", delimiter).replace("+", inner)))
    assert read_problem(path, **PACK).objective.tolist() == [10, 8, 3, 3]


def test_lists_of_numbers_do_not_part_the_cells(saved):
    text = "Kit/Name,Days,Value,Weight/tent,1;2;3;4;5,10,3/stove,1;2;4;5;6,8,2/rope,1;3;4;6;7,3,1"
    assert read_problem(saved(lines(text)), **PACK).objective.tolist() == [10, 8, 3]


def test_rows_that_quotes_join_get_a_note(saved):
    text = 'Name,Value,Weight/"tent,10,3/stove,8,2/nail 3",2,1/rope,3,1'
    assert any("join lines 2 to 4" in note for note in read(saved(lines(text)), **PACK).notes)


def test_a_year_merged_over_its_section_is_no_item(tmp_path):
    rows = [["Name", "Value", "Weight"], [2024], ["a", 10, 3], ["b", 8, 2], [2025], ["c", 3, 1]]
    path = workbook(tmp_path / "years.xlsx", rows, ["A2:C2", "A5:C5"])
    assert read_problem(path, **PACK).names == ("a", "b", "c")


def test_far_cells_cost_little_memory(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Name", "Value", "Weight"], ["tent", 10, 3], ["stove", 8, 2]):
        book.active.append(row)
    for line in range(4, 504):
        book.active.cell(line, 16384).number_format = "0.00"
    book.save(tmp_path / "far.xlsx")
    assert peak_of_reading(tmp_path / "far.xlsx") < 20e6


def test_memory_follows_the_width(saved):
    header = "Name,Value,Weight" + "".join(f",c{at}" for at in range(2000))
    rows = [f"a{at},{at + 1},2" + ",1" * 2000 for at in range(3)]
    assert peak_of_reading(saved("\n".join([header, *rows]))) < 20e6


def test_empty_columns_at_the_end_cost_little_memory(saved):
    rows = [f"a{at},{at + 1},2" for at in range(300)]
    assert peak_of_reading(saved("\n".join(["Name,Value,Weight" + "," * 8000, *rows]))) < 20e6


def peak_of_reading(path):
    tracemalloc.start()
    try:
        read(path, **PACK)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_one_item_past_the_limit_is_refused(saved, monkeypatch):
    monkeypatch.setattr("core.formats.tables.grid.MAX_VARIABLES", 500)
    text = "Name,Value,Weight/" + "".join(f"it{at},{at % 7 + 1},2/" for at in range(500))
    assert read_problem(saved(lines(text + "Limit,,5"))).n == 500
    with pytest.raises(InputError, match="the table is too large"):
        read(saved(lines(text + "more,1,1/Limit,,5")))


def test_the_answer_has_no_column_for_each_small_group(saved, tmp_path):
    text = "Name,Team,Value,Weight/" + "/".join(f"it{at},t{at // 2},5,2" for at in range(400))
    problem = read_problem(saved(lines(text)), **PACK, require="count per Team <= 1")
    solution = [at in (0, 399) for at in range(400)]
    write_solution(path := tmp_path / "answer.csv", problem, solution)
    header, _, last = csv.reader(path.read_text().splitlines())
    assert header == ["item", "amount", "value", "Weight", "other rows", "Name", "Team"]
    assert last == ["it399", "1", "5", "2", "count per Team <= 1 (t199): 1", "it399", "t199"]
    assert read_solution(path, problem).tolist() == solution
