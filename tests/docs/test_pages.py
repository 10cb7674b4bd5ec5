"""Every command and code block of the README and docs/ runs as written; reader.py says how."""

import re
import shutil

import click
import pytest

import core
import lextui
from core.ordering.orders import ORDERS
from core.strategies import STRATEGIES
from lextui.runs.channel import forget_address
from lextui.runs.store import all_runs
from tests.cli.helper import ROOT
from tests.docs.reader import Reader
from tests.runs.helper import kill_host

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.fixture
def reader(tmp_path, monkeypatch, private_runs_folder):
    for folder in ("samples", "tests/cases"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    # The same arguments without a keyboard; tests/test_examples.py watches in a terminal.
    monkeypatch.setattr(lextui, "watch", lextui.solve)
    yield Reader(monkeypatch)
    for run in all_runs():
        if run.is_owned():
            kill_host(run)
        forget_address(run)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_runs_as_written(page, reader):
    reader.read(page)


@pytest.mark.parametrize(
    ("language", "text", "complaint"),
    [
        ("sh", "lextui wait", "two runs are live"),
        ("sh", "lextui solve FILE --no-such-flag", "No such option"),
        ("sh", "lextui solve samples/missing.txt", "missing.txt"),
        ("sh", "python -m benchmarks no-such-suite", "no-such-suite"),
        ("sh", "make", "needs a reason"),
        ("console", "$ lextui solve samples/model.mps\nRecord    1041", "is not in"),
        ("python", "print(1 + 1)  # 3", "is not in"),
        ("python", "print(problem, cluster='local')", "never defines"),
        ("", "$ lextui list", "marked sh or console"),
    ],
)
def test_a_wrong_block_is_caught(language, text, complaint, reader, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"```{language}\n{text}\n```\n")
    with pytest.raises((AssertionError, click.UsageError, core.InputError), match=complaint):
        reader.read(page)


@pytest.mark.parametrize(
    ("page", "names"), [("python.md", core.__all__), ("strategies.md", [*ORDERS, *STRATEGIES])]
)
def test_the_reference_has_every_name(page, names):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    assert [name for name in names if not re.search(rf"[`.]{name}\b", text)] == []
