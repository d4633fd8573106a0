"""From a source to its tables, each with its columns mapped."""

from dataclasses import dataclass

from core.errors import InputError, blaming, listed, quoted
from core.ledger.columns import Columns, columns_of, header_row
from core.ledger.preset import bare, preset_for
from core.ledger.questions import Asker
from core.ledger.sheets import Document, Sheet
from core.ledger.source import Progress
from core.ledger.table import Table, folded, table_of

_SHEET_NAMES = {
    "orders": ("orders", "shipments"),
    "batches": ("batches", "lots"),
    "moves": ("moves", "movements", "ledger"),
}
_AMOUNTS = ("quantity", "in", "out", "balance", "on_hand", "input_quantity", "output_quantity")


@dataclass(frozen=True)
class OpenFile:
    """`other_sheets` were not read, and are only searched for affected codes."""

    document: Document
    asker: Asker
    tables: list[Columns]
    other_sheets: list[Sheet]


def open_file(document: Document, asker: Asker, progress: Progress) -> OpenFile:
    source, tables = asker.source, []
    with blaming(source.name):
        sheets = [sheet for sheet in document.sheets if any(map(any, sheet.head))]
        chosen = _chosen(sheets, asker)
        for sheet in chosen:
            label = f"{source.name} ({sheet.name})" if len(sheets) > 1 else source.name
            table: Table = table_of(sheet, header_row(sheet.head, source), label, progress)
            columns = columns_of(table, asker)
            table.fill_merged_cells([columns.roles[role] for role in _AMOUNTS if role in columns])
            tables.append(columns)
    return OpenFile(document, asker, tables, [sheet for sheet in sheets if sheet not in chosen])


def _chosen(sheets: list[Sheet], asker: Asker) -> list[Sheet]:
    """The one that is named, the only one, those of an FSMA 204 workbook, or one called Orders."""
    wanted, names = asker.source.sheet, [sheet.name for sheet in sheets]
    if not sheets:
        raise InputError("it is empty: export it again.")
    if wanted is not None and any(names):
        if folded(wanted) not in map(folded, names):
            raise InputError(f"it has no sheet {quoted(wanted)}: choose from {listed(names)}.")
        return [sheet for sheet in sheets if folded(sheet.name) == folded(wanted)][:1]
    shown = [sheet for sheet in sheets if not sheet.hidden] or sheets
    if len(shown) == 1:
        return shown
    if of_fsma := [sheet for sheet in shown if _is_of_fsma(sheet, asker)]:
        return of_fsma
    if named := [sheet for sheet in shown if bare(sheet.name) in _SHEET_NAMES.get(asker.use, ())]:
        if len(named) == 1:
            return named
        shown = named
    largest = max(shown, key=lambda sheet: sheet.row_count)
    asker.ask("sheet", "", f"Which sheet is to be read? It has {listed(names)}.", largest.name)
    return [largest]


def _is_of_fsma(sheet: Sheet, asker: Asker) -> bool:
    row = header_row(sheet.head, asker.source)
    has_rows = any(map(any, sheet.head[row + 1 :]))
    return has_rows and preset_for(sheet.head[row]).name.startswith("FSMA")
