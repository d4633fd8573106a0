"""The picture of the line: ingredients flow through the stages into the orders."""

from dataclasses import dataclass
from typing import Literal

from rich.cells import cell_len
from rich.text import Text

from core.model.line_checks import MAX_FURTHER_INPUTS, MAX_STAGES
from core.model.part import Input, Part, Stage
from core.model.scenario import Scenario
from tui.drawing.bars import bar_of
from tui.drawing.look import EXACT, KEY, MUTED
from tui.drawing.numbers import amount
from tui.drawing.targets import RowTarget
from tui.drawing.text import (
    Lines,
    apart,
    clickable,
    clipped,
    flowed,
    line,
    padded,
    scrollbar,
    wrapped,
)
from tui.drawing.words import Words
from tui.what_if.parameters.description import (
    batch_of,
    details,
    history_name,
    how_often_bad,
    order_details,
)

_LONGEST_NAME, _SHORTEST_NAME = 14, 6


@dataclass(frozen=True)
class Station:
    """A row of the picture. One with no `part` is the orders, or the place for a new part."""

    kind: Literal["ingredient", "stage", "orders"]
    part: Part | None = None

    @property
    def is_for_a_new_part(self) -> bool:
        return not self.part and self.kind != "orders"

    @property
    def part_type(self) -> type[Part]:
        return Stage if self.kind == "stage" else Input


def stations(scenario: Scenario) -> list[Station]:
    found = [Station("ingredient", each) for each in scenario.inputs]
    if len(scenario.further_inputs) < MAX_FURTHER_INPUTS:
        found.append(Station("ingredient"))
    found += [Station("stage", each) for each in scenario.stages]
    if len(scenario.stages) < MAX_STAGES:
        found.append(Station("stage"))
    return [*found, Station("orders")]


def line_picture(
    scenario: Scenario,
    added: list[float] | None,
    marked: Station,
    form: Lines,
    width: int,
    height: int,
) -> Lines:
    """`added` is what each part, and then the orders, add. The `form` stands under `marked`."""
    shown, words = stations(scenario), Words.of(scenario)
    longest = max(cell_len(each.name) for each in scenario.parts)
    name_width = min(max(longest, _SHORTEST_NAME), _LONGEST_NAME)
    drawing = _Drawing(scenario, added, name_width, width - 2)
    blocks = [drawing.rows(each, index, each == marked) for index, each in enumerate(shown)]
    at = shown.index(marked)
    blocks[at] += [line("  ", each) for each in form]
    first_stage = next(index for index, each in enumerate(shown) if each.kind != "ingredient")
    blocks[first_stage - 1].append(drawing.bend())
    if sum(map(len, blocks)) + len(shown) - first_stage <= height:
        for block in blocks[first_stage:-1]:
            block.append(line(("  │", MUTED)))
    rows = [row for block in blocks for row in block]
    marked_end = sum(map(len, blocks[: at + 1]))
    top = max(0, min(marked_end - (height - 1), marked_end - len(blocks[at])))
    page = range(top, min(top + height - 1, len(rows)))
    heading = apart(
        "", (f"adds to the recall, {words.unit}{words.per} (these overlap)", MUTED), width - 2
    )
    return [heading, *scrollbar(rows[page.start : page.stop], page, len(rows), width)]


@dataclass(frozen=True)
class _Drawing:
    scenario: Scenario
    added: list[float] | None
    name_width: int
    width: int

    def bend(self) -> Text:
        return line((f"  ┌{'─' * (self.name_width + 4)}┘", MUTED))

    def rows(self, station: Station, index: int, is_marked: bool) -> Lines:
        part, is_input = station.part, station.kind == "ingredient"
        is_new = station.is_for_a_new_part
        name = "+" if is_new else part.name if part else "orders"
        style = "bold" if is_new else "bold reverse"
        box = line((f" {padded(clipped(name, self.name_width), self.name_width).plain} ", style))
        box.stylize(KEY if is_marked else "")
        if is_input:
            joint = "──┐" if not index else "──┤" if part else "  │"
            left, under = line(box, " ", (joint, MUTED)), " " * (self.name_width + 5) + "│"
        else:
            left, under = line(("▼ ", MUTED), box, "  "), "│" if station.kind == "stage" else ""
        figure = self._figure(station)
        room = self.width - left.cell_len - figure.cell_len - 4
        *told, last = self._told(station)
        phrases = [*(f"{each}," for each in told), last]
        pieces = (row for each in phrases for row in wrapped(each, room, MUTED if is_new else ""))
        first, *rest = flowed(pieces, room, " ")
        mark = ("▸ " if is_marked else "  ", KEY)
        row = line(mark, left, " ", padded(first, room), " ", figure)
        later = (line("  ", (under.ljust(left.cell_len), MUTED), " ", each) for each in rest)
        return [clickable(row, RowTarget(index)), *later]

    def _told(self, station: Station) -> list[str]:
        scenario, part = self.scenario, station.part
        if part:
            risk = [how_often_bad(part)] if part.probability or isinstance(part, Input) else []
            return [batch_of(scenario, part), *risk, *details(scenario, part)]
        if station.kind == "orders":
            words = Words.of(scenario)
            size = words.short_size(scenario.order_range or scenario.order_size)
            in_all = f"{words.short_size(scenario.quantity)}{words.per or ' in all'}"
            return [history_name(scenario) or size, in_all, *order_details(scenario)]
        is_stage = station.kind == "stage"
        return ["add a stage, such as a tank" if is_stage else "add an ingredient"]

    def _figure(self, station: Station) -> Text:
        cells = max(6, (self.width - 50) // 3)
        if not self.added or station.is_for_a_new_part:
            return line(" " * (cells + 8))
        added = self.added[self.scenario.parts.index(station.part) if station.part else -1]
        drawn = bar_of(added / (max(self.added) or 1), cells)
        return line(amount(added, 7).rjust(7), " ", (drawn, EXACT))
