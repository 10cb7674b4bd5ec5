from pathlib import Path

import pytest

from core.kernels import compiling

INSTANCES = Path(__file__).resolve().parents[2] / "shared" / "instances"


def pytest_sessionstart(session):
    """A compile would use up the tests' time limits, and tiny problems would miss the kernels."""
    if not session.config.option.collectonly:
        compiling.load(compiling.all_drivers())


@pytest.fixture(scope="session")
def instances():
    if not INSTANCES.is_dir():
        pytest.skip("the public problem files are not in ../shared/instances")
    return INSTANCES


@pytest.fixture(autouse=True)
def private_runs_folder(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("LEXTUI_HOME", str(tmp_path_factory.mktemp("home")))


def pytest_make_parametrize_id(val, argname):
    """Packed bytes hold the time of day, and pytest-xdist needs the same ids in every process."""
    return argname if isinstance(val, bytes) else None
