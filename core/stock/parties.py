"""Who supplied each lot, and how to reach each customer."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.arrays import Ints
from core.ledger.movements import Kind
from core.ledger.party_names import party_twins
from core.stock.journal import Journal
from core.tables.cells import Column


@dataclass(frozen=True, eq=False)
class Parties:
    journal: Journal

    @cached_property
    def suppliers(self) -> Column[str]:
        """By lot, the first that is named."""
        moves, suppliers = self.journal.moves, np.zeros(len(self.journal.lots), np.int64)
        rows = np.flatnonzero(
            moves.are(Kind.RECEIVE) & (self.journal.lot >= 0) & (moves.party.codes > 0)
        )[::-1]
        suppliers[self.journal.lot[rows]] = moves.party.codes[rows]
        return Column(moves.party.values, suppliers)

    @cached_property
    def firms(self) -> Ints:
        """By row, one number for the spellings of its party, and 0 for none."""
        party = self.journal.moves.party
        return np.asarray(party_twins(party.values)[party.codes])

    def supplier_of(self, lot: int) -> str:
        return self.suppliers[lot]

    @cached_property
    def _contacts(self) -> list[Ints]:
        """By customer, the latest phone and e-mail that any of their rows gives."""
        moves, found = self.journal.moves, []
        for column in (moves.phone, moves.email):
            latest, rows = np.zeros(len(moves.party.values), np.int64), column.codes > 0
            latest[moves.party.codes[rows]] = column.codes[rows]
            found.append(latest)
        return found

    def contact_on(self, row: int) -> tuple[str, str]:
        """The phone and the e-mail of a row's customer."""
        moves, party = self.journal.moves, self.journal.moves.party.codes.item(row)
        phone, email = (
            column[row] or column.values[latest.item(party) if party else 0]
            for column, latest in zip((moves.phone, moves.email), self._contacts, strict=True)
        )
        return phone, email
