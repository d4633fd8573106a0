"""A table that sorts, and builds only the rows that are asked for, however long it is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from core.arrays import Ints
from core.tables.cells import Column
from tui.render.look import Look
from tui.render.targets import HeadingTarget
from tui.render.text import Lines, Part, clickable, line, table

_Keys = Callable[[], Column[str] | np.ndarray]


@dataclass(frozen=True)
class Heading:
    """`keys` gives what every item sorts by. A `spare` column goes first when room runs out."""

    title: str
    cell: Callable[[int], Part]
    keys: _Keys | None = None
    is_number: bool = False
    spare: bool = False


@dataclass(frozen=True)
class Listing:
    """`items` are numbers that the headings and `sentence` understand."""

    items: Ints
    headings: Sequence[Heading]
    sentence: Callable[[int], str]
    picture: Callable[[Sequence[int], int, Look], Lines] | None = None

    def sorted_by(self, items: Ints, heading: Heading, turned: bool) -> Ints:
        """Text from A, and numbers from the largest."""
        assert heading.keys
        keys = heading.keys()
        if isinstance(keys, Column):
            texts = keys.take(items).compact()
            order = sorted(
                range(len(texts.values)), key=[text.casefold() for text in texts.values].__getitem__
            )
            values = np.argsort(order)[texts.codes]
        else:
            values = -keys[items] if heading.is_number else keys[items]
        return np.asarray(items[np.argsort(-values if turned else values, kind="stable")])

    def shown(self, page: Sequence[int]) -> list[Heading]:
        """Those that have anything to say on this page."""
        return [each for each in self.headings if any(line(each.cell(item)).plain for item in page)]

    def lines(
        self, page: Sequence[int], width: int, look: Look, sorted_by: str = "", turned: bool = False
    ) -> Lines:
        """A header, and a line for each item."""
        headings = self.shown(page)

        def laid_out(room: int) -> Lines:
            titles = [
                clickable(
                    line(
                        each.title
                        + ("↓" if each.is_number != turned else "↑")
                        * (each.title == sorted_by != "")
                    ),
                    HeadingTarget(each.title),
                )
                for each in headings
            ]
            rows = [[each.cell(item) for each in headings] for item in page]
            return table([titles, *rows], "".join("<>"[each.is_number] for each in headings), room)

        while (spare := [each for each in headings if each.spare]) and laid_out(999)[
            0
        ].cell_len > width - 14 * bool(self.picture):
            headings.remove(spare[-1])
        lines = laid_out(width)
        if self.picture and (room := width - lines[0].cell_len - 2) >= 12:
            lines[1:] = [
                line(row, "  ", drawn)
                for row, drawn in zip(lines[1:], self.picture(page, room, look), strict=True)
            ]
        return lines
