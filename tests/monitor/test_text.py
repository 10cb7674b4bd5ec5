import numpy as np
import pytest

from core.messages.text import clock, count, duration, number, printable


def test_plain_shows_what_could_steer_a_terminal_and_keeps_the_rest():
    assert printable("a\x1b[2J\n\x9b\u202e\udcff") == r"a\x1b[2J\n\x9b\u202e\udcff"
    assert printable("[bold]crème 物[/]") == "[bold]crème 物[/]"


@pytest.mark.parametrize(
    ("show", "value", "text"),
    [
        (number, None, "-"),
        (number, np.int64(-4012), "-4,012"),
        (number, 2**63 + 1, "9,223,372,036,854,775,809"),
        (number, 1234.5, "1,234.5"),
        (number, -0.0, "0"),
        (number, float("inf"), "inf"),
        (count, 999, "999"),
        (count, 18_400, "18.4k"),
        (count, 999_600, "1.00M"),
        (count, 2.03e10, "20.3G"),
        (clock, 42.9, "0:00:42"),
        (clock, 7 * 86400 + 61, "168:01:01"),
        (duration, 0.0042, "0.004s"),
        (duration, 59.999, "0:01:00"),
    ],
)
def test_figures(show, value, text):
    assert show(value) == text
