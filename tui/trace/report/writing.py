"""Writing the report as text or as a workbook, by the file's suffix."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from core.disk import write_atomically
from core.errors import InputError, quoted
from core.trace.origins import Origins
from core.trace.recall import Recall
from tui.trace.report.content import recall_report
from tui.trace.report.pages import as_pages
from tui.trace.report.workbook import as_workbook
from tui.trace.verdict import Answer


def check_report_name(path: Path) -> None:
    if path.suffix.lower() not in (".txt", ".xlsx"):
        raise InputError(
            f"A report is text or a workbook: end {quoted(path.name)} in .txt or .xlsx."
        )


def write_report(
    recall: Recall, origins: Origins | None, remarks: Sequence[Answer], path: Path, overwrite: bool
) -> None:
    check_report_name(path)
    report = recall_report(recall, origins, remarks, datetime.now().astimezone())
    if path.suffix.lower() == ".xlsx":
        write_atomically(path, as_workbook(report), overwrite)
    else:
        write_atomically(path, as_pages(report), overwrite)
