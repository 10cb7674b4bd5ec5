import json
from importlib.util import find_spec

import pytest
from click.testing import CliRunner

from benchmarks.__main__ import main
from benchmarks.instances import Instance
from benchmarks.peers import solve_with
from benchmarks.suite import Bench
from benchmarks.suites import minute
from tests.cli.helper import OPTIMUM, SMALL


def test_cases_are_measured_stored_and_drawn(tmp_path):
    # gk02 is listed with a value that no point has, so its proof must be refused.
    rows = ["file\toptions\tvalue\tstatus"]
    for name in minute.FILES:
        (tmp_path / f"{name}.dat").write_text(SMALL)
        rows.append(f"{name}.dat\t\t{OPTIMUM + (name == 'gk02')}\toptimal")
    (tmp_path / "values.tsv").write_text("\n".join(rows))
    places = ["--instances", tmp_path, "--results", tmp_path, "--page", tmp_path / "page.md"]

    def benchmarks(*arguments):
        return CliRunner().invoke(main, ["minute", *map(str, places), *arguments])

    assert benchmarks("--only", "gk0[12]").exit_code == 1
    stored = json.loads((tmp_path / "minute.json").read_text())
    assert list(stored["cases"]) == ["gk01"] and stored["cases"]["gk01"]["objective"] == OPTIMUM
    assert "cuts off" in stored["failures"]["gk02"]
    assert stored["machine"]["cpu"] and stored["machine"]["versions"]["numba"]
    assert f"| gk01 | {OPTIMUM} | {OPTIMUM} | 0 |" in (tmp_path / "page.md").read_text()
    left = benchmarks("--list", "--missing", "--only", "gk0[123]", "--skip", "gk03")
    assert left.output == "minute gk02\n"


@pytest.mark.parametrize(
    ("peer", "package"),
    [
        ("SCIP", "pyscipopt"),
        ("SCIP-concurrent", "pyscipopt"),
        ("HiGHS", "highspy"),
        ("CP-SAT", "ortools"),
    ],
)
def test_each_peer_proves_the_enumerated_optimum(tmp_path, peer, package):
    if not find_spec(package):
        pytest.skip(f"{package} comes with the bench extra")
    (path := tmp_path / "small.dat").write_text(SMALL)
    answer = solve_with(Bench(tmp_path, tmp_path, tmp_path), peer, Instance(path), 60)
    assert (answer["status"], answer["objective"]) == ("optimal", OPTIMUM)
