"""Rewrites the marked parts of the docs page from the stored results."""

import re
from collections.abc import Sequence
from pathlib import Path

from benchmarks.baseline import is_baseline
from benchmarks.records import read_records
from benchmarks.store import Store
from benchmarks.suite import Suite

FOLDED_ROWS = 24  # a longer table opens on a click


def rewritten(page: str, suites: Sequence[Suite], results: Path, plot: str | None) -> str:
    """`page` with new figures. A suite that it has no marks for gets a section at the end."""
    stores = [Store(results, suite.name) for suite in suites]
    page, headlines = page or f"# Benchmarks\n\n{_marked('headlines', '')}\n", []
    for suite, store in zip(suites, stores, strict=True):
        if headline := suite.report(store.results).headline:
            headlines.append(f"- {headline} ([{suite.name}](#{suite.name}))")
        if _opening(suite.name) not in page:
            page += f"\n## {suite.name}\n\n{suite.summary}\n\n{_marked(suite.name, '')}\n"
        page = replace_part(page, suite.name, section(suite, store))
    page = replace_part(page, "headlines", "\n".join(headlines))
    page = replace_part(page, "solutions", _records(results))
    page = replace_part(page, "machine", _machines(stores))
    return replace_part(page, "plot", f"![lextui beside the open solvers]({plot})" if plot else "")


def table(rows: Sequence[Sequence[str]]) -> str:
    header, *body = [[cell.replace("|", "\\|") for cell in row] for row in rows]
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *body))


def section(suite: Suite, store: Store) -> str:
    report = suite.report(store.results)
    parts = ["\n".join(f"- {finding}" for finding in report.findings)]
    for rows in report.tables:
        if len(rows) > FOLDED_ROWS + 1:
            parts.append(_folded(rows))
        elif rows[1:]:
            parts.append(table(rows))
    failures = {case: cause for case, cause in store.failures.items() if not is_baseline(case)}
    parts += [f"**Failed:** `{case}`: {cause}" for case, cause in failures.items()]
    runs = [run for case, run in store.results.items() if not is_baseline(case)]
    if days := sorted({run["date"][:10] for run in runs}):
        when = f"on {days[0]}" if len(days) == 1 else f"from {days[0]} to {days[-1]}"
        parts.append(f"Measured {when} by `python -m benchmarks {suite.name}`.")
    return "\n\n".join(filter(None, parts)) or "Not measured."


def _records(results: Path) -> str:
    rows = [["problem", "ours", "published", "lead"]]
    for record in read_records(results):
        ours, published = float(record["value"]), float(record["published"])
        lead = f"{100 * abs(ours / published - 1):.3f} %"
        rows.append([record["problem"], record["value"], record["published"], lead])
    if not rows[1:]:
        return ""
    count = (
        f"On {len(rows) - 1} problems, ours is above the best published value that we could find."
    )
    return f"{count}\n\n{_folded(rows)}"


def _folded(rows: Sequence[Sequence[str]]) -> str:
    return f"<details><summary>Every case</summary>\n\n{table(rows)}\n\n</details>"


def _machines(stores: Sequence[Store]) -> str:
    suites_of: dict[str, list[str]] = {}
    for store in stores:
        if machine := store.machine:
            versions = ", ".join(" ".join(pair) for pair in machine["versions"].items())
            text = f"{machine['cpu']}, {machine['cores']} cores; {versions}"
            suites_of.setdefault(text, []).append(store.path.stem)
    return "\n\n".join(
        f"Measured on {text}" + (f" ({', '.join(names)})." if len(suites_of) > 1 else ".")
        for text, names in suites_of.items()
    )


def _opening(name: str) -> str:
    return f"<!-- generated: {name} -->"


def _marked(name: str, content: str) -> str:
    return "\n\n".join(filter(None, (_opening(name), content, "<!-- end -->")))


def replace_part(page: str, name: str, content: str) -> str:
    pattern = re.escape(_opening(name)) + ".*?<!-- end -->"
    return re.sub(pattern, lambda _: _marked(name, content), page, flags=re.DOTALL)
