import pytest

from tests.core.cluster.helper import Nodes

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="package")
def nodes():
    """A real scheduler and two worker processes, shared by the tests that leave them whole."""
    with Nodes(workers=2) as started:
        yield started
