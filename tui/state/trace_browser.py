"""A trace being browsed: which list, which row, and what is marked."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import takewhile

import numpy as np

from core.arrays import Ints
from core.errors import InputError
from core.ledger.source import Progress
from core.recall.origins import Origins
from core.recall.selection import Selected
from core.records.policies import Policies, can_compare
from core.records.products import ProductRow, of_unknown_origin, rank_products
from core.records.trace import Trace
from core.stock.search import code_starts, search
from core.work import TracePlan
from tui.render.tracing import lot_lists, order_lists
from tui.render.tracing.listing import Listing
from tui.render.tracing.pick_list import picks_listing
from tui.render.tracing.policies import policies_listing
from tui.render.tracing.products import FAINT_CHANCE, products_listing
from tui.render.tracing.sentences import has_expected_recall
from tui.render.tracing.tree import Tree
from tui.state.marks import Marks, without_lost_marks
from tui.state.trace_search import search_lots

OF_LOTS, OF_ORDERS = ("batches", "stock", "suspects"), ("orders", "recall", "picks")


@dataclass(frozen=True, eq=False)
class OpenList:
    """One list, or a `label`led part of it. A tree has its own `folded` lots."""

    tab: str
    label: str = ""
    items: Ints | None = None
    cursor: int = 0
    sorted_by: str = ""
    turned: bool = False
    tree: Tree | None = None
    folded: frozenset[int] = frozenset()
    selected: Selected | None = None
    """What a search found, where that can be saved as a selection."""


@dataclass
class TraceBrowser:
    """`trail` is the way that led to the present one, which is the last."""

    files: TracePlan
    marks: Marks
    trail: tuple[OpenList, ...] = ()
    policies: Policies | None = None
    """Set by the view, once they are worked out."""
    chance: float | None = None
    """That a lot is bad. Set by the view, if the user gave one."""
    lost_marks: tuple[str, ...] = ()
    """Codes that were marked, and are no longer in the files as they are read now."""
    _products: dict[float, list[ProductRow]] = field(default_factory=dict)
    _listings: dict[tuple[Marks, str], Listing] = field(default_factory=dict)

    @classmethod
    def read(
        cls, files: TracePlan, progress: Progress, may_lose_marks: bool = False
    ) -> "TraceBrowser":
        trace, lost = files.read(progress), list[str]()
        if may_lose_marks:
            files, lost = without_lost_marks(trace, files)
        progress("Ranking batches", 0.0)
        browser = cls(files, Marks.of(trace, files).worked_out(), lost_marks=tuple(lost))
        browser.show("customers" if browser.marks.recall else browser.tabs[0])
        return browser

    @property
    def trace(self) -> Trace:
        return self.marks.trace

    @property
    def current(self) -> OpenList:
        return self.trail[-1]

    @property
    def plan(self) -> TracePlan:
        """What brings this trace back, with the marks that it has now."""
        return self.marks.in_plan(self.files)

    @property
    def asks_chance(self) -> bool:
        """Whether anything on show depends on the chance of a bad lot."""
        is_bare = not (self.marks.recall or self.marks.complaints or self.is_plan)
        if self.current.tab == "products":
            return True
        shown = self.current.tab == "policies" or is_bare
        return shown and has_expected_recall(self.trace)

    @cached_property
    def can_compare(self) -> bool:
        return can_compare(self.trace)

    @property
    def is_plan(self) -> bool:
        return self.trace.allocation == "planned"

    @cached_property
    def _code_starts(self) -> frozenset[str]:
        return code_starts(self.trace.journal, self.trace.orders)

    def begins_a_code(self, letters: str) -> bool:
        return letters in self._code_starts

    @property
    def tabs(self) -> list[str]:
        """Six at most. The suspects are batches, ranked by complaints, and take their place."""
        lots = "suspects" if self.marks.complaints else "batches"
        if self.marks.recall:
            return [lots, "orders", "customers", "stock", "tree", "doubts"]
        first = ["picks", lots] if self.is_plan else [lots, "orders"]
        if self.trace.summary.orders and self.trace.is_counted and not self.is_plan:
            first.append("products")
        return [*first, *(["policies"] if self.can_compare else []), "doubts"]

    @property
    def products(self) -> list[ProductRow]:
        chance = self.chance or FAINT_CHANCE
        if chance not in self._products:
            self._products = {chance: rank_products(self.trace, chance)}
        return self._products[chance]

    @cached_property
    def of_unknown_origin(self) -> list[str]:
        return of_unknown_origin(self.trace)

    def listing(self) -> Listing | None:
        """None for a tree, and for doubts and notes."""
        if self.current.tab == "policies" and self.policies:
            return policies_listing(self.policies, self.trace, self.chance is not None)
        if self.current.tab == "products":
            return products_listing(self.products, bool(self.chance))
        trace, marks, key = self.trace, self.marks, (self.marks, self.current.tab)
        makers: dict[str, Callable[[], Listing]] = {
            "batches": lambda: lot_lists.batches(trace, marks.bad),
            "picks": lambda: picks_listing(trace),
            "orders": lambda: order_lists.orders(trace, marks.recall, marks.complaints),
        }
        if recall := marks.recall:
            makers |= {
                "customers": lambda: order_lists.customers(recall, marks.changes),
                "recall": lambda: order_lists.recalled(recall),
                "stock": lambda: lot_lists.stock(recall),
            }
        if origins := marks.origins:
            makers["suspects"] = lambda: lot_lists.suspects(origins)
        if key not in self._listings and self.current.tab in makers:
            self._listings = {key: makers[self.current.tab]()}
        return self._listings.get(key)

    @property
    def items(self) -> Ints | range:
        current = self.current
        if current.items is not None:
            return current.items
        if current.tree:
            return range(current.tree.count(current.folded))
        if listing := self.listing():
            return listing.items
        return range(len(self.marks.findings) if current.tab == "doubts" else 0)

    @property
    def lots_on_show(self) -> frozenset[int]:
        is_of_lots = self.current.tab in OF_LOTS
        return frozenset(np.asarray(self.items).tolist() if is_of_lots else ())

    @property
    def selected(self) -> int | None:
        return int(self.items[self.current.cursor]) if len(self.items) else None

    @property
    def selected_lot(self) -> int | None:
        current, item = self.current, self.selected
        if (
            current.tree
            and item is not None
            and (node := current.tree.node(item, current.folded)).holding < 0
        ):
            return node.lot
        return item if current.tab in OF_LOTS else None

    def _change(self, **values: object) -> None:
        self.trail = (*self.trail[:-1], replace(self.current, **values))  # type: ignore[arg-type]

    def move(self, rows: int) -> None:
        self._change(cursor=max(0, min(self.current.cursor + rows, len(self.items) - 1)))

    def show(self, tab: str) -> None:
        tree = self.marks.tree if tab == "tree" else None
        self.trail = (
            OpenList(tab, tree=tree, folded=tree.folded_at_first() if tree else frozenset()),
        )

    def step_tab(self, direction: int) -> None:
        tabs = self.tabs
        tab = next((each.tab for each in self.trail[::-1] if each.tab in tabs), tabs[0])
        self.show(tabs[(tabs.index(tab) + direction) % len(tabs)])

    def take(self, marks: Marks) -> None:
        """A newly bad lot leads straight to its customers, and Escape leads back."""
        more = marks.bad > self.marks.bad
        self.marks = marks
        self.trail = tuple(
            takewhile(
                lambda each: (
                    each.tab in ("batches", "orders", "suspects") and each.tab in self.tabs
                ),
                self.trail,
            )
        ) or (OpenList(self.tabs[0]),)
        if more:
            self.trail += (OpenList("customers"),)

    def sort(self, title: str = "") -> None:
        """By the column with this title, which turns round if it is so already; or by the next."""
        if not (listing := self.listing()):
            return
        items, now = np.asarray(self.items), self.current.sorted_by
        headings = {each.title: each for each in listing.shown(items[:50].tolist()) if each.keys}
        titles = [*headings, *headings]
        if titles and not title:
            title = titles[titles.index(now) + 1] if now in titles else titles[0]
        if title in headings:
            turned = title == now and not self.current.turned
            self._change(
                items=listing.sorted_by(items, headings[title], turned),
                cursor=0,
                sorted_by=title,
                turned=turned,
            )

    def follow(self) -> None:
        """From a lot or a customer to its orders, from an order to its lots; a tree folds."""
        item, current, trace = self.selected, self.current, self.trace
        if item is None:
            return
        if current.tree:
            node = current.tree.node(item, current.folded)
            self._change(
                folded=current.folded ^ ({node.position} if current.tree.can_fold(node) else set())
            )
        elif current.tab in OF_LOTS:
            orders = trace.orders_reached_by(item)
            self.trail += (
                OpenList("orders", f"reached by batch {trace.lots.codes[item]}", orders),
            )
        elif current.tab in OF_ORDERS:
            tree = Tree(trace, Origins(trace, [item]).upstream[0], forward=False)
            self.trail += (
                OpenList("tree", f"back from order {trace.orders.ids[item]}", tree=tree),
            )
        elif current.tab == "customers" and (recall := self.marks.recall):
            party = trace.journal.moves.party
            code = party.codes[np.append(recall.calls.rows, recall.possible_calls.rows)[item]]
            orders = np.append(recall.order_indexes, recall.possible_indexes)
            own = orders[np.isin(orders, trace.orders.of_row[party.codes == code])]
            self.trail += (
                OpenList("recall", f"of {party.values[code] or 'no named customer'}", own),
            )

    def search(self, text: str) -> None:
        """In the kind of list on show, and failing that in the other."""
        ways = [self._lots_matching, self._orders_matching]
        if self.current.tab in (*OF_ORDERS, "customers"):
            ways.reverse()
        errors = []
        for way in ways:
            try:
                self.trail += (replace(way(text), label=f"matching '{text.strip()}'"),)
                return
            except InputError as error:
                errors.append(str(error))
        # A message on days or columns says more than "there is no such code".
        helpful = [each for each in errors if not each.startswith("There is no")]
        near = [each for each in errors if "did you mean" in each]
        raise InputError(" ".join(helpful or near or errors[:1]))

    def _lots_matching(self, text: str) -> OpenList:
        found = search_lots(self.trace, text, self.files.date_order)
        return OpenList("batches", items=found.lots, selected=found.selected)

    def _orders_matching(self, text: str) -> OpenList:
        return OpenList(
            "orders", items=search(self.trace.journal, self.trace.orders, text, "orders")
        )

    def back(self) -> None:
        self.trail = self.trail[:-1] or self.trail
