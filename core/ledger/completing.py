"""Cells that an export leaves to be understood: from the row above, or from another column."""

from dataclasses import replace

import numpy as np

from core.arrays import Mask, first_seen_pairs, first_seen_together
from core.ledger.movements import blank_first, either
from core.ledger.products import descriptions
from core.rules import Rule
from core.tables.cells import Cell, Column
from core.tables.table import FIRST_COLUMN, Table, rows_where_all


def with_codes_from_descriptions(table: Table) -> Table:
    """A row with no product has the one that goes with its description on other rows."""
    if (
        "product" not in table
        or "description" not in table
        or "" not in table.text("product").values
    ):
        return table
    products, words = table.text("product"), table.text("description")
    coded = {text: code for code, text in descriptions(products, words).items() if code}
    codes = either(products, words.mapped(lambda text: coded.get(text, "")))
    return replace(
        table, columns={**table.columns, "product": Column[Cell]([*codes.values], codes.codes)}
    )


def with_serials_as_lots(table: Table) -> Table:
    """A serial number stands for the lot that it has on any row or, failing that, for itself."""
    if "serial" not in table:
        return table
    lot, serial = blank_first(table.text("lot")), blank_first(table.text("serial"))
    if len(serial.values) == 1:
        return table.without("serial")
    piece = first_seen_together(table.text("product").codes, serial.codes)[1]
    has_both, lot_of_piece = (lot.codes > 0) & (serial.codes > 0), np.zeros(len(table), np.int64)
    lot_of_piece[piece[has_both]] = lot.codes[has_both]
    codes = either(either(lot, Column(lot.values, lot_of_piece[piece])), serial)
    headers = {"lot": table.headers["serial"], **table.headers}
    columns = {**table.columns, "lot": Column[Cell]([*codes.values], codes.codes)}
    return replace(table, headers=headers, columns=columns).without("serial")


def with_lots_listed(table: Table, further: list[str]) -> Table:
    """Columns such as Lot 1 and Lot 2 are as good as a list in one cell."""
    for name in further:
        one, other = table.text("lot"), table.text(name)
        firsts, pair = first_seen_pairs(one.codes, other.codes)
        lists: list[Cell] = [
            "; ".join(filter(None, (one[row], other[row]))) for row in firsts.tolist()
        ]
        table = replace(table, columns={**table.columns, "lot": Column(lists, pair)}).without(name)
    return table


def with_continuations_filled(table: Table) -> Table:
    """Many exports name an order, its date and its customer on its first line only."""
    ids = [role for role in ("order", "document") if role in table]
    heads = [*ids, *(role for role in ("date", "customer", "kind") if role in table)]
    if not ids or len(heads) < 2 or not ("lot" in table or "product" in table):
        return table
    rows = rows_where_all(table, heads, lambda _, text: not text)
    continued = np.zeros(len(table), bool)
    continued[rows[rows > 0]] = True
    if continued.any():
        continued &= ~(table.text("lot").equals("") & table.text("product").equals(""))
    continued |= _numbered_as_the_row_above(table, heads)
    if not continued.any():
        return table
    above = np.maximum.accumulate(np.where(continued, 0, np.arange(len(table))))
    blank_too = [
        role
        for role in ("status", "time", "place", "phone", "email")
        if role in table and table.text(role).equals("")[continued].all()
    ]
    filled = {role: table.columns[role].take(above).compact() for role in (*heads, *blank_too)}
    table = table.noting_rows(continued, Rule.CONTINUED_ROWS)
    return replace(table, columns={**table.columns, **filled})


def _numbered_as_the_row_above(table: Table, heads: list[str]) -> Mask:
    """Lines of orders with a date but no order, where an unread column numbers the orders too."""
    lacks_order = np.zeros(len(table), bool)
    if "order" not in table or "kind" in table:
        return lacks_order
    unnamed = [role for role in heads if role != "date"]
    lacks_order[rows_where_all(table, unnamed, lambda _, text: not text)] = True
    lacks_order &= _is_as_above(table.text("date"))
    if not lacks_order.any():
        return lacks_order
    grid, orders = table.grid, table.text("order")
    named = ~orders.equals("")
    count = len(orders.take(named).compact().values)
    read = {header for role, header in table.headers.items() if role != FIRST_COLUMN}
    for position, header in enumerate(grid.headers):
        if header in read:
            continue
        numbers = grid.texts_on(position, table.row_numbers)
        pairs, _ = first_seen_pairs(orders.codes[named], numbers.codes[named])
        is_one_to_one = len(pairs) == len(numbers.take(named).compact().values) == count > 1
        if is_one_to_one and not numbers.equals("").any():
            return lacks_order & _is_as_above(numbers)
    return np.zeros(len(table), bool)


def _is_as_above(texts: Column[str]) -> Mask:
    return np.append(False, texts.codes[1:] == texts.codes[:-1])
