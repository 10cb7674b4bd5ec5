import highspy
import pytest


@pytest.fixture(autouse=True)
def fresh_scheduler():
    """HiGHS keeps a thread's first count of threads, and other tests ask for other counts."""
    highspy.Highs.resetGlobalScheduler(True)
    yield
    highspy.Highs.resetGlobalScheduler(True)
