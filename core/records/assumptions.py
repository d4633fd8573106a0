"""Notes on what the picking of lots rests on."""

from collections.abc import Iterator

import numpy as np

from core.arrays import Ints
from core.errors import listed
from core.findings import Finding, finding
from core.ledger.movements import Flag, Kind
from core.rules import Rule
from core.stock.journal import Journal
from core.stock.parcels import Parcels
from core.tables.dates import NEVER


def assumptions(journal: Journal, parcels: Parcels, policy: str) -> Iterator[Finding]:
    moves, product, inferred = journal.moves, journal.moves.product.codes, journal.to_infer
    if not inferred.any():
        if policy != "fifo":
            yield finding(Rule.NO_POLICY)
        return
    if len(moves.product.values) == 1:
        yield finding(Rule.ONE_PRODUCT)
    if policy == "fefo" and (moves.expiry[parcels.rows] == NEVER).all():
        yield finding(Rule.NO_EXPIRY)
    if journal.days[parcels.rows].any() and not journal.days[inferred].any():
        yield finding(Rule.UNDATED_ORDERS)
    if moves.place.codes.any() and not parcels.by_place[product[inferred]].all():
        yield finding(Rule.ONE_QUEUE)
    held = moves.flagged(Flag.HELD) & journal.arrivals
    yield from moves.findings_on(held, journal.files, Rule.ON_HOLD)
    tied = _tied_receipts(journal, parcels, policy)
    yield from moves.findings_on(tied, journal.files, Rule.TIED_RECEIPTS)
    ordered = product[inferred & moves.are(Kind.SHIP)]
    if missing := np.setdiff1d(ordered, product[parcels.rows]).tolist():
        names = listed(moves.product.values[code] for code in missing[:3])
        yield finding(Rule.NO_BATCHES, count=f"{len(missing):,}", products=names)


def _tied_receipts(journal: Journal, parcels: Parcels, policy: str) -> Ints:
    """The rows of different lots that the policy cannot tell apart."""
    keys = [journal.moves.moment[parcels.rows], parcels.spot[parcels.rows]]
    if policy == "fefo":
        keys.insert(0, parcels.last_days)
    order = np.lexsort(keys)
    same_keys = (np.diff(np.stack(keys)[:, order]) == 0).all(axis=0)
    tied = same_keys & (np.diff(parcels.lots[order]) != 0)
    rows = parcels.rows[order]
    return np.append(rows[:-1][tied], rows[1:][tied])
