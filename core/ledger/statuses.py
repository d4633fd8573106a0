"""Which rows moved, by their status."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from core.arrays import Mask
from core.ledger.layout import Layout
from core.ledger.movements import only_where
from core.ledger.source import Shape
from core.ledger.systems import STATUSES, bare, squeezed
from core.tables.cells import Column
from core.tables.table import Table

_CALLING_OFF = re.compile(
    r"(cancell?ed|voided)(at|on|by)|reasonfor(rejection|cancell?ation)|absagegrund"
    r"|(cancel|cancell?ation|rejection)reason"
)
_FEW_WORDS = 8
_YES, _NO = ("yes", "y", "true", "1", "x"), ("no", "n", "false", "0")


@dataclass(frozen=True, eq=False)
class Statuses:
    """`unknown` has the text of each status that is not understood. Its row counts as moved."""

    cancelled: Mask
    not_done: Mask
    held: Mask
    unknown: Column[str]


def called_off(layout: Layout) -> Iterator[tuple[str, Mask]]:
    """By header, the rows that a column with no role calls cancelled, rejected or the like."""
    if layout.shape == "batches":
        return
    evidence = layout.evidence
    for position in layout.unused:
        header, first = evidence.names[position], evidence.first_values(position)
        if _CALLING_OFF.fullmatch(squeezed(header)):
            said = evidence.column(position).where(lambda text: bare(text) not in ("", *_NO))
            if 2 * said.sum() <= len(said):
                yield header, said
        elif len({*first}) <= _FEW_WORDS and all(text[0].isalpha() for text in first) and first:
            yield header, evidence.column(position).where(_says_nothing_moved)


def other_statuses(table: Table, header: str) -> list[str]:
    """The unknown words in a column that calls rows off. A sole word is the usual state."""
    grid = table.grid
    texts = grid.texts_on(grid.headers.index(header), table.row_numbers)
    words = [text for text in texts.compact().values if text]
    return [word for word in words if bare(word) not in STATUSES] if len(words) > 1 else []


def _says_nothing_moved(text: str) -> bool:
    return STATUSES.get(bare(text)) in ("cancelled", "not_done")


def read_statuses(table: Table, shape: Shape) -> Statuses:
    header = squeezed(table.headers.get("status", "")).removeprefix("is")

    def meaning(text: str) -> str:
        name = bare(text)
        if header in STATUSES and name in (*_YES, *_NO):  # a column such as "Cancelled"
            name = header if name in _YES else ""
        status = STATUSES.get(name, "unknown") if name else "moved"
        if status == "failed":  # a payment, or a batch's test
            return "held" if shape == "batches" else "not_done"
        if status == "planned" and shape == "moves":
            return "not_done"
        if status == "planned":
            return "moved" if name == "available" else "unknown"
        return "unknown" if status == "held" and shape == "orders" else status

    texts = table.text("status")
    meanings = texts.mapped(meaning)
    return Statuses(
        meanings.equals("cancelled"),
        meanings.equals("not_done"),
        meanings.equals("held"),
        only_where(texts, meanings.equals("unknown")),
    )
