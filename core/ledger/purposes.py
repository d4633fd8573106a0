"""What a row is for, beyond its kind. Only a type or a place that says so shows stock destroyed."""

from collections.abc import Mapping

import numpy as np

from core.arrays import Ints
from core.ledger.meanings import given_kind, holds_count_differences, type_key, type_meaning
from core.ledger.movements import Flag
from core.ledger.source import COUNT
from core.ledger.systems import (
    BY_ROWS,
    CLOSING_TYPES,
    COUNT_TYPES,
    ISSUE_TYPES,
    OPENING_TYPES,
)
from core.tables.table import Table


def purpose_flags(table: Table, kinds: Mapping[str, str]) -> Ints:
    if "kind" in table:
        types = table.text("kind")
        return np.array([_of_type(value, kinds) for value in types.values])[types.codes]
    counted = np.zeros(len(table), bool)
    for end in ("from", "to"):
        counted |= table.text(end).where(lambda place: holds_count_differences(place, kinds))
    return np.where(counted, Flag.COUNT, 0)


def _of_type(value: str, kinds: Mapping[str, str]) -> int:
    key, known = type_key(value), type_meaning(value, kinds)
    if known and known[0] == "receive" and key in OPENING_TYPES | CLOSING_TYPES:
        return Flag.OPENING if key in OPENING_TYPES else Flag.CLOSING
    if given := given_kind(value, kinds):
        return Flag.COUNT if given == COUNT else 0
    if key in COUNT_TYPES:
        return Flag.COUNT
    if key in ISSUE_TYPES or (known and known[0] == BY_ROWS):
        return Flag.NO_PURPOSE
    return 0
