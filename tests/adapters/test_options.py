import pytest

from lextui.adapters.options import named, translated


@pytest.mark.parametrize(
    "options",
    [
        {"TimeLimit": 5, "MIPGap": "0.1", "threads": 0, "seed": None},
        ["sec 5", "ratio 0.1"],
        ["--tmlim", "5", "--mipgap", 0.1],
        [("time_limit", 5), ("mip_rel_gap", 0.1)],
        "seconds=5 ratioGap='0.1'",
    ],
)
def test_each_solvers_way_to_give_options(options):
    assert translated(named(options)) == {"time_limit": 5, "gap": 0.1}


def test_the_rest_gets_one_warning():
    with pytest.warns(RuntimeWarning, match=r"\['--cuts', 'presolve', 'strategy'\]") as caught:
        assert translated(named(["--cuts", "--seed 2", "presolve on", "strategy 1"])) == {"seed": 2}
    assert len(caught) == 1
