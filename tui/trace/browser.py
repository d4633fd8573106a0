"""A trace being browsed: which list, which row, and what is marked."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import takewhile
from typing import Any

from core.errors import InputError
from core.ledger.source import Progress
from core.trace.calls import Call
from core.trace.lots import Lot
from core.trace.orders import Order
from core.trace.origins import upstream_of
from core.trace.policies import Policies, can_compare
from core.trace.products import ProductRow, of_unknown_origin, rank_products
from core.trace.recall import reach_of
from core.trace.search import search_orders
from core.trace.selection import Selected
from core.trace.trace import Trace, refuse_files_without_lots
from core.work import TracePlan
from tui.trace.lists import lots, orders
from tui.trace.lists.listing import Listing
from tui.trace.lists.mass_balance import mass_balance
from tui.trace.lists.pick_list import picks_listing
from tui.trace.lists.policies import policies_listing
from tui.trace.lists.products import FAINT_CHANCE, products_listing
from tui.trace.lists.tree import Node, Tree
from tui.trace.marks import Marks, without_lost_marks
from tui.trace.search import search_batches
from tui.trace.sentences import has_expected_recall


@dataclass(frozen=True, eq=False)
class OpenList:
    """A tab's whole list or, with a `label`, some `items` of it, such as a search's results."""

    tab: str
    label: str = ""
    items: Sequence[Any] | None = None
    cursor: int = 0
    sorted_by: str = ""
    turned: bool = False
    tree: Tree | None = None
    folded: frozenset[Lot] = frozenset()
    selected: Selected | None = None
    """The column and date conditions of a search, where saved work can keep them."""

    @classmethod
    def of_tree(cls, tree: Tree, label: str = "") -> "OpenList":
        folded = tree.folded_at_first()
        return cls("tree", label, tree.nodes(folded), tree=tree, folded=folded)


def _listing(marks: Marks, tab: str) -> Listing[Any] | None:
    match tab:
        case "batches":
            return lots.batches(marks.trace, marks.bad)
        case "picks":
            return picks_listing(marks.trace)
        case "orders":
            return orders.all_orders(marks.trace, marks.recall, marks.complaints)
        case "suspects" if marks.origins:
            return lots.suspects(marks.origins)
        case "customers" if marks.recall:
            return orders.customers(marks.recall, marks.changes)
        case "recall" if marks.recall:
            return orders.recalled(marks.recall)
        case "stock" if marks.recall:
            return lots.stock_to_block(marks.recall)
        case "balance" if marks.recall:
            return mass_balance(marks.recall)
    return None


@dataclass
class TraceBrowser:
    """`trail` holds the lists that Escape goes back through. The last is on screen."""

    files: TracePlan
    marks: Marks
    trail: tuple[OpenList, ...] = ()
    policies: Policies | None = None
    """The comparison of picking policies. The view sets it when its job ends."""
    chance: float | None = None
    """The chance that a lot is bad, if the user gave one."""
    lost_marks: tuple[str, ...] = ()
    """Marked codes that the files no longer have, such as after a change of mapping."""
    _products: dict[float, list[ProductRow]] = field(default_factory=dict)
    _listings: dict[tuple[Marks, str], Listing[Any] | None] = field(default_factory=dict)

    @classmethod
    def read(
        cls, files: TracePlan, progress: Progress, may_lose_marks: bool = False
    ) -> "TraceBrowser":
        trace, lost = files.read(progress), list[str]()
        refuse_files_without_lots(trace)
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
        """The files and the present marks, as saved work keeps them."""
        return self.marks.in_plan(self.files)

    @property
    def asks_chance(self) -> bool:
        """Whether anything on show depends on the chance of a bad lot."""
        is_bare = not (self.marks.bad or self.marks.complaints or self.is_plan)
        if self.current.tab == "products":
            return True
        return (self.current.tab == "policies" or is_bare) and has_expected_recall(self.trace)

    @cached_property
    def can_compare(self) -> bool:
        return can_compare(self.trace)

    @property
    def is_plan(self) -> bool:
        return self.trace.allocation == "planned"

    @property
    def tabs(self) -> list[str]:
        """Once an order has a complaint, Suspects takes the place of Batches."""
        batches = "suspects" if self.marks.complaints else "batches"
        if self.marks.bad:
            return [batches, "orders", "customers", "stock", "balance", "tree", "doubts"]
        first = ["picks", batches] if self.is_plan else [batches, "orders"]
        if self.trace.orders and self.trace.is_counted and not self.is_plan:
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

    def listing(self) -> Listing[Any] | None:
        """The present tab's table. The tree and the doubts are not tables, and give None."""
        if self.current.tab == "policies" and self.policies:
            return policies_listing(self.policies, self.trace)
        if self.current.tab == "products":
            return products_listing(self.products, bool(self.chance))
        key = self.marks, self.current.tab
        if key not in self._listings:
            self._listings = {key: _listing(*key)}
        return self._listings[key]

    @property
    def items(self) -> Sequence[Any]:
        if self.current.items is not None:
            return self.current.items
        if listing := self.listing():
            return listing.items
        return self.marks.entries if self.current.tab == "doubts" else ()

    @property
    def selected(self) -> Any:
        """The item on the marked row: a lot, an order, a doubt and so on, or None."""
        return self.items[self.current.cursor] if self.items else None

    @property
    def selected_lot(self) -> Lot | None:
        item = self.selected
        if isinstance(item, Node) and not item.order:
            return item.lot
        return item if isinstance(item, Lot) else None

    def _change(self, **values: Any) -> None:
        self.trail = (*self.trail[:-1], replace(self.current, **values))

    def move(self, rows: int) -> None:
        self._change(cursor=max(0, min(self.current.cursor + rows, len(self.items) - 1)))

    def show(self, tab: str) -> None:
        recall = self.marks.recall if tab == "tree" else None
        self.trail = (OpenList.of_tree(Tree.of_recall(recall)) if recall else OpenList(tab),)

    def set_chance(self, chance: float | None) -> None:
        """Sorted products hold the figures of the old chance, so a new one drops the sorting."""
        if chance != self.chance and self.current.tab == "products" and self.current.sorted_by:
            self.show("products")
        self.chance = chance

    def step_tab(self, direction: int) -> None:
        tabs = self.tabs
        tab = next((each.tab for each in self.trail[::-1] if each.tab in tabs), tabs[0])
        self.show(tabs[(tabs.index(tab) + direction) % len(tabs)])

    def take(self, marks: Marks) -> None:
        """Adopt new marks. Marking a lot bad opens Customers, and Escape leads back."""
        before, tab, self.marks = self.marks.bad, self.current.tab, marks
        if marks.bad == before and tab in self.tabs:
            self.show(tab)
            return
        lasting = {"batches", "orders", "suspects"}.intersection(self.tabs)
        kept = tuple(takewhile(lambda each: each.tab in lasting, self.trail))
        self.trail = kept or (OpenList(self.tabs[0]),)
        if marks.bad > before:
            self.trail += (OpenList("customers"),)

    def sort(self, title: str = "") -> None:
        """Sort by the titled column, or else by the next one. The same title again reverses."""
        if not (listing := self.listing()):
            return
        items, now = self.items, self.current.sorted_by
        headings = {each.title: each for each in listing.shown(items[:50]) if each.key}
        titles = [*headings, *headings]
        if titles and not title:
            title = titles[titles.index(now) + 1] if now in titles else titles[0]
        if title in headings:
            turned = title == now and not self.current.turned
            in_order = headings[title].sorted(items, turned)
            self._change(items=in_order, cursor=0, sorted_by=title, turned=turned)

    def follow(self) -> None:
        """Open a lot's or a customer's orders, or an order's lots. In a tree, fold or unfold."""
        item, current, trace = self.selected, self.current, self.trace
        if current.tree and item and current.tree.can_fold(item):
            folded = current.folded ^ {item.lot}
            self._change(folded=folded, items=current.tree.nodes(folded))
        elif isinstance(item, Lot):
            reached = list(reach_of(trace, [item]).orders)
            self.trail += (OpenList("orders", f"reached by batch {item.code}", reached),)
        elif isinstance(item, Order):
            tree = Tree(trace, upstream_of(trace, item))
            self.trail += (OpenList.of_tree(tree, f"back from order {item.id}"),)
        elif isinstance(item, Call):
            label = f"of {item.customer or 'no named customer'}"
            self.trail += (OpenList("recall", label, item.orders),)

    def search(self, text: str) -> None:
        """Search lots and then orders, or orders first if an order or a customer is selected."""
        ways = [self._lots_matching, self._orders_matching]
        if isinstance(self.selected, Order | Call):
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
        found, selected = search_batches(self.trace, text, self.files.date_order)
        return OpenList("batches", items=found, selected=selected)

    def _orders_matching(self, text: str) -> OpenList:
        return OpenList("orders", items=search_orders(self.trace, text))

    def back(self) -> None:
        self.trail = self.trail[:-1] or self.trail
