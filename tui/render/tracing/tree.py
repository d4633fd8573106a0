"""Lots and orders as a tree that folds. Only the rows that are asked for are drawn."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from itertools import islice

import numpy as np
from rich.text import Text

from core.arrays import Ints, Mask, stable_order
from core.recall.recall import Recall
from core.stock.genealogy import Spread
from core.stock.stock import Stock
from core.tables.dates import NEVER
from tui.render.look import BAD, MUTED, STRONG, WARNING
from tui.render.numbers import counted
from tui.render.text import line
from tui.render.tracing.amounts import with_unit

_DEEPEST = 8
_MANY_ORDERS = 20


@dataclass(frozen=True)
class Node:
    """A lot, or with `holding` one of the orders under it. `position` counts the lots."""

    position: int
    lot: int
    holding: int = -1


def holdings_reached(trace: Stock, spread: Spread) -> Mask:
    """What had left a lot before anything bad was put back into it is not reached."""
    since = np.full(len(trace.lots), NEVER + 1)
    since[list(spread)] = [reached.day for reached in spread.values()]
    return np.asarray(trace.holdings.last_days >= since[trace.holdings.lots])


class Tree:
    """Each lot stands once, on its shortest path. Forward, its orders stand under it."""

    def __init__(self, trace: Stock, spread: Spread, forward: bool) -> None:
        self.trace, self.spread, self._forward = trace, spread, forward
        self._children: dict[int, list[int]] = defaultdict(list)
        for lot, reached in spread.items():
            self._children[reached.before].append(lot)
        self.lots, waiting = list[int](), self._children[-1][::-1]
        while waiting:
            self.lots.append(waiting.pop())
            waiting += self._children.get(self.lots[-1], [])[::-1]
        sizes = dict.fromkeys([-1, *self.lots], 1)
        for lot in reversed(self.lots):
            sizes[spread[lot].before] += sizes[lot]
        self._ends = np.arange(len(self.lots)) + np.array(
            [sizes[lot] for lot in self.lots], np.int64
        )
        positions = np.full(len(trace.lots), -1)
        positions[self.lots] = np.arange(len(self.lots))
        held = np.flatnonzero(holdings_reached(trace, spread if forward else {}))
        self._holdings = held[stable_order(positions[trace.holdings.lots[held]])]
        self._orders = np.bincount(positions[trace.holdings.lots[held]], minlength=len(self.lots))
        self._first_holding = self._orders.cumsum() - self._orders
        self._shown: tuple[frozenset[int], Ints] | None = None

    @classmethod
    def of_recall(cls, recall: Recall) -> "Tree":
        return cls(recall.trace, recall.affected, forward=True)

    def folded_at_first(self) -> frozenset[int]:
        """The last lots that have many orders, so that the shape stays in sight."""
        last = self._ends == np.arange(len(self.lots)) + 1
        return frozenset(
            np.flatnonzero(last & (self._orders > _MANY_ORDERS) & (len(self.lots) > 1)).tolist()
        )

    def _row_ends(self, folded: frozenset[int]) -> Ints:
        """For each lot, how many rows there are up to the end of its orders."""
        if not self._shown or self._shown[0] != folded:
            closed, edges = np.array(list(folded), np.int64), np.zeros(len(self.lots) + 1, np.int64)
            np.add.at(edges, closed + 1, 1)
            np.add.at(edges, self._ends[closed], -1)
            rows = self._orders + 1
            rows[closed] = 1
            self._shown = folded, (rows * (edges.cumsum()[:-1] == 0)).cumsum()
        return self._shown[1]

    def count(self, folded: frozenset[int]) -> int:
        return int(self._row_ends(folded)[-1]) if self.lots else 0

    def node(self, row: int, folded: frozenset[int]) -> Node:
        ends = self._row_ends(folded)
        position = int(np.searchsorted(ends, row, "right"))
        below = row - (ends.item(position - 1) if position else 0)
        holding = (
            self._holdings.item(self._first_holding.item(position) + below - 1) if below else -1
        )
        return Node(position, self.lots[position], holding)

    def can_fold(self, node: Node) -> bool:
        return node.holding < 0 and bool(
            self._orders[node.position] or self._children.get(node.lot)
        )

    def draw(self, node: Node, folded: frozenset[int], bad: Collection[int] = ()) -> Text:
        if node.holding >= 0:
            return self._order_line(node)
        lot, facts = node.lot, self._facts(node.lot)
        return line(
            (self._guides(lot, False), MUTED),
            (self.trace.lots.codes[lot], BAD if lot in bad else STRONG),
            f"  {facts}" if facts else "",
            (" (inferred)" if self.spread[lot].inferred else "", WARNING),
            (self._shown_elsewhere(lot), MUTED),
            (f"  + {self._hidden_under(node)}" if node.position in folded else "", MUTED),
        )

    def _order_line(self, node: Node) -> Text:
        trace, lot = self.trace, node.lot
        order = trace.holdings.orders[node.holding]
        last = self._first_holding[node.position] + self._orders[node.position] - 1
        is_last = node.holding == self._holdings[last] and not self._children.get(lot)
        units = with_unit(trace.units(trace.holdings.steps[node.holding]), trace.unit_of_lot(lot))
        facts = ", ".join(filter(None, (trace.orders.customers[order], units)))
        return line(
            (self._guides(lot, True) + ("└─ " if is_last else "├─ "), MUTED),
            "order ",
            (trace.orders.ids[order], STRONG),
            f": {facts}" if facts else "",
        )

    def _facts(self, lot: int) -> str:
        trace = self.trace
        facts = [trace.lots.products[lot]]
        if supplier := trace.parties.supplier_of(lot):
            facts.append(f"from {supplier}")
        if (stock := trace.in_stock(lot)) and stock > 0:
            facts.append(f"{with_unit(stock, trace.unit_of_lot(lot))} in stock")
        if (stage := self.spread[lot].stage) > _DEEPEST:
            facts.append(f"stage {stage:,}")
        return ", ".join(filter(None, facts))

    def _hidden_under(self, node: Node) -> str:
        lots = self._ends.item(node.position) - node.position - 1
        counts = {"batch": lots, "order": self._orders.item(node.position)}
        return ", ".join(counted(count, what) for what, count in counts.items() if count)

    def _shown_elsewhere(self, lot: int) -> str:
        """Its neighbours that stand on another branch, which would else seem unrelated to it."""
        genealogy = self.trace.genealogy
        step = genealogy.onward if self._forward else genealogy.backward
        neighbours = (other for job in step(lot) for other in step(job) if other != lot)
        others = (
            each for each in neighbours if each in self.spread and self.spread[each].before != lot
        )
        codes = list(dict.fromkeys(self.trace.lots.codes[each] for each in islice(others, 50)))
        if not codes:
            return ""
        names = ", ".join([*codes[:3], "..."] if len(codes) > 3 else codes)
        return f"  also {'into' if self._forward else 'from'} {names}"

    def _guides(self, lot: int, for_its_orders: bool) -> str:
        """Beyond a few stages, the indent stops growing."""
        if self.spread[lot].stage > _DEEPEST:
            return "   " * (_DEEPEST - 1) + ("   " if for_its_orders else "·· ")
        guides = ""
        while (before := self.spread[lot].before) >= 0:
            is_last = self._children[before][-1] == lot
            if guides or for_its_orders:
                guides = ("   " if is_last else "│  ") + guides
            else:
                guides = "└─ " if is_last else "├─ "
            lot = before
        return guides
