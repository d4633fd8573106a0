"""Every input in a small form, each beside what it would recall."""

from rich.text import Text

from core.errors import InputError
from core.model.fields import INPUT_FIELDS
from core.model.scenario import MAIN_INPUT, MAX_FURTHER_INPUTS, Input
from tui.dialogs.cells import Cell, CellsDialog
from tui.render.answer import LABELS, bar_of
from tui.render.look import BAD, EXACT, KEY, MUTED
from tui.render.numbers import amount
from tui.render.text import Lines, line, padded, scrollbar, window, wrapped
from tui.render.words import Words
from tui.state.entry import Button, Entry
from tui.state.workspace import Workspace

_COLUMNS = ("name", "batch_size", "share", "probability")
_WIDTHS = (14, 12, 12, 13)
_HEADER = "  name            batch size  of product  bad batches  recalls alone"
_HINTS = (
    "A name, such as yeast. To remove an ingredient, press Ctrl+D on its row.",
    "The size of one batch, lot or sack of it, such as 25 kg.",
    "Its share of the product: type 2 if 100 kg of bread holds 2 kg of it. Type 100 if its batch "
    "size is already in finished product.",
    "How many of its batches turn out bad: type 0.5 for 0.5%, or type 1 in 200.",
)
_MAIN_HINT = (
    "Name what the first screen's batches hold, such as flour. Enter goes on to add another."
)


class IngredientsDialog(CellsDialog):
    title = "Ingredients, and what each would recall alone"
    hints = (("Enter", "next"), ("arrows", "move"), ("^D", "remove"), ("Esc", "done"))

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        entries = workspace.what_if.entries
        entries["name"].hint = _MAIN_HINT
        # The main batch is counted in finished product, so it has no share to type.
        self._no_share = Button("", "", lambda: "", lambda: None)
        self._main: list[Cell] = [entries.get(name, self._no_share) for name in _COLUMNS]
        self._further = [self._row(each) for each in workspace.scenario.further_inputs]
        self._refusal, self._warned = "", False
        self._recalls: dict[str, float] = {}
        self.changed()
        if workspace.scenario.name:
            self.cursor = len(self.cells) - len(self._main)

    def _row(self, given: Input | None = None) -> list[Entry]:
        what_if, row = self.workspace.what_if, []
        for name, hint in zip(_COLUMNS, _HINTS, strict=True):
            field = INPUT_FIELDS[name]
            empty = "" if name == "name" else None
            entry = Entry(
                what_if.measured(field) if name == "batch_size" else field,
                getattr(given, name) if given else empty,
                LABELS.get(name, ""),
                hint,
                optional=name != "name",
            )
            entry.on_settled = what_if.take_words
            row.append(entry)
        return row

    def is_fixed(self, cell: Cell) -> bool:
        return cell is self._no_share

    def rows(self) -> list[list[Cell]]:
        further: list[list[Cell]] = [[*row] for row in self._further]
        return [self._main, *further]

    def changed(self) -> None:
        """Rows count once they are whole, and there is always an empty one to fill in."""
        if len(self._further) < MAX_FURTHER_INPUTS and all(map(_is_begun, self._further)):
            self._further.append(self._row())
        self._refusal = ""
        super().changed()
        try:
            whole = tuple(
                Input(**{cell.field.name: cell.value for cell in row})
                for row in self._further
                if _is_whole(row)
            )
            self.workspace.what_if.change(further_inputs=whole)
        except InputError as error:
            self._refusal = str(error)

    def press(self, key: str) -> None:
        row = self.cursor // len(self._main)
        if key != "escape":
            self._warned = False
        if key == "ctrl+d" and row:
            del self._further[row - 1]
            self.changed()
            self.cursor = min(row, len(self._further)) * len(self._main)
        elif key == "enter" and row and not _is_begun(self._further[row - 1]):
            self.leave()
        elif key == "enter" and not self.cursor:
            self.go(len(self._main))  # the main ingredient's figures are those of the first screen
            self.changed()
        else:
            super().press(key)
            row = self.cursor // len(self._main)
            if key == "down" and row and not _is_begun(self._further[row - 1]):
                self.cursor = row * len(self._main)  # a new row begins with its name

    def leave(self) -> None:
        unfinished = self._refusal or any(
            _is_begun(row) and not _is_whole(row) for row in self._further
        )
        if unfinished and not self._warned:
            self._warned = True
        else:
            self.close()

    def prepare(self, width: int, height: int) -> None:
        answer = self.workspace.answer
        inputs = answer.inputs if answer else ()
        self._recalls = {each.input.name: each.recall_alone for each in inputs}

    def draw(self, width: int, height: int) -> Lines:
        words, rows = Words.of(self.workspace.scenario), self.rows()
        note = self.explanation(width)
        if self._warned or self._refusal:
            problem = self._refusal or "A row lacks its name, size, share or chance: fill that in."
            if self._warned:
                problem += " Esc again drops the row."
            note = wrapped(problem, width, BAD)
        shown = window(self.cursor // len(self._main), len(rows), height - len(note) - 2)
        lines = [self._line(rows[index], index, words, width - 2) for index in shown]
        header = line((_HEADER, MUTED))
        return [header, *scrollbar(lines, shown, len(rows), width), line(), *note]

    def _line(self, row: list[Cell], index: int, words: Words, width: int) -> Text:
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
        if index and not _is_whole(self._further[index - 1]):
            return cells
        recall = self._recalls.get(name.value or MAIN_INPUT)
        if recall is None:
            return cells
        drawn = bar_of(recall / (max(self._recalls.values()) or 1), width - cells.cell_len - 10)
        return line(cells, amount(recall, 7).rjust(9), " ", (drawn, EXACT))


def _is_begun(row: list[Entry]) -> bool:
    return any(cell.text for cell in row)


def _is_whole(row: list[Entry]) -> bool:
    return bool(row[0].value) and all(cell.value is not None for cell in row)
