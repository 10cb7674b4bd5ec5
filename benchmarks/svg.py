"""The look that all figures in the docs have."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any


@contextmanager
def svg_panels(
    path: Path, panels: int, inches: tuple[float, float], *, share_axes: bool = False
) -> Iterator[Any]:
    """A row of axes to draw on, which is then saved."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    # A fixed salt and no date: the same results give the same file.
    with rc_context({"font.size": 9, "svg.hashsalt": "lextui", "svg.fonttype": "none"}):
        figure = Figure(figsize=inches, layout="constrained")
        (row,) = figure.subplots(1, panels, squeeze=False, sharex=share_axes, sharey=share_axes)
        yield row
        for axes in row:
            axes.grid(alpha=0.25)
            axes.spines[["top", "right"]].set_visible(False)
        path.parent.mkdir(parents=True, exist_ok=True)
        figure.savefig(path, metadata={"Date": None})
