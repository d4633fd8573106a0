"""A file's preview: which column has which role, and how to read it. Each can be corrected."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from core.errors import InputError, each_of
from core.ledger.layout import Layout, guess_shape, layouts, open_source, stock_column
from core.ledger.roles import values_at
from core.ledger.source import (
    COUNT,
    DATE_ORDERS,
    DECIMAL_MARKS,
    IGNORE,
    KINDS,
    ROLES_OF,
    SIGNS,
    Shape,
    Source,
)
from core.ledger.units import parse_rules
from core.tables.document import Document
from tui.dialogs.prompts import MOVES, Prompt
from tui.render.look import BAD, KEY, MUTED
from tui.render.targets import RowTarget, Target
from tui.render.text import Lines, Part, clickable, fitting, line, scrollbar, table, window, wrapped
from tui.state.task import Job, Slot
from tui.state.workspace import Dialog, Workspace

_SHAPES = {
    "orders": "orders",
    "batches": "batches",
    "moves": "stock movements",
    "links": "what went into what",
}
_SETTINGS: dict[str, tuple[str, Sequence[str]]] = {
    "date_order": ("dates", DATE_ORDERS),
    "decimal_mark": ("decimal mark", DECIMAL_MARKS),
    "outgoing": ("orders are", SIGNS),
    "encoding": (
        "encoding",
        (
            "utf-8",
            *(f"cp{page}" for page in (1252, 1250, 1251, *range(1253, 1258), 850, 874)),
            "mac_roman",
        ),
    ),
}
_TYPED = {
    "only": ("only rows", "HEADER=VALUE, such as Site=North"),
    "skip": ("skip rows", "HEADER=VALUE, such as Note=Sample"),
    "convert": ("convert", "a rule such as case=24 each, or Tea:case=24 each"),
    "mixes": ("silos, tanks", "a place where batches do not stay apart, such as Silo 1"),
    "parents": ("made from", "the header of a column of batches that went into the row's"),
}
_WORDS = {None: "automatic", "dmy": "day first", "mdy": "month first", "ymd": "year first"}
_ROLE_WORDS = {"lot": "batch", "kind": "movement type", "job": "production order"}


@dataclass(frozen=True)
class _Row:
    """`name` is the field of the errors that this row mends."""

    name: str
    label: str
    choice: str
    change: Callable[[int], None]
    sample: Sequence[str] = ()


class ColumnsDialog(Dialog):
    hints = (("↑↓", "move"), ("←→", "change"), ("Enter", "read the file"), ("Esc", "back"))
    tall = True

    def __init__(
        self,
        workspace: Workspace,
        source: Source,
        named_as: Shape | None,
        accept: Callable[["ColumnsDialog"], None],
        takes_stock: bool = False,
    ) -> None:
        """What the file is `named_as` is guessed if it is None. A plan `takes_stock` on hand."""
        super().__init__(workspace)
        self._takes_stock = takes_stock
        self.title, self.source, self._named_as, self._accept = (
            source.name,
            source,
            named_as,
            accept,
        )
        self._cursor, self._accepted = 1, False
        self._errors: tuple[InputError, ...] = ()
        self._asked_kinds = list(source.kinds)
        self._document: Slot[Document] = Slot()
        self._laid_out: tuple[object, list[Layout] | InputError] = None, []

    @property
    def named_as(self) -> Shape:
        if self._named_as is None and (document := self._opened().value):
            self._named_as = guess_shape(document, self.source)
        return self._named_as or "orders"

    @property
    def shape(self) -> Shape:
        """What the file turns out to list."""
        found = self._layouts()
        if isinstance(found, InputError) or not found:
            return self.named_as
        return found[0].shape if len(found) == 1 else "moves"

    def _opened(self) -> Job[Document]:
        source = self.source
        return self._document.ask(
            self.workspace.jobs, source.encoding or "", lambda: [open_source(source)]
        )

    def _layouts(self) -> list[Layout] | InputError:
        job = self._opened()
        if not job.value:
            return job.error or []
        question = job.value, self.source, self.named_as
        if self._laid_out[0] != question:
            try:
                self._laid_out = question, layouts(*question)
            except InputError as error:
                self._laid_out = question, error
        found, columns = self._laid_out[1], self.source.columns
        may_be_stock = self._takes_stock and "quantity" not in columns
        if may_be_stock and isinstance(found, list) and (header := stock_column(found)):
            self.source = replace(self.source, columns={**columns, "quantity": header})
            return self._layouts()
        return found

    @property
    def _problems(self) -> tuple[InputError, ...]:
        """What stands in the way of reading the file."""
        found = self._layouts()
        return (
            (found,)
            if isinstance(found, InputError)
            else tuple(p for each in found for p in each.problems)
        )

    def complain(self, error: InputError) -> None:
        """Come back to this dialog, with the marker on the first row that would mend the error."""
        del self.workspace.dialogs[self.workspace.dialogs.index(self) + 1 :]
        self._errors = each_of(error)
        asked = (value for each in self._errors if each.field == "kinds" for value in each.choices)
        self._asked_kinds = list(dict.fromkeys([*self._asked_kinds, *asked]))
        self._go_to_next_question()

    def _is_asked(self, row: _Row) -> bool:
        asked = any(each.field == row.name for each in (*self._errors, *self._problems))
        return asked and (row.name != "kinds" or row.choice == "?")

    def _go_to_next_question(self) -> None:
        asked = [index for index, row in enumerate(self._rows()) if self._is_asked(row)]
        self._cursor = asked[0] if asked else self._cursor

    def _rows(self) -> list[_Row]:
        found = self._layouts()
        tables = found if isinstance(found, list) else []
        layout = tables[0] if len(tables) == 1 else None
        return [
            self._shape_row(tables),
            *map(self._kind_row, self._asked_kinds),
            *(self._role_rows(layout) if layout else ()),
            *self._setting_rows(),
            *self._typed_rows(layout),
        ]

    def _shape_row(self, tables: list[Layout]) -> _Row:
        shape, sample = "FSMA 204 sheets" if tables else "-", []
        if len(tables) == 1:
            shape = _SHAPES[tables[0].shape]
            sample = [tables[0].system.name] if tables[0].system else []
        return _Row("shape", "the file lists", shape, self._change_shape, sample)

    def _kind_row(self, value: str) -> _Row:
        kind = self.source.kinds.get(value, "?").replace("_", " ")
        return _Row("kinds", f"{value or '(blank)'} means", kind, partial(self._change_kind, value))

    def _role_rows(self, layout: Layout) -> Iterator[_Row]:
        for role in ROLES_OF[layout.shape]:
            label = _ROLE_WORDS.get(role, role.replace("_", " ").replace("lot", "batch"))
            change = partial(self._change_role, layout, role)
            if (position := layout.positions.get(role)) is None:
                yield _Row(role, label, "-", change)
            else:
                sample = list(dict.fromkeys(values_at(layout.sample, position)))
                yield _Row(role, label, layout.header.names[position], change, sample)

    def _setting_rows(self) -> Iterator[_Row]:
        settings, document = dict(_SETTINGS), self._opened().value
        if document and (sheets := [sheet.name for sheet in document.sheets if sheet.name]):
            settings["sheet"] = "sheet", sheets
        for name, (label, choices) in settings.items():
            value, change = getattr(self.source, name), partial(self._change_setting, name, choices)
            yield _Row(name, label, _WORDS.get(value, value), change)

    def _typed_rows(self, layout: Layout | None) -> Iterator[_Row]:
        for name, (label, _) in _TYPED.items():
            texts = list(getattr(self.source, name))
            if name == "parents":
                if not layout or layout.shape != "batches":
                    continue
                texts = [layout.header.names[position] for position in layout.parents]
            yield _Row(name, label, "; ".join(texts) or "-", partial(self._ask, name, texts))

    def draw(self, width: int, height: int) -> Lines:
        rows, problems = (
            self._rows(),
            dict.fromkeys(each.without_flags for each in (*self._errors, *self._problems)),
        )
        self._cursor = min(self._cursor, len(rows) - 1)
        message = wrapped(
            "Check the columns, then press Enter." if self._opened().value else "Opening...", width
        )
        if problems:
            message = [each for text in problems for each in wrapped(text, width, BAD)][
                : height // 2
            ]
            mendable = any(map(self._is_asked, rows))
            if mendable:
                message += wrapped("Set each row with a ! by ← and →, then press Enter.", width)
        shown = window(self._cursor, len(rows), height - len(message) - 2)
        cells: list[list[Part]] = [["  what", "taken from"]]
        for index, row in enumerate(rows):
            mark = ("▸ " if index == self._cursor else "  ", KEY)
            style = "" if row.choice in ("-", "automatic") else "bold"
            label = line(mark, row.label, (" !" if self._is_asked(row) else "", BAD))
            cells.append([label, (row.choice, "bold reverse" if index == self._cursor else style)])
        header, *lines = table(cells, "<<", width - 16)
        room = width - header.cell_len - 4
        samples = (
            fitting(room, *(", ".join(row.sample[:n]) for n in range(6, -1, -1))) for row in rows
        )
        lines = [
            clickable(line(each, "  ", (sample, MUTED)), RowTarget(index))
            for index, (each, sample) in enumerate(zip(lines, samples, strict=True))
        ]
        page = scrollbar(lines[shown.start : shown.stop], shown, len(rows), width)
        return [line(header, ("  first values", MUTED)), *page, line(), *message]

    def press(self, key: str) -> None:
        rows, self._accepted = self._rows(), key == "enter"
        if key in MOVES:
            self._cursor = (self._cursor + MOVES[key]) % len(rows)
        elif key in ("left", "right", "space"):
            row = rows[min(self._cursor, len(rows) - 1)]
            row.change(-1 if key == "left" else 1)
            if row.name != "kinds" or all(each in self.source.kinds for each in self._asked_kinds):
                self._errors = tuple(
                    each for each in self._errors if each.field not in (row.name, None)
                )
        super().press(key)

    def click(self, target: Target) -> None:
        """The first click marks a row, and the next changes it."""
        if target == RowTarget(self._cursor):
            self.press("right")
        elif isinstance(target, RowTarget):
            self._cursor = target.index

    def poll(self) -> None:
        """Enter waits for the preview, so that keys typed ahead are not lost."""
        if self._accepted and not self._opened().running:
            self._accepted, self._errors = False, ()
            if self._opened().value:
                self._accept(self)

    def _change_shape(self, direction: int) -> None:
        shapes: list[Shape] = ["orders", "batches", "moves"]
        self._named_as = shapes[(shapes.index(self.named_as) + direction) % len(shapes)]
        self.source = replace(self.source, columns={})

    def _change_kind(self, value: str, direction: int) -> None:
        kinds, now = [*KINDS, COUNT, IGNORE], self.source.kinds.get(value)
        index = kinds.index(now) + direction if now else min(direction, 0)
        self.source = replace(
            self.source, kinds={**self.source.kinds, value: kinds[index % len(kinds)]}
        )

    def _change_setting(self, name: str, options: Sequence[str], direction: int) -> None:
        choices, value = [None, *options], getattr(self.source, name)
        index = choices.index(value) if value in choices else 0
        self.source = replace(self.source, **{name: choices[(index + direction) % len(choices)]})  # type: ignore[arg-type]
        if name == "sheet":
            self.source = replace(self.source, columns={})

    def _change_role(self, layout: Layout, role: str, direction: int) -> None:
        names = layout.header.names
        taken = [header for other, header in self.source.columns.items() if other != role]
        now = names[layout.positions[role]] if role in layout.positions else ""
        headers = [*(each for each in names if each == now or each not in taken), ""]
        header = headers[(headers.index(now) + direction) % len(headers)]
        self.source = replace(self.source, columns={**self.source.columns, role: header})

    def _ask(self, name: str, texts: list[str], _: int) -> None:
        def accept(text: str) -> None:
            parts = tuple(filter(None, map(str.strip, text.split(";"))))
            if name == "convert":
                parse_rules(parts)
            if name == "parents" and not parts:
                parts = ("",)  # none, where no choice at all would leave them to be guessed
            self.source = replace(self.source, **{name: parts})  # type: ignore[arg-type]

        wanted = [
            choice
            for each in self._errors
            if each.field == name == "convert"
            for choice in each.choices
        ]
        label, example = _TYPED[name]
        advice = f"Write {example}. Put ; between several."
        if wanted:
            advice += " Replace each ? with a number."
        Prompt(
            self.workspace,
            label.capitalize(),
            advice,
            "; ".join([*texts, *wanted]),
            accept,
            suggested=False,
        ).open()
