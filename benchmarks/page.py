"""Rewrites the marked parts of the docs page from the stored results."""

import re
from collections.abc import Sequence

from benchmarks.store import Store
from benchmarks.suite import Report, Suite, Target

_VERDICTS = {True: "met", False: "**missed**", None: "not measured"}


def rewritten(page: str, measured: Sequence[tuple[Suite, Store]], plot: str | None) -> str:
    """`page` with new tables. A suite that it has no marks for gets a section at the end."""
    overview = [["suite", "measure", "target", "measured", "result"]]
    for suite, store in measured:
        report = suite.report(store.results)
        link = f"[{suite.name}](#{suite.name})"
        overview += [[link, *_cells(target)] for target in report.targets]
        if _opening(suite.name) not in page:
            page += f"\n## {suite.name}\n\n{suite.summary}\n\n{_marked(suite.name, '')}\n"
        page = replace_part(page, suite.name, _details(report, store))
    page = replace_part(page, "targets", table(overview))
    page = replace_part(page, "machine", _machines([store for _, store in measured]))
    return replace_part(page, "plot", f"![lextui beside the open solvers]({plot})" if plot else "")


def summary(suite: Suite, store: Store) -> str:
    """One suite's tables, for the terminal."""
    report = suite.report(store.results)
    targets = [["measure", "target", "measured", "result"], *map(_cells, report.targets)]
    return f"{_details(report, store)}\n\n{table(targets)}\n"


def table(rows: Sequence[Sequence[str]]) -> str:
    header, *body = [[cell.replace("|", "\\|") for cell in row] for row in rows]
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *body))


def _cells(target: Target) -> list[str]:
    result = "incomplete" if target.met is None and target.measured != "-" else None
    return [target.measure, target.target, target.measured, result or _VERDICTS[target.met]]


def _details(report: Report, store: Store) -> str:
    parts = [table(report.rows)] if report.rows[1:] else []
    parts += [f"**Failed:** `{case}`: {message}" for case, message in store.failures.items()]
    parts += [
        f"`{case}` beat the best known value; the checked solution is "
        f"`benchmarks/results/{result['solution_file']}`."
        for case, result in store.results.items()
        if "solution_file" in result
    ]
    if days := sorted({result["date"][:10] for result in store.results.values()}):
        when = f"on {days[0]}" if len(days) == 1 else f"from {days[0]} to {days[-1]}"
        parts.append(f"Measured {when} by `python -m benchmarks {store.path.stem}`.")
    return "\n\n".join(parts) or "Not measured."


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
