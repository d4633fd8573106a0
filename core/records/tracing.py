"""From an orders file, and perhaps a batches file, to a trace of who holds which lot."""

from dataclasses import replace

import numpy as np

from core.arrays import Ints
from core.errors import InputError, listed
from core.ledger.lines import Lines, read_lines, two_units
from core.ledger.source import POLICIES, Progress, Source, check_choice, ignore_progress
from core.records.orders import Orders, first_seen, merge_orders, sum_by
from core.records.replay import Pieces, Receipts, allocate, tied_receipts
from core.records.trace import Lots, Trace
from core.tables.cells import Column, renumbered
from core.tables.dates import DAY, NEVER
from core.tables.quantities import Steps


def trace_orders(
    orders: Source,
    batches: Source | None = None,
    policy: str = "fifo",
    progress: Progress = ignore_progress,
) -> Trace:
    """Use the lots recorded on the orders if there are any; otherwise infer them by `policy`."""
    check_choice("policy", policy, POLICIES)
    lines = read_lines(orders, "orders", progress)
    received = read_lines(batches, "batches", progress) if batches else None
    progress("Sorting orders", 0.0)
    merged = merge_orders(lines)
    _check_units(lines, received)
    if lines.has("lot"):
        return _recorded(lines, merged, received)
    if received is None or lines.quantities is None:
        raise InputError(
            f"{orders.name} records no lots, so tracing needs its quantities and a batches file",
            "batches",
            by_flag="add --batches FILE, or name the lot column with --orders-column lot=HEADER",
        )
    return _inferred(lines, merged, received, policy, progress)


def _check_units(lines: Lines, received: Lines | None) -> None:
    ordered, stocked = lines.units(), received.units() if received else {}
    for product, unit in ordered.items():
        only = next(iter(stocked.values())) if len(stocked) == 1 and not product else unit
        other = stocked.get(product, stocked.get("", only))
        if received and unit.casefold() != other.casefold():
            files = f"{lines.table.source.name} and {received.table.source.name}"
            raise InputError(f"{files}: {two_units(product, unit, other)}")


def _products_of_receipts(lines: Lines, orders: Orders, received: Lines) -> Column[str]:
    """The receipts' products, numbered as the orders' are."""
    ordered, stocked = orders.products, received.text("product")
    if lines.has("product") != received.has("product"):
        named, lacking = (ordered, received) if lines.has("product") else (stocked, lines)
        if len(named.values) > 1:
            raise InputError(
                f"{lacking.table.source.name} has no product column, but the other file has "
                f"{len(named.values):,} products, such as {listed(named.values[:3])}",
                "product",
                by_flag="choose one with --product NAME",
            )
        return Column(ordered.values, np.zeros(len(received), np.int64))
    return renumbered(stocked, ordered.values)


def _lots(codes: Column[str], products: Column[str]) -> tuple[Lots, Ints]:
    """A lot is a product plus a code, however many rows name it."""
    first, of_row = first_seen(products.codes * len(codes.values) + codes.codes)
    return Lots(codes.take(first), products.take(first)), of_row


def _per_lot(pieces: Pieces, lots: int) -> Pieces:
    """One piece for each order and lot, sorted by order."""
    by_order = pieces.orders.argsort(kind="stable")
    first, group = first_seen((pieces.orders * lots + pieces.lots)[by_order])
    steps = sum_by(group, pieces.steps[by_order], len(first))
    return Pieces(pieces.orders[by_order][first], pieces.lots[by_order][first], steps)


def _recorded(lines: Lines, orders: Orders, received: Lines | None) -> Trace:
    codes = lines.text("lot")
    named = ~codes.equals("")
    lines.table.note_rows(~named, "with no lot recorded, which no recall here can reach")
    codes, products = codes.take(named), orders.products.take(orders.of_line[named])
    if received and received.has("lot"):  # so that a lot that never shipped is known
        stocked = _products_of_receipts(lines, orders, received)
        more = renumbered(received.ids("lot"), codes.values)
        codes = Column(more.values, np.append(codes.codes, more.codes))
        products = Column(stocked.values, np.append(products.codes, stocked.codes))
    lots, of_row = _lots(codes, products)
    steps = lines.quantities.steps if lines.quantities else np.zeros(len(lines), np.int64)
    ordered = sum_by(orders.of_line, steps, len(orders))
    pieces = Pieces(orders.of_line[named], of_row[: named.sum()], steps[named])
    return Trace(
        policy=None,
        orders=orders,
        lots=lots,
        pieces=_per_lot(pieces, len(lots)),
        ordered=ordered,
        shipped=ordered,
        places=lines.quantities.places if lines.quantities else None,
        expired=0,
        set_aside=(lines.set_aside, received.set_aside if received else 0),
        notes=(*lines.table.notes, *(received.table.notes if received else ())),
    )


def _inferred(
    lines: Lines, orders: Orders, received: Lines, policy: str, progress: Progress
) -> Trace:
    assert lines.quantities
    assert received.quantities
    places = max(lines.quantities.places, received.quantities.places)
    wanted, stock = lines.quantities.in_places(places), received.quantities.in_places(places)
    if wanted.dtype != stock.dtype:
        wanted, stock = wanted.astype(object), stock.astype(object)
    products = _products_of_receipts(lines, orders, received)
    lots, lot_of_receipt = _lots(received.ids("lot"), products)
    arrivals, expiries = received.moments("date"), received.moments("expiry")
    receipts = Receipts(
        products.codes,
        stock,
        np.zeros(len(received), np.int64) if arrivals is None else arrivals,
        np.full(len(received), NEVER) if expiries is None else expiries,
    )
    ordered = sum_by(orders.of_line, wanted, len(orders))
    taken = allocate(orders.products.codes, orders.moments, ordered, receipts, policy, progress)
    progress("Ranking lots", 0.0)

    if arrivals is not None or (policy == "fefo" and expiries is not None):
        tied = tied_receipts(receipts, lot_of_receipt, policy)
        received.table.note_rows(tied, "tie on their dates, and are used in file order")
    _note_assumptions(lines, orders, received, products, policy)
    return Trace(
        policy=policy,
        orders=orders,
        lots=lots,
        pieces=_per_lot(replace(taken, lots=lot_of_receipt[taken.lots]), len(lots)),
        ordered=ordered,
        shipped=sum_by(taken.orders, taken.steps, len(orders)),
        places=places,
        expired=_expired(orders, receipts, stock - sum_by(taken.lots, taken.steps, len(stock))),
        set_aside=(lines.set_aside, received.set_aside),
        notes=(*lines.table.notes, *received.table.notes),
    )


def _expired(orders: Orders, receipts: Receipts, left: Steps) -> int:
    """What was still on the shelf and past its date on the day of the last order."""
    if orders.moments is None:
        return 0
    return int(left[receipts.expiries // DAY < orders.moments.max() // DAY].sum())


def _note_assumptions(
    lines: Lines, orders: Orders, received: Lines, stocked: Column[str], policy: str
) -> None:
    if not lines.has("product") and not received.has("product"):
        lines.table.note("no product column, so all rows are taken as one product")
    if not received.has("date"):
        received.table.note("no date column, so every lot is there from the start, in file order")
    if policy == "fefo" and not received.has("expiry"):
        received.table.note("no expiry column, so FEFO is the same as FIFO")
    if not lines.has("date") and (received.has("date") or received.has("expiry")):
        lines.table.note("without dates, no lot counts as not yet arrived or as expired")
    missing = np.setdiff1d(orders.products.codes, stocked.codes).tolist()
    if missing:
        names = listed(stocked.values[code] for code in missing[:3])
        received.table.note(
            f"no lots for {len(missing):,} of the ordered products, such as {names}"
        )
