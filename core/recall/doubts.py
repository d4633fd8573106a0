"""Rows and lots that do not add up, whichever lot is bad."""

from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Ints, Mask, among, any_by, first_seen, pair_keys, sum_by
from core.errors import listed, quoted
from core.findings import Finding, finding
from core.ledger.movements import Flag, Kind
from core.recall.credits import credits_without_goods
from core.recall.leads import about_lots
from core.recall.unclear_returns import may_be_of_either
from core.recall.unit_account import UnitAccount
from core.rules import Rule
from core.stock.stock import Stock


@dataclass(frozen=True, eq=False)
class _Scope:
    """By row: whether it is of a product in question, and whether it moves a lot in question."""

    of_products: Mask
    of_lots: Mask


def doubts_about_all(stock: Stock) -> Iterator[Finding]:
    everything = _Scope(~stock.journal.idle, stock.rows_moving(np.arange(len(stock.lots))))
    yield from _doubts(stock, everything, list(range(len(stock.lots))))
    overdrawn = np.flatnonzero(stock.balances.overdrawn)
    if len(overdrawn) > 1:
        count = f"{len(overdrawn):,}"
        yield from about_lots(stock, Rule.SEVERAL_OVERDRAWN, overdrawn.tolist(), count=count)
    elif len(overdrawn):
        account = UnitAccount(stock, overdrawn)
        yield from account.told(next(gap for gap in account.gaps if gap.rule is Rule.OVERDRAWN))


def doubts_about_lots(stock: Stock, lots: Ints) -> Iterator[Finding]:
    """A row with no product may be of theirs."""
    twins = stock.twins
    products = any_by(twins[stock.lots.products.codes[lots]], len(twins))[twins]
    products[0] = True
    of_products = products[stock.journal.moves.product.codes] & ~stock.journal.idle
    return _doubts(stock, _Scope(of_products, stock.rows_moving(lots)), lots.tolist())


def doubts_about_customers(stock: Stock, recalled: Ints) -> Iterator[Finding]:
    journal, orders = stock.journal, stock.orders
    if not stock.summary.orders:
        yield finding(Rule.NO_SHIPMENTS)
    elif orders.customers.codes.any():
        nameless = orders.rows[recalled[orders.customers.codes[recalled] == 0]]
        yield from journal.moves.findings_on(nameless, journal.files, Rule.NO_CUSTOMER)


def mixed_stock(stock: Stock, affected: Container[int]) -> Iterator[Finding]:
    """What is left in a silo holds the affected lot, whichever lots the books call it."""
    for mixture in stock.replay.mixed_stock:
        others = {lot: steps for lot, steps in mixture.steps_by_lot.items() if lot not in affected}
        if others and any(lot in affected for lot in mixture.holds):
            total = stock.amount(sum(others.values()))
            amount = f"{total:,f} {stock.unit_of_lot(min(others))}"
            place = quoted(stock.journal.moves.place.values[mixture.place])
            words = {"amount": amount.strip(), "place": place}
            (found,) = about_lots(stock, Rule.MIXED_STOCK, list(others), **words)
            yield replace(found, amount=total)


def _doubts(stock: Stock, scope: _Scope, lots: list[int]) -> Iterator[Finding]:
    yield from _unknown_statuses(stock, scope)
    for rule, rows in _rows_in_doubt(stock, scope).items():
        yield from stock.journal.moves.findings_on(rows, stock.journal.files, rule)
    yield from credits_without_goods(stock, scope.of_lots)
    yield from _twin_products(stock, scope)
    for loop in stock.genealogy.loops(lots):
        yield from about_lots(stock, Rule.LOOP, loop)


def _unknown_statuses(stock: Stock, scope: _Scope) -> Iterator[Finding]:
    moves = stock.journal.moves
    rows = scope.of_products & (moves.status.codes > 0)
    statuses = listed(moves.status.take(rows).compact().values, 3)
    yield from moves.findings_on(rows, stock.journal.files, Rule.UNKNOWN_STATUS, statuses=statuses)


def _rows_in_doubt(stock: Stock, scope: _Scope) -> dict[Rule, Mask]:
    journal, moves, replay = stock.journal, stock.journal.moves, stock.replay
    no_lot = scope.of_products & journal.open_rows
    unmatched = any_by(replay.rows[replay.against < 0], len(moves))
    unclear_in_silos = any_by(np.array(replay.unclear_in_silos, np.int64), len(moves))
    may_be_theirs = scope.of_lots | (scope.of_products & (journal.lot < 0))
    from_anyone = scope.of_lots & stock.returns_from_anyone & (journal.lot < 0)
    short = Rule.SHORT_IN_PLAN if stock.allocation == "planned" else Rule.SHORT
    return {
        Rule.NO_LOT: no_lot & moves.are(Kind.SHIP, Kind.USE),
        Rule.WRITTEN_OFF_WITH_NO_LOT: (no_lot & moves.are(Kind.SCRAP)) | _moved_away(stock, scope),
        Rule.SENT_BACK_WITH_NO_LOT: no_lot & moves.are(Kind.SEND_BACK),
        Rule.UNMATCHED_RETURN: unmatched & may_be_theirs,
        Rule.RETURN_WITH_NO_LOT: from_anyone | may_be_of_either(stock, scope.of_lots),
        short: scope.of_products & stock.short_rows,
        Rule.UNCLEAR_SILO: scope.of_products & unclear_in_silos,
        Rule.SHARED_CELL: scope.of_lots & moves.flagged(Flag.SHARED_CELL),
        Rule.REPEATED: _repeated(stock, may_be_theirs),
        Rule.DISPUTED: may_be_theirs & moves.flagged(Flag.DISPUTED),
        Rule.MAY_LEAVE_TWICE: scope.of_lots & moves.flagged(Flag.MAY_LEAVE_TWICE),
        Rule.MAY_BE_ANOTHER_RUN: scope.of_lots & moves.flagged(Flag.MAY_BE_ANOTHER_RUN),
        Rule.NOT_CARRIED_OVER: scope.of_lots & moves.flagged(Flag.NOT_CARRIED_OVER),
        Rule.GUESSED_PRODUCTION: scope.of_lots & moves.flagged(Flag.GUESSED_JOB),
    }


def _moved_away(stock: Stock, scope: _Scope) -> Mask:
    """Transfers with no lot, where they leave less of their product at our places."""
    journal, moves = stock.journal, stock.journal.moves
    lotless = scope.of_products & moves.are(Kind.TRANSFER) & (journal.lot < 0) & ~journal.to_infer
    rows = np.flatnonzero(lotless)
    rows = rows[journal.our_places[moves.place.codes[rows]]]
    products = moves.product.codes[rows]
    net = sum_by(products, moves.amount[rows], len(moves.product.values))
    return any_by(rows[np.asarray(net < 0, bool)[products] & moves.outward[rows]], len(moves))


def _repeated(stock: Stock, in_question: Mask) -> Mask:
    """A line that stands twice in a document counts too much, and can hide a missing one.

    The links to one output are one document, where their amounts take stock or account for it.
    """
    moves = stock.journal.moves
    order = np.where(moves.flagged(Flag.NUMBERED_ORDER), 0, moves.order.codes)
    links = moves.flagged(Flag.LINK)
    event = np.where(links, moves.job.codes, pair_keys(order, moves.document.codes))
    comparable = in_question & (event > 0) & ~moves.flagged(Flag.UNCOUNTED)
    if links.any():
        told = among(moves.lot.codes, moves.flagged(Flag.TOLD_BY_LINKS))
        comparable &= ~links | (moves.are(Kind.USE) & (moves.outward | told))
    repeated = np.zeros(len(moves), bool)
    for file, table in enumerate(stock.tables):
        rows = np.flatnonzero(comparable & (moves.file == file))
        lines = rows[first_seen(moves.row[rows])[0]]
        alike = table.cells.alike(moves.row[lines], first_seen(event[lines])[1])
        repeated[rows] = np.isin(moves.row[rows], alike)
    return repeated


def _twin_products(stock: Stock, scope: _Scope) -> Iterator[Finding]:
    moves, groups = stock.journal.moves, defaultdict(list)
    in_use = any_by(moves.product.codes[scope.of_products], len(moves.product.values))
    for code in np.flatnonzero(in_use).tolist():
        groups[stock.twins[code]].append(code)
    for codes in groups.values():
        if len(codes) > 1:
            names = " and ".join(quoted(moves.product.values[code]) for code in codes[:3])
            rows = moves.product.codes == codes[-1]
            found = moves.findings_on(rows, stock.journal.files, Rule.TWIN_PRODUCTS, products=names)
            yield found[0]
