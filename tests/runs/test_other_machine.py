"""A run whose lock is free here, as on GPFS, while its host is on another machine."""

import json
import os
import time
from dataclasses import asdict

import pytest

from core.base.errors import InputError
from core.messages.settings import Settings
from lextui.runs.client import look
from lextui.runs.remote import HostedRun
from lextui.runs.sealed import write_sealed
from lextui.runs.store import ADDRESS, SILENT_HOST_SECONDS, Address, create_run
from tests.runs.helper import carry_on, command, easy_problem, ended


@pytest.fixture
def run():
    run = create_run(easy_problem(), Settings(threads=1, strategy="deterministic"))
    address = Address(f"/another/mount/{run.id}", "/another/mount/socket", 1, "login-b", 2)
    write_sealed(run.folder / ADDRESS, asdict(address))
    yield run
    (run.folder / ADDRESS).unlink(missing_ok=True)


def test_it_is_live_and_can_be_watched_but_not_taken(run):
    assert json.loads(command("list", "--json"))[0]["state"] == "running"
    for name in ("resume", "remove", "stop"):
        with pytest.raises(InputError, match="login-b"):
            command(name, run.id)
    with pytest.raises(InputError, match="login-b"):
        carry_on(run)
    command("remove", "--finished")
    source = HostedRun.attached(run)
    assert not source.snapshot().ended and "login-b" in source.view.warnings[0]
    source.close()


def test_after_a_silence_it_can_be_resumed(run):
    long_ago = time.time() - SILENT_HOST_SECONDS - 5
    os.utime(run.folder / ADDRESS, (long_ago, long_ago))
    assert look(run).state == "interrupted"
    command("resume", "--step-limit", 100)
    assert ended(run).state == "finished"
