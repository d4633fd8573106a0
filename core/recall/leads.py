"""A lead: one reason why some rows or lots may hold affected stock after all."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from core.arrays import Ints
from core.errors import listed
from core.findings import MOST_ROWS, Findings, finding
from core.rules import Rule
from core.stock.stock import Stock


@dataclass(frozen=True, eq=False)
class Lead:
    """The orders and outputs of its `rows` are possible, and so are its `lots`, each from a day.

    What it has `said` is a doubt in any case. Without that, it is one if it reaches anything new.
    """

    rule: Rule
    rows: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    lots: Mapping[int, int] = field(default_factory=dict)
    words: Mapping[str, object] = field(default_factory=dict)
    said: Findings = ()

    @property
    def reason(self) -> str:
        return self.rule.value.reason.format(**self.words)


def from_the_start(lots: Iterable[int]) -> dict[int, int]:
    return dict.fromkeys(lots, 0)


def lot_names(stock: Stock, lots: Iterable[int]) -> str:
    return listed(map(stock.full_code, lots), 4)


def about_lots(stock: Stock, rule: Rule, lots: Sequence[int], /, **words: object) -> Findings:
    """With the rows of the last file that names them."""
    moves = stock.journal.moves
    rows = stock.replay.rows[[piece for lot in lots for piece in stock.pieces_of(lot)]]
    file = moves.file[rows.max()]
    numbers = np.unique(moves.row[rows[moves.file[rows] == file]])[:MOST_ROWS]
    found = finding(rule, stock.journal.files[file], **{"lots": lot_names(stock, lots), **words})
    codes = tuple(stock.lots.codes[lot] for lot in lots)
    return (replace(found, rows=tuple(numbers.tolist()), lots=codes),)
