"""Every key of the main screen. The bindings, the key bar and the help all read this table."""

from collections.abc import Callable
from dataclasses import dataclass

from textual.binding import Binding

from lextui.monitor.run_view import RunView

_WHEN: dict[str, Callable[[RunView], bool]] = {
    "always": lambda view: True,
    "live": lambda view: view.live,
    "hosted": lambda view: view.live and view.run_id is not None,
    "resumable": lambda view: view.resumable,
    "unproved": lambda view: view.live or view.resumable,
    "list": lambda view: view.has_list,
    "replay": lambda view: view.replay is not None,
}


@dataclass(frozen=True)
class Key:
    """`keys` are Textual's names. With `arguments`, each key passes its own to the action.

    Keys with a `label` are in the key bar, where the highest `drop` is the first to give way.
    """

    shown: str
    keys: str
    action: str
    explanation: str
    when: str = "always"
    label: str = ""
    drop: int = 0
    arguments: tuple[float, ...] = ()

    def applies(self, view: RunView) -> bool:
        return _WHEN[self.when](view)

    def bindings(self) -> list[Binding]:
        # With priority the app handles each key before it routes the next, so that keys typed
        # ahead on a slow link reach the dialog that the first one opens.
        if not self.arguments:
            return [Binding(self.keys, self.action, priority=True)]
        pairs = zip(self.keys.split(), self.arguments, strict=True)
        return [Binding(key, f"{self.action}({value})", priority=True) for key, value in pairs]


# fmt: off
KEYS = (
    Key("space", "space", "pause", "Pause or resume the search.", "live", "Pause", 1),
    Key("o", "o", "order", "Pick an order, move variables to its head, or automate changes.",
        "live", "Order", 2),
    Key("s", "s", "strategy", "Pick a strategy.", "live", "Strategy", 2),
    Key("+ -", "plus,equals_sign,add minus,subtract", "threads", "One thread more, or one fewer.",
        "live", "Threads", 7, (1, -1)),
    Key("l", "l", "limits", "Change a limit: time, gap, target, steps or confidence.",
        "unproved", "Limits", 8),
    Key("r", "r", "resume", "Resume the run. A limit that it has reached is lifted.",
        "resumable", "Resume", 1),
    Key("x", "x", "stop", "Stop the search. The screen stays.", "live", "Stop", 3),
    Key("space", "space", "play", "Play or pause the replay.", "replay", "Play", 1),
    Key("← →", "left right", "step", "One frame back or on.", "replay", "Step", 2, (-1, 1)),
    Key("< >", "less_than_sign,comma greater_than_sign,full_stop", "jump",
        "A tenth of the run back or on.", "replay", "Jump", 3, (-0.1, 0.1)),
    Key("home end", "home end", "jump", "The first frame, or the last.",
        "replay", "Ends", 7, (-1, 1)),
    Key("v", "v", "view_record", "View the record: its items, and each row's use and slack.",
        label="View", drop=6),
    Key("a", "a", "alternatives", "Go through the list of solutions: what each adds and drops "
        "against the best, and the items that are in all of them.", "list", "Alternatives", 1),
    Key("w", "w", "write", "Write the record or the list to a file.", label="Write", drop=4),
    Key("↑ ↓", "up down pageup pagedown", "screen.scroll_list",
        "Scroll the records, or the stretches after p.", arguments=(-1, 1, -10, 10)),
    Key("p", "p", "screen.stretches", "Show what each switch brought, in place of the interval.",
        label="Stretches", drop=9),
    Key("e", "e", "screen.parts", "Show each part's time and records, in place of the interval."),
    Key("t", "t", "screen.time_axis", "Draw the chart's time logarithmic or linear."),
    Key("i", "i,tab", "screen.next_worker", "Show the next worker's interval."),
    Key("z", "z", "screen.zoom", "Zoom the interval to one item a cell, around the cursor."),
    Key("[ ]", "left_square_bracket right_square_bracket", "screen.pan",
        "Move along a zoomed interval.", arguments=(-1, 1)),
    Key("d", "d", "detach", "Leave the screen and let the run go on.", "hosted", "Detach", 5),
    Key("?", "question_mark,f1,h", "help", "This help.", label="Help"),
    Key("q", "q", "quit", "Quit; so does Ctrl+C. Asks first if the run could go on alone.",
        label="Quit"),
)
# These work on every screen, and in its dialogs too.
TERMINAL_KEYS = (
    Key("Ctrl+L", "ctrl+l", "redraw", "Draw the screen again."),
    Key("Ctrl+Z", "ctrl+z", "suspend_process", "Suspend to the shell; fg comes back."),
)
# fmt: on
