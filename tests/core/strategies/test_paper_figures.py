"""The command that reruns the paper's figures, and the example on its page."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from benchmarks.figures.__main__ import main

PAGE = Path(__file__).resolve().parents[3] / "docs" / "method.md"


def redraw(folder, numbers, *options):
    """The generated parts of a copy of the page."""
    pytest.importorskip("matplotlib")
    page = folder / "method.md"
    page.write_text(PAGE.read_text(encoding="utf-8"), encoding="utf-8")
    result = CliRunner().invoke(main, [*numbers, "--quick", "--page", str(page), *options])
    assert result.exit_code == 0, result.output
    marked = r"<!-- generated: fig(\d) -->(.*?)<!-- end -->"
    parts = dict(re.findall(marked, page.read_text(encoding="utf-8"), re.DOTALL))
    assert [number for number, part in parts.items() if "--quick" in part] == numbers
    for number in numbers:
        assert (
            ElementTree.parse(folder / "figures" / f"fig{number}.svg").getroot().tag[-3:] == "svg"
        )
    return parts


def test_the_figures_of_generated_problems_are_drawn_and_tabled(tmp_path):
    parts = redraw(tmp_path, ["1", "3"], "--instances", str(tmp_path))
    assert parts["1"].count("| `deterministic` |") == 3
    assert "| `natural` |" in parts["3"]


def test_the_figures_of_gk01_are_drawn_and_tabled(tmp_path, instances):
    parts = redraw(tmp_path, ["6", "7"], "--instances", str(instances))
    assert "| `bisect`, seed 1 | 3735" in parts["6"]
    assert "| 3735 | 0 | 0 ms | 0 |" in parts["7"]


def test_a_missing_problem_file_is_named_before_anything_runs(tmp_path):
    result = CliRunner().invoke(main, ["--quick", "--instances", str(tmp_path)])
    assert result.exit_code == 2
    assert "gk01.dat" in result.output
    assert "Fig. 1" not in result.output


def test_the_example_on_the_page_holds():
    (example,) = re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    names = {}
    exec(example, names)
    assert names["below"].tolist() == [0, 0, 1, 1]
