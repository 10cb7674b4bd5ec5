"""Our solutions that are above the best published value that we could find, and their check.

Neither this module nor any that it imports uses lextui's code.
"""

import csv
from collections.abc import Sequence
from pathlib import Path
from threading import Lock

import click

from benchmarks.catalogue import KNOWN, locate
from benchmarks.options import FOLDER, HELP, instances_option
from benchmarks.readers import read_reference
from benchmarks.suite import ROOT, CaseError, MissingFileError, value_text

FILE = "records.tsv"
COLUMNS = ("problem", "value", "items", "published", "source")
Record = dict[str, str]
_writing = Lock()


def read_records(folder: Path) -> list[Record]:
    if not (folder / FILE).exists():
        return []
    with (folder / FILE).open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream, delimiter="\t", restval=""))


def keep_record(folder: Path, problem: str, value: float, point: Sequence[int], sense: int) -> None:
    """Enters a checked 0-1 point that beats the published value, unless one as good is kept."""
    items = " ".join(str(item) for item, taken in enumerate(point, 1) if taken)
    cells = problem, value_text(value), items, KNOWN[problem]["value"], KNOWN[problem]["source"]
    with _writing:
        kept = {record["problem"]: record for record in read_records(folder)}
        if problem in kept and sense * float(kept[problem]["value"]) >= sense * value:
            return
        kept[problem] = dict(zip(COLUMNS, cells, strict=True))
        lines = [COLUMNS, *(kept[name].values() for name in sorted(kept))]
        folder.mkdir(parents=True, exist_ok=True)
        draft = (folder / FILE).with_suffix(".part")
        draft.write_text("".join("\t".join(line) + "\n" for line in lines), encoding="utf-8")
        draft.replace(folder / FILE)


def check(record: Record, instances: Path | None) -> str:
    """Raises CaseError unless the items are feasible, worth the value, and a record."""
    known = KNOWN.get(record["problem"], {})
    if (record["published"], record["source"]) != (known.get("value"), known.get("source")):
        raise CaseError("the published value and its source are not those of known.tsv")
    model = read_reference(*locate(instances, record["problem"]))
    items = record["items"].split()
    taken = set(items)
    point = [int(str(item) in taken) for item in range(1, len(model.objective) + 1)]
    if sum(point) != len(items):
        raise CaseError(f"the items are not distinct numbers from 1 to {len(point)}")
    value = model.value(point)
    if value_text(value) != record["value"]:
        raise CaseError(f"the items are worth {value_text(value)}, not {record['value']}")
    lead = (value - float(record["published"])) * (1 if model.maximise else -1)
    if lead <= 0:
        raise CaseError(f"{record['value']} does not beat {record['published']}")
    return f"{record['value']} is feasible, and beats {record['published']} by {value_text(lead)}"


@click.command(context_settings=HELP)
@instances_option
@click.option(
    "--results",
    type=FOLDER,
    default=ROOT / "benchmarks" / "results",
    help=f"The folder of {FILE}.  [default: benchmarks/results]",
)
def main(instances: Path | None, results: Path) -> None:
    """Check every record against its problem's file. Exits with 1 unless all are confirmed."""
    records, confirmed = read_records(results), 0
    if not records or tuple(records[0]) != COLUMNS:
        raise click.ClickException(f"{results / FILE} has no rows of {', '.join(COLUMNS)}")
    for record in records:
        try:
            outcome = check(record, instances)
            confirmed += 1
        except MissingFileError as error:
            outcome = f"not checked: {error}"
        except CaseError as error:
            outcome = f"WRONG: {error}"
        except (OSError, ValueError) as error:
            outcome = f"not checked: its file cannot be read: {error}"
        click.echo(f"{record['problem']}: {outcome}")
    click.echo(f"{confirmed} of {len(records)} records are confirmed.")
    raise SystemExit(int(confirmed < len(records)))


if __name__ == "__main__":
    main(prog_name="python -m benchmarks.records")
