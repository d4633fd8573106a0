"""Every input in a small form, each beside what it would recall."""

from rich.text import Text

from core.errors import InputError
from core.model.fields import SCENARIO_FIELDS
from core.model.scenario import MAIN_INPUT, MAX_FURTHER_INPUTS, Input
from tui.dialogs.cells import Cell, CellsDialog
from tui.render.answer import bar_of
from tui.render.look import BAD, EXACT, KEY, MUTED
from tui.render.numbers import amount
from tui.render.text import Lines, line, padded, scrollbar, window, wrapped
from tui.render.words import Words
from tui.state.entry import Entry
from tui.state.workspace import Workspace

_WIDTHS = (16, 17, 13)
_HEADER = "  name             a batch goes into  bad batches  recalls alone"
_HINTS = (
    "A name, such as yeast. To remove an ingredient, press Ctrl+D on its row.",
    "How much of your finished product one batch of it goes into. If a sack of yeast lasts for "
    "20,000 kg of bread, type 20,000.",
    "How many of its batches in 100 turn out bad: type 0.5 for 0.5%.",
)
_MAIN_HINT = "Name what the first screen's batches hold, such as flour. ↓ goes on to add another."


class IngredientsDialog(CellsDialog):
    title = "Ingredients, and what each would recall alone"
    hints = (("Tab", "next"), ("arrows", "move"), ("^D", "remove"), ("Esc", "done"))

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        entries = workspace.what_if.entries
        entries["name"].hint = _MAIN_HINT
        self._main = [entries[name] for name in ("name", "batch_size", "probability")]
        self._further = [self._row(each) for each in workspace.scenario.further_inputs]
        self._refusal, self._warned = "", False
        self.changed()
        if workspace.scenario.name:
            self.place = len(self.cells) - len(self._main)

    def _row(self, given: Input | None = None) -> list[Entry]:
        values = (given.name, given.batch_size, given.probability) if given else ("", None, None)
        row = [
            Entry(SCENARIO_FIELDS[main.field.name], value, main.label, hint, optional=bool(place))
            for place, (main, value, hint) in enumerate(
                zip(self._main, values, _HINTS, strict=True)
            )
        ]
        row[1].on_words = self._main[1].on_words
        return row

    def rows(self) -> list[list[Cell]]:
        return [list(row) for row in (self._main, *self._further)]

    def changed(self) -> None:
        """Rows count once they are whole, and there is always an empty one to fill in."""
        if len(self._further) < MAX_FURTHER_INPUTS and all(map(_is_begun, self._further)):
            self._further.append(self._row())
        self._refusal = ""
        super().changed()
        try:
            whole = tuple(
                Input(*(cell.value for cell in row)) for row in self._further if _is_whole(row)
            )
            self.workspace.what_if.change(further_inputs=whole)
        except InputError as error:
            self._refusal = str(error)

    def press(self, key: str) -> None:
        row = self.place // len(self._main)
        self._warned &= key == "escape"
        if key == "ctrl+d" and row:
            del self._further[row - 1]
            self.changed()
            self.place = min(row, len(self._further)) * len(self._main)
        elif key == "enter" and row and not _is_begun(self._further[row - 1]):
            self.leave()
        else:
            super().press(key)
            row = self.place // len(self._main)
            if key == "down" and row and not _is_begun(self._further[row - 1]):
                self.place = row * len(self._main)  # a new row begins with its name

    def leave(self) -> None:
        unfinished = self._refusal or any(
            _is_begun(row) and not _is_whole(row) for row in self._further
        )
        if unfinished and not self._warned:
            self._warned = True
        else:
            self.close()

    def draw(self, width: int, height: int) -> Lines:
        words, rows = Words.of(self.workspace.scenario), self.rows()
        note = self.explanation(width)
        if self._warned or self._refusal:
            problem = self._refusal or "A row lacks its name, size or chance: fill that in."
            note = wrapped(problem + " Esc again drops the row." * self._warned, width, BAD)
        shown = window(self.place // len(self._main), len(rows), height - len(note) - 2)
        lines = [self._line(rows[index], index, words, width - 2) for index in shown]
        header = line((_HEADER, MUTED))
        return [header, *scrollbar(lines, shown, len(rows), width), line(), *note]

    def _line(self, row: list[Cell], index: int, words: Words, width: int) -> Text:
        name, batch, chance = row
        mark = line(("▸ " if self.marked in row else "  ", KEY))
        cells = line(
            mark,
            self.linked(padded(self.drawn(name, _WIDTHS[0]), _WIDTHS[0]), name),
            " ",
            self.linked(
                padded(self.drawn(batch, _WIDTHS[1], words.own_unit), _WIDTHS[1], True), batch
            ),
            self.linked(padded(self.drawn(chance, _WIDTHS[2] - 1), _WIDTHS[2], True), chance),
        )
        answer = self.workspace.answer
        recalls = {each.input.name: each.recall_alone for each in (answer.inputs if answer else ())}
        assert isinstance(name, Entry)
        recall = recalls.get(name.value or MAIN_INPUT * (not index))
        if recall is None or (index and not _is_whole(self._further[index - 1])):
            return cells
        drawn = bar_of(recall / (max(recalls.values()) or 1), width - cells.cell_len - 10)
        return line(cells, amount(recall, 7).rjust(9), " ", (drawn, EXACT))


def _is_begun(row: list[Entry]) -> bool:
    return any(cell.text for cell in row)


def _is_whole(row: list[Entry]) -> bool:
    return bool(row[0].value) and all(cell.value is not None for cell in row)
