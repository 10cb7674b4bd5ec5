import itertools

from core.messages.events import Notice, OrderChanged
from core.messages.snapshot import OrderView, Snapshot
from lextui.cli.log import Log


class Scripted:
    def __init__(self, events=()):
        self.seconds, self.events = 0, list(events)

    def snapshot(self):
        orders = (OrderView("lp", 0.25),)
        return Snapshot("running", self.seconds, 1500, objective=99, bound=100, orders=orders)

    def new_events(self):
        events, self.events = self.events, []
        return events


def test_notices_and_changes_are_logged_once(capsys):
    log = Log(Scripted([Notice(0, 0, "the disk is full\x1b[2J"), OrderChanged(1, 7, "lp", True)]))
    log.catch_up()
    log.catch_up()
    note, _, change = capsys.readouterr().err.splitlines()
    assert note == "note: the disk is full\\x1b[2J"
    assert change.split() == ["1.00s", "7", "order", "lp", "(by", "rule)"]


def test_progress_lines_thin_out_over_a_week(capsys):
    source = Scripted()
    log = Log(source)
    for source.seconds in itertools.chain(range(600), range(600, 7 * 24 * 3600, 60)):
        log.catch_up()
    _, *lines = capsys.readouterr().err.splitlines()
    assert lines[0].startswith("    5.00s") and len(lines) < 120
    assert lines[0].endswith("bound 100, gap 1%, reviewed 25.0%")
