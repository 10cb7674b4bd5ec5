"""The colour of each role on screen, for terminals with many colours and with few."""

from rich.color import Color
from rich.style import Style
from textual.theme import BUILTIN_THEMES, Theme

PAPER, SHADE, RAISED, INK = "color(233)", "color(234)", "color(237)", "color(252)"
BAND = "color(23)"

# Role: (256 colours on our own dark paper, 16 colours on the user's). Indexed colours take half
# the bytes of RGB ones, which counts over SSH. No meaning rests on colour alone.
_ROLES = {
    "": (INK, "default"),
    "strong": ("bold color(231)", "bold"),
    "muted": ("color(246)", "default"),
    "faint": ("color(240)", "dim"),
    "frame": ("color(239)", "dim"),
    "title": ("bold color(111)", "bold cyan"),
    "key": ("bold color(111)", "bold cyan"),
    "record": ("color(114)", "green"),
    "best": ("bold color(120)", "bold green"),
    "bound": ("color(215)", "yellow"),
    "forecast": ("color(180)", "yellow"),
    "estimate": ("color(80)", "cyan"),
    "gap": (f"{INK} on {SHADE}", "default"),
    "band": (f"color(30) on {BAND}", "cyan"),
    "pace": ("color(24)", "blue"),
    "cursor": ("color(81)", "cyan"),
    "end": ("color(61)", "blue"),
    "order": ("color(183)", "magenta"),
    "reviewed": ("color(75)", "cyan"),
    "skipped": ("color(179)", "yellow"),
    "added": ("color(114)", "green"),
    "dropped": ("color(210)", "red"),
    "warning": ("color(221)", "yellow"),
    "error": ("bold color(203)", "bold red"),
    "chosen": (f"bold color(231) on {RAISED}", "bold reverse"),
    "compiling": (f"bold {PAPER} on color(183)", "bold reverse magenta"),
    "running": (f"bold {PAPER} on color(75)", "bold reverse cyan"),
    "paused": (f"bold {PAPER} on color(221)", "bold reverse yellow"),
    "stopped": (f"bold {PAPER} on color(250)", "bold reverse"),
    "optimal": (f"bold {PAPER} on color(114)", "bold reverse green"),
    "infeasible": (f"bold {PAPER} on color(215)", "bold reverse yellow"),
    "unbounded": (f"bold {PAPER} on color(215)", "bold reverse yellow"),
    "failed": (f"bold {PAPER} on color(203)", "bold reverse red"),
}
# What the chart draws, on its two shadings.
_ROLES |= {
    f"{role} {shading}": (f"{_ROLES[role][0]} on {paper}", _ROLES[role][1])
    for role in ("record", "bound", "forecast", "order", "faint")
    for shading, paper in (("gap", SHADE), ("band", BAND))
}


def styles(many_colours: bool) -> dict[str, Style]:
    """The style of each role."""
    if not many_colours:
        return {role: Style.parse(few) for role, (_, few) in _ROLES.items()}
    paper = Style(bgcolor=PAPER)
    return {role: paper + Style.parse(many) for role, (many, _) in _ROLES.items()}


def theme(many_colours: bool) -> Theme:
    """The same colours for what Textual draws itself."""
    if not many_colours:
        return BUILTIN_THEMES["ansi-dark"]
    paper, ink, raised = (Color.parse(name).get_truecolor().hex for name in (PAPER, INK, RAISED))
    return Theme("lextui", primary="#87afff", foreground=ink, background=paper, surface=raised)
