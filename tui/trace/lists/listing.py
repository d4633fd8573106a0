"""A table that sorts, and builds only the rows that are asked for, however long it is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from rich.cells import cell_len
from rich.text import Text

from core.ledger.movements import Amount
from tui.drawing.look import MUTED, Look
from tui.drawing.targets import HeadingTarget
from tui.drawing.text import Lines, Part, clickable, harmless, line, table
from tui.trace.amounts import with_unit

Item = TypeVar("Item")
_UNCLIPPED = 999
_LEAST_PICTURE = 12
_GAP = "  "


@dataclass(frozen=True)
class Heading(Generic[Item]):
    """A column. `key` is its sort key. A `spare` column is dropped when the table is too wide."""

    title: str
    cell: Callable[[Item], Part]
    key: Callable[[Item], Any] | None = None
    is_number: bool = False
    spare: bool = False

    def sorted(self, items: Sequence[Item], turned: bool) -> list[Item]:
        """Text sorts from A and numbers from the largest, unless `turned`."""
        assert self.key
        return sorted(items, key=self.key, reverse=self.is_number != turned)


def text_heading(title: str, text: Callable[[Item], str], spare: bool = False) -> Heading[Item]:
    return Heading(title, text, lambda item: text(item).casefold(), spare=spare)


def number_heading(
    title: str,
    number: Callable[[Item], float | None],
    spell: Callable[[float], str] = "{:,}".format,
    spare: bool = False,
) -> Heading[Item]:
    def cell(item: Item) -> str:
        return "" if (value := number(item)) is None else spell(value)

    return Heading(title, cell, lambda item: number(item) or 0, is_number=True, spare=spare)


def amount_heading(
    title: str, amount: Callable[[Item], tuple[Amount | None, str]]
) -> Heading[Item]:
    def cell(item: Item) -> str:
        return with_unit(*amount(item))

    return Heading(title, cell, lambda item: amount(item)[0] or 0, is_number=True)


@dataclass(frozen=True)
class Listing(Generic[Item]):
    """`sentence` describes the selected item. `picture` draws a bar beside each row."""

    items: Sequence[Item]
    headings: Sequence[Heading[Item]]
    sentence: Callable[[Item], str] = lambda _: ""
    picture: Callable[[Sequence[Item], int, Look], Lines] | None = None

    def shown(self, page: Sequence[Item]) -> list[Heading[Item]]:
        """The columns that are not empty on this page."""
        return [each for each in self.headings if any(line(each.cell(item)).plain for item in page)]

    def lines(
        self,
        page: Sequence[Item],
        width: int,
        look: Look,
        sorted_by: str = "",
        turned: bool = False,
    ) -> Lines:
        """A header, and a line for each item."""
        headings = self.shown(page)

        def title(heading: Heading[Item]) -> Text:
            arrow = ""
            if sorted_by and heading.title == sorted_by:
                arrow = "↓" if heading.is_number != turned else "↑"
            return clickable(line(heading.title + arrow), HeadingTarget(heading.title))

        def laid_out(room: int) -> Lines:
            rows = [[each.cell(item) for each in headings] for item in page]
            sides = "".join(">" if each.is_number else "<" for each in headings)
            return table([list(map(title, headings)), *rows], sides, room)

        for_table = width - _LEAST_PICTURE - len(_GAP) if self.picture else width
        for spare in [each for each in reversed(headings) if each.spare]:
            if laid_out(_UNCLIPPED)[0].cell_len <= for_table:
                break
            headings.remove(spare)
        lines = laid_out(width)
        if self.picture and (room := width - lines[0].cell_len - len(_GAP)) >= _LEAST_PICTURE:
            lines[1:] = [
                line(row, _GAP, drawn)
                for row, drawn in zip(lines[1:], self.picture(page, room, look), strict=True)
            ]
        return lines

    def in_full(self) -> Lines:
        """The whole table with nothing cut. Rows are plain text: styling takes 20 times as long."""
        columns = []
        for heading in self.headings:
            texts = [_plain(heading.cell(item)) for item in self.items]
            if any(texts):
                columns.append(_aligned([heading.title, *texts], heading.is_number))
        if not columns:
            return []
        header, *lines = (_GAP.join(row).rstrip() for row in zip(*columns, strict=True))
        return [line((header, MUTED)), Text("\n".join(lines), no_wrap=True)]


def _plain(part: Part) -> str:
    if isinstance(part, str):
        return part
    return part[0] if isinstance(part, tuple) else part.plain


def _aligned(texts: list[str], to_right: bool) -> list[str]:
    safe = {text: harmless(text) for text in set(texts)}
    widths = {text: len(each) if each.isascii() else cell_len(each) for text, each in safe.items()}
    widest = max(widths.values())
    for text, each in safe.items():
        gap = " " * (widest - widths[text])
        safe[text] = gap + each if to_right else each + gap
    return [safe[text] for text in texts]
