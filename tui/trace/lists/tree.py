"""Lots and orders as a tree that folds. Only the rows that are asked for are drawn."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from rich.text import Text

from core.trace.genealogy import Spread
from core.trace.lots import Lot
from core.trace.orders import Order
from core.trace.recall import Recall
from core.trace.stock import Stock
from tui.drawing.look import BAD, MUTED, STRONG
from tui.drawing.numbers import counted
from tui.drawing.text import line
from tui.trace.amounts import with_unit
from tui.trace.sentences import bad_lots_in

_DEEPEST = 8
_MANY_ORDERS = 20


@dataclass(frozen=True)
class Node:
    """A row of the tree: a lot, or an order under it. `guides` are its branch lines."""

    lot: Lot
    guides: str
    order: Order | None = None


class Tree:
    """Each lot appears once, on its shortest path. In a recall, a lot's orders appear under it."""

    def __init__(self, stock: Stock, spread: Spread, recall: Recall | None = None) -> None:
        self.stock, self.spread, self.is_forward = stock, spread, recall is not None
        self._children: dict[Lot | None, list[Lot]] = defaultdict(list)
        self._orders: dict[Lot, list[Order]] = defaultdict(list)
        for lot, reached in spread.items():
            self._children[reached.before].append(lot)
        for order in recall.recalled if recall else ():
            for lot in bad_lots_in(recall, order) if recall else ():
                self._orders[lot].append(order)

    @classmethod
    def of_recall(cls, recall: Recall) -> "Tree":
        return cls(recall.stock, recall.affected, recall)

    def folded_at_first(self) -> frozenset[Lot]:
        """The end lots with many orders start folded, so that the tree's shape stays visible."""
        many = (lot for lot, orders in self._orders.items() if len(orders) > _MANY_ORDERS)
        return frozenset(lot for lot in many if not self._children[lot] and len(self.spread) > 1)

    def nodes(self, folded: Collection[Lot]) -> list[Node]:
        """The visible rows. The indent stops growing at stage `_DEEPEST`."""
        nodes, waiting = [], [(lot, "", "") for lot in reversed(self._children[None])]
        while waiting:
            lot, own, below = waiting.pop()
            nodes.append(Node(lot, own))
            orders, lots = ([], []) if lot in folded else (self._orders[lot], self._children[lot])
            for order in orders:
                is_last = order is orders[-1] and not lots
                nodes.append(Node(lot, below + ("└─ " if is_last else "├─ "), order))
            for child in reversed(lots):
                branch, rail = ("└─ ", "   ") if child is lots[-1] else ("├─ ", "│  ")
                is_deep = self.spread[child].stage >= _DEEPEST
                waiting.append((child, below + branch, below if is_deep else below + rail))
        return nodes

    def can_fold(self, node: Node) -> bool:
        return not node.order and bool(self._orders[node.lot] or self._children[node.lot])

    def draw(self, node: Node, folded: Collection[Lot], bad: Collection[Lot] = ()) -> Text:
        lot, guides = node.lot, (node.guides, MUTED)
        if order := node.order:
            units = next(held.units for held in order.lots if held.lot == lot.code)
            facts = ", ".join(filter(None, (order.customer, with_unit(units, order.unit))))
            return line(guides, "order ", (order.id, STRONG), facts and f": {facts}")
        facts = self._facts(lot)
        hidden = {"batch": len(self._children[lot]), "order": len(self._orders[lot])}
        under = ", ".join(counted(count, what) for what, count in hidden.items() if count)
        return line(
            guides,
            (lot.code, BAD if lot in bad else STRONG),
            facts and f"  {facts}",
            (self._shown_elsewhere(lot), MUTED),
            (f"  + {under}" if lot in folded else "", MUTED),
        )

    def _facts(self, lot: Lot) -> str:
        supplier, left = self.stock.supplier_of(lot), self.stock.balance(lot).in_stock
        facts = [self.stock.ledger.product_name(lot.product), supplier and f"from {supplier}"]
        if left and left > 0:
            facts.append(f"{with_unit(left, lot.unit)} in stock")
        if (stage := self.spread[lot].stage) > _DEEPEST:
            facts.append(f"stage {stage:,}")
        return ", ".join(filter(None, facts))

    def _shown_elsewhere(self, lot: Lot) -> str:
        """Such as "also into D-3": lots linked to this lot but drawn on another branch."""
        genealogy = self.stock.genealogy
        if self.is_forward:
            neighbours = [made for made, _ in genealogy.made_from(lot)]
        else:
            neighbours = [used for _, used, _ in genealogy.inputs_of(lot)]
        others = (each for each in neighbours if each in self.spread and each is not lot)
        codes = list(
            dict.fromkeys(each.code for each in others if self.spread[each].before is not lot)
        )
        names = ", ".join([*codes[:3], "..."] if len(codes) > 3 else codes)
        return names and f"  also {'into' if self.is_forward else 'from'} {names}"
