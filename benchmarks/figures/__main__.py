"""The one command: rerun the figures, draw them, and rewrite their parts of the docs page."""

import tempfile
from datetime import date
from pathlib import Path

import click

from benchmarks.figures.drawing import Studio
from benchmarks.figures.glover import figure_6, figure_7
from benchmarks.figures.orders import figure_3
from benchmarks.figures.sizes import figure_1
from benchmarks.instances import find
from benchmarks.options import HELP, PATH, instances_option
from benchmarks.page import replace_part
from benchmarks.store import this_machine
from benchmarks.suite import ROOT, Bench, MissingFileError

FIGURES = {"1": figure_1, "3": figure_3, "6": figure_6, "7": figure_7}
ON_GK01 = {"6", "7"}


@click.command(context_settings=HELP)
@click.argument("numbers", metavar="[1|3|6|7]...", nargs=-1, type=click.Choice(list(FIGURES)))
@click.option("--quick", is_flag=True, help="A smoke test: tiny limits, kept only with --page.")
@instances_option
@click.option("--page", type=PATH, help="Figures go beside it.  [default: docs/method.md]")
def main(numbers: tuple[str, ...], quick: bool, instances: Path | None, page: Path | None) -> None:
    """Rerun the paper's figures of these numbers, or all four in about three minutes."""
    numbers = numbers or tuple(FIGURES)
    with tempfile.TemporaryDirectory(prefix="lextui-figures-") as scratch:
        bench = Bench(instances, Path(scratch), Path(scratch))
        try:
            gk01 = find(bench, "gk01").path if ON_GK01.intersection(numbers) else Path()
        except MissingFileError as error:
            raise click.UsageError(f"{error}; only Figs. 1 and 3 do without it") from error
        page = page or (Path(scratch) if quick else ROOT / "docs") / "method.md"
        studio = Studio(page.parent / "figures", gk01, quick)
        for number in numbers:
            click.echo(f"Fig. {number}", err=True)
            part = f"{FIGURES[number](studio)}\n\n{_stamp(number, quick)}"
            click.echo(f"{part}\n")
            if page.exists():
                text = replace_part(page.read_text(encoding="utf-8"), f"fig{number}", part)
                page.write_text(text, encoding="utf-8")


def _stamp(number: str, quick: bool) -> str:
    command = f"python -m benchmarks.figures {number}" + " --quick" * quick
    return f"Measured on {date.today()} by `{command}`, on one thread of {this_machine()['cpu']}."


if __name__ == "__main__":
    main(prog_name="python -m benchmarks.figures")
