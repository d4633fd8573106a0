"""Which shipments a return comes off: the order that its row names, or the customer's latest."""

import re
from collections.abc import Iterable

from core.grouping import distinct
from core.ledger.join import Ledger
from core.ledger.movements import Amount, Movement
from core.ledger.reading import Reading

_BETWEEN_WORDS = re.compile(r"[\s,;:()]+")
_Piles = dict[str, list[Movement]]


class Returns:
    """Piles up the shipments that one product's returns ask for: by lot, and then by order or by
    customer. A blank lot or customer stands for any. `came_back` is by shipment.
    """

    def __init__(self, ledger: Ledger, returns: Iterable[Movement]) -> None:
        self._piles: dict[str, tuple[_Piles, _Piles]] = {}
        self._asked: dict[Movement, list[list[Movement]]] = {}
        self.came_back: dict[Movement, Amount] = {}
        for each in returns:
            by_order, by_customer = self._piles.setdefault(each.lot, ({}, {}))
            orders = _orders_named(each, ledger.readings[each.file])
            self._asked[each] = [by_order.setdefault(order, []) for order in orders]
            self._asked[each].append(by_customer.setdefault(each.party, []))

    def keep(self, shipment: Movement) -> None:
        for lot in (shipment.lot, "") if shipment.lot else ("",):
            if piles := self._piles.get(lot):
                by_order, by_customer = piles
                if shipment.document in by_order:
                    by_order[shipment.document].append(shipment)
                for customer in (shipment.party, "") if shipment.party else ("",):
                    if customer in by_customer:
                        by_customer[customer].append(shipment)

    def take_back(self, returned: Movement) -> list[tuple[Movement, Amount]]:
        """Each shipment that the return comes off, and by how much. They may not cover it."""
        amount, found = returned.change, []
        for pile in self._asked[returned]:
            while amount and pile:
                shipment = pile[-1]
                before = self.came_back.get(shipment, 0)
                if part := min(amount, -shipment.change - before):
                    self.came_back[shipment], amount = before + part, amount - part
                    found.append((shipment, part))
                else:
                    pile.pop()
        return found


def _orders_named(returned: Movement, reading: Reading) -> Iterable[str]:
    """The order may also stand in a cell without a role, within a remark."""
    remarks = [column[reading.position(returned)] for column in reading.remarks]
    words = [word for cell in remarks for word in (cell, *_BETWEEN_WORDS.split(cell.rstrip(".")))]
    return distinct([returned.document, *words])
