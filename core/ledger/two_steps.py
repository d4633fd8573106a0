"""SAP books stock that is under way, or in others' hands, as a row of its own beside ours."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from core.arrays import Mask, Steps, among, first_seen_together
from core.ledger.meanings import given_kind, type_key
from core.ledger.movements import Kind, Movements, either, only_where
from core.ledger.systems import (
    SAP_AT_SUBCONTRACTOR,
    SAP_OUR_SIDE,
    SAP_SENT_FOR_A_RECEIPT,
    SAP_TO_CONSIGNEE,
    SAP_USED_BY_CONSIGNEE,
)
from core.tables.cells import Column
from core.tables.dates import DAY
from core.tables.table import Table


def far_sides(types: Column[str], steps: Steps, kinds: Mapping[str, str]) -> Mask:
    """The rows that put stock in transit or with a consignee, or take it from there."""
    sides = [
        0 if given_kind(value, kinds) else SAP_OUR_SIDE.get(type_key(value), 0)
        for value in types.values
    ]
    return np.asarray(np.array(sides)[types.codes] * steps < 0, bool)


def consignee_types(table: Table, kinds: Mapping[str, str]) -> list[str]:
    """Those that book what a consignee has used, unless the user gives them another meaning."""
    types = table.text("kind").values if "kind" in table else []
    used = (value for value in types if type_key(value) in SAP_USED_BY_CONSIGNEE)
    return [value for value in used if not given_kind(value, kinds)]


def used_and_never_consigned(table: Table, kinds: Mapping[str, str]) -> Mask:
    """Such a row shows that a customer has a lot which no shipment gave them."""
    if not (used := consignee_types(table, kinds)):
        return np.zeros(len(table), bool)
    types = table.text("kind")
    holding = (table.text(role).codes for role in ("product", "lot", "customer"))
    sent = types.where(lambda value: type_key(value) in SAP_TO_CONSIGNEE)
    return types.where(used.__contains__) & ~among(first_seen_together(*holding)[1], sent)


def with_arrivals_from_transit(moves: Movements, types: Column[str]) -> Movements:
    """A receipt of what another plant has sent ends that transfer, and brings nothing new."""
    sent = types.where(lambda value: type_key(value) in SAP_SENT_FOR_A_RECEIPT)
    sent &= moves.are(Kind.TRANSFER)
    if not sent.any():
        return moves
    lot = first_seen_together(moves.product.codes, moves.lot.codes)[1]
    rows = np.flatnonzero(sent | (moves.are(Kind.RECEIVE) & among(lot, sent)))
    under_way, kind = Counter[int](), moves.kind.copy()
    for row in rows[np.lexsort((~sent[rows], moves.moment[rows] // DAY))].tolist():
        if sent[row] or moves.amount[row] <= under_way[lot[row]]:
            under_way[lot[row]] -= moves.amount[row]
            kind[row] = Kind.TRANSFER
    return replace(moves, kind=kind)


def with_subcontractors_as_places(
    moves: Movements, types: Column[str], storage: Column[str]
) -> Movements:
    """Their stock is booked to our plant with no storage location, and only the vendor tells."""
    is_theirs = np.zeros(len(moves), bool)
    for code, value in enumerate(types.values):
        if (sign := SAP_AT_SUBCONTRACTOR.get(type_key(value))) is not None:
            is_theirs |= (types.codes == code) & np.asarray(sign * moves.amount >= 0, bool)
    if not is_theirs.any():
        return moves
    vendors = only_where(moves.party, is_theirs & storage.equals(""))
    return replace(moves, place=either(vendors, moves.place))
