"""Every input and stage in a small form, each beside what it would recall."""

from collections.abc import Mapping
from typing import Any

from rich.text import Text

from core.errors import InputError
from core.model.fields import INPUT_FIELDS
from core.model.inputs import Input
from core.model.scenario import MAIN_INPUT, MAX_FURTHER_INPUTS
from core.model.stages import MAX_STAGES, Stage
from tui.drawing.bars import bar_of
from tui.drawing.look import BAD, EXACT, KEY, MUTED
from tui.drawing.numbers import amount
from tui.drawing.text import Lines, line, padded, scrollbar, window, wrapped
from tui.drawing.words import Words
from tui.session.entry import Button, Entry
from tui.session.figures import LABELS
from tui.session.workspace import Workspace
from tui.widgets.cells import Cell, CellsDialog

_COLUMNS = ("name", "batch_size", "share", "probability")
_WIDTHS = (14, 12, 12, 13)
_HEADER = "  ingredient      batch size  of product  bad batches  recalls alone"
_STAGES_HEADER = "  stage, such as a dough that they go into"
_HINTS = {
    "name": "A name, such as yeast. To remove an ingredient, press Ctrl+D on its row.",
    "batch_size": "The size of one batch, lot or sack of it, such as 25 kg.",
    "share": "Its share of the product: type 2 if 100 kg of bread holds 2 kg of it. Type 100 if "
    "its batch size is already in finished product.",
    "probability": "How many of its batches turn out bad: type 0.5 for 0.5%, or type 1 in 200.",
}
_STAGE_HINTS = {
    "name": "What the ingredients are made into before they reach an order, such as dough. "
    "Further stages follow in the order in which goods flow.",
    "batch_size": "How much finished product one batch of it makes, such as 350 kg.",
    "probability": "How many of its batches go bad by themselves. Leave it empty if none do.",
}
_MAIN_HINT = (
    "Name what the first screen's batches hold, such as flour. Enter goes on to add another."
)
_NAMED_MAIN_HINT = (
    "The main ingredient. Its batch size, like a stage's, is the amount of finished product that "
    "one batch makes."
)
_Row = list[Cell]


class IngredientsDialog(CellsDialog):
    title = "Ingredients and stages, and what each would recall alone"
    hints = (("Enter", "next"), ("arrows", "move"), ("^D", "remove"), ("Esc", "done"))

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        entries, scenario = workspace.what_if.entries, workspace.scenario
        entries["name"].hint = _NAMED_MAIN_HINT if scenario.name else _MAIN_HINT
        self._main: _Row = [entries.get(name) or _NoShare() for name in _COLUMNS]
        self._further = [self._row(_HINTS, each) for each in scenario.further_inputs]
        self._stages = [self._row(_STAGE_HINTS, each) for each in scenario.stages]
        self._refusal, self._warned = "", False
        self._recalls: dict[str, float] = {}
        self.changed()
        if scenario.name and not scenario.stages:
            self.cursor = len(self._further) * len(_COLUMNS)

    def _row(self, hints: Mapping[str, str], given: Input | Stage | None = None) -> _Row:
        what_if, row = self.workspace.what_if, list[Cell]()
        for name in _COLUMNS:
            if name not in hints:
                row.append(_NoShare())
                continue
            field = INPUT_FIELDS[name]
            empty = "" if name == "name" else None
            entry = Entry(
                what_if.measured(field) if name == "batch_size" else field,
                getattr(given, name) if given else empty,
                LABELS.get(name, ""),
                hints[name],
                optional=name != "name",
            )
            entry.on_settled = what_if.take_words
            row.append(entry)
        return row

    def is_fixed(self, cell: Cell) -> bool:
        return isinstance(cell, _NoShare)

    def rows(self) -> list[list[Cell]]:
        return [self._main, *self._further, *self._stages]

    @property
    def _marked_row(self) -> _Row:
        return self.rows()[min(self.cursor // len(_COLUMNS), len(self.rows()) - 1)]

    def changed(self) -> None:
        """Rows count once they are whole, and there is always an empty one to fill in."""
        for rows, hints, most in (
            (self._further, _HINTS, MAX_FURTHER_INPUTS),
            (self._stages, _STAGE_HINTS, MAX_STAGES),
        ):
            if len(rows) < most and all(map(_is_begun, rows)):
                if rows is self._further and self._marked_row in self._stages:
                    self.cursor += len(_COLUMNS)
                rows.append(self._row(hints))
        self._refusal = ""
        super().changed()
        try:
            self.workspace.what_if.change(
                further_inputs=tuple(Input(**_values(r)) for r in self._further if _is_whole(r)),
                stages=tuple(Stage(**_values(row)) for row in self._stages if _is_whole(row)),
            )
        except InputError as error:
            self._refusal = str(error)

    def press(self, key: str) -> None:
        row, first_cell = self._marked_row, self.cursor - self.cursor % len(_COLUMNS)
        if key != "escape":
            self._warned = False
        if key == "ctrl+d" and row is not self._main:
            (self._further if row in self._further else self._stages).remove(row)
            self.cursor = 0
            self.changed()
            self.cursor = min(first_cell, len(self.cells) - len(_COLUMNS))
        elif key == "enter" and row is not self._main and not _is_begun(row):
            self.leave()
        elif key == "enter" and not self.cursor:
            self.go(len(_COLUMNS))  # the main ingredient's figures are those of the first screen
            self.changed()
        else:
            super().press(key)
            row = self._marked_row
            if key in ("up", "down") and row is not self._main and not _is_begun(row):
                self.cursor -= self.cursor % len(_COLUMNS)  # a new row begins with its name

    def leave(self) -> None:
        unfinished = self._refusal or any(
            _is_begun(row) and not _is_whole(row) for row in self.rows()[1:]
        )
        if unfinished and not self._warned:
            self._warned = True
        else:
            self.close()

    def prepare(self, width: int, height: int) -> None:
        answer, self._recalls = self.workspace.answer, {}
        if answer:
            self._recalls = {each.input.name: each.recall_alone for each in answer.inputs}
            self._recalls |= {each.stage.name: each.recall_alone for each in answer.stages}

    def draw(self, width: int, height: int) -> Lines:
        words, rows = Words.of(self.workspace.scenario), self.rows()
        note = self.explanation(width)
        if self._warned or self._refusal:
            problem = self._refusal or "A row lacks its name, size, share or chance: fill that in."
            if self._warned:
                problem += " Esc again drops the row."
            note = wrapped(problem, width, BAD)
        lines = [self._line(row, words, width - 2) for row in rows]
        first_stage, marked = len(rows) - len(self._stages), rows.index(self._marked_row)
        lines.insert(first_stage, line((_STAGES_HEADER, MUTED)))
        shown = window(marked + (marked >= first_stage), len(lines), height - len(note) - 2)
        page = scrollbar(lines[shown.start : shown.stop], shown, len(lines), width)
        return [line((_HEADER, MUTED)), *page, line(), *note]

    def _line(self, row: _Row, words: Words, width: int) -> Text:
        name, *figures = row
        mark = line(("▸ " if self.marked in row else "  ", KEY))
        cells = line(
            mark,
            self.linked(padded(self.drawn(name, _WIDTHS[0]), _WIDTHS[0]), name),
            *(
                self.linked(padded(self.drawn(cell, room - 1, unit), room, True), cell)
                for cell, room, unit in zip(
                    figures, _WIDTHS[1:], (words.own_unit, "", ""), strict=True
                )
            ),
        )
        assert isinstance(name, Entry)
        recall = self._recalls.get(name.value or MAIN_INPUT)
        if recall is None or (row is not self._main and not _is_whole(row)):
            return cells
        drawn = bar_of(recall / (max(self._recalls.values()) or 1), width - cells.cell_len - 10)
        return line(cells, amount(recall, 7).rjust(9), " ", (drawn, EXACT))


class _NoShare(Button):
    """The main input and the stages are counted in finished product, so they have none to type."""

    def __init__(self) -> None:
        super().__init__("", "", lambda: "", lambda: None)


def _entries(row: _Row) -> list[Entry]:
    return [cell for cell in row if isinstance(cell, Entry)]


def _values(row: _Row) -> dict[str, Any]:
    return {cell.field.name: cell.value for cell in _entries(row) if cell.value is not None}


def _is_begun(row: _Row) -> bool:
    return any(cell.text for cell in _entries(row))


def _is_whole(row: _Row) -> bool:
    """A stage needs no chance."""
    values, is_stage = _values(row), len(_entries(row)) < len(_COLUMNS)
    needed = {"batch_size"} if is_stage else set(_COLUMNS)
    return bool(values.get("name")) and needed <= values.keys()
