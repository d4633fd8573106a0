"""From users' files to one list of movements, with what there is to say of them."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from core.errors import Asking, InputError, blaming, quoted
from core.findings import Finding, Findings, finding
from core.ledger.cells import Cells, of_unread_sheet
from core.ledger.codes import with_one_lot_a_row
from core.ledger.layout import Layout, lay_out, layouts, open_source, tables_in
from core.ledger.lines import Lines, further_lot_columns, read_lines
from core.ledger.movements import Kind, Movements, joined
from core.ledger.names import meaning
from core.ledger.products import rows_of_product, with_products_filled, with_spellings_joined
from core.ledger.roles import find_column, no_such_column
from core.ledger.set_aside import idle_movements
from core.ledger.shapes import movements_of
from core.ledger.source import Progress, Shape, Source, split_pair
from core.ledger.units import in_one_unit, parse_rules
from core.rules import Rule
from core.tables.cells import cell_text
from core.tables.document import Document
from core.tables.sheet import Sheet

NamedSource = tuple[Source, Shape]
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
    cells: Cells = field(compare=False)


@dataclass(frozen=True, eq=False)
class Ledger:
    """`Movements.file` is a position in `tables`. The `idle` rows were set aside."""

    moves: Movements
    tables: tuple[TableRead, ...]
    findings: Findings
    idle: tuple[Movements, ...]
    unread_sheets: tuple[Cells, ...]

    @property
    def labels(self) -> list[str]:
        return [table.label for table in self.tables]


class _LaidOut(NamedTuple):
    source: Source
    document: Document
    layout: Layout


def read_ledger(sources: Sequence[NamedSource], progress: Progress) -> Ledger:
    """Products are not yet matched across files, and units not converted: see `harmonised`."""
    found, findings = _laid_out(sources), list[Finding]()
    asking = Asking(problem for each in found for problem in each.layout.problems)
    tables, parts, idle = list[TableRead](), list[Movements](), list[Movements]()
    for source, document, layout in sorted(
        found, key=lambda each: _RUN_ORDER.index(each.layout.shape)
    ):
        if any(problem.field in ("kind", "input_lot", "output_lot") for problem in layout.problems):
            continue
        with asking.step():
            lines = read_lines(layout, source, progress)
            findings += lines.table.findings
            if len(lines.table):
                moves, more = movements_of(lines, layout, source)
                moves, chosen = _of_product(moves, source, lines.table.label)
                parts.append(with_one_lot_a_row(_in_file(moves, len(tables))))
                findings += (*more, *chosen)
            for table in lines.unsure:
                if unsure := idle_movements(table, layout, source):
                    idle.append(_in_file(unsure, len(tables)))
            tables.append(_table_read(lines, _LaidOut(source, document, layout)))
    asking.ask()
    if not any(map(len, parts)):
        names = " and ".join(table.label for table in tables)
        raise InputError(
            f"{names}: no row has a quantity above 0: check the quantity column and the rows "
            "chosen."
        )
    unread, doubts = _unread_sheets(found)
    return Ledger(joined(parts), tuple(tables), (*findings, *doubts), tuple(idle), unread)


def _in_file(moves: Movements, file: int) -> Movements:
    return replace(moves, file=np.full(len(moves), file))


def _table_read(lines: Lines, laid_out: _LaidOut) -> TableRead:
    table, layout = lines.table, laid_out.layout
    roles = {position: role for role, position in layout.positions.items()}
    roles |= dict.fromkeys((*layout.parents, *further_lot_columns(layout)), "lot")
    cells = Cells(table.grid, roles, np.concatenate([table.row_numbers, *lines.dismissed]))
    return TableRead(
        table.label,
        laid_out.source,
        laid_out.document.sha256,
        layout.shape,
        len(table),
        lines.set_aside,
        cells,
    )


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


def _laid_out(sources: Sequence[NamedSource]) -> list[_LaidOut]:
    """Each table once, however many flags name its file."""
    asking, found = Asking(), dict[tuple[str, str], _LaidOut]()
    for source, named_as in sources:
        with asking.step():
            document = open_source(source)
            for layout in layouts(document, source, named_as):
                found.setdefault(
                    (os.path.realpath(source.path), layout.sheet.name),
                    _LaidOut(source, document, layout),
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
            tables[place] = _LaidOut(source, document, lay_out(layout.sheet, own, "moves"))
    return tables


def _unread_sheets(found: Sequence[_LaidOut]) -> tuple[tuple[Cells, ...], Findings]:
    """All of them, and a doubt for each that may move stock without naming its lots."""
    seen = {(each.document.sha256, each.layout.sheet.name) for each in found}
    sheets, doubts = [], []
    for source, document, _ in found:
        for sheet in document.sheets:
            if (document.sha256, sheet.name) in seen:
                continue
            seen.add((document.sha256, sheet.name))
            is_table = sheet in tables_in(document, source, least=2)
            sheets.append(of_unread_sheet(sheet))
            if is_table and _names_stock(sheet):
                doubts.append(finding(Rule.UNREAD_SHEET, document.name, sheet=quoted(sheet.name)))
    return tuple(sheets), tuple(doubts)


def _names_stock(sheet: Sheet) -> bool:
    roles = {meaning(cell_text(cell)) for row in sheet.head for cell in row[:500]}
    return bool(roles & {"lot", "quantity", "input_lot", "in"})


def _of_product(moves: Movements, source: Source, label: str) -> tuple[Movements, Findings]:
    if source.product is None:
        return moves, ()
    if len(moves.product.values) == 1:
        return moves, (finding(Rule.PRODUCT_GIVEN, label, product=quoted(source.product)),)
    with blaming(label):
        rows = rows_of_product(source.product, moves.product, moves.description)
    if moves.are(Kind.USE)[rows].any():
        return moves.take(rows), (finding(Rule.ONE_PRODUCT_READ, label),)
    return moves.take(rows), ()
