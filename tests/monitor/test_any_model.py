"""The screen while HiGHS proves, against the real solver."""

import pytest

from core.formats import read
from core.messages.snapshot import Forecast
from core.solver import Solver
from tests.cli.helper import ROOT
from tests.monitor.fakes import FakeSource, knapsack, seated


def solver_of(path, **options):
    return Solver(read(ROOT / path).pick(1), **options)


async def test_a_mixed_model_shows_its_windows_and_no_made_up_figure():
    with solver_of("samples/bakery.lp", threads=2) as solver:
        async with seated(solver) as user:
            await user.until("(HiGHS)")
            screen = await user.until("of 224 integers are free")
            assert "worker 2  window in adaptive" in screen and "run_" in screen
            assert "eviewed" not in screen and "heads the order" not in screen
            picker = await user.press("o")
            assert "proof in" not in picker and "priced" not in picker
            assert "Each window picks" in picker and "for proofs" not in picker
            await user.press("h")
            await user.until("LP value")
            assert "no such integer variable" in await user.press(*"make")
            rows = await user.press("escape", "v")
            assert "line_time_1" in rows and "e-" not in rows
            await user.press("escape", "-")
            await user.until("A second thread would search windows")
            await user.until("All points")


async def test_the_forecast_is_of_our_own_proof():
    source = FakeSource(knapsack(), bound=7, bound_by="highs", forecast=Forecast(40, 20, 80))
    async with seated(source) as user:
        assert "7 (HiGHS)" in await user.until("proof in about 40 s without HiGHS")


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("plain_lp.lp", ["5.125 is proved optimal by HiGHS", "no integers", "record   5.125"]),
        ("endless.lp", ["UNBOUNDED", "Proved unbounded by HiGHS"]),
    ],
)
async def test_the_end_says_whose_proof_it_is(file, words):
    with solver_of(f"tests/cases/{file}", threads=2) as solver:
        async with seated(solver) as user:
            screen = await user.until("proof by HiGHS")
    assert all(part in screen for part in words) and "Reviewed" not in screen, screen
