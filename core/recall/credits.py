"""Returns whose own row says that money may have gone back, and no goods."""

import re
from collections.abc import Iterator

import numpy as np

from core.arrays import Ints, Mask, among, first_seen_pairs
from core.errors import listed
from core.findings import Finding, about_rows
from core.ledger.meanings import given_kind
from core.ledger.movements import Kind
from core.ledger.reading import TableRead
from core.rules import Rule
from core.stock.stock import Stock
from core.tables.cells import Column

_NO_GOODS = re.compile(
    r"^credit\W?(note|memo)s?$|\b(credit|refund|value) only|\b(price|pricing|rebate|discount)"
    r"|\b(goodwill|overcharg|billing|destroy|dispos|discard|dumped|binned|scrapped)"
    r"|\b(lost|stolen|kept|keeps)\b"
    r"|\b(no|not|never|without) (be )?(goods|return|collect|sent back)",
    re.IGNORECASE,
)


def credits_without_goods(stock: Stock, in_question: Mask) -> Iterator[Finding]:
    moves = stock.journal.moves
    returns = in_question & moves.are(Kind.RETURN)
    ships = moves.are(Kind.SHIP) & among(moves.party.codes, returns)
    for file in np.unique(moves.file[returns]).tolist():
        table, rows = stock.tables[file], np.flatnonzero((returns | ships) & (moves.file == file))
        for texts in _remarks(table, moves.row[rows]):
            # What stands on that customer's shipments too, such as a price list, is not of this.
            is_usual = among(first_seen_pairs(moves.party.codes[rows], texts.codes)[1], ships[rows])
            said = texts.take(~is_usual).compact()
            is_credit = said.where(_NO_GOODS.search)
            numbers = np.unique(moves.row[rows[~is_usual][is_credit]])
            words = listed(said.take(is_credit).compact().values, 2)
            yield from about_rows(Rule.CREDIT, table.label, numbers, words=words)


def _remarks(table: TableRead, numbers: Ints) -> Iterator[Column[str]]:
    """The cells of these rows in each column of free text, and any type that the user left open."""
    cells, kinds = table.cells, table.source.kinds
    for position in range(len(cells.headers)):
        role = cells.roles.get(position)
        if role in (None, "description", "kind"):
            texts = cells.grid.texts_on(position, numbers)
            if role == "kind":
                texts = texts.mapped(lambda kind: "" if given_kind(kind, kinds) else kind)
            yield texts
