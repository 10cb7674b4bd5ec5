import json
import re
import shlex
from pathlib import Path

from click.testing import CliRunner

from lextui.cli.commands import lextui

SAMPLES = Path(__file__).parents[1] / "samples"


def test_each_sample_is_what_its_noted_command_makes():
    noted = re.findall(r"^\| `(.+?)` \|.*\| `(.+)` \|$", (SAMPLES / "README.md").read_text(), re.M)
    assert {name for name, _ in noted} == {path.name for path in SAMPLES.glob("*.txt")}
    for name, options in noted:
        made = CliRunner().invoke(lextui, ["generate", *shlex.split(options)])
        assert made.stdout == (SAMPLES / name).read_text()


def test_each_noted_command_proves_its_optimum(monkeypatch, tmp_path):
    monkeypatch.chdir(SAMPLES.parent)
    monkeypatch.setenv("LEXTUI_HOME", str(tmp_path))
    noted = re.findall(r"^\| `lextui (.+)` \| (\S+) \|$", (SAMPLES / "README.md").read_text(), re.M)
    assert len(noted) == 3
    for command, optimum in noted:
        ended = CliRunner().invoke(lextui, [*shlex.split(command), "--threads", "1", "--json"])
        result = json.loads(ended.stdout)
        assert (result["status"], result["objective"]) == ("optimal", float(optimum))
