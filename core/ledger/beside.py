"""The layouts of lists that stand beside a ledger."""

from collections.abc import Sequence
from dataclasses import replace

from core.ledger.layout import Layout
from core.ledger.names import STOCK_NOW
from core.ledger.roles import is_missing_quantity
from core.ledger.sheets import stock_columns
from core.ledger.source import Source
from core.ledger.systems import squeezed

_SHORTEST_NUMBER = 4  # fewer digits are shared by chance, with amounts and line numbers


def matched_up(layouts: Sequence[Layout], sources: Sequence[Source]) -> list[Layout]:
    """One of them is a ledger."""
    found = list(layouts)
    shapes = [each.shape for each in found]
    if "orders" in shapes:
        ledger, orders = shapes.index("moves"), shapes.index("orders")
        is_chosen = ["order" in sources[each].columns for each in (ledger, orders)]
        found[ledger], found[orders] = _sharing_numbers(found[ledger], found[orders], is_chosen)
    return [
        _without_need_of_quantities(_with_stock_on_hand(layout, source))
        for layout, source in zip(found, sources, strict=True)
    ]


def _with_stock_on_hand(layout: Layout, source: Source) -> Layout:
    """A count of the stock is the one check on the books."""
    headers = stock_columns([layout])
    if not headers or "lot" not in layout.positions or "quantity" in source.columns:
        return layout
    # What is reserved is not available, and is there all the same.
    header = next((each for each in headers if STOCK_NOW.fullmatch(squeezed(each))), headers[0])
    positions = {**layout.positions, "quantity": layout.header.names.index(header)}
    return replace(layout, positions=positions)


def _without_need_of_quantities(layout: Layout) -> Layout:
    """A list may be there only to give the ledger's deliveries or lots their names."""
    needed = {"orders": {"order", "customer"}, "batches": {"lot"}}.get(layout.shape)
    if not needed or not needed <= layout.positions.keys():
        return layout
    return replace(layout, problems=tuple(p for p in layout.problems if not is_missing_quantity(p)))


def _sharing_numbers(
    ledger: Layout, orders: Layout, is_chosen: list[bool]
) -> tuple[Layout, Layout]:
    """If the two have no delivery in common, a column that was not read may hold its number."""
    booked = {
        n for role in ("order", "document") for n in _numbers(ledger, ledger.positions.get(role))
    }
    listed = _numbers(orders, orders.positions.get("order"))
    if booked & listed:
        return ledger, orders
    if not is_chosen[1] and (position := _holding(orders, booked)) is not None:
        return ledger, orders.showing({"order": position})
    is_open = not is_chosen[0] and "order" not in ledger.positions
    if is_open and (position := _holding(ledger, listed)) is not None:
        return ledger.showing({"order": position}), orders
    return ledger, orders


def _holding(layout: Layout, numbers: set[str]) -> int | None:
    telling = {each for each in numbers if len(each) >= _SHORTEST_NUMBER or each[:1].isalpha()}
    layout.evidence.grid.load(layout.unused)
    shared = {position: len(_numbers(layout, position) & telling) for position in layout.unused}
    return max(shared, key=shared.__getitem__) if any(shared.values()) else None


def _numbers(layout: Layout, position: int | None) -> set[str]:
    values = [] if position is None else layout.evidence.all_values(position)
    return {value.lstrip("0") for value in values}
