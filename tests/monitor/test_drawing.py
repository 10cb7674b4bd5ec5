import random
import re
from pathlib import Path

import pyte
import pytest
from rich.cells import cell_len

import lextui.monitor
from core.messages.text import share
from lextui.monitor.ascii import to_ascii
from lextui.monitor.escapes import shorten
from lextui.monitor.lines import Column, fit, table, width_of
from lextui.monitor.widgets.chart import axes
from lextui.monitor.widgets.plot import Plot, TimeAxis
from lextui.monitor.widgets.vectors import ALL, NONE, SOME, UNDECIDED, block


def text_of(line):
    return "".join(text for text, _ in line)


def test_any_line_fits_any_width_and_keeps_it_in_ascii():
    rng = random.Random(0)
    for _ in range(500):
        line = [("".join(rng.choices("ab 物é", k=rng.randrange(6))), "") for _ in range(4)]
        width = rng.randrange(20)
        fitted = fit(line, width)
        assert width_of(fitted) == width
        assert cell_len(to_ascii(text_of(fitted))) == width


def test_every_glyph_in_the_source_has_an_ascii_stand_in():
    sources = Path(lextui.monitor.__file__).parent.rglob("*.py")
    text = "".join(path.read_text(encoding="utf-8") for path in sources)
    glyphs = set(re.findall(r"[^\x00-\x7f]", text))
    assert {glyph for glyph in glyphs if to_ascii(glyph) == "?"} == {UNDECIDED}


def test_shorter_colour_codes_draw_the_same_picture():
    rng = random.Random(0)
    styles = ["38;5;1;48;5;2", "1;38;5;1;48;5;2", "38;5;3;48;5;2", "1;38;5;3;48;5;4", "7;36"]
    output = "".join(
        f"\x1b[{rng.choice(styles)}mab\x1b[0m" + "c" * (at % 9 == 0) for at in range(400)
    )
    screens = [pyte.Screen(80, 24), pyte.Screen(80, 24)]
    for screen, text in zip(screens, (output, shorten(output)), strict=True):
        pyte.Stream(screen).feed(text)
    assert screens[0].buffer == screens[1].buffer and len(shorten(output)) < 0.8 * len(output)


def test_columns_give_way_by_priority():
    columns = [Column("first", drop=2), Column("kept"), Column("last", drop=1)]
    headings = [text_of(table(columns, [], width)[0]).split() for width in (17, 16, 4)]
    assert headings == [["first", "kept", "last"], ["kept", "last"], ["kept"]]


def test_a_column_that_can_shrink_does_so_before_another_goes():
    columns, rows = [Column("name", least=5), Column("use", drop=1)], [[("a" * 9, ""), ("7", "")]]
    lines = [text_of(table(columns, rows, width)[1]).split() for width in (14, 10, 9)]
    assert lines == [["a" * 9, "7"], ["aaaa…", "7"], ["a" * 9]]


@pytest.mark.parametrize("sign", [1, -1])
def test_the_bounds_whole_fall_stays_on_the_scale_as_the_gap_closes(sign):
    bounds = [(0.0, sign * 9000)] + [(2.0**fall, sign * (120 - fall)) for fall in range(20)]
    _, low, high = axes([(0.0, sign * 100)], bounds, 2.0**20, False)
    assert sorted((sign * low, sign * high)) == [100, 120]


def test_a_cell_is_full_or_empty_only_when_all_its_items_are():
    assert [block("1" * 400), block("0" * 400), block("??1")] == [ALL, NONE, UNDECIDED]
    assert [block("0" * 399 + "1"), block("1" * 399 + "0")] == [SOME[0], SOME[-1]]


def test_a_share_never_rounds_to_nothing_or_to_a_proof():
    assert [share(part) for part in (0, 1e-300, 0.999999, 1)] == [
        "0%",
        "<0.01%",
        ">99.9%",
        "100%",
    ]


@pytest.mark.parametrize("logarithmic", [True, False])
@pytest.mark.parametrize("now", [0, 0.003, 42, 7 * 86400])
def test_the_time_axis_holds_the_run_and_its_ticks(now, logarithmic):
    axis = TimeAxis.covering(0, now, logarithmic)
    assert axis.ticks()
    assert all(0 <= axis.place(at) <= 1 + 1e-9 for at in [now, *dict(axis.ticks())])


def test_a_curve_steps_at_the_time_of_its_change():
    plot = Plot(8, 2, TimeAxis(0, 8, False), low=0, high=1)
    plot.curve([(0, 0), (4.2, 1)], 5.9, "record")
    assert [text_of(plot.line(row)) for row in range(2)] == ["    ⡏⠉  ", "⣀⣀⣀⣀⡇   "]


def test_labels_in_a_plot_never_run_together():
    plot = Plot(20, 1, TimeAxis(0.0, 1.0, False), 0, 1)
    assert plot.label(10, 0, "lp", "order")
    assert not plot.label(5, 0, "exact", "order")
    assert not plot.label(12, 0, "skip", "order")
    assert plot.label(4, 0, "exact", "order")
    assert text_of(plot.line(0)).strip() == "exact lp"


def test_the_charts_scale_holds_only_values_that_are_drawn():
    records = [(0.0, 10), (0.001, 88), (0.002, 90), (5.0, 92), (9.0, 93), (50.0, 95)]
    time, low, high = axes(records, [(0.0, 500), (0.5, 100)], 100.0, True)
    assert 0.002 < time.start < 0.5
    assert (low, high) == (90, 100)
    assert axes(records, [(0.0, 500), (0.5, 100)], 100.0, False)[1:] == (88, 100)
