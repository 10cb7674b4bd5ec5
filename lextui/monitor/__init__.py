"""The screen that watches and steers a search. It knows a search only as a `Source`."""

from lextui.monitor.launch import Outcome, ask_table, pick_problem, run_monitor

__all__ = ["Outcome", "ask_table", "pick_problem", "run_monitor"]
