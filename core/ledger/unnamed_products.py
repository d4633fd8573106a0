"""Columns that were not taken as the product, and whose values may tell products apart."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from core.arrays import Mask, pair_keys
from core.errors import listed
from core.findings import Findings, finding
from core.ledger.cells import Cells
from core.ledger.movements import Kind, Movements, either, only_where
from core.ledger.names import usual_role
from core.rules import Rule
from core.tables.cells import Column, constant

_AMOUNT_OR_BLANK = re.compile(r"([0-9]{1,15}([.,][0-9]+)?)?")


def with_products_told_apart(
    moves: Movements, tables: Sequence[Cells]
) -> tuple[Movements, Findings]:
    """By their descriptions, if no row names one. Any other column that may do so is a doubt."""
    if not moves.product.codes.any() and _stays_with_the_stock(moves.description, moves):
        return replace(moves, product=moves.description), (finding(Rule.PRODUCT_DESCRIBED),)
    if not (headers := list(_headers_in_doubt(moves, tables))):
        return moves, ()
    if moves.product.codes.all():
        return moves, (finding(Rule.VARIANT_UNREAD, columns=listed(headers, 3)),)
    return moves, (finding(Rule.PRODUCT_UNREAD, columns=listed(headers, 5)),)


def _headers_in_doubt(moves: Movements, tables: Sequence[Cells]) -> Iterator[str]:
    """A draw that names neither product nor lot may be of anything, so any words may name it."""
    has_product = np.array([bool(cells.header_of("product")) for cells in tables])
    lotless = moves.are(Kind.SHIP, Kind.USE) & (moves.lot.codes == 0)
    if moves.product.codes.any() and not lotless.any():
        return
    nameless = lotless & ~has_product[moves.file]
    for header, texts in _unread_words(moves, tables, may_be_in_one_file=nameless.any()):
        if _varies(texts, nameless) or _stays_with_the_stock(texts, moves):
            yield header
    for file, cells in enumerate(tables):
        yield from _parts_of_the_quantity(moves.take(nameless & (moves.file == file)), cells)


def _parts_of_the_quantity(draws: Movements, cells: Cells) -> list[str]:
    """An order sheet may have a column for each product, and their total."""
    if not len(draws):
        return []
    totals, parts = abs(draws.amount.astype(float)) / 10**draws.decimals, {}
    for position, header in enumerate(cells.headers):
        if position not in cells.roles and not usual_role(header):
            texts = cells.grid.texts_on(position, draws.row).compact()
            if all(map(_AMOUNT_OR_BLANK.fullmatch, texts.values)):
                amounts = np.array([float(text.replace(",", ".") or 0) for text in texts.values])
                if amounts.any() and (amounts[texts.codes] <= totals).all():
                    parts[header] = amounts[texts.codes]
    return list(parts) if len(parts) > 1 and np.allclose(sum(parts.values()), totals) else []


def _varies(texts: Column[str], rows: Mask) -> bool:
    return len(np.unique(texts.codes[rows & (texts.codes > 0)])) > 1


def _stays_with_the_stock(texts: Column[str], moves: Movements) -> bool:
    """Whether one product comes in and leaves under several texts, and no lot under a new one."""
    arrives, leaves = moves.are(Kind.RECEIVE, Kind.MAKE), moves.are(Kind.SHIP, Kind.USE)
    if not texts.codes[arrives | leaves].all():
        return False
    kinds = pair_keys(moves.product.codes, texts.codes)
    on_both_sides = arrives & np.isin(kinds, kinds[leaves])
    if len(np.unique(kinds[on_both_sides])) == len(np.unique(moves.product.codes[on_both_sides])):
        return False
    lots, pairs = moves.lot.codes, pair_keys(moves.lot.codes, texts.codes)
    came_in = leaves & (lots > 0) & np.isin(lots, lots[arrives])
    return bool(np.isin(pairs[came_in], pairs[arrives]).all())


def _unread_words(
    moves: Movements, tables: Sequence[Cells], may_be_in_one_file: bool
) -> Iterator[tuple[str, Column[str]]]:
    """Each header with words under it and no part in the answer, with every movement's text."""
    found: dict[str, Column[str]] = {}
    for file, cells in enumerate(tables):
        own = moves.file == file
        for position, header in enumerate(cells.headers):
            role = cells.roles.get(position)
            usual = usual_role(header)  # a Size may be an amount, or that of a jar
            is_unread = role is None and (not usual or usual.role == "quantity")
            describes = role == "description" and not cells.header_of("product")
            in_all = all(header in other.headers for other in tables)
            if not (is_unread or describes) or not (in_all or may_be_in_one_file):
                continue
            column = cells.grid.column(position)
            if any(letter.isalpha() for text in column.values for letter in text):
                texts = column.take(np.where(own, moves.row - cells.grid.first_row, 0))
                so_far = found.get(header, constant("", len(moves)))
                found[header] = either(so_far, only_where(texts, own))
    yield from found.items()
