"""The recall report: the same sections as printable text and as a workbook."""

import io
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from importlib.metadata import version
from itertools import chain
from pathlib import Path

from rich.cells import cell_len

from core.disk import write_atomically
from core.errors import InputError, quoted
from core.recall.origins import Origins
from core.recall.recall import Recall
from tui.render.rows import Row
from tui.render.text import harmless, wrapped
from tui.render.tracing import rows
from tui.render.tracing.verdict import verdict

ENDINGS = (".txt", ".xlsx")
_PAGE_WIDTH = 100
_SHEET_ROWS = 1_000_000
_LAST = ("allocation", "reason")
_COUNTED = "counted stock"
_BASIS = {
    "recorded": "Recorded: the files name the batch on each movement that this list rests on.",
    "inferred": (
        "Inferred: some batches are not named in the files, and were worked out by {policy}. "
        "Check them against the shipping and production records."
    ),
    "planned": "A plan, not a record of what shipped: batches were picked so as to mix the least.",
}
_TITLES = {
    "lot": "batch",
    "bad_lots": "affected batches",
    "bad_units": "affected",
    "recalled_units": "to take back",
    "allocation": "basis",
}


@dataclass(frozen=True)
class Section:
    title: str
    rows: Callable[[], Iterable[Row]]


def check_report_name(path: Path) -> None:
    if path.suffix.lower() not in ENDINGS:
        raise InputError(
            f"A report is text or a workbook: end {quoted(path.name)} in .txt or .xlsx."
        )


def write_report(recall: Recall, origins: Origins | None, path: Path, overwrite: bool) -> None:
    check_report_name(path)
    sections = _sections(recall, origins)
    if path.suffix.lower() == ".xlsx":
        write_atomically(path, _workbook(sections), overwrite)
    else:
        write_atomically(path, _text(sections), overwrite)


def _sections(recall: Recall, origins: Origins | None) -> list[Section]:
    def lots(indexes: Iterable[int]) -> Iterator[Row]:
        for row in rows.balance_rows(recall, indexes):
            before = {
                key: row.pop(key) for key in list(row) if key not in ("places", "supplier", "path")
            }
            yield {**before, _COUNTED: None, "places": row["places"], "path": row["path"]}

    def orders(possible: bool) -> Iterator[Row]:
        for row in rows.listed_orders(recall, possible):
            left_out = (
                "status",
                "phone",
                "email",
                *("bad_lots", "bad_units", "allocation") * possible,
            )
            yield {
                key if possible or key != "reason" else "path": value
                for key, value in sorted(row.items(), key=lambda pair: pair[0] in _LAST)
                if key not in left_out
            }

    trace = recall.trace
    files = [
        {
            "file": each.label,
            "read as": each.shape,
            "rows used": each.rows,
            "set aside": each.set_aside,
            "SHA-256": each.sha256,
        }
        for each in trace.tables
    ]
    bad = [
        {
            "lot": lot.lot,
            "product": lot.product,
            "description": trace.descriptions.get(lot.product, ""),
            "supplier": lot.supplier,
        }
        for lot in map(recall.lot, sorted(recall.lot_indexes))
    ]
    return [
        Section("Summary", lambda: _summary(recall)),
        Section("Source files", lambda: files),
        Section("Bad batches", lambda: bad),
        Section("Balance", lambda: lots(chain(recall.affected, recall.possible.lots))),
        Section("Customers", lambda: rows.all_customer_rows(recall)),
        Section("Orders", lambda: orders(False)),
        Section("Possible orders", lambda: orders(True)),
        Section(
            "Doubts", lambda: ({"file": each.file, "doubt": each.message} for each in recall.doubts)
        ),
        *([Section("Common sources", lambda: rows.suspect_rows(origins))] if origins else []),
        Section("Notes", lambda: ({"note": note} for note in trace.notes)),
    ]


def _summary(recall: Recall) -> list[Row]:
    _, *answers = (each.plain for each in verdict(recall, 10**6))
    now = datetime.now().astimezone()
    facts = {
        "Report": "Recall trace. It reflects the source files alone, and certifies nothing.",
        "Made": f"{now:%Y-%m-%d %H:%M %z} by batchfrag {version('batchfrag')}",
        "Basis": _BASIS[recall.allocation].format(
            policy=(recall.trace.policy or "their day").upper()
        ),
        **{label: text.strip() for label, _, text in (answer.partition(" ") for answer in answers)},
    }
    facts |= {"Amounts": "An order with any affected unit is taken back whole."}
    facts |= dict.fromkeys(("Reason for the recall", "Checked by, and when"), "_" * 50)
    return [{"item": label, "finding": text} for label, text in facts.items()]


def _title(key: str) -> str:
    return _TITLES.get(key, key.replace("_", " "))


def _spelled(value: object) -> str:
    if isinstance(value, list):
        value = "; ".join(map(str, value))
    if isinstance(value, Decimal | int):
        return f"{Decimal(value):,f}"
    return "" if value is None else harmless(str(value))


def _text(sections: list[Section]) -> str:
    lines = []
    for section in sections:
        found = list(section.rows())
        lines += [section.title.upper(), *(_text_table(found) if found else ["None."]), ""]
    return "\n".join(line.rstrip() for line in lines)


def _text_table(found: list[Row]) -> list[str]:
    """A column with nothing in it is left out, and one with no room goes below its row."""
    keys = [
        key
        for key in found[0]
        if key == _COUNTED or key == "in_stock" or any(row[key] for row in found)
    ]
    blank = {_COUNTED: "_" * len(_COUNTED), "in_stock": "unknown"}
    cells = {key: [_spelled(row[key]) or blank.get(key, "") for row in found] for key in keys}
    widths = {key: max(map(cell_len, [_title(key), *cells[key]])) for key in keys}
    numbers = {key for key in keys if any(isinstance(row[key], Decimal | int) for row in found)}
    below: list[str] = []
    while sum(widths[key] + 2 for key in keys) > _PAGE_WIDTH and (
        texts := [k for k in keys[1:] if k not in (*numbers, _COUNTED, "unit")]
    ):
        below.append(max(texts, key=widths.__getitem__))
        keys.remove(below[-1])

    def padded(key: str, text: str) -> str:
        gap = " " * (widths[key] - cell_len(text))
        return gap + text if key in numbers else text + gap

    if list(found[0]) in (["item", "finding"], ["file", "doubt"], ["note"]):
        prose = (": ".join(filter(None, map(_spelled, row.values()))) for row in found)
        return [each.plain for text in prose for each in wrapped(text, _PAGE_WIDTH, indent="    ")]
    lines = ["  ".join(padded(key, _title(key)) for key in keys)]
    for place in range(len(found)):
        lines.append("  ".join(padded(key, cells[key][place]) for key in keys))
        rest = "; ".join(
            f"{_title(key)}: {cells[key][place]}" for key in reversed(below) if cells[key][place]
        )
        lines += ["    " + each.plain for each in wrapped(rest, _PAGE_WIDTH - 4)]
    return lines


def _workbook(sections: list[Section]) -> bytes:
    import xlsxwriter

    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved, {"in_memory": True}) as workbook:
        bold, day = (
            workbook.add_format({"bold": True, "bottom": 1}),
            workbook.add_format({"num_format": "yyyy-mm-dd"}),
        )
        flowing = workbook.add_format({"text_wrap": True, "valign": "top"})
        for section in sections:
            found = list(section.rows()) or [{section.title.lower(): "None."}]
            for start in range(0, len(found), _SHEET_ROWS):
                sheet = workbook.add_worksheet(
                    section.title + f" {start // _SHEET_ROWS + 1}" * bool(start)
                )
                page = found[start : start + _SHEET_ROWS]
                for column, key in enumerate(page[0]):
                    width = max(
                        cell_len(text)
                        for text in (
                            _title(key) + "   ",
                            *(_spelled(row[key]) for row in page[:1000]),
                        )
                    )
                    sheet.set_column(
                        column, column, min(width + 1, 90), flowing if width > 90 else None
                    )
                    sheet.write_string(0, column, _title(key), bold)
                    for number, value in enumerate((row[key] for row in page), 1):
                        if isinstance(value, date):
                            sheet.write_datetime(number, column, value, day)
                        elif isinstance(value, Decimal | int):
                            sheet.write_number(number, column, float(value))
                        elif value:  # as a string, whatever it starts with
                            sheet.write_string(number, column, _spelled(value))
                sheet.freeze_panes(1, 0)
                sheet.autofilter(0, 0, len(page), len(page[0]) - 1)
                sheet.set_landscape()
                sheet.fit_to_pages(1, 0)
                sheet.repeat_rows(0)
    return saved.getvalue()
