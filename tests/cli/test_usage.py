import re

import pytest

from core.base.version import RELEASE
from core.engine.rules import CHANGE_RULES, NEXT_RULES
from core.formats import FORMATS
from core.ordering.orders import ORDERS
from core.strategies import STRATEGIES
from lextui.cli.commands import lextui
from tests.cli.helper import ROOT, SMALL


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("solve absent.txt", "absent.txt"),
        ("absent.txt", "absent.txt"),
        ("solve empty.txt", "empty.txt"),
        ("solve cut.txt", "cut.txt"),
        ("solve .", "lextui: ."),
        ("solve small.txt --strategy best", "exact"),
        ("solve small.txt --order best", "reduced-cost"),
        ("solve small.txt --format best", "best"),
        ("solve small.txt --change-order often", "often"),
        ("solve small.txt --threads 0", "thread count"),
        ("solve small.txt --time-limit nan", "time limit"),
        ("solve small.txt --time-limit 2weeks", "20m"),
        ("solve small.txt --gap 5", "5%"),
        ("solve small.txt --problem 0", "0"),
        ("solve small.txt --problem 2", "2"),
        ("solve small.txt --start all.sol", "all.sol: the start is not feasible: row1"),
        ("solve small.txt --output absent/best.sol", "no folder absent"),
        ("solve small.txt --output .", "it is a folder"),
        ("solve small.txt --output ./small.txt", "overwrite the problem"),
        ("check small.txt absent.sol", "absent.sol"),
        ("check - -", "standard input"),
        ("generate --kind best", "chu-beasley"),
        ("generate -n 0", "number of items"),
        ("generate -n 1000000000", "1,000,000,000"),
        ("generate --tightness 2", "tightness"),
    ],
)
def test_bad_input_gets_one_message_and_no_search(cli, small, monkeypatch, arguments, cause):
    monkeypatch.chdir(small.parent)
    small.with_name("empty.txt").touch()
    small.with_name("cut.txt").write_text(SMALL[:50])
    small.with_name("all.sol").write_text("".join(f"x{item} 1\n" for item in range(1, 11)))
    done = cli(*arguments.split())
    assert (done.returncode, done.stdout) == (2, "")
    (message,) = done.stderr.splitlines()
    assert message.startswith("lextui: ") and cause in message
    assert small.read_text() == SMALL


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("slove x.txt", "Did you mean 'solve'?"),
        ("solve", "FILE"),
        ("--json", "FILE"),
        ("--json solve x.txt", "x.txt"),
        ("x.txt --treads 2", "--threads"),
        ("solve x.txt --threads two", "two"),
    ],
)
def test_bad_usage_says_what_is_wrong(cli, arguments, cause):
    done = cli(*arguments.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr


@pytest.mark.parametrize("arguments", ["--help", "solve -h", "x.txt --help"])
def test_help_lists_everything_that_is_registered(cli, arguments):
    done = cli(*arguments.split())
    assert done.returncode == 0
    for name in (*STRATEGIES, *ORDERS, *CHANGE_RULES, *NEXT_RULES, *FORMATS):
        assert re.search(rf"(?m)^  {re.escape(name)}  +\S", done.stdout), name


def test_a_new_registry_line_reaches_the_help(cli, monkeypatch):
    monkeypatch.setitem(NEXT_RULES, "reverse", "the orders backwards")
    assert "the orders backwards" in cli("--help").stdout


def test_version(cli):
    assert cli("--version").stdout == f"lextui {RELEASE}\n"


def test_the_manual_has_every_option():
    manual = (ROOT / "docs" / "command-line.md").read_text()
    for command in lextui.commands.values():
        for name in (name for parameter in command.params for name in parameter.opts):
            assert not name.startswith("-") or f"`{name}" in manual, name


def test_lextui_alone_gives_an_example_that_runs(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = cli()
    assert done.returncode == 0 and "No run is live" in done.stdout
    make, search = (line.split() for line in re.findall(r"(?m)^  lextui (.*)", done.stdout))
    assert cli(*make).returncode == cli(*search, "--step-limit", 1).returncode == 0
