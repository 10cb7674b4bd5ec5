"""Real processes on a machine that cleans its temporary folder, or gives its user no home."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import asdict, replace
from pathlib import Path

import pytest

from core.base.errors import InputError
from core.base.folders import kernel_folder, private_temporary_folder
from lextui.runs import client, stopping
from lextui.runs.channel import address_of
from lextui.runs.client import look
from lextui.runs.sealed import write_sealed
from lextui.runs.store import ADDRESS
from tests.cli.helper import OPTIMUM, SMALL
from tests.runs.helper import LEXTUI, Terminal, command, host_of, lextui, start_run
from tests.waiting import until

NO_PASSWD_ENTRY = """
import pwd
def getpwuid(uid):
    raise KeyError(uid)
pwd.getpwuid = getpwuid
"""


def test_a_host_listens_again_when_the_temporary_folder_is_cleaned(tmp_path, monkeypatch):
    monkeypatch.setenv("LEXTUI_HOME", str(tmp_path / ("long" * 30)))
    monkeypatch.setenv("TMPDIR", temporary := tempfile.mkdtemp())
    run = start_run()
    command("pause")
    first = Path(address_of(run).socket)
    assert first.is_relative_to(temporary)
    shutil.rmtree(first.parent)
    command("resume")
    assert look(run).state == "running" and Path(address_of(run).socket).is_relative_to(temporary)

    shutil.rmtree(temporary)
    command("steer", "--order", "lp")
    assert look(run).snapshot.order == "lp"

    replaced = Path(address_of(run).socket)
    (run.folder / ADDRESS).unlink()
    last = Path(until(lambda: address_of(run)).socket)
    command("stop")
    assert look(run).state == "stopped"
    assert not (replaced.parent.exists() or last.parent.exists())
    command("remove")
    assert not run.folder.exists()


def test_stop_signals_a_host_that_cannot_be_asked_and_no_other_process(monkeypatch):
    monkeypatch.setattr(client, "SETTLE_SECONDS", 0.0)
    run = start_run()
    address = address_of(run)
    host_of(run).suspend()  # so that, like a host of 0.1.0, it opens no new socket
    os.unlink(address.socket)
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as other:
        write_sealed(run.folder / ADDRESS, asdict(replace(address, pid=other.pid)))
        try:
            if sys.platform == "linux":
                with pytest.raises(InputError, match="does not answer"):
                    stopping.stop_run(run)
        finally:
            write_sealed(run.folder / ADDRESS, asdict(address))
        other.communicate(b"\n")
    assert other.returncode == 0
    command("stop", run.id)
    assert not run.is_owned() and look(run).state == "stopped"


def test_without_a_home_it_solves_and_the_rest_name_lextui_home(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(NO_PASSWD_ENTRY)
    (tmp_path / "small.txt").write_text(SMALL)
    private = tmp_path / f"lextui-cache-{os.geteuid()}"
    private.mkdir(mode=0o700)
    for kernel in kernel_folder().glob("*.kernel"):  # compiling them again takes half a minute
        shutil.copy(kernel, private)
    for name in ("HOME", "LEXTUI_HOME", "LEXTUI_CACHE", "XDG_CACHE_HOME", "XDG_STATE_HOME"):
        monkeypatch.delenv(name, raising=False)
    root = Path(__file__).resolve().parents[2]
    monkeypatch.setenv("PYTHONPATH", f"{tmp_path}{os.pathsep}{root}")
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    search = ["small.txt", "--strategy", "deterministic", "--step-limit", 10**6]

    def kernels():
        return {path: path.stat().st_mtime_ns for path in private.iterdir()}

    done = lextui("solve", *search, "--json")
    result, compiled = json.loads(done.stdout), kernels()
    assert (done.returncode, result["status"], result["objective"]) == (0, "optimal", OPTIMUM)
    with Terminal(*LEXTUI, *search) as terminal:
        terminal.expect("proved optimal")
        terminal.expect("LEXTUI_HOME")
    assert compiled and kernels() == compiled
    for arguments in (["list"], ["start", *search]):
        done = lextui(*arguments)
        (message,) = done.stderr.splitlines()
        assert done.returncode == 2 and "LEXTUI_HOME" in message
    assert not (tmp_path / "~").exists()
    where = [sys.executable, "-c", "from core.base.folders import *; print(kernel_folder())"]
    assert subprocess.check_output(where, text=True).strip() == str(private)


def test_a_temporary_folder_that_others_can_write_to_is_not_used(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    private_temporary_folder("cache").chmod(0o777)
    with pytest.raises(PermissionError):
        private_temporary_folder("cache")
