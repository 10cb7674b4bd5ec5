import pytest


@pytest.fixture
def saved(tmp_path):
    """Writes text or bytes to a file, whose name says nothing of the format unless given."""

    def save(content, name="input"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save
