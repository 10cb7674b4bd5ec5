import shutil

import pytest

from benchmarks.catalogue import published_as
from benchmarks.instances import chu_beasley, find, problems, runs_of
from benchmarks.suite import Bench, MissingFileError


def test_a_problem_is_cut_from_the_or_librarys_file(tmp_path):
    (folder := tmp_path / "library").mkdir()
    each = (f" 2 1 0\n {number} 7\n 3 4\n 5\n" for number in range(1, 31))
    (folder / "mknapcb8.txt").write_text(" 30\n" + "".join(each))
    instance = find(Bench(folder, tmp_path, tmp_path), "OR30x250-0.75_9")
    assert (instance.reference().objective, instance.known) == ([29, 7], 149570)
    assert published_as("OR10x250-0.50_1") == ("mknapcb5.txt", "--problem", "11")
    with pytest.raises(MissingFileError, match=r"mknapcb9\.txt"):
        find(Bench(folder, tmp_path, tmp_path), "OR30x500-0.25_1")


@pytest.mark.parametrize("name", ["gk04", "OR30x250-0.50_1"])
def test_a_file_in_another_case_keeps_its_solution_under_the_problems_name(name, tmp_path):
    (folder := tmp_path / "library").mkdir()
    (folder / f"{name}.dat".swapcase()).write_text("2 1 0\n9 7\n3 4\n5\n")
    instance = find(Bench(folder, tmp_path, tmp_path), name)
    assert (instance.open_as, instance.reference().objective) == (name, [9, 7])


def test_the_published_file_holds_the_same_problems_as_the_single_ones(instances, tmp_path):
    shutil.copy(instances / "layouts" / "mknapcb1.txt", tmp_path)
    for name in chu_beasley("5x100"):
        cut, single = (find(Bench(at, tmp_path, tmp_path), name) for at in (tmp_path, instances))
        assert cut.path != single.path and cut.reference() == single.reference()


def test_generated_problems_stand_in_under_their_own_names(tmp_path):
    names = ["gk03", "OR10x250-0.50_1", "mitre.mps.gz", "mkp100.txt"]
    chosen = problems(Bench(None, tmp_path, tmp_path), names)
    assert chosen == ["glover-kochenberger-150x25-0.5-1", "chu-beasley-250x10-0.5-1", "mkp100.txt"]
    assert list(runs_of({f"{name}/SCIP": {} for name in chosen}, names, "SCIP")) == chosen
