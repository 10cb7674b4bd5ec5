import shutil
import subprocess

import pytest

from core.generate import generate
from core.messages.settings import Settings
from lextui.runs.store import create_run
from tests.cli.helper import COMMAND, finish, spawn


@pytest.fixture
def complete(cli, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "stock.csv").touch()

    def offers(line):
        words = ["lextui", *line.split(" ")]
        monkeypatch.setenv("_LEXTUI_COMPLETE", "bash_complete")
        monkeypatch.setenv("COMP_WORDS", " ".join(words))
        monkeypatch.setenv("COMP_CWORD", str(len(words) - 1))
        return [entry.removeprefix("plain,") for entry in cli().stdout.split()]

    return offers


@pytest.mark.parametrize(
    ("line", "offers"),
    [
        ("sto", ["file,sto", "stop", "stock.csv"]),
        ("--ga", ["--gap"]),
        ("solve sto", ["file,sto"]),
        ("check stock.csv b", ["file,b"]),
        ("stock.csv --strategy ex", ["exact"]),
        ("absent --strategy ex", ["exact"]),
        ("steer --order red", ["file,red", "reduced-cost"]),
        ("start stock.csv --change-order st", ["steps", "stall"]),
        ("solve --format mp", ["mps"]),
        ("generate --kind chu", ["chu-beasley"]),
    ],
)
def test_tab_offers_what_fits(complete, line, offers):
    assert complete(line) == offers


def test_tab_offers_run_ids(complete):
    ids = sorted(create_run(generate("chu-beasley", 5, 1), Settings()).id for _ in range(2))
    assert complete("attach ") == complete("remove abc ") == ids
    assert complete(f"wait {ids[0][:5]}") == ids[:1]


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
def test_the_manuals_line_works_in_bash(tmp_path):
    (program := tmp_path / "lextui").write_text(
        f'#!/bin/sh\nexec {subprocess.list2cmdline(COMMAND)} "$@"\n'
    )
    program.chmod(0o700)
    script = f"""PATH={tmp_path}:$PATH; eval "$(_LEXTUI_COMPLETE=bash_source lextui)"
        COMP_WORDS=(lextui steer --strategy exa); COMP_CWORD=3; _lextui_completion lextui
        echo ${{COMPREPLY[@]}}"""
    assert finish(spawn("-c", script, command=["bash"])).stdout == "exact\n"
