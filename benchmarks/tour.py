"""A first benchmark: about a minute, on generated problems, with nothing more to install."""

import tempfile
from pathlib import Path

import click

from benchmarks.options import HELP
from benchmarks.peers import solve_with
from benchmarks.product import solve, warm_up
from benchmarks.suite import ENDLESS, Bench, CaseError, Measurement, proof_text, value_text

PROBLEMS = (
    "chu-beasley-100x5-0.5-1",
    "chu-beasley-100x10-0.5-1",
    "chu-beasley-250x5-0.5-1",
    "demands-100x5-0.5-1",
    ENDLESS,
)
LIMIT = 8
_LINE = "{:<26}{:<8}{:>8}{:>10}{:>10}"


@click.command(context_settings=HELP)
@click.option("--quick", is_flag=True, help="A smoke test: one problem, and a tiny limit.")
def main(quick: bool) -> None:
    """Run lextui and HiGHS in turn on five generated knapsacks, and check every solution."""
    with tempfile.TemporaryDirectory(prefix="lextui-bench-") as folder:
        bench = Bench(None, Path(folder), Path(folder), quick)
        try:
            click.echo("Loading the search code; a first run compiles it, which takes longer.")
            warm_up(bench)
            click.echo(
                f"Each solver has {bench.limit(LIMIT)} s. The higher record is the better.\n"
            )
            click.echo(_LINE.format("problem (items x rows)", "solver", "record", "bound", "proof"))
            for name in bench.some(PROBLEMS):
                _show(name, "lextui", solve(bench, name, LIMIT))
                _show("", "HiGHS", solve_with(bench, "HiGHS", name, LIMIT))
        except CaseError as error:
            raise click.ClickException(str(error)) from error


def _show(name: str, solver: str, run: Measurement) -> None:
    bound = None if run["bound"] is None else round(run["bound"])
    cells = value_text(run["objective"]), value_text(bound), proof_text(run)
    click.echo(_LINE.format(name, solver, *cells))


if __name__ == "__main__":
    main(prog_name="python -m benchmarks.tour")
