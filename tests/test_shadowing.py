"""A user's own `core` hides ours."""

import sys

import pytest

from tests.cli.helper import finish, lextui, spawn


@pytest.fixture(params=["core.py", "core/__init__.py"])
def project(request, tmp_path):
    (path := tmp_path / request.param).parent.mkdir(exist_ok=True)
    path.write_text("print('their code ran')")
    return tmp_path


def test_the_command_line_says_so_in_one_line(project):
    done = lextui("list", cwd=project)
    (message,) = done.stderr.splitlines()
    assert (done.returncode, done.stdout) == (2, "")
    assert str(project / "core") in message and "hides" in message


@pytest.mark.parametrize("first", ["", "import core"])
def test_python_gets_an_import_error_that_says_so(project, first):
    script = f"{first}\ntry: import lextui\nexcept ImportError as error: print(error)"
    done = finish(spawn("-c", script, command=[sys.executable], cwd=project))
    assert f"your own `core` ({project / 'core'}" in done.stdout


def test_a_plain_folder_named_core_hides_nothing(tmp_path):
    (tmp_path / "core").mkdir()
    assert lextui("list", cwd=tmp_path).returncode == 0
