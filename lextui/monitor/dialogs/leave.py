"""The question on quitting a run that could go on by itself."""

from lextui.monitor.dialogs.choice import Choice, Option


class Leave(Choice):
    STOP = Option("Stop it", "Stop the search, quit and print the result", "s")
    widest = 72

    def __init__(self, run_id: str) -> None:
        leave = Option("Leave it running", f"Come back with: lextui attach {run_id}", "d")
        super().__init__("Quit", [self.STOP, leave], "The search has not ended.")
