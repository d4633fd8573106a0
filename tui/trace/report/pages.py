"""The report as text, in pages that a printer takes as they are."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest

from rich.cells import cell_len

from tui.trace.report.content import Field, Report, Table, spelled
from tui.trace.report.fitting import folded, narrowed

_WIDTH = 80
_BODY_LINES = 56  # 60 with the page's head and foot, which fits both A4 and Letter
_LABEL_WIDTH = 14
_NARROWEST_TEXT = 14
_GAP = "  "
_INDENT = "    "
_Entry = list[str]
"""Lines that stay on one page, if any page can hold them."""


@dataclass(frozen=True)
class _Section:
    title: str
    header: list[str]
    entries: list[_Entry]


def as_pages(report: Report) -> str:
    """A form feed ends each page but the last."""
    summary = _Section("Summary", [], list(_facts(report)))
    bodies = _paged([summary, *map(_section, report.tables)])
    head = [*folded(report.title, _WIDTH), "=" * _WIDTH]
    pages = []
    for number, body in enumerate(bodies, 1):
        foot = report.made + f"Page {number} of {len(bodies)}".rjust(_WIDTH - len(report.made))
        pages.append("".join(f"{line.rstrip()}\n" for line in (*head, *body, "", foot)))
    return "\f".join(pages)


def _paged(sections: list[_Section]) -> list[list[str]]:
    """A section that continues on a new page repeats its title and header."""
    pages: list[list[str]] = [[]]
    for section in sections:
        start = ["", section.title.upper(), *section.header]
        again = ["", f"{section.title.upper()}, CONTINUED", *section.header]
        most = _BODY_LINES - len(again)
        for entry in section.entries:
            for first in range(0, len(entry), most):
                lines = entry[first : first + most]
                if len(pages[-1]) + len(start) + len(lines) > _BODY_LINES:
                    pages.append([])
                    start = start or again
                pages[-1] += [*start, *lines]
                start = []
    return pages


def _facts(report: Report) -> Iterator[_Entry]:
    room = _WIDTH - _LABEL_WIDTH
    for fact in report.summary:
        if not fact.text:
            yield ["", f"{fact.label} ".ljust(_WIDTH, "_"), ""]
            continue
        first, *rest = folded(spelled(fact.text), room)
        yield [fact.label.ljust(_LABEL_WIDTH) + first, *(" " * _LABEL_WIDTH + e for e in rest)]


def _section(table: Table) -> _Section:
    texts = {
        field: ["_" * field.room] * len(table.rows) if field.room else table.texts(field)
        for field in table.fields
    }
    numbers = set(filter(table.is_number, table.fields))
    needed = {field: max(map(cell_len, [field.title, *texts[field]])) for field in table.fields}
    beside = _columns_that_fit(needed, numbers)
    below = [field for field in table.fields if field not in beside]
    widths = narrowed(
        [needed[field] for field in beside],
        [field not in numbers for field in beside],
        _WIDTH - len(_GAP) * (len(beside) - 1),
        _NARROWEST_TEXT,
    )

    def side_by_side(cells: list[str]) -> list[str]:
        lines = zip_longest(*map(folded, cells, widths), fillvalue="")
        to_right = [field in numbers for field in beside]
        return [_GAP.join(map(_padded, parts, widths, to_right)) for parts in lines]

    def entry(row: int) -> _Entry:
        lines = side_by_side([texts[field][row] for field in beside])
        said = [field for field in below if not field.room and texts[field][row] not in ("", "0")]
        if details := "; ".join(f"{f.title}: {texts[f][row].removesuffix('.')}" for f in said):
            lines += [_INDENT + each for each in folded(details, _WIDTH - len(_INDENT))]
        if blanks := [field for field in below if field.room]:
            lines += [_INDENT + _blanks(blanks), ""]
        return lines

    header = [*side_by_side([field.title for field in beside]), "-" * _WIDTH]
    return _Section(table.title, header, list(map(entry, range(len(table.rows)))))


def _columns_that_fit(widths: dict[Field, int], numbers: set[Field]) -> list[Field]:
    """The fields that stay columns. The others go below their row.

    Until the table fits, move the blanks if there are several, then the widest text details,
    then all details.
    """

    def fits(fields: list[Field]) -> bool:
        return sum(widths[field] + len(_GAP) for field in fields) - len(_GAP) <= _WIDTH

    beside = list(widths)
    if not fits(beside) and sum(bool(field.room) for field in beside) > 1:
        beside = [field for field in beside if not field.room]
    texts = [field for field in beside if field.detail and field not in numbers]
    for field in sorted(texts, key=widths.__getitem__, reverse=True):
        if not fits(beside):
            beside.remove(field)
    return beside if fits(beside) else [field for field in beside if not field.detail]


def _blanks(fields: list[Field]) -> str:
    titles = sum(len(field.title) + 1 + len(_GAP) for field in fields) - len(_GAP)
    rule = "_" * ((_WIDTH - len(_INDENT) - titles) // len(fields))
    return _GAP.join(f"{field.title} {rule}" for field in fields)


def _padded(text: str, width: int, to_right: bool) -> str:
    gap = " " * (width - cell_len(text))
    return gap + text if to_right else text + gap
