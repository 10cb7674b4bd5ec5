"""The one command: measure suites, store their results, and redraw the docs page."""

import tempfile
import time
from collections.abc import Callable
from fnmatch import fnmatchcase
from pathlib import Path

import click

from benchmarks import page, plot
from benchmarks.processes import ROOT
from benchmarks.product import warm_kernels
from benchmarks.store import Store
from benchmarks.suite import Bench, Case, CaseError, Suite
from benchmarks.suites import SUITES

_PATH = click.Path(path_type=Path, resolve_path=True)
_EPILOG = "\b\nSuites:\n" + "\n".join(f"  {s.name:<12} {s.summary}" for s in SUITES.values())


@click.command(epilog=_EPILOG, context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("names", metavar="[SUITE]...", nargs=-1, type=click.Choice(list(SUITES)))
@click.option("--only", metavar="PATTERN", multiple=True, help="Only cases whose name has this.")
@click.option("--skip", metavar="PATTERN", multiple=True, help="Leave such cases out.")
@click.option("--missing", is_flag=True, help="Only cases that have no stored result.")
@click.option("--list", "listing", is_flag=True, help="Name the cases, and measure nothing.")
@click.option("--report", is_flag=True, help="Redraw the page from the stored results.")
@click.option("--quick", is_flag=True, help="A smoke test: tiny limits, and nothing is kept.")
@click.option("--instances", type=_PATH, help="The problem files.  [default: ../shared/instances]")
@click.option("--results", type=_PATH, help="Raw results.  [default: benchmarks/results]")
@click.option("--page", "page_path", type=_PATH, help="The page.  [default: docs/benchmarks.md]")
def main(
    names: tuple[str, ...],
    only: tuple[str, ...],
    skip: tuple[str, ...],
    missing: bool,
    listing: bool,
    report: bool,
    quick: bool,
    instances: Path | None,
    results: Path | None,
    page_path: Path | None,
) -> None:
    """Measure the suites named, or all. Exits with 1 if a case fails; a missed target does not."""

    def wanted(case: str, store: Store) -> bool:
        if _matches(case, skip) or (missing and case in store.results):
            return False
        return not only or _matches(case, only)

    suites = [SUITES[name] for name in names or SUITES]
    with tempfile.TemporaryDirectory(prefix="lextui-bench-") as scratch:
        bench = Bench(
            instances or ROOT.parent / "shared" / "instances",
            results or (Path(scratch) if quick else ROOT / "benchmarks") / "results",
            Path(scratch),
            quick,
        )
        page_path = page_path or (Path(scratch) if quick else ROOT / "docs") / "benchmarks.md"
        if report:
            return _redraw(bench.results, page_path)
        if not (bench.instances / "values.tsv").exists():
            raise click.UsageError(f"{bench.instances} has no values.tsv; see --instances")
        plan = _plan(bench, suites, wanted)
        if listing:
            return click.echo("\n".join(f"{s.name} {c.name}" for s, _, cs in plan for c in cs))
        try:
            warm_kernels(bench)
            failures = sum(_measure(*entry) for entry in plan)
        except CaseError as error:
            raise click.ClickException(f"lextui does not run: {error}") from error
        finally:
            _redraw(bench.results, page_path)
    if failures:
        raise click.ClickException(f"{failures} of the cases failed")


def _matches(case: str, patterns: tuple[str, ...]) -> bool:
    return any(fnmatchcase(case.lower(), f"*{pattern.lower()}*") for pattern in patterns)


def _plan(
    bench: Bench, suites: list[Suite], wanted: Callable[[str, Store], bool]
) -> list[tuple[Suite, Store, list[Case]]]:
    plan = []
    for suite in suites:
        store = Store(bench.results, suite.name)
        if cases := [c for c in suite.cases(bench, store.results) if wanted(c.name, store)]:
            plan.append((suite, store, cases))
    if not plan:
        raise click.UsageError("that leaves no case to measure")
    return plan


def _measure(suite: Suite, store: Store, cases: list[Case]) -> int:
    """Returns the number of cases that failed."""
    for number, case in enumerate(cases, 1):
        click.echo(f"{suite.name} {number}/{len(cases)} {case.name}: ", nl=False, err=True)
        began = time.perf_counter()
        try:
            store.add(case.name, case.measure())
            click.echo(f"took {time.perf_counter() - began:.1f} s", err=True)
        except (CaseError, OSError) as error:
            store.add_failure(case.name, str(error))
            click.echo(f"FAILED: {error}", err=True)
    click.echo(page.summary(suite, store))
    return sum(case.name in store.failures for case in cases)


def _redraw(results: Path, path: Path) -> None:
    stores = {name: Store(results, name) for name in SUITES}
    figure = path.with_suffix(".svg")
    drawn = plot.draw(figure, stores["proofs"].results, stores["short"].results)
    text = path.read_text(encoding="utf-8") if path.exists() else ""
    measured = [(SUITES[name], store) for name, store in stores.items()]
    text = page.rewritten(text, measured, figure.name if drawn else None)
    path.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main(prog_name="python -m benchmarks")
