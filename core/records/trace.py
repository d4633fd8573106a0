"""From users' files to a trace."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from core.errors import InputError, listed, quoted
from core.findings import Finding, Findings
from core.ledger.layout import layouts, open_source, stock_column
from core.ledger.movements import Flag, Kind
from core.ledger.reading import NamedSource, harmonised, read_ledger
from core.ledger.source import Progress, Source, check_choice, ignore_progress
from core.model.scenario import check_whole
from core.recall.doubts import doubts_about
from core.recall.possible import Readings
from core.recall.recall import Recall
from core.stock.journal import Journal, open_journal
from core.stock.parcels import POLICIES, Parcels
from core.stock.planning import picked
from core.stock.search import find_lots
from core.stock.silos import with_silos
from core.stock.stock import Stock
from core.tables.dates import NEVER


class Trace(Stock):
    """Stock that can be asked about bad lots."""

    @cached_property
    def _readings(self) -> Readings:
        return Readings(self)

    @cached_property
    def doubts(self) -> Findings:
        """About all products. A recall has those that bear on it."""
        return doubts_about(self, self._readings.twins, None)

    def recall(self, bad_lots: Iterable[str]) -> Recall:
        """The recall if the lots with these codes are bad. An unknown code is an error."""
        try:
            lots = [lot for code in bad_lots for lot in find_lots(self.journal, code)]
        except InputError as error:
            unread = (f" Note: {each}" for each in self.findings if each.is_doubt and not each.rows)
            raise InputError(f"{error}{next(unread, '')}") from None
        return self.recall_of(lots)

    def recall_of(self, lots: Iterable[int]) -> Recall:
        return Recall(self, self._readings, frozenset(lots))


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
    stock_notes: tuple[Finding, ...] = ()
    if batches and (policy == "fewest" or takes_stock) and (header := stock_on_hand(batches)):
        stock = replace(batches, columns={**batches.columns, "quantity": header})
        named[named.index((batches, "batches"))] = stock, "batches"
        stock_notes = (Finding(f"{quoted(header)} is taken as the stock on hand", batches.name),)
    ledger = harmonised(read_ledger(named, progress))
    progress("Sorting movements", 0.0)
    journal, numbering = open_journal(ledger)
    if not len(journal.lots):
        raise InputError(
            f"{named[0][0].name} records no batches, so tracing needs its quantities and a "
            "batches file",
            "batches",
            by_flag="add --batches FILE, or name the lot column with --orders-column lot=HEADER",
        )
    replayed = with_silos(journal, picked(journal, policy, max_age, progress), ledger.tables)
    findings = (
        *stock_notes,
        *ledger.findings,
        *numbering,
        *_assumptions(journal, replayed.parcels, policy),
    )
    return Trace(journal, replayed, policy, max_age, ledger.tables, tuple(dict.fromkeys(findings)))


def stock_on_hand(batches: Source) -> str | None:
    return stock_column(layouts(open_source(batches), batches, "batches"))


def _assumptions(journal: Journal, parcels: Parcels, policy: str) -> Iterator[Finding]:
    moves, product = journal.moves, journal.moves.product.codes
    if not journal.to_infer.any():
        if policy != "fifo":
            yield Finding("the files name every batch, so no policy applies")
        return
    rows = parcels.rows
    if len(moves.product.values) == 1:
        yield Finding("no product column, so all rows are taken as one product")
    if policy == "fefo" and (moves.expiry[rows] == NEVER).all():
        yield Finding("no batch has an expiry date, so FEFO is the same as FIFO")
    if journal.days[rows].any() and not journal.days[journal.to_infer].any():
        yield Finding(
            "the orders have no dates, so no batch counts as not yet arrived or as expired"
        )
    if moves.place.codes.any() and not parcels.by_place[product[journal.to_infer]].all():
        yield Finding(
            "receipts and shipments do not all name the same places, so stock is in one queue"
        )
    yield from moves.findings_on(
        moves.flagged(Flag.HELD) & journal.arrivals, journal.files, "on hold, and not picked"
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
    yield from moves.findings_on(
        tied, journal.files, "tie on their dates, and are used in file order"
    )
    if missing := np.setdiff1d(
        product[journal.to_infer & moves.are(Kind.SHIP)], product[rows]
    ).tolist():
        names = listed(moves.product.values[code] for code in missing[:3])
        yield Finding(f"no batches for {len(missing):,} of the ordered products, such as {names}")
