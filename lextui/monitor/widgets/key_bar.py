"""The bottom line: the keys that do something now."""

from lextui.monitor.keys import KEYS
from lextui.monitor.lines import Line, hints, width_of
from lextui.monitor.widgets.canvas import Banner


class KeyBar(Banner):
    def draw(self, width: int, height: int) -> list[Line]:
        if self.screen is not self.app.screen:  # a dialog names its own keys
            return []
        keys = [key for key in KEYS if key.label and key.applies(self.view)]
        labels = {key: key.label for key in keys}
        for key in keys:
            if key.action == "pause" and self.view.snapshot.state == "paused":
                labels[key] = "Resume"
            if key.action == "play" and self.view.replay and self.view.replay.playing:
                labels[key] = "Pause"
        while True:
            line = hints(*((key.shown, labels[key]) for key in keys))
            if width_of(line) < width or len(keys) == 1:
                return [[(" ", ""), *line]]
            keys.remove(max(keys, key=lambda key: key.drop))
