import json
from pathlib import Path

import pytest

from core.encoding import encode
from tests.core.encoding.released_problems import COUNTS

RELEASED = json.loads((Path(__file__).parent / "fixtures" / "fingerprints-1.json").read_text())


@pytest.mark.parametrize("make", COUNTS)
def test_the_form_is_the_one_that_the_first_release_stored_cursors_for(make):
    prints = RELEASED[make.__name__]
    assert len(prints) == COUNTS[make] < 2 * len(list(filter(None, prints)))
    for seed, released in enumerate(prints):
        if released is not None:
            assert encode(make(seed)).fingerprint.startswith(released), seed
