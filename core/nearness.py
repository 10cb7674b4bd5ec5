"""How near an order's next point lies to the record: the paper's reason to prefer an order."""

import numpy as np

from core.greedy import fill_greedily
from core.search import Search


def distance_to_record(search: Search, name: str) -> int | None:
    """From the order's cursor, or from its start if it is new. None without a record."""
    if search.record is None or not search.relaxations.is_root_solved:
        return None
    name = search.names.fixed(search.names.register(name))
    sweep = search.sweeps.get(name)
    order = sweep.order if sweep else search.make_order(name)
    point = fill_greedily(search.form, order.items[order.preferred[order.items] == 1])
    if sweep and (left := sweep.intervals()):
        point[left[0].items] = left[0].values

    def as_number(bits: np.ndarray) -> int:
        digits = (bits == order.preferred)[order.items]
        return int.from_bytes(np.packbits(digits[::-1], bitorder="little").tobytes(), "little")

    return abs(as_number(point) - as_number(search.record.bits))
