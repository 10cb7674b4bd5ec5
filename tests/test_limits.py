import pytest

from core.base.errors import InputError
from core.messages.text import limit_text
from lextui.limits import LIMIT_NAMES, parse_limit


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("time_limit", "90", 90),
        ("time_limit", "1e-2", 0.01),
        ("time_limit", "90s", 90),
        ("time_limit", "20m", 1200),
        ("time_limit", "1.5 Hours", 5400),
        ("time_limit", "1d2h 30min", 95_400),
        ("time_limit", "1:30:05", 5405),
        ("gap", "0.1%", 0.001),
        ("gap", "0.001", 0.001),
        ("gap", "0", 0),
        ("step_limit", "2.5M", 2_500_000),
        ("step_limit", "1,000", 1000),
        ("target", "-1,250.5", -1250.5),
        ("target", str(2**53 + 1), 2**53 + 1),
        *((name, "none", None) for name in LIMIT_NAMES),
    ],
)
def test_a_limit_is_read_and_written_back(name, text, value):
    assert parse_limit(name, text) == value
    assert parse_limit(name, limit_text(name, value)) == value


@pytest.mark.parametrize(
    ("name", "texts"),
    [
        ("time_limit", ["", "-1", "-2h", "2x", "h", "nan", "1h30", "1,5h", "5:00"]),
        ("gap", ["5", "101%", "-1%", "%", "nan", "inf", "0,1%", "0,001"]),
        ("step_limit", ["1.5", "-1", "k", "1e30", "inf", "1e999999999"]),
        ("target", ["inf", "1e999", "best", "1,5"]),
    ],
)
def test_a_slip_is_refused_by_name(name, texts):
    for text in texts:
        with pytest.raises(InputError, match=name.replace("_", " ")):
            parse_limit(name, text)
