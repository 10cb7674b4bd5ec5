import json

import numpy as np
import pytest

from core.messages.settings import Settings
from core.solving import solve


@pytest.mark.parametrize("kind", [np.float16, np.float32, np.float64, np.longdouble, np.array])
def test_numpy_numbers_become_plain_ones(kind):
    limits = {"time_limit": 2.5, "target": 0.1, "gap": 0.01}
    wholes = {"threads": 2, "seed": 200, "step_limit": 7}
    given = {name: kind(value) for name, value in limits.items()}
    given |= {name: np.uint8(value) for name, value in wholes.items()}
    stored = json.loads(json.dumps(Settings(**given).options()))
    assert stored == Settings(**limits, **wholes).options()


@pytest.mark.parametrize("limit", [{"time_limit": 30}, {"target": 99}, {"gap": 0.001}])
def test_a_search_runs_under_a_float32_limit(limit):
    given = {name: np.float32(value) for name, value in limit.items()}
    result = solve([10, 13, 7], [[3, 4, 2]], [6], threads=1, **given)
    assert (result.status, result.objective) == ("optimal", 20)
