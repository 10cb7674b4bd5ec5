"""A host's own housekeeping, in this process so that its checkpoints can be hurried."""

import os
import shutil
import threading

import pytest

import core
from core.base.errors import InputError
from core.messages.commands import Pause, Stop
from core.messages.settings import Settings
from lextui.runs import host as host_module
from lextui.runs.journal import EVENTS
from lextui.runs.opening import open_host
from lextui.runs.saved import good_checkpoints, stored_view
from lextui.runs.store import ADDRESS, create_run
from tests.runs.helper import PATIENCE, easy_problem
from tests.waiting import until


@pytest.fixture
def hosted(monkeypatch, tmp_path):
    monkeypatch.setattr(host_module, "CHECKPOINT_SECONDS", 0.05)
    (tmp_path / "out").mkdir()
    settings = Settings(strategy="deterministic", threads=1)
    run = create_run(easy_problem(), settings, output=tmp_path / "out" / "best.sol")
    host, _ = open_host(run, {})
    host.start()
    keeper = threading.Thread(target=host.keep, daemon=True)
    keeper.start()
    until(lambda: host.view().snapshot.objective)
    yield run, host, keeper
    host.leave()
    keeper.join(PATIENCE)


def test_checkpoints_come_unasked(hosted):
    run, host, _ = hosted
    steps = host.view().snapshot.steps
    until(lambda: any(saved.snapshot.steps > steps for saved in good_checkpoints(run, [])))


def test_a_host_whose_folder_is_deleted_writes_its_output_and_leaves(hosted, tmp_path):
    run, host, keeper = hosted
    shutil.rmtree(run.folder.rename(tmp_path / "deleted"), ignore_errors=True)
    keeper.join(PATIENCE)
    assert host.view().state == "stopped" and not keeper.is_alive()
    assert (tmp_path / "out" / "best.sol").exists()


def test_an_output_that_cannot_be_written_is_reported_and_the_record_kept(hosted, tmp_path):
    run, host, _ = hosted
    (tmp_path / "out").rmdir()
    (warning,) = host.obey(Stop())
    assert "best.sol" in warning
    assert stored_view(run).result().objective == host.view().snapshot.objective


def test_the_checkpoint_restores_a_record_that_the_journal_has_lost(hosted):
    run, host, _ = hosted
    host.obey(Stop())
    (run.folder / EVENTS).write_text("rubbish\n")
    view = stored_view(run)
    assert "damaged" in view.warnings[0]
    assert view.result().solution.tolist() == host.view().result().solution.tolist()


def test_a_limit_that_is_passed_is_refused_without_a_checkpoint_too(hosted):
    run, host, keeper = hosted
    host.obey(Stop())
    keeper.join(PATIENCE)
    for checkpoint in run.folder.glob("checkpoint*"):
        checkpoint.unlink()
    with pytest.raises(InputError, match="--target would end it at once"):
        open_host(run, {"target": 1})


def test_a_paused_host_still_shows_other_machines_that_it_lives(hosted):
    run, host, _ = hosted
    host.obey(Pause())
    (address := run.folder / ADDRESS).touch()
    os.utime(address, (0, 0))
    until(lambda: address.stat().st_mtime > 0)


def test_a_host_answers_during_a_long_write_and_ends_after_it(hosted, tmp_path, monkeypatch):
    _, host, keeper = hosted
    begun, go_on, write = threading.Event(), threading.Event(), core.formats.write_result

    def slow_write(*arguments):
        begun.set()
        go_on.wait(PATIENCE)
        write(*arguments)

    monkeypatch.setattr(core.formats, "write_result", slow_write)
    host.leave()
    assert begun.wait(PATIENCE)
    assert host.view().live and not (tmp_path / "out" / "best.sol").exists()
    go_on.set()
    keeper.join(PATIENCE)
    assert host.view().state == "stopped" and (tmp_path / "out" / "best.sol").exists()
