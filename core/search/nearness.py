"""How near an order's next point lies to the record: the paper's reason to prefer an order."""

from core.ordering.greedy import fill_greedily
from core.ordering.primitives import lex_distance
from core.search.state import Search


def distance_to_record(search: Search, name: str) -> int | None:
    """From the order's cursor, or from its start if it is new. None without a record."""
    if not (search.record and search.relaxations.is_root_solved) or search.plan.highs == "proves":
        return None
    name = search.names.fixed(search.names.register(name))
    sweep = search.sweeps.get(name)
    order = sweep.order if sweep else search.sweeps.make_order(name)
    point = fill_greedily(search.form, order.items[order.preferred[order.items] == 1])
    if sweep and (left := sweep.intervals()):
        point[left[0].items] = left[0].values
    return lex_distance(order.digits(point), order.digits(search.record.bits))
