"""Where the units that are not accounted for may have gone."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from core.arrays import Ints, Mask, any_by, pair_keys
from core.errors import quoted
from core.ledger.movements import Kind
from core.recall.leads import Lead, from_the_start
from core.recall.no_ingredients import named_for_marking, products_made_of, unexplained_arrivals
from core.recall.stays import first_day
from core.recall.unit_account import Gap, UnitAccount
from core.rules import Rule
from core.stock.stock import Stock

_MAY_BE_AN_INGREDIENT = (Rule.NOTHING_MADE, Rule.COUNT_DIFFERENCE)


def leads_from_gaps(stock: Stock, account: UnitAccount) -> Iterator[Lead]:
    losses = defaultdict[int, list[Gap]](list)
    for gap in account.gaps:
        yield Lead(gap.rule, _handed_over(stock, gap), said=account.told(gap))
        if not gap.surplus:
            losses[stock.lots.products.codes.item(gap.lot)].append(gap)
    if not losses:
        return
    unexplained = unexplained_arrivals(stock)
    for product, gaps in losses.items():
        yield _from_nowhere(stock, product, gaps, unexplained)
        if used := [gap for gap in gaps if gap.rule in _MAY_BE_AN_INGREDIENT]:
            yield _made_nearby(stock, product, used, unexplained)
        if issued := [gap for gap in gaps if gap.rule is Rule.NOTHING_MADE]:
            yield from _arrived_nearby(stock, product, issued, unexplained)


def _handed_over(stock: Stock, gap: Gap) -> Ints:
    """The transfers to a strange place that name someone, as the orders that they may be."""
    if gap.rule is not Rule.STRANGE_PLACE:
        return gap.rows[:0]
    moves = stock.journal.moves
    unsent = np.flatnonzero(moves.are(Kind.UNSENT))
    rows = np.append(unsent, gap.rows)
    lines = pair_keys(moves.row[rows], moves.file[rows])
    return unsent[np.isin(lines[: len(unsent)], lines[len(unsent) :])]


def _days(stock: Stock, gaps: list[Gap]) -> Ints:
    return np.unique(stock.journal.days[np.concatenate([gap.rows for gap in gaps])])


def _words(stock: Stock, gaps: list[Gap]) -> dict[str, str]:
    return {"lot": quoted(stock.full_code(gaps[0].lot))}


def _from_nowhere(stock: Stock, product: int, gaps: list[Gap], unexplained: Mask) -> Lead:
    """New codes of the same product, first seen after the loss, that were not bought or made."""
    journal, lots = stock.journal, stock.lots
    explained = any_by(journal.lot[journal.arrivals & ~unexplained], len(lots))
    same = stock.twins[lots.products.codes] == stock.twins[product]
    later = journal.on_or_after(_days(stock, gaps)[0])[lots.rows]
    found = np.flatnonzero(same & later & ~explained).tolist()
    return Lead(Rule.FROM_NOWHERE, lots=from_the_start(found), words=_words(stock, gaps))


def _made_nearby(stock: Stock, product: int, gaps: list[Gap], unexplained: Mask) -> Lead:
    """Of each product that this one goes into: the lots made just before and just after a loss,
    and all later ones that have no ingredients."""
    journal, moves, days = stock.journal, stock.journal.moves, _days(stock, gaps)
    since = first_day(stock, np.array([gap.lot for gap in gaps]))
    made = ((journal.arrivals & moves.are(Kind.MAKE)) | unexplained) & journal.on_or_after(since)
    found = []
    for output in products_made_of(stock, product).tolist():
        rows = np.flatnonzero(made & (moves.product.codes == output))
        made_on = journal.days[rows]
        near = np.isin(made_on, _nearest(made_on, days)) | (
            unexplained[rows] & (made_on >= days[0])
        )
        found += journal.lot[rows[near]].tolist()
    return Lead(Rule.MADE_NEARBY, lots=from_the_start(found), words=_words(stock, gaps))


def _nearest(others: Ints, days: Ints) -> Ints:
    """For each of the days, the last of the others up to it, and the first from it on."""
    others = np.unique(others)
    before, after = np.searchsorted(others, days, "right") - 1, np.searchsorted(others, days)
    return np.append(others[before[before >= 0]], others[after[after < len(others)]])


def _arrived_nearby(
    stock: Stock, product: int, gaps: list[Gap], unexplained: Mask
) -> Iterator[Lead]:
    """Nothing shows that these are made of the product, so they are named and not listed."""
    journal, moves, days = stock.journal, stock.journal.moves, _days(stock, gaps)
    related = np.isin(moves.product.codes, [product, *products_made_of(stock, product)])
    rows = np.flatnonzero(unexplained & ~related & journal.on_or_after(days[0]))
    near = rows[np.isin(journal.days[rows], _nearest(journal.days[rows], days))]
    return named_for_marking(stock, list(dict.fromkeys(journal.lot[near].tolist())))
