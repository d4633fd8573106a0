"""The form of one part, which opens where the line draws that part."""

from collections.abc import Callable
from dataclasses import replace

from core.errors import InputError
from core.model.chance import parse_chance_in_percent, spell_chance
from core.model.fields import Field
from core.model.part import Part, Stage
from core.model.part_text import spelled_part, typed_part
from core.model.scenario import MAIN_INPUT
from tui.drawing.look import BAD, KEY, MUTED
from tui.drawing.numbers import chance
from tui.drawing.text import Lines, beside, filled, line, padded, wrapped
from tui.drawing.words import Words
from tui.session.entry import Entry
from tui.session.figures import HINTS
from tui.session.workspace import Workspace
from tui.what_if.parameters.line_picture import Station
from tui.widgets.cells import Cell, ListDialog

DrawLine = Callable[[Lines, int, int], Lines]
"""Draws the line around a form, at a width and a height."""

_LABEL_WIDTH, _FORM_ROWS = 16, 4
_LABELS = {
    "name": "Name",
    "batch_size": "Batch size",
    "uses": "In 1 {one}",
    "probability": "Bad batches",
    "carry_over": "Carry-over",
    "cleaned_every": "Cleaned every",
    "in_step": "In step",
}
_HINTS = {
    "name": "A name, such as flour or yeast.",
    "batch_size": "One batch, lot or sack, in its own unit: 25 kg, 4000, or 800 to 1,400 kg.",
    "uses": "How much of it goes into 1 {one}: 17 kg, 12 for twelve pieces, or 2% of the product.",
    "probability": HINTS["probability"],
    "carry_over": "How much of what follows a bad batch is spoiled too, such as the 5 t that stay "
    "in a silo. It may stay empty.",
    "cleaned_every": "Type 12 if anything bad stays in it until it is cleaned, every 12 batches. "
    "Empty means that nothing stays from one batch to the next.",
    "in_step": "Type y if its batches line up with the next stage's, or with the orders. If three "
    "brews fill one tank, type y for the brew.",
}
_STAGE_HINTS = {
    "name": "What the ingredients are made into, such as dough. Add stages as the goods flow.",
    "batch_size": "How much one batch of it makes, such as 350 kg.",
    "uses": "Leave this empty if its batch is counted in finished product.",
    "probability": "How many of its batches go bad by themselves. Leave it empty if none do.",
}


class StationForm(ListDialog):
    """A form in two columns, framed and drawn under its row of the line."""

    title = "The line, from ingredients to orders"

    def __init__(self, workspace: Workspace, draw_line: DrawLine) -> None:
        super().__init__(workspace)
        self._draw_line = draw_line

    def remark(self) -> str:
        return ""

    def draw(self, width: int, height: int) -> Lines:
        room, note = min(width - 8, 84), self.explanation(width)
        column = room // 2
        cells = [self.drawn(cell, _LABEL_WIDTH, column) for cell in self.cells]
        right = [*cells[_FORM_ROWS:], line("  ", (self.remark(), MUTED))]
        form = [
            line(("╭" + "─" * (room + 2) + "╮", KEY)),
            *(
                line(("│", KEY), padded(each, room + 2), ("│", KEY))
                for each in beside(cells[:_FORM_ROWS], right, column)
            ),
            line(("╰" + "─" * (room + 2) + "╯", KEY)),
        ]
        rows = height - len(note)
        return [*filled(self._draw_line(form, width, rows), rows), *note]


class OrdersForm(StationForm):
    @property
    def cells(self) -> list[Entry]:
        what_if = self.workspace.what_if
        names = "order_size", "quantity", "deliveries", "no_split"
        return [what_if.entries[name] for name in names if not what_if.is_replaced(name)]


class PartForm(StationForm):
    """The form of an ingredient or a stage. The plant is updated whenever the form is complete."""

    def __init__(
        self,
        workspace: Workspace,
        draw_line: DrawLine,
        station: Station,
        mark: Callable[[Station], None],
    ) -> None:
        super().__init__(workspace, draw_line)
        self._station, self._mark = station, mark
        self._before, self._examples = workspace.what_if.scenario, workspace.what_if.examples
        self._refusal: InputError | None = None
        self._warned = False
        part, words = station.part, Words.of(self._before)
        texts = spelled_part(part, words.own_unit if self._before.is_poured else "") if part else {}
        if part:
            texts["name"] = "" if part.name == MAIN_INPUT else part.name
            is_sound_stage = isinstance(part, Stage) and not part.probability
            texts["probability"] = "" if is_sound_stage else chance(part.probability)
        hints = _HINTS | (_STAGE_HINTS if station.kind == "stage" else {})
        self._entries = {
            key: Entry(
                Field(key, "", lambda text, _: text),
                texts.get(key, ""),
                label.format(one=words.one[:8]),
                hints[key].format(one=words.one),
            )
            for key, label in _LABELS.items()
        }
        self._shown, self._marked = self._texts, station
        self._settled = self._before, station

    @property
    def cells(self) -> list[Entry]:
        return list(self._entries.values())

    @property
    def _texts(self) -> dict[str, str]:
        return {
            key: entry.text.strip() for key, entry in self._entries.items() if entry.text.strip()
        }

    @property
    def _is_main(self) -> bool:
        return self._station.part == self._before.main

    @property
    def _missing(self) -> list[str]:
        needed = ["batch_size"] if self._is_main else ["name", "batch_size"]
        if self._station.kind == "ingredient":
            needed += ["probability"] if self._station.part else ["uses", "probability"]
        return [self._entries[key].label for key in needed if key not in self._texts]

    def _typed(self) -> Part:
        texts = {"name": MAIN_INPUT, **self._texts}
        if "probability" in texts:
            typed = parse_chance_in_percent(texts["probability"], "Bad batches")
            texts["probability"] = spell_chance(typed)
        own_unit = self._station.part.unit if self._station.part else ""
        return typed_part(self._station.part_type, texts, self._before.own_unit, own_unit)

    def changed(self) -> None:
        """Update the plant. Invalid text puts it back to how it was when the cell was entered."""
        if self._texts == self._shown:
            return
        self._refusal, self._shown = None, self._texts
        plant, self._marked = self._settled
        try:
            if not self._missing:
                part, old = self._typed(), self._station.part
                parts = [part if each == old else each for each in self._before.parts]
                plant = self._before.with_parts(parts if old else [*parts, part])
                self._marked = replace(self._station, part=part)
        except InputError as error:
            self._refusal = error
        self.workspace.what_if.reset(plant, self._examples)
        self._mark(self._marked)

    def go(self, index: int) -> None:
        self._settled = self.workspace.what_if.scenario, self._marked
        super().go(index)

    def remark(self) -> str:
        if self._missing or self._refusal or not (part := self._typed()).has_recipe:
            return ""
        return f"One batch makes {Words.of(self._before).amount(part.serves, 9)}"

    def problem_of(self, cell: Cell) -> str | None:
        refusal = self._refusal
        is_blamed = refusal and cell is self._entries.get(refusal.field or "")
        return refusal.without_flags if refusal and is_blamed else None

    def explanation(self, width: int, rows: int = 2) -> Lines:
        problem = self._refusal.without_flags if self._refusal else ""
        if self._warned:
            problem = problem or f"It still needs: {', '.join(self._missing)}."
            problem += " Esc again drops what is unfinished."
        is_typing = isinstance(self.marked, Entry) and self.marked.typing
        lines = wrapped(self.marked.hint, width, MUTED)
        if problem and not is_typing:
            lines = wrapped(problem, width, BAD)
        return filled(lines, max(rows, len(lines)))

    def press(self, key: str) -> None:
        self._warned = self._warned and key == "escape"
        super().press(key)

    def leave(self) -> None:
        is_unfinished = self._refusal or (self._missing and self._texts)
        if is_unfinished and not self._warned:
            self._warned = True
        else:
            self.close()
