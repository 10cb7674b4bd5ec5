"""A search of the 0-1 form: its ledger, with the relaxations and sweeps that prove it."""

from typing import TYPE_CHECKING

from core.encoding import BinaryForm
from core.messages.event_log import EventLog
from core.search.expected.expectation import Expectation
from core.search.highs_link import HighsProver
from core.search.ledger import Ledger
from core.search.relaxations import Relaxations
from core.search.sweeps import Sweeps

if TYPE_CHECKING:
    from core.kernels.data import Data


class Search(Ledger):
    def __init__(self, form: BinaryForm, seed: int, history: EventLog | None = None) -> None:
        super().__init__(form, seed, history)
        self.relaxations = Relaxations(form)
        self.sweeps = Sweeps(self, self.relaxations)
        self.expectation = Expectation(self, self.sweeps)
        self.highs = HighsProver(self)
        self.is_splitting = False  # For the moment, slices are only to give intervals branches.

    @property
    def data(self) -> "Data":
        return self.relaxations.data

    def open_bound(self) -> float:
        return min(self.ceiling, self.scoring.bound_from(self.relaxations.bound))
