"""The options that several commands have."""

from pathlib import Path

import click

from benchmarks.suite import ROOT

PATH = click.Path(path_type=Path, resolve_path=True)
FOLDER = click.Path(exists=True, file_okay=False, path_type=Path, resolve_path=True)
HELP = {"help_option_names": ["-h", "--help"]}
_USUAL_FOLDER = ROOT.parent / "shared" / "instances"

instances_option = click.option(
    "--instances",
    type=FOLDER,
    envvar="LEXTUI_INSTANCES",
    default=lambda: _USUAL_FOLDER if _USUAL_FOLDER.is_dir() else None,
    help="The public files.  [default: $LEXTUI_INSTANCES, or ../shared/instances]",
)
