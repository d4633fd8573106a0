"""From users' files to a trace."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from core.errors import InputError, listed, quoted
from core.ledger.layout import layouts, open_source, stock_column
from core.ledger.movements import Flag, Kind
from core.ledger.reading import NamedSource, harmonised, read_ledger
from core.ledger.source import Progress, Source, check_choice, ignore_progress
from core.model.scenario import check_whole
from core.records.book import Book, open_book
from core.records.parcels import POLICIES, Parcels
from core.records.planning import picked
from core.records.trace import Trace
from core.tables.dates import NEVER
from core.tables.remarks import Remark


def trace_orders(
    orders: Source | None = None,
    batches: Source | None = None,
    policy: str = "fifo",
    progress: Progress = ignore_progress,
    *,
    moves: Sequence[Source] = (),
    max_age: int | None = None,
    takes_stock: bool = False,
) -> Trace:
    """Lots are as the files record them, and otherwise inferred by `policy`.

    `moves` are stock ledgers or production links. Under the policy "fewest", stock that is
    `max_age` days old is taken first. A plan, or any trace that `takes_stock`, may have the stock
    on hand as its batches; a recall may not, since that leaves out what has shipped.
    """
    check_choice("policy", policy, POLICIES)
    if max_age is not None:
        check_whole(max_age, "The greatest age", least=0, most=10**6)
    named: list[NamedSource] = [(orders, "orders")] if orders else []
    named += [(batches, "batches")] if batches else []
    named += [(each, "moves") for each in moves]
    if not named:
        raise InputError(
            "Tracing needs a file", by_flag="add --moves FILE, or --orders FILE and --batches FILE"
        )
    stock_notes: tuple[Remark, ...] = ()
    if batches and (policy == "fewest" or takes_stock) and (header := stock_on_hand(batches)):
        stock = replace(batches, columns={**batches.columns, "quantity": header})
        named[named.index((batches, "batches"))] = stock, "batches"
        stock_notes = (Remark(f"{quoted(header)} is taken as the stock on hand", batches.name),)
    ledger = harmonised(read_ledger(named, progress))
    progress("Sorting movements", 0.0)
    book, numbering = open_book(ledger)
    if not len(book.lots):
        raise InputError(
            f"{named[0][0].name} records no batches, so tracing needs its quantities and a "
            "batches file",
            "batches",
            by_flag="add --batches FILE, or name the lot column with --orders-column lot=HEADER",
        )
    replayed = picked(book, policy, max_age, progress)
    remarks = (
        *stock_notes,
        *ledger.remarks,
        *numbering,
        *_assumptions(book, replayed.parcels, policy),
    )
    return Trace(book, replayed, policy, max_age, ledger.tables, tuple(dict.fromkeys(remarks)))


def stock_on_hand(batches: Source) -> str | None:
    return stock_column(layouts(open_source(batches), batches, "batches"))


def _assumptions(book: Book, parcels: Parcels, policy: str) -> Iterator[Remark]:
    moves, product = book.moves, book.moves.product.codes
    if not book.to_infer.any():
        if policy != "fifo":
            yield Remark("the files name every batch, so no policy applies")
        return
    rows = parcels.rows
    if len(moves.product.values) == 1:
        yield Remark("no product column, so all rows are taken as one product")
    if policy == "fefo" and (moves.expiry[rows] == NEVER).all():
        yield Remark("no batch has an expiry date, so FEFO is the same as FIFO")
    if book.days[rows].any() and not book.days[book.to_infer].any():
        yield Remark(
            "the orders have no dates, so no batch counts as not yet arrived or as expired"
        )
    if moves.place.codes.any() and not parcels.by_place[product[book.to_infer]].all():
        yield Remark(
            "receipts and shipments do not all name the same places, so stock is in one queue"
        )
    yield from moves.remarks_on(
        moves.flagged(Flag.HELD) & book.arrivals, book.files, "on hold, and not picked"
    )
    order = np.lexsort(
        [parcels.last_days * (policy == "fefo"), moves.moment[rows], parcels.spot[rows]]
    )
    keys = np.stack(
        [parcels.spot[rows], moves.moment[rows], parcels.last_days * (policy == "fefo")]
    )[:, order]
    same = (np.diff(keys) == 0).all(axis=0) & (np.diff(parcels.lots[order]) != 0)
    tied = np.zeros(len(moves), bool)
    tied[rows[order][:-1][same]] = tied[rows[order][1:][same]] = True
    yield from moves.remarks_on(tied, book.files, "tie on their dates, and are used in file order")
    if missing := np.setdiff1d(
        product[book.to_infer & moves.are(Kind.SHIP)], product[rows]
    ).tolist():
        names = listed(moves.product.values[code] for code in missing[:3])
        yield Remark(f"no batches for {len(missing):,} of the ordered products, such as {names}")
