"""From users' files to one list of movements, with what there is to say of them."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.errors import Asking, InputError, blaming, quoted
from core.findings import Finding, Findings
from core.ledger.codes import with_one_lot_a_row
from core.ledger.layout import Layout, lay_out, layouts, open_source, tables_in
from core.ledger.lines import read_lines
from core.ledger.movements import Kind, Movements, joined
from core.ledger.names import meaning
from core.ledger.products import rows_of_product, with_products_filled, with_spellings_joined
from core.ledger.roles import find_column, no_such_column
from core.ledger.shapes import movements_of
from core.ledger.source import Progress, Shape, Source, split_pair
from core.ledger.units import in_one_unit, parse_rules
from core.tables.cells import cell_text
from core.tables.document import Document
from core.tables.sheet import Sheet

NamedSource = tuple[Source, Shape]
NOT_FOLLOWED = "only one product was read, so what was made from it is not followed"
_RUN_ORDER = ("batches", "links", "moves", "orders")


@dataclass(frozen=True)
class TableRead:
    """One table of a source. `set_aside` counts its rows that moved nothing."""

    label: str
    source: Source
    sha256: str
    shape: Shape
    rows: int
    set_aside: int


@dataclass(frozen=True, eq=False)
class Ledger:
    """`Movements.file` is a place in `tables`."""

    moves: Movements
    tables: tuple[TableRead, ...]
    findings: Findings

    @property
    def labels(self) -> list[str]:
        return [table.label for table in self.tables]


def read_ledger(sources: Sequence[NamedSource], progress: Progress) -> Ledger:
    """Products are not yet matched across files, and units not converted: see `harmonised`."""
    found, findings = _laid_out(sources), list[Finding]()
    asking = Asking(problem for *_, layout in found for problem in layout.problems)
    tables: list[TableRead] = []
    parts: list[Movements] = []
    for source, document, layout in sorted(found, key=lambda each: _RUN_ORDER.index(each[2].shape)):
        if any(problem.field in ("kind", "input_lot", "output_lot") for problem in layout.problems):
            continue
        with asking.step():
            lines = read_lines(layout, source, progress)
            findings += lines.table.findings
            if len(lines.table):
                moves, more = movements_of(lines, layout, source)
                moves, chosen = _of_product(moves, source, lines.table.label)
                parts.append(
                    with_one_lot_a_row(replace(moves, file=np.full(len(moves), len(tables))))
                )
                findings += (*more, *chosen)
            tables.append(
                TableRead(
                    lines.table.label,
                    source,
                    document.sha256,
                    layout.shape,
                    len(lines.table),
                    lines.set_aside,
                )
            )
    asking.ask()
    if not any(map(len, parts)):
        names = " and ".join(table.label for table in tables)
        raise InputError(
            f"{names}: no row has a quantity above 0: check the quantity column and the rows "
            "chosen."
        )
    return Ledger(joined(parts), tuple(tables), (*findings, *_unread_sheets(found)))


def harmonised(ledger: Ledger) -> Ledger:
    """With each product under one name, and in one unit."""
    moves, spellings = with_spellings_joined(ledger.moves)
    moves, filled = with_products_filled(moves, ledger.labels)
    rules = parse_rules(
        dict.fromkeys(rule for table in ledger.tables for rule in table.source.convert)
    )
    moves, converted = in_one_unit(moves, rules, ledger.labels)
    return replace(
        ledger, moves=moves, findings=(*ledger.findings, *spellings, *filled, *converted)
    )


def _laid_out(sources: Sequence[NamedSource]) -> list[tuple[Source, Document, Layout]]:
    """Each table once, however many flags name its file."""
    asking, found = Asking(), dict[tuple[str, str], tuple[Source, Document, Layout]]()
    for source, named_as in sources:
        with asking.step():
            document = open_source(source)
            for layout in layouts(document, source, named_as):
                found.setdefault(
                    (os.path.realpath(source.path), layout.sheet.name), (source, document, layout)
                )
    asking.ask()
    tables = list(found.values())
    headers = [layout.header.names for *_, layout in tables]

    def is_elsewhere(header: str, own: list[str]) -> bool:
        return find_column(own, header) is None and any(
            find_column(names, header) is not None for names in headers
        )

    # One flag may speak of several files, so it is enough that one of them has its column.
    for place, (source, document, layout) in enumerate(tables):
        names = layout.header.names
        for header in (split_pair(choice, "")[0] for choice in (*source.only, *source.skip)):
            if all(find_column(each, header) is None for each in headers):
                raise no_such_column(names, header, "only").prefixed(layout.sheet.label)
        shared = sum(other.columns == source.columns for other, *_ in tables) > 1
        if shared and any(is_elsewhere(header, names) for header in source.columns.values()):
            own = replace(
                source,
                columns={r: h for r, h in source.columns.items() if not is_elsewhere(h, names)},
            )
            tables[place] = source, document, lay_out(layout.sheet, own, "moves")
    return tables


def _unread_sheets(found: Sequence[tuple[Source, Document, Layout]]) -> Findings:
    read = {(document.sha256, layout.sheet.name) for _, document, layout in found}
    doubts = {
        Finding(
            f"the sheet {quoted(sheet.name)} looks as if it holds movements, and was not read",
            document.name,
            is_doubt=True,
        ): None
        for source, document, _ in found
        if len(document.sheets) > 1
        for sheet in tables_in(document, source, least=2)
        if (document.sha256, sheet.name) not in read and _names_stock(sheet)
    }
    return tuple(doubts)


def _names_stock(sheet: Sheet) -> bool:
    roles = {meaning(cell_text(cell)) for row in sheet.head for cell in row[:500]}
    return bool(roles & {"lot", "quantity", "input_lot", "in"})


def _of_product(moves: Movements, source: Source, label: str) -> tuple[Movements, Findings]:
    if source.product is None:
        return moves, ()
    if len(moves.product.values) == 1:
        return moves, (
            Finding(f"no product column, so every row is taken as {quoted(source.product)}", label),
        )
    with blaming(label):
        rows = rows_of_product(source.product, moves.product, moves.description)
    doubt = Finding(NOT_FOLLOWED, label, is_doubt=True)
    return moves.take(rows), (doubt,) * bool(moves.are(Kind.USE)[rows].any())
