"""The names of a run's orders. One name stands for one order, and so for one cursor."""

from dataclasses import replace
from itertools import count

from core.base.decimals import plain
from core.base.errors import InputError
from core.encoding import BinaryForm
from core.messages.settings import OrderSpec
from core.ordering.orders import ORDERS, head_of


class OrderNames:
    def __init__(self, form: BinaryForm) -> None:
        self._form = form
        self.specs: dict[str, OrderSpec] = {
            name: OrderSpec(name) for name in ORDERS if name != "record"
        }

    def check(self, order: str | OrderSpec) -> OrderSpec:
        """What `order` stands for. Raises InputError for an unknown name, variable or value."""
        if isinstance(order, str):
            order = self.specs.get(order) or OrderSpec(order)
        if not isinstance(order, OrderSpec):
            raise InputError(f"an order is a name or an OrderSpec, not {order!r}")
        if order.base not in ORDERS:
            if order.base not in self.specs:
                raise InputError(f"unknown order {order.base!r}; choose from {', '.join(ORDERS)}")
            earlier = self.specs[order.base]
            moved = {variable for variable, _ in order.head}
            kept = tuple(pair for pair in earlier.head if pair[0] not in moved)
            order = OrderSpec(earlier.base, (*order.head, *kept), order.label)
        head_of(order, self._form)
        head = tuple((int(variable), float(value)) for variable, value in order.head)
        return replace(order, head=head)

    def register(self, order: str | OrderSpec) -> str:
        """The order's name. Asking for "record" makes a new order each time."""
        if isinstance(order, str) and order in self.specs:
            return order
        spec = self.check(order)
        stem = spec.label or self._describe(spec)
        for number in count(1):
            name = stem if number == 1 and stem != "record" else f"{stem}-{number}"
            if name not in self.specs or (self.specs[name] == spec and spec.base != "record"):
                break
        self.specs[name] = spec
        return name

    def fixed(self, name: str) -> str:
        """The order to use in place of `name` for a strategy that cannot sort as it goes."""
        spec = self.specs[name]
        return self.register(OrderSpec("lp", spec.head)) if ORDERS[spec.base].adaptive else name

    def _describe(self, spec: OrderSpec) -> str:
        names = self._form.problem.names
        moved = [f"{names[variable]}={plain(value)}" for variable, value in spec.head[:2]]
        return "+".join([*moved, *(["more"] if len(spec.head) > 2 else []), spec.base])
