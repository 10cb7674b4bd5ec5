"""The one command: measure suites, store their results, and redraw the docs page."""

import shutil
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fnmatch import fnmatchcase
from itertools import groupby
from pathlib import Path
from threading import Event, Lock

import click

from benchmarks import page, plot
from benchmarks.baseline import comparison, is_baseline
from benchmarks.options import FOLDER, HELP, PATH, instances_option
from benchmarks.product import first_steps, warm_up
from benchmarks.store import Store, commit_of
from benchmarks.suite import ENDLESS, ROOT, Bench, Case, CaseError, MissingFileError, Suite
from benchmarks.suites import SUITES
from core.base.cpus import available_cores

_EPILOG = "\b\nSuites:\n" + "\n".join(f"  {s.name:<16} {s.summary}" for s in SUITES.values())
Plan = list[tuple[Suite, Store, list[Case]]]


@click.command(epilog=_EPILOG, context_settings=HELP)
@click.argument("names", metavar="[SUITE]...", nargs=-1, type=click.Choice(list(SUITES)))
@click.option("--only", metavar="PATTERN", multiple=True, help="Only cases whose name has this.")
@click.option("--skip", metavar="PATTERN", multiple=True, help="Leave such cases out.")
@click.option("--missing", is_flag=True, help="Only cases that have no stored result.")
@click.option("--stale", is_flag=True, help="Only cases with no result from this commit.")
@click.option("--list", "listing", is_flag=True, help="Name the cases, and measure nothing.")
@click.option("--report", is_flag=True, help="Redraw the page from the stored results.")
@click.option("--quick", is_flag=True, help="A smoke test: tiny limits, and nothing is kept.")
@instances_option
@click.option("--generated", is_flag=True, help="Use no public file, as when there are none.")
@click.option("--baseline", type=FOLDER, help="A checkout of an earlier lextui to compare with.")
@click.option("--jobs", type=click.IntRange(1), help="One-thread cases at once.  [default: cores]")
@click.option("--results", type=PATH, help="Raw results.  [default: benchmarks/results]")
@click.option("--page", "page_path", type=PATH, help="The page.  [default: docs/benchmarks.md]")
def main(
    names: tuple[str, ...],
    only: tuple[str, ...],
    skip: tuple[str, ...],
    missing: bool,
    stale: bool,
    listing: bool,
    report: bool,
    quick: bool,
    instances: Path | None,
    generated: bool,
    baseline: Path | None,
    jobs: int | None,
    results: Path | None,
    page_path: Path | None,
) -> None:
    """Measure the suites named, or all. Exits with 1 if a case fails."""
    commit, baseline_commit = commit_of(ROOT), commit_of(baseline) if baseline else None

    def commit_for(case: str) -> str | None:
        return baseline_commit if is_baseline(case) else commit

    def wanted(case: str, store: Store) -> bool:
        stored = store.results.get(case)
        is_done = stored and (missing or (stale and stored["commit"] == commit_for(case)))
        return not (is_done or _matches(case, skip)) and (not only or _matches(case, only))

    with tempfile.TemporaryDirectory(prefix="lextui-bench-") as folder:
        scratch, apart = Path(folder), Path(folder) if quick else None
        if generated or not (instances or report):
            instances, apart = None, apart or ROOT / "build"
        results = results or (apart or ROOT / "benchmarks") / "results"
        page_path = page_path or (apart or ROOT / "docs") / "benchmarks.md"
        if report:
            return _redraw(results, page_path)
        if not instances:
            click.echo(f"Generated problems stand in for public ones; see {page_path}", err=True)
        bench = Bench(instances, results, scratch, quick)
        if baseline:
            bench = replace(bench, baseline=replace(bench, checkout=_copied(baseline, scratch)))
        plan = _plan(bench, [SUITES[name] for name in names or SUITES], wanted)
        listed = [f"{suite.name} {case.name}" for suite, _, cases in plan for case in cases]
        if listing or not listed:
            return click.echo("\n".join(listed) or "That leaves no case to measure.")
        try:
            warm_up(bench)
            if bench.baseline and any(map(is_baseline, listed)):
                first_steps(bench.baseline, ENDLESS)
            failures = sum(_measure(*each, jobs or available_cores(), commit_for) for each in plan)
            for _, store, cases in plan if baseline else ():
                for line in comparison(store.results, (case.name for case in cases)):
                    click.echo(line)
        except CaseError as error:
            raise click.ClickException(f"lextui does not run: {error}") from error
        finally:
            _redraw(results, page_path)
    if failures:
        raise click.ClickException(f"{failures} of the cases failed")


def _matches(case: str, patterns: tuple[str, ...]) -> bool:
    return any(fnmatchcase(case.lower(), f"*{pattern.lower()}*") for pattern in patterns)


def _copied(checkout: Path, scratch: Path) -> Path:
    """A copy can keep its bytecode, without which it would start unfairly slowly."""
    for package in ("core", "lextui"):
        if not (checkout / package).is_dir():
            raise click.UsageError(f"{checkout} is no checkout of lextui: it has no {package}/")
        shutil.copytree(checkout / package, scratch / "baseline" / package)
    for folder in filter(Path.is_dir, (scratch / "baseline").rglob("*")):
        folder.chmod(0o700)
    return scratch / "baseline"


def _plan(bench: Bench, suites: list[Suite], wanted: Callable[[str, Store], bool]) -> Plan:
    plan = []
    for suite in suites:
        store = Store(bench.results, suite.name)
        if cases := [c for c in suite.cases(bench, store.results) if wanted(c.name, store)]:
            plan.append((suite, store, cases))
    return plan


def _measure(
    suite: Suite, store: Store, cases: list[Case], jobs: int, commit: Callable[[str], str | None]
) -> int:
    """Returns the number of cases that failed."""
    saving, interrupted = Lock(), Event()

    def take(case: Case) -> None:
        began = time.perf_counter()
        try:
            measurement = case.measure()
            outcome = f"took {time.perf_counter() - began:.1f} s"
            with saving:
                if not interrupted.is_set():  # Ctrl+C has cut its search short.
                    store.add(case.name, measurement, commit(case.name))
        except MissingFileError as error:
            outcome = f"skipped: {error}"
        except (CaseError, OSError) as error:
            outcome = f"FAILED: {error}"
            with saving:
                if not interrupted.is_set():
                    store.add_failure(case.name, str(error))
        place = f"{cases.index(case) + 1}/{len(cases)}"
        click.echo(f"{suite.name} {place} {case.name}: {outcome}", err=True)

    for one_core, group in groupby(cases, lambda case: case.one_core):
        with ThreadPoolExecutor(jobs if one_core else 1) as pool:
            try:
                list(pool.map(take, group))
            except KeyboardInterrupt:
                interrupted.set()
                raise
    click.echo(f"{suite.report(store.results).headline}\n\n{page.section(suite, store)}\n".lstrip())
    return sum(case.name in store.failures for case in cases)


def _redraw(results: Path, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    figure = path.with_suffix(".svg")
    drawn = plot.draw(figure, Store(results, "proofs").results, Store(results, "short").results)
    text = path.read_text(encoding="utf-8") if path.exists() else ""
    text = page.rewritten(text, list(SUITES.values()), results, figure.name if drawn else None)
    path.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main(prog_name="python -m benchmarks")
