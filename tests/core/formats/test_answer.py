import csv

import openpyxl
import pytest

from core import Problem
from core.formats import Total, answer, describe, read_problem, read_solution, write_solution
from core.model.store import load_problem, save_problem

TABLE = "Name,Code,Value,Weight,Amount\n=A1,007,10,0.1,a;b\nrope,012,7,0.2,#N/A\n12,3,8,5,c;d\n"


@pytest.fixture
def problem(saved, tmp_path):
    """As a stored run has it."""
    read = read_problem(saved(TABLE), limits=["Weight=1"], require=["count >= 1"])
    save_problem(read, tmp_path / "problem.npz")
    return load_problem(tmp_path / "problem.npz")


def test_the_chosen_rows_and_the_slack(problem):
    found = answer(problem, [1, 1, 0])
    assert found.columns == ("Name", "Code", "Value", "Weight", "Amount")
    assert found.rows == (("=A1", "007", 10, 0.1, "a;b"), ("rope", "012", 7, 0.2, "#N/A"))
    assert found.totals == (Total("Weight", 0.3, None, 1, 0.7), Total("count >= 1", 2, 1, None, 1))
    assert (found.objective_name, found.objective) == ("Value", 17)


def test_copies_lead_the_row(saved):
    found = answer(read_problem(saved(TABLE), limits=["Weight=1"], copies=3), [0, 3, 0])
    assert (found.columns[:2], found.rows[0][:2]) == (("Copies", "Name"), (3, "rope"))


def test_a_problem_without_a_table():
    model = Problem([1, 2], [[1, 1]], [4], row_lower=[1], upper=[1, 3], maximise=False)
    assert answer(model, [0, 3]).rows == (("x2", 3),)
    assert (
        describe(model) == "2 variables, 1 of them 0 or 1; minimise the objective; 1 <= row1 <= 4"
    )


def test_text_stays_text_in_a_workbook(problem, tmp_path):
    write_solution(tmp_path / "x.xlsx", problem, [1, 1, 1])
    book = openpyxl.load_workbook(tmp_path / "x.xlsx")
    assert list(book["Chosen"].values)[1:] == list(answer(problem, [1, 1, 1]).rows)
    assert book["Chosen"]["A4"].value == "12"
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert list(book["Totals"].values)[2] == ("Weight", 5.3, None, 1, -4.3)


def test_a_csv_keeps_its_columns_and_gains_the_tables(problem, tmp_path):
    write_solution(tmp_path / "x.csv", problem, [1, 0, 0])
    header, row = csv.reader((tmp_path / "x.csv").read_text().splitlines())
    assert header[:5] == ["item", "amount", "value", "Weight", "count >= 1"]
    assert header[5:] == ["Name", "Code", "Amount (table)"]
    assert row == ["'=A1", "1", "10", "0.1", "1", "'=A1", "007", "a;b"]


@pytest.mark.parametrize("name", ["x.csv", "x.xlsx"])
@pytest.mark.parametrize("point", [[1, 0, 1], [0, 0, 0]])
def test_what_is_written_reads_back(problem, tmp_path, name, point):
    write_solution(tmp_path / name, problem, point)
    assert read_solution(tmp_path / name, problem).tolist() == point
