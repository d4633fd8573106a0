"""Every mention of some lots: replayed as a movement, plainly something else, or a doubt."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from core.arrays import Ints, Mask, among, any_by, pair_keys
from core.errors import listed, quoted
from core.findings import about_rows
from core.ledger.cells import Cells
from core.ledger.movements import Kind
from core.ledger.names import ingredient_of, usual_role
from core.recall.leads import Lead, about_lots, from_the_start
from core.recall.row_numbers import RowNumbers
from core.recall.words import CodeSearch, Hit, is_distinctive
from core.rules import Rule
from core.stock.stock import Stock

_LOT_ROLES = ("lot", "input_lot", "output_lot")
_FREE_TEXT_ROLES = ("description", "order", "document", "job", "status", "supplier_lot")
_NAME_ROLES = ("product", "input_product", "output_product", "customer", "supplier")
_FIGURE = re.compile(r"[\d.,:/\-+%' T]*")


class MentionAccount:
    def __init__(self, stock: Stock, lots: Ints, numbers: RowNumbers) -> None:
        self._stock, self._lots, self._moves = stock, lots, stock.journal.moves
        self._numbers = numbers
        self._codes = {stock.lots.codes[lot] for lot in lots[~stock.lots.numbered[lots]].tolist()}
        self._search = CodeSearch(self._codes, stock.lot_codes)

    def leads(self) -> Iterator[Lead]:
        for file, table in enumerate(self._stock.tables):
            yield from self._in_sheet(table.cells, file)
        for cells in self._stock.unread_sheets:
            yield from self._in_sheet(cells, None)
        if nameless := self._lots[self._stock.lots.numbered[self._lots]].tolist():
            rule = Rule.NOTHING_TO_LOOK_FOR
            yield Lead(rule, said=about_lots(self._stock, rule, nameless))

    def _in_sheet(self, cells: Cells, file: int | None) -> Iterator[Lead]:
        grid = cells.grid
        numbers, texts = zip(*grid.top_rows(), strict=True) if grid.header.start else ((), ())
        for position, hit in self._search.among(list(texts)).items():
            if is_distinctive(hit.code):
                yield self._lead(Rule.MENTION_LEFT_OUT, cells, None, {numbers[position]: hit.code})

        left_out: dict[int, str] = {}
        for position, header in enumerate(grid.headers):
            role = cells.roles.get(position)
            if file is not None:
                left_out |= self._on_rows_left_out(cells, position, role, file)
            if unread := self._on_rows_read(cells, position, role, file):
                yield self._lead(Rule.MENTION_NOT_READ, cells, file, unread, column=quoted(header))
        if left_out:
            yield self._lead(Rule.MENTION_LEFT_OUT, cells, file, left_out)

    def _on_rows_left_out(
        self, cells: Cells, position: int, role: str | None, file: int
    ) -> dict[int, str]:
        """By row number. These are the rows with a status or a zero, the totals and the footer."""
        found = {}
        for number, hit in self._hits(cells, position, cells.unsettled_rows).items():
            if (
                role in _LOT_ROLES
                or is_distinctive(hit.code)
                or not hit.is_whole_cell
                or (role is None and not self._holds_figures(cells, position))
            ):
                found[number] = hit.code
        if not found:
            return found
        is_anothers = self._numbers.telling_of(file, self._idle_rows_of_other_products)
        return {number: code for number, code in found.items() if not is_anothers[number]}

    def _on_rows_read(
        self, cells: Cells, position: int, role: str | None, file: int | None
    ) -> dict[int, str]:
        """By row number. The lots in a lot column were replayed, and a date or a place is none."""
        if role not in (None, *_FREE_TEXT_ROLES, *_NAME_ROLES):
            return {}
        numbers = cells.unsettled_rows if file is None else self._unexplained_rows[file]
        found = {}
        hits = self._hits(cells, position, numbers)
        by_chance = role is not None or (bool(hits) and self._holds_figures(cells, position))
        for number, hit in hits.items():
            if role in _NAME_ROLES and hit.is_whole_cell:
                continue
            if is_distinctive(hit.code) or not by_chance:
                found[number] = hit.code
        return self._beyond_their_orders(found, file) if found and file is not None else found

    def _beyond_their_orders(self, mentions: dict[int, str], file: int) -> dict[int, str]:
        """A remark on a whole order stands on all its lines, and is true if one moves that lot."""
        moves, replay, codes = self._moves, self._stock.replay, self._stock.lots.codes
        pieces = np.isin(replay.lots, self._lots)
        orders, lots = moves.order.codes[replay.rows[pieces]], replay.lots[pieces]
        moved = {
            (order, codes[lot]) for order, lot in zip(orders.tolist(), lots.tolist(), strict=True)
        }
        rows, numbers = self._numbers.movements_on(file, np.array(list(mentions)))
        lines = zip(numbers.tolist(), moves.order.codes[rows].tolist(), strict=True)
        true = {number for number, order in lines if order and (order, mentions[number]) in moved}
        return {number: code for number, code in mentions.items() if number not in true}

    def _hits(self, cells: Cells, position: int, numbers: Ints) -> dict[int, Hit]:
        if not len(numbers):
            return {}
        texts = cells.grid.texts_on(position, numbers)
        if len(numbers) < len(texts.values) // 2:
            texts = texts.compact()
        hits = self._search.among(texts.values)
        rows = np.flatnonzero(np.isin(texts.codes, list(hits)))
        pairs = zip(numbers[rows].tolist(), texts.codes[rows].tolist(), strict=True)
        return {number: hits[code] for number, code in pairs}

    def _holds_figures(self, cells: Cells, position: int) -> bool:
        """Whether a column that was not read is one of quantities, dates or running numbers."""
        header = cells.headers[position]
        role = (usual_role(header) or ("", 0))[0]
        if role in _LOT_ROLES or ingredient_of(header) is not None:
            return False
        filled = [text for text in cells.grid.column(position).values if text]
        if not all(map(_FIGURE.fullmatch, filled)):
            return False
        return bool(role) or not self._stock.lot_codes.issuperset(filled)

    @cached_property
    def _unexplained_rows(self) -> list[Ints]:
        """For each file, the numbers of the rows that moved stock and may tell of more.

        A row tells no more if it moves one of the lots, or a lot of another product with such a
        code, or belongs to a production that does, or to an order that does so for its product.
        """
        stock, moves = self._stock, self._moves
        same_code = any_by(stock.lots.codes.codes[self._lots], len(stock.lots.codes.values))
        named_lots = np.flatnonzero(same_code[stock.lots.codes.codes])
        explained, own = stock.rows_moving(named_lots), stock.rows_moving(self._lots)
        for event in (stock.orders.of_row + 1, moves.job.codes):
            explained |= among(event, own) & (event > 0)
        moved, numbers, found = ~stock.journal.idle, self._numbers, []
        for file in range(len(stock.tables)):
            was_read = numbers.telling_of(file, moved) | numbers.repeating(file)
            found.append(np.flatnonzero(was_read & ~numbers.telling_of(file, moved & explained)))
        return found

    @cached_property
    def _idle_rows_of_other_products(self) -> Mask:
        lots, moves = self._stock.lots, self._moves
        pair = pair_keys(moves.product.codes, moves.lot.codes)
        others = np.isin(lots.codes.codes, lots.codes.codes[self._lots])
        others[self._lots] = False
        return np.asarray(self._stock.journal.idle & np.isin(pair, pair[lots.rows[others]]))

    def _lead(
        self, rule: Rule, cells: Cells, file: int | None, codes: Mapping[int, str], **words: str
    ) -> Lead:
        """`codes` are by row number. The row's order is possible, or what it made or brought."""
        journal, moves = self._stock.journal, self._moves
        numbers, named = np.array(sorted(codes)), tuple(dict.fromkeys(codes.values()))
        (said,) = about_rows(rule, cells.grid.sheet.label, numbers, lots=listed(named, 4), **words)
        rows = numbers[:0] if file is None else self._numbers.movements_on(file, numbers)[0]
        brings = moves.inward[rows] & (journal.lot[rows] >= 0) & (moves.kind[rows] != Kind.TRANSFER)
        lots = from_the_start(journal.lot[rows[brings]].tolist())
        return Lead(rule, rows, lots, words, (replace(said, lots=named),))


def where_written(stock: Stock, code: str) -> str:
    """A sentence on the first column that holds this code and was not read, if there is one."""
    for cells in (*(table.cells for table in stock.tables), *stock.unread_sheets):
        for position, header in enumerate(cells.headers):
            if position not in cells.roles and len(rows := cells.grid.rows_where(position, code)):
                return (
                    f" It stands in row {rows[0]} of {cells.grid.sheet.label} under "
                    f"{quoted(header)}, which was not read as batches."
                )
    return ""
