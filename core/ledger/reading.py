"""From users' files to one list of movements, with what there is to say of them."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from core.errors import Asking, InputError, blaming, quoted
from core.findings import Finding, Findings, finding
from core.ledger.asked import ANYTHING, Question
from core.ledger.beside import matched_up
from core.ledger.cells import Cells, of_unread_sheet
from core.ledger.codes import with_one_lot_a_row
from core.ledger.faults import MOST_FAULTS, Fault, ask_about, fault_of
from core.ledger.laying_out import lay_out
from core.ledger.layout import Layout
from core.ledger.lines import Lines, lines_of, read_rows
from core.ledger.loading import further_lot_columns
from core.ledger.movements import Kind, Movements, either, joined
from core.ledger.names import meaning
from core.ledger.products import (
    product_key,
    rows_of_product,
    with_products_filled,
    with_spellings_joined,
)
from core.ledger.roles import find_column, no_such_column
from core.ledger.set_aside import idle_movements
from core.ledger.shapes import movements_of
from core.ledger.sheets import layouts, open_source, tables_in
from core.ledger.source import Progress, Shape, Source, split_pair
from core.ledger.units import in_one_unit, parse_rules
from core.ledger.unnamed_products import with_products_told_apart
from core.rules import Rule
from core.tables.cells import cell_text
from core.tables.document import Document
from core.tables.sheet import Sheet
from core.tables.table import Table

NamedSource = tuple[Source, Shape]
_RUN_ORDER = ("batches", "links", "moves", "orders")


@dataclass(frozen=True)
class TableRead:
    """One table of a source. `set_aside` counts its rows that moved nothing.

    `system` is the ERP whose export it is known to be, if any.
    """

    label: str
    source: Source
    sha256: str
    shape: Shape
    rows: int
    set_aside: int
    cells: Cells = field(compare=False)
    system: str = ""


@dataclass(frozen=True, eq=False)
class Ledger:
    """`Movements.file` is a position in `tables`. The `idle` rows were set aside.

    Whoever takes an answer from it must ask about the `faults` that could bear on that.
    """

    moves: Movements
    tables: tuple[TableRead, ...]
    findings: Findings
    idle: tuple[Movements, ...]
    unread_sheets: tuple[Cells, ...]
    faults: tuple[Fault, ...]

    @property
    def labels(self) -> list[str]:
        return [table.label for table in self.tables]


class _LaidOut(NamedTuple):
    source: Source
    document: Document
    layout: Layout


def read_ledger(
    sources: Sequence[NamedSource], progress: Progress, question: Question = ANYTHING
) -> Ledger:
    """Products are not yet matched across files, and units not converted: see `harmonised`."""
    found, findings, faults = _laid_out(sources, question), list[Finding](), list[Fault]()
    asking = Asking(problem for each in found for problem in each.layout.obstacles)
    tables, parts, idle = list[TableRead](), list[Movements](), list[Movements]()
    for laid_out in sorted(found, key=lambda each: _RUN_ORDER.index(each.layout.shape)):
        source, _, layout = laid_out
        if any(problem.field in ("kind", "input_lot", "output_lot") for problem in layout.problems):
            continue
        with asking.step():
            read = _past_faults(read_rows(layout, source, progress), laid_out, question)
            findings += read.findings
            faults += read.faults
            if read.moves is not None:
                moves, chosen = _of_product(read.moves, source, layout.sheet.label)
                parts.append(with_one_lot_a_row(_in_file(moves, len(tables))))
                findings += chosen
            for table in read.lines.unsure:
                unsure = idle_movements(table, layout, source)
                idle += (_in_file(each, len(tables)) for each in unsure if len(each))
            tables.append(_table_read(read.lines, laid_out))
    open_roles = [each for _, _, layout in found for each in layout.open_roles]
    asking.ask(also=open_roles)
    findings += (finding(Rule.ROLE_OPEN, question=each.message) for each in open_roles)
    if not any(map(len, parts)):
        ask_about(faults)
        names = " and ".join(table.label for table in tables)
        raise InputError(
            f"{names}: no row has a quantity above 0: check the quantity column and the rows "
            "chosen."
        )
    moves = joined(parts)
    _check_product_is_named(moves, found)
    unread, doubts = _unread_sheets(found)
    return Ledger(moves, tuple(tables), (*findings, *doubts), tuple(idle), unread, tuple(faults))


class _Read(NamedTuple):
    lines: Lines
    moves: Movements | None
    findings: Findings
    faults: list[Fault]


def _past_faults(table: Table, laid_out: _LaidOut, question: Question) -> _Read:
    """For a narrow question, the products whose rows cannot be read are left out."""
    (source, _, layout), faults = laid_out, list[Fault]()
    while True:
        try:
            lines = lines_of(table, layout, source)
            moves, more = movements_of(lines, layout, source) if len(lines.table) else (None, ())
            return _Read(lines, moves, (*lines.table.findings, *more), faults)
        except InputError as error:
            may_go_on = question.is_narrow and not layout.obstacles and len(faults) < MOST_FAULTS
            fault = fault_of(error, layout, question.is_what_if) if may_go_on else None
            if not fault or fault.touches(_asked_products(table, source), ()):
                raise
            faults.append(replace(fault, error=error))
            table = table.take(~table.text("product").where(fault.products.__contains__))


def _asked_products(table: Table, source: Source) -> list[str]:
    if source.product is None:
        return []
    products = table.text("product")
    with blaming(table.label):
        rows = rows_of_product(source.product, products, table.text("description"))
    return products.take(rows).compact().values


def _check_product_is_named(moves: Movements, found: Sequence[_LaidOut]) -> None:
    """One file of several may leave the product unsaid. A name that none has is no label."""
    for source, _, layout in found:
        if source.product is None or moves.product.codes.any():
            continue
        *above, _ = layout.evidence.grid.top_rows() if layout.header.start else [(0, "")]
        read = (layout.header.names[position] for position in layout.positions.values())
        titles = [*(text for _, text in above), *read]
        if not any(product_key(source.product) in product_key(text) for text in titles):
            raise InputError(
                f"{source.name}: no column has the product {quoted(source.product)}",
                "product",
                by_flag="check the name or, if all rows are of one product, leave out --product",
            )


def _in_file(moves: Movements, file: int) -> Movements:
    return replace(moves, file=np.full(len(moves), file))


def _table_read(lines: Lines, laid_out: _LaidOut) -> TableRead:
    table, layout = lines.table, laid_out.layout
    roles = {position: role for role, position in layout.positions.items() if role != "serial"}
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
        layout.system.name if layout.system else "",
    )


def harmonised(ledger: Ledger) -> Ledger:
    """With each product under one name, and in one unit."""
    moves, apart = ledger.moves, Findings()
    if not any("product" in table.source.columns for table in ledger.tables):
        moves, apart = with_products_told_apart(moves, [table.cells for table in ledger.tables])
    moves, spellings = with_spellings_joined(moves)
    moves, filled = with_products_filled(moves, ledger.labels)
    rules = parse_rules(
        dict.fromkeys(rule for table in ledger.tables for rule in table.source.convert)
    )
    moves, converted, faults = in_one_unit(moves, rules, ledger.labels)
    findings = (*ledger.findings, *apart, *spellings, *filled, *converted)
    return replace(ledger, moves=moves, findings=findings, faults=(*ledger.faults, *faults))


def _laid_out(sources: Sequence[NamedSource], question: Question) -> list[_LaidOut]:
    """Each table once, however many flags name its file."""
    asking, found = Asking(), dict[tuple[str, str], _LaidOut]()
    for source, named_as in sources:
        with asking.step():
            document = open_source(source)
            for layout in layouts(document, source, named_as, question):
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
            tables[place] = _LaidOut(
                source, document, lay_out(layout.sheet, own, "moves", question)
            )
    if any(each.layout.shape == "moves" for each in tables):
        matched = matched_up([each.layout for each in tables], [each.source for each in tables])
        return [each._replace(layout=own) for each, own in zip(tables, matched, strict=True)]
    for source, _, layout in tables:
        if source.kinds:
            raise InputError(
                f"{layout.sheet.label}: no column has movement types or places",
                "kind",
                by_flag="name it with --moves-column kind=HEADER, or leave out --kind",
            )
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
    moves = replace(moves, product=either(moves.product, moves.description))
    if len(moves.product.values) == 1:
        return moves, (finding(Rule.PRODUCT_GIVEN, label, product=quoted(source.product)),)
    with blaming(label):
        rows = rows_of_product(source.product, moves.product, moves.description)
    if moves.are(Kind.USE)[rows].any():
        return moves.take(rows), (finding(Rule.ONE_PRODUCT_READ, label),)
    return moves.take(rows), ()
