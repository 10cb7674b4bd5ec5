"""`auto`: shares each worker's time between the proof and the hunt for records."""

from core.encoding import BinaryForm
from core.search import Search
from core.strategies.base import Move, Seat, Strategy
from core.strategies.exact import EXACT
from core.strategies.swap import SWAP
from core.strategies.window import WINDOW


def _suitable(form: BinaryForm) -> list[Strategy]:
    return [strategy for strategy in (EXACT, SWAP, WINDOW) if not strategy.unsuitable(form)]


def _shares(search: Search, order: str) -> dict[str, float]:
    return {"exact": 0.5, "swap": 0.25, "window": 0.25}


def move(seat: Seat) -> Move:
    moves = {strategy.name: strategy.move(seat) for strategy in _suitable(seat.search.form)}
    credit = dict.fromkeys(moves, 0.0)
    while True:
        name = max(credit, key=credit.__getitem__)
        done = next(moves[name])
        shares = _shares(seat.search, seat.order)
        whole = sum(shares[other] for other in moves)
        for other in moves:
            credit[other] += done.work * shares[other] / whole
        credit[name] -= done.work
        yield done


AUTO = Strategy(
    "auto",
    "Hunts for records, and turns to the proof when one is in reach.",
    move,
    drivers=lambda form: tuple(name for part in _suitable(form) for name in part.drivers(form)),
)
