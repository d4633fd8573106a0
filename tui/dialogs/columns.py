"""A file's preview: which column has which role, and how to read it. Each can be corrected."""

from collections.abc import Callable
from dataclasses import replace

from core.errors import InputError
from core.ledger.opening import OpenFile, open_file
from core.ledger.roles import Roles, assign_roles
from core.ledger.source import DATE_ORDERS, DECIMAL_MARKS, ROLES_OF, SIGNS, Kind, Source
from core.tables.cells import cell_text
from tui.render.look import BAD, KEY, MUTED, WARNING
from tui.render.text import Lines, Part, clickable, line, table, window, wrapped
from tui.state.task import Job, Slot
from tui.state.workspace import Dialog, Workspace

_SETTINGS = {
    "date_order": ("dates", DATE_ORDERS),
    "decimal_mark": ("decimal mark", DECIMAL_MARKS),
    "outgoing": ("orders are", SIGNS),
    "encoding": ("encoding", ("utf-8", "cp1252", "cp1250", "cp1251", "cp850", "mac_roman")),
    "sheet": ("sheet", ()),
}
_WITHOUT = {
    "product": "With no product column, all rows count as one product.",
    "date": "With no date column, file order is time order.",
}
_WORDS = {
    None: "automatic",
    "dmy": "day first",
    "mdy": "month first",
    "ymd": "year first",
}


class ColumnsDialog(Dialog):
    hints = (("↑↓", "move"), ("←→", "change"), ("Enter", "read the file"), ("Esc", "back"))
    tall = True

    def __init__(
        self,
        workspace: Workspace,
        source: Source,
        kind: Kind,
        accept: Callable[["ColumnsDialog"], None],
    ) -> None:
        super().__init__(workspace)
        self.title = f"{source.name}, as {kind}"
        self.source, self._kind, self._accept = source, kind, accept
        self._names = [
            *ROLES_OF[kind],
            *(s for s in _SETTINGS if kind == "orders" or s != "outgoing"),
        ]
        self._cursor = 0
        self._error: InputError | None = None
        self._accepted = False
        self._sheets: tuple[str, ...] = ()
        self._file: Slot[OpenFile] = Slot()

    @property
    def roles(self) -> Roles | None:
        file = self._opened().value
        return (
            assign_roles(file.header, file.sample, self._kind, self.source.columns)
            if file
            else None
        )

    @property
    def _problem(self) -> InputError | None:
        """What stands in the way of reading the file."""
        roles = self.roles
        return self._opened().error or (roles.problems[0] if roles and roles.problems else None)

    def complain(self, error: InputError) -> None:
        """Come back to this dialog, with the marker on the row that would mend the error."""
        del self.workspace.dialogs[self.workspace.dialogs.index(self) + 1 :]
        self._error = error
        if error.field in self._names:
            self._cursor = self._names.index(error.field)

    def draw(self, width: int, height: int) -> Lines:
        job, roles = self._opened(), self.roles
        rows: list[tuple[Part, Part, Part]] = [("  what", "taken from", "first values")]
        for place, name in enumerate(self._names):
            if name in _SETTINGS:
                value = getattr(self.source, name)
                label, choice, sample = _SETTINGS[name][0], _WORDS.get(value, value), ""
            else:
                column = roles.positions.get(name) if roles else None
                label, choice, sample = name, "-", ""
                if job.value and column is not None:
                    cells = (
                        cell_text(row[column]) for row in job.value.sample if column < len(row)
                    )
                    choice, sample = (
                        job.value.header[column],
                        ", ".join([*dict.fromkeys(filter(None, cells))][:6]),
                    )
            marked = place == self._cursor
            rows.append(
                (
                    line(("▸ " if marked else "  ", KEY), label),
                    (
                        choice,
                        "bold reverse" if marked else "bold" * (choice not in ("-", "automatic")),
                    ),
                    (sample, MUTED),
                )
            )
        problem = self._error or self._problem
        if problem:
            row = _SETTINGS.get(problem.field or "", (problem.field,))[0]
            mend = f" Set '{row}' with ← and →, then press Enter." * (problem.field in self._names)
            message = wrapped(problem.without_flags + mend, width, BAD)
        elif job.value:
            message = wrapped("Check the columns, then press Enter.", width)
            absent = [
                words for role, words in _WITHOUT.items() if roles and role not in roles.positions
            ]
            message += wrapped(" ".join(absent), width, WARNING)
        else:
            message = [line(("Opening...", MUTED))]
        header, *lines = table(rows, "<<<", width)
        lines = [clickable(each, f"row:{place}") for place, each in enumerate(lines)]
        shown = window(self._cursor, len(lines), height - len(message) - 2)
        return [header, *lines[shown.start : shown.stop], line(), *message]

    def click(self, target: str) -> None:
        """The first click marks a row, and the next changes it."""
        if target == f"row:{self._cursor}":
            self.press("right")
        elif target.startswith("row:"):
            self._cursor = int(target[4:])

    def press(self, key: str) -> None:
        self._accepted = key == "enter"
        if key in ("up", "down", "tab", "shift+tab"):
            self._cursor = (self._cursor + (1 if key in ("down", "tab") else -1)) % len(self._names)
        elif key in ("left", "right", "space"):
            self._error = None
            self._change(self._names[self._cursor], -1 if key == "left" else 1)
        super().press(key)

    def poll(self) -> None:
        """Enter waits for the preview, so that keys typed ahead are not lost."""
        if self._accepted and not self._opened().running:
            self._accepted = False
            if problem := self._problem:
                self.complain(problem)
            else:
                self._error = None
                self._accept(self)

    def _opened(self) -> Job[OpenFile]:
        source, kind = self.source, self._kind
        job = self._file.ask(
            self.workspace.jobs, (source.sheet, source.encoding), lambda: [open_file(source, kind)]
        )
        sheets = job.value.sheets if job.value else job.error.choices if job.error else ()
        self._sheets = sheets or self._sheets
        return job

    def _change(self, name: str, direction: int) -> None:
        file, roles = self._opened().value, self.roles
        if name in _SETTINGS:
            choices = [None, *(_SETTINGS[name][1] or self._sheets)]
            value = getattr(self.source, name)
            place = choices.index(value) if value in choices else 0
            chosen = choices[(place + direction) % len(choices)]
            self.source = replace(self.source, **{name: chosen})  # type: ignore[arg-type]
            if name == "sheet":
                self.source = replace(self.source, columns={})
        elif file and roles:
            taken = [header for role, header in self.source.columns.items() if role != name]
            now = file.header[roles.positions[name]] if name in roles.positions else ""
            headers = [*(each for each in file.header if each == now or each not in taken), ""]
            header = headers[(headers.index(now) + direction) % len(headers)]
            self.source = replace(self.source, columns={**self.source.columns, name: header})
