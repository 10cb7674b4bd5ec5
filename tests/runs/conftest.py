import pytest

from core.generate import orlib_text
from lextui.runs.channel import forget_address
from lextui.runs.store import all_runs
from tests.runs.helper import easy_problem, kill_host


@pytest.fixture(autouse=True)
def no_host_outlives_its_test(private_runs_folder):
    yield
    for run in all_runs():
        if run.is_owned():
            kill_host(run)
        forget_address(run)


@pytest.fixture
def problem_file(tmp_path):
    path = tmp_path / "easy.txt"
    path.write_text(orlib_text(easy_problem()))
    return path
