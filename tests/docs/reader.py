"""Does what a page says, from top to bottom, in this process."""

import ast
import builtins
import importlib
import io
import re
import shlex
import subprocess
import tomllib
from contextlib import redirect_stdout
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

from core.ordering import orders
from lextui.cli.commands import lextui, watch
from tests.cli.helper import ROOT
from tests.docs.blocks import PROMPT, Block, Line, blocks_of, commands_of, lines_of

# What is only parsed, and why. Any other command has to be lextui's, and has to succeed.
NOT_RUN = {
    r"^(pip install|python3 -m venv|\. \.venv/)": "it installs",
    r"^python -m pytest": "it is this suite",
    r"^python -m benchmarks": "it takes minutes to hours, and rewrites the docs",
    r"^(ssh|curl|dask) ": "it needs another machine",
    r"^(mkdir|cd|openssl) ": "it only prepares for another machine's files or workers",
    r"--cluster\b|\bcluster=": "it needs a cluster; tests/core/cluster starts real ones",
    r"^lextui .*(\bFILE\b|\[options\])": "it is a synopsis",
    r"^lextui (attach|replay)\b": "the monitor needs a keyboard; tests/monitor has one",
    r"--prove-again": "it needs a run in doubt; tests/runs/test_doubt.py has one",
}
# What a reader would put in place of these, so that a synopsis can be parsed.
STAND_INS = {"FILE": ["samples/mkp30.txt"], "FOLDER": ["samples"], "[options]": []}
RUN_ID = re.compile(r"(?=.*[a-f])(?=.*\d)[0-9a-f]{6}")
# The time and the steps of a log line or a result, which differ from run to run.
EFFORT = re.compile(r"^ *[\d.]+s +[\d.]+[kM]? |^Steps .*")


class Reader:
    """Files, Python names and the latest run carry over from block to block."""

    def __init__(self, monkeypatch: pytest.MonkeyPatch) -> None:
        self.monkeypatch = monkeypatch
        self.names: dict[str, object] = {}
        self.unrun_names: set[str] = set()
        self.variables: dict[str, str] = {}
        self.run_id: str | None = None

    def read(self, page: Path) -> None:
        for block in blocks_of(page):
            try:
                self._follow(block)
            except Exception as error:
                error.add_note(f"in the block at {block.place}:\n{block.text}")
                raise

    def _follow(self, block: Block) -> None:
        if block.language in ("sh", "console"):
            for line in lines_of(block):
                self._type(line)
        elif block.language == "python":
            self._execute(block)
        elif block.language == "diff":
            self._add_orders(block)
        elif block.language == "yaml":
            assert pytest.importorskip("yaml").safe_load(block.text)
        elif block.title:
            Path(block.title).write_text(block.text, encoding="utf-8")
        else:
            assert block.language in ("", "text", "csv", "json"), "no way to check this language"
            is_command = re.search(rf"(?m)^({PROMPT.pattern})?lextui ", block.text)
            assert not is_command, "commands belong in a block marked sh or console"

    def _type(self, line: Line) -> None:
        subprocess.run(["sh", "-n", "-c", line.text], check=True)
        assigned = re.match(r"(\w+)=\$\((.*)\)\s*(#.*)?$", line.text)
        result = None
        for words in commands_of(assigned[2] if assigned else line.text):
            words = [self.variables[word[1:]] if word[0] == "$" else word for word in words]
            result = self._command(words, result.stdout if result else "", line.shown)
        if assigned:
            self.variables[assigned[1]] = result.stdout.strip()

    def _command(self, words: list[str], piped: str, shown: list[str]):
        is_runnable = not _reason_not_to_run(shlex.join(words))
        words = [real for word in words for real in STAND_INS.get(word, [word])]
        if words[0] != "lextui":
            assert not is_runnable, f"{words[0]} needs a reason in NOT_RUN"
            _parse_other(words)
            return None
        arguments = words[1:]
        command, parameters = _parse(lextui, arguments)
        assert parameters.get("name", True), "without an id, this fails when two runs are live"
        if run := parameters.get("name"):
            # A page's id stands for the run that it started last, unless that was only parsed.
            assert run == self.run_id or RUN_ID.fullmatch(run), f"{run} is no id"
            is_runnable &= self.run_id is not None
            arguments = [self.run_id if word == run else word for word in arguments]
        if not is_runnable:
            return None
        if command is watch:  # What the monitor leaves behind after `d`.
            arguments = ["start", *arguments]
        result = CliRunner().invoke(lextui, arguments, piped, catch_exceptions=False)
        assert result.exit_code == 0, result.output
        if arguments[:1] == ["start"]:
            self.run_id = result.stdout.strip()
        elif command.name in lextui.commands:  # A stored run's output is of its moment.
            _compare(shown, result.output)
        return result

    def _execute(self, block: Block) -> None:
        if _reason_not_to_run(block.text):
            self._check_names(ast.parse(block.text))
            return
        with redirect_stdout(io.StringIO()) as printed:
            try:
                exec(compile(block.text, block.place, "exec"), self.names)
            except ModuleNotFoundError as error:
                if error.name in ("pandas", "pulp", "pyomo", "scipy"):
                    pytest.skip(f"{error.name} is not installed")
                raise
        _compare(re.findall(r"(?m)^print\(.*\)  # (.*)", block.text), printed.getvalue())

    def _check_names(self, code: ast.AST) -> None:
        used = set()
        for node in ast.walk(code):
            if isinstance(node, ast.alias):
                self.unrun_names.add(node.asname or node.name.split(".")[0])
            elif isinstance(node, ast.Name):
                (used if isinstance(node.ctx, ast.Load) else self.unrun_names).add(node.id)
        undefined = used - {*self.unrun_names, *self.names, *vars(builtins)}
        assert not undefined, f"the page never defines {undefined}"

    def _add_orders(self, diff: Block) -> None:
        """Apply the diff to a copy of the module, and register the orders that it adds."""
        assert ROOT / diff.title == Path(orders.__file__).resolve()
        lines = diff.text.splitlines(keepends=True)
        old, new = ("".join(line[1:] for line in lines if line[0] != sign) for sign in "+-")
        source = (ROOT / diff.title).read_text(encoding="utf-8")
        assert source.count(old) == 1, "the diff does not apply"
        changed = dict(vars(orders))
        exec(source.replace(old, new), changed)
        for name in changed["ORDERS"].keys() - orders.ORDERS.keys():
            self.monkeypatch.setitem(orders.ORDERS, name, changed["ORDERS"][name])


def _reason_not_to_run(text: str) -> str | None:
    return next((why for pattern, why in NOT_RUN.items() if re.search(pattern, text)), None)


def _parse(command: click.Command, arguments: list[str]) -> tuple[click.Command, dict]:
    """The command that the arguments name, and its parameters. Nothing is invoked."""
    if isinstance(command, click.Group) and arguments:
        _, command, arguments = command.resolve_command(click.Context(command), arguments)
    try:
        return command, command.make_context(command.name, list(arguments)).params
    except click.exceptions.Exit:  # --help has been printed
        return lextui, {}


def _parse_other(words: list[str]) -> None:
    match words:
        case ["python", "-m", module, *arguments] if module.startswith("benchmarks"):
            is_package = hasattr(importlib.import_module(module), "__path__")
            _parse(importlib.import_module(module + ".__main__" * is_package).main, arguments)
        case ["dask", name, *arguments]:
            _parse(pytest.importorskip(f"distributed.cli.dask_{name}").main, arguments)
        case ["pip", "install", *_, wanted]:
            project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
            extras = re.findall(r"\w+", wanted.partition("[")[2])
            assert set(extras) <= project["optional-dependencies"].keys()


def _compare(shown: list[str], output: str) -> None:
    """Each line shown is in the output, in that order; `...` stands for lines left out."""
    lines = (EFFORT.sub("", line).strip() for line in output.splitlines())
    for line in shown:
        if line.strip() != "...":
            assert EFFORT.sub("", line).strip() in lines, f"{line!r} is not in:\n{output}"
