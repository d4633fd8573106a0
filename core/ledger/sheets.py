"""A user's file, and which of its sheets hold the tables to read."""

import re
from collections.abc import Sequence

from core.errors import InputError, blaming, listed, quoted
from core.ledger.asked import ANYTHING, Question
from core.ledger.laying_out import lay_out, meaning_for, system_of
from core.ledger.layout import Layout
from core.ledger.names import ingredient_of, meaning, usual_role
from core.ledger.source import Shape, Source
from core.ledger.systems import squeezed
from core.tables.document import Document, open_document
from core.tables.header import find_header, score
from core.tables.sheet import Sheet

_SHEET_NAMES = {
    "orders": "order|sales|ship",
    "batches": "batch|lot|recei",
    "moves": "move|ledger|entries|link",
}


def open_source(source: Source) -> Document:
    return open_document(source.path, source.encoding, meaning_for(source))


def tables_in(document: Document, source: Source, least: int = 1) -> list[Sheet]:
    """The sheets with at least so many column names that mean something."""
    with blaming(document.name):
        return [
            sheet
            for sheet in document.sheets
            if any(score(row, meaning_for(source)) >= least for row in sheet.head)
        ]


def layouts(
    document: Document, source: Source, named_as: Shape, question: Question = ANYTHING
) -> list[Layout]:
    """The table that the source means or, in a workbook of FSMA 204 sheets, all of them."""
    if source.sheet is None and len(document.sheets) > 1:
        found = [sheet for sheet in tables_in(document, source, 2) if _is_fsma(sheet, source)]
        if found:
            return [lay_out(sheet, source, named_as, question) for sheet in found]
    return [lay_out(_chosen_sheet(document, source, named_as), source, named_as, question)]


def _is_fsma(sheet: Sheet, source: Source) -> bool:
    system = system_of(find_header(sheet.head, meaning_for(source)).names)
    return bool(system and system.name.startswith("FSMA"))


def stock_column(found: Sequence[Layout]) -> str | None:
    return next(iter(stock_columns(found)), None)


def stock_columns(found: Sequence[Layout]) -> list[str]:
    """The headers of stock left, in a list of batches with no other quantity; free stock first."""
    problems = (problem for each in found if each.shape == "batches" for problem in each.problems)
    return [header for each in problems if each.field == "quantity" for header in each.choices]


def guess_shape(document: Document, source: Source) -> Shape:
    """For a file that no flag names: batches if it speaks of their arrival, and not of orders."""
    sheets = tables_in(document, source) or document.sheets
    if len(sheets) != 1:
        return "orders"
    with blaming(document.name):
        names = find_header(sheets[0].head, meaning).names
    if len(names) > 2 and {*map(meaning, names)} <= {None, "date"}:
        return "moves"  # taken for a ledger, a list gets a question; the other way, a wrong answer
    # To some ERPs "Order" means a production order, so its usual role counts as well.
    roles = {*map(meaning, names), *(found.role for found in map(usual_role, names) if found)}
    arriving = roles & {"expiry", "supplier", "input_lot"} or any(
        ingredient_of(n) or re.match("recei|arriv|accept", squeezed(n)) for n in names
    )
    return "batches" if arriving and not roles & {"order", "customer"} else "orders"


def _chosen_sheet(document: Document, source: Source, named_as: Shape) -> Sheet:
    names = [sheet.name for sheet in document.sheets]
    if names == [""]:
        return document.sheets[0]
    tables = [sheet for sheet in tables_in(document, source) if not sheet.hidden]
    filled = [sheet for sheet in document.sheets if not sheet.hidden and sheet.head]
    named = [sheet for sheet in tables if re.search(_SHEET_NAMES[named_as], sheet.name.casefold())]
    asked = [
        sheet
        for sheet in document.sheets
        if sheet.name.casefold() == (source.sheet or "").casefold()
    ]
    for candidates in (filled, tables, named) if source.sheet is None else (asked,):
        if len(candidates) == 1:
            return candidates[0]
    with blaming(document.name):
        if source.sheet is not None:
            raise InputError(
                f"no sheet is called {quoted(source.sheet)}: choose from {listed(names)}.",
                "sheet",
                names,
            )
        if not filled:
            raise InputError("every sheet is empty: choose another file.")
        cause = f"it has the sheets {listed(sheet.name for sheet in filled)}"
        raise InputError(cause, "sheet", names, "choose one with --sheet NAME")
