"""Files with no product column, whose values show that they hold several products."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from core.arrays import pair_keys
from core.errors import listed
from core.findings import Findings, finding
from core.ledger.cells import Cells
from core.ledger.movements import Kind, Movements, either, only_where
from core.ledger.names import usual_role
from core.rules import Rule
from core.tables.cells import Column, constant


def with_products_told_apart(
    moves: Movements, tables: Sequence[Cells]
) -> tuple[Movements, Findings]:
    """By their descriptions. A column that was not read may tell them apart too: a doubt."""
    if moves.product.codes.any():
        return moves, ()
    if _stays_with_the_stock(moves.description, moves):
        return replace(moves, product=moves.description), (finding(Rule.PRODUCT_DESCRIBED),)
    headers = [
        header
        for header, texts in _unread_words(moves, tables)
        if _stays_with_the_stock(texts, moves)
    ]
    return moves, (finding(Rule.PRODUCT_UNREAD, columns=listed(headers, 3)),) if headers else ()


def _stays_with_the_stock(texts: Column[str], moves: Movements) -> bool:
    """Whether two or more texts both come in and leave, and no lot leaves under another one."""
    arrives, leaves = moves.are(Kind.RECEIVE, Kind.MAKE), moves.are(Kind.SHIP, Kind.USE)
    if not texts.codes[arrives | leaves].all():
        return False
    if len(np.intersect1d(texts.codes[arrives], texts.codes[leaves])) < 2:
        return False
    lots, pairs = moves.lot.codes, pair_keys(moves.lot.codes, texts.codes)
    came_in = leaves & (lots > 0) & np.isin(lots, lots[arrives])
    return bool(np.isin(pairs[came_in], pairs[arrives]).all())


def _unread_words(moves: Movements, tables: Sequence[Cells]) -> Iterator[tuple[str, Column[str]]]:
    """Each header that means nothing to us and has words under it, with every movement's text."""
    found: dict[str, Column[str]] = {}
    for file, cells in enumerate(tables):
        own = moves.file == file
        rows = np.where(own, moves.row - cells.grid.first_row, 0)
        for position, header in enumerate(cells.headers):
            if position in cells.roles or usual_role(header):
                continue
            column = cells.grid.column(position)
            if any(letter.isalpha() for text in column.values for letter in text):
                so_far = found.get(header, constant("", len(moves)))
                found[header] = either(so_far, only_where(column.take(rows), own))
    yield from found.items()
