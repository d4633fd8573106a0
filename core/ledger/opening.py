"""From a source to its tables, each with its columns mapped."""

from collections.abc import Iterator

from core.errors import InputError, blaming, listed, quoted
from core.ledger.columns import Columns, columns_of, header_row
from core.ledger.preset import bare, preset_for
from core.ledger.questions import Asker
from core.ledger.sheets import Sheet
from core.ledger.source import AMOUNTS, Progress
from core.ledger.table import folded, table_of

_SHEET_NAMES = {
    "orders": ("orders", "shipments"),
    "batches": ("batches", "lots"),
    "moves": ("moves", "movements", "ledger"),
}


def open_tables(sheets: list[Sheet], asker: Asker, progress: Progress) -> Iterator[Columns]:
    source = asker.source
    with blaming(source.name):
        for sheet in _chosen(sheets, asker):
            label = f"{source.name} ({sheet.name})" if len(sheets) > 1 else source.name
            table = table_of(sheet, header_row(sheet.head, source), label, progress)
            columns = columns_of(table, asker)
            table.fill_merged_cells([columns.roles[role] for role in AMOUNTS if role in columns])
            yield columns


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
    named = [sheet for sheet in shown if bare(sheet.name) in _SHEET_NAMES.get(asker.use, ())]
    if len(named) == 1:
        return named
    largest = max(named or shown, key=lambda sheet: sheet.row_count)
    asker.ask("sheet", "", f"Which sheet is to be read? It has {listed(names)}.", largest.name)
    return [largest]


def _is_of_fsma(sheet: Sheet, asker: Asker) -> bool:
    row = header_row(sheet.head, asker.source)
    has_rows = any(map(any, sheet.head[row + 1 :]))
    return has_rows and preset_for(sheet.head[row]).name.startswith("FSMA")
