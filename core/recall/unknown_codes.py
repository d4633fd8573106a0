"""A code that never came in may be a slip for an affected one, unless it reads as older stock."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.arrays import Ints
from core.errors import listed, quoted
from core.recall.leads import Lead, from_the_start
from core.recall.stays import first_day, left_over
from core.rules import Rule
from core.stock.stock import Stock


@dataclass(frozen=True)
class _Series:
    """Lots of one product whose codes have one form."""

    product: int
    form: str
    lowest: int
    """The lot with the lowest code."""
    first_day: int


class UnknownCodes:
    def __init__(self, stock: Stock) -> None:
        self._stock, self._journal, self._moves = stock, stock.journal, stock.journal.moves

    def leads(self, lots: Ints) -> Iterator[Lead]:
        if len(self._rows_of_strays):
            # Had one of them left under another code, the books would still hold it.
            yield from map(self._booked, self._series(left_over(self._stock, lots).tolist()))
        if len(self._draws_set_aside):
            yield from map(self._set_aside, self._series(lots.tolist()))

    def _booked(self, series: _Series) -> Lead:
        """Older stock has a lower code of the same form."""
        journal, codes = self._journal, self._stock.lots.codes
        rows = self._of_its_product(self._rows_of_strays, series)
        strays = np.unique(journal.lot[rows[journal.on_or_after(series.first_day)[rows]]])
        slips = (
            lot
            for lot in strays.tolist()
            if _form_of(codes[lot]) != series.form or codes[lot] > codes[series.lowest]
        )
        return Lead(Rule.UNKNOWN_CODE, lots=from_the_start(slips), words=self._naming(series))

    def _set_aside(self, series: _Series) -> Lead:
        """A draft may name a lot that is still to come, so a higher code passes too."""
        moves, words = self._moves, self._naming(series)
        rows = self._of_its_product(self._draws_set_aside, series)
        rows = rows[
            moves.lot.take(rows).compact().where(lambda code: _form_of(code) != series.form)
        ]
        codes = listed(moves.lot.take(rows).compact().values, 4)
        said = moves.findings_on(rows, self._journal.files, Rule.UNKNOWN_CODE, lots=codes, **words)
        return Lead(Rule.UNKNOWN_CODE, rows, words=words, said=said)

    @cached_property
    def _rows_of_strays(self) -> Ints:
        lot = self._journal.lot
        strays = self._stock.strays
        return np.flatnonzero((lot >= 0) & strays[lot]) if strays.any() else lot[:0]

    @cached_property
    def _draws_set_aside(self) -> Ints:
        """Those with a code that no lot has. They move no lot, so a slip shows nowhere else."""
        moves = self._moves
        rows = np.flatnonzero(self._journal.would_leave & (moves.lot.codes > 0))
        codes = moves.lot.take(rows).compact()
        return np.asarray(rows[codes.where(lambda code: code not in self._stock.lot_codes)])

    def _series(self, affected: Iterable[int]) -> Iterator[_Series]:
        lots, groups = self._stock.lots, defaultdict[tuple[int, str], list[int]](list)
        for lot in affected:
            form = "" if lots.numbered[lot] else _form_of(lots.codes[lot])
            groups[lots.products.codes.item(lot), form].append(lot)
        for (product, form), group in groups.items():
            lowest = min(group, key=lambda lot: lots.codes[lot])
            yield _Series(product, form, lowest, first_day(self._stock, np.array(group)))

    def _of_its_product(self, rows: Ints, series: _Series) -> Ints:
        twins = self._stock.twins
        return np.asarray(rows[twins[self._moves.product.codes[rows]] == twins[series.product]])

    def _naming(self, series: _Series) -> dict[str, str]:
        return {"other": quoted(self._stock.full_code(series.lowest))}


def _form_of(code: str) -> str:
    """KT-48b is AA-99a."""
    return "".join(map(_class_of, code))


def _class_of(sign: str) -> str:
    if sign.isalpha():
        return "a" if sign.islower() else "A"
    return "9" if sign.isdigit() else sign
