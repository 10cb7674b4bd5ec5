import subprocess
import sys

import pytest
from click.testing import CliRunner

from benchmarks.catalogue import KNOWN
from benchmarks.records import keep_record, main, read_records
from benchmarks.suite import ROOT


@pytest.fixture
def check(tmp_path, monkeypatch):
    """On a knapsack whose items 1 and 3 conflict, and whose published value is 7."""
    (tmp_path / "1I1.txt").write_text("3 1 7\n5 6 7\n2 3 4\n1 3\n")
    monkeypatch.setitem(KNOWN["1I1"], "value", "7")
    keep_record(tmp_path, "1I1", 11, [1, 1, 0], 1)

    def call(old="", new=""):
        path = tmp_path / "records.tsv"
        path.write_text(path.read_text().replace(old, new))
        return CliRunner().invoke(main, ["--instances", str(tmp_path), "--results", str(tmp_path)])

    return call


def test_a_true_record_is_confirmed(check):
    ended = check()
    assert ended.exit_code == 0 and "11 is feasible, and beats 7 by 4" in ended.output


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("11\t1 2", "12\t1 3", "limits of row 2"),
        ("11\t1 2", "12\t1 2", "worth 11, not 12"),
        ("11\t1 2", "7\t3", "7 does not beat 7"),
        ("1 2", "1 2 4", "not distinct numbers from 1 to 3"),
        ("1 2", "1 2 2", "not distinct numbers"),
        ("\t7\t", "\t6\t", "not those of known.tsv"),
        ("items", "things", "has no rows of"),
    ],
)
def test_a_false_record_is_found_out(check, old, new, fault):
    ended = check(old, new)
    assert ended.exit_code == 1 and fault in ended.output


def test_a_record_without_its_file_is_not_confirmed(check, tmp_path):
    (tmp_path / "1I1.txt").unlink()
    ended = check()
    assert ended.exit_code == 1 and "not checked: --instances has no 1I1.txt" in ended.output


def test_of_two_costs_the_lower_is_kept(tmp_path):
    for cost in (9, 8, 10):
        keep_record(tmp_path, "d20400", cost, [1], -1)
    assert [record["value"] for record in read_records(tmp_path)] == ["8"]


def test_the_check_loads_nothing_of_the_solver():
    script = "import sys, benchmarks.records; sys.exit(bool({'core', 'lextui'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT).returncode == 0


def test_the_kept_records_quote_the_known_values():
    records = read_records(ROOT / "benchmarks" / "results")
    assert records
    for record in records:
        known = KNOWN[record["problem"]]
        assert (record["published"], record["source"]) == (known["value"], known["source"])
