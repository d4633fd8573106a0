"""The Trace view. Only the rows in sight are built, however long the lists are."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from rich.text import Text

from tui.dialogs.prompts import Prompt
from tui.panels.view import View
from tui.render import rows as export
from tui.render.look import BAD, KEY, MUTED, STRONG
from tui.render.text import Lines, apart, line, window, wrapped
from tui.state.command import Command
from tui.state.entry import Entry

if TYPE_CHECKING:
    from tui.state.tracing import TraceFiles, Tracing

_INVITATION = (
    "This lot is bad: who has it?",
    "Trace replays your real orders against your real lots, or takes the lots recorded on the "
    "orders. It ranks lots by what each would pull back, and lists the orders and customers "
    "that a bad lot reached.",
    "It reads CSV, TSV, text in columns and XLSX. Your files are never changed.",
)


@dataclass
class TraceState:
    tracing: "Tracing | None" = None


class TraceView(View[TraceState]):
    KEY, NAME, PURPOSE = "t", "Trace", "your real orders against your real lots"
    ARROWS = "row"

    def fresh_state(self) -> TraceState:
        return TraceState()

    def entries(self) -> list[Entry]:
        return [self.workspace.what_if.entries["probability"]]

    def commands(self) -> list[Command]:
        tracing = self.state.tracing
        if not tracing:
            return [
                Command(
                    "enter", "try the example", "Trace the invented example", self.open_example
                ),
                Command("i", "open your files", "Choose files to trace", self.choose_files),
            ]
        lots = tracing.listing == "lots"
        return [
            Command(
                "b", "bad" * lots, "Mark the lot bad, or good again", lambda: self._mark(tracing)
            ),
            Command(
                "v", "list", "Show lots, orders, the recall or the notes", tracing.next_listing
            ),
            Command(
                "enter",
                "its orders" if lots else "its lots" * (tracing.listing != "notes"),
                "Go from a lot to its orders, or from an order to its lots",
                tracing.follow,
            ),
            Command(
                "escape",
                "back" * bool(tracing.narrowed),
                "Go back to the list before",
                tracing.back,
            ),
            Command(
                "/", "search", "Search by code, product or customer", lambda: self._search(tracing)
            ),
            Command(
                "z",
                "clear" * bool(tracing.bad),
                "Mark every lot good",
                lambda: tracing.mark(frozenset()),
            ),
            Command("g", "", "Switch between FIFO and FEFO", lambda: self._switch_policy(tracing)),
            Command("i", "files", "Choose other files to trace", self.choose_files),
        ]

    def heading(self) -> str:
        if not (tracing := self.state.tracing):
            return "Trace"
        sources = (tracing.files.orders, tracing.files.batches)
        return " against ".join(source.name for source in sources if source)

    def sentence(self) -> str:
        from tui.render.trace import order_sentence, recall_summary

        tracing = self.state.tracing
        if not tracing:
            return ""
        if tracing.listing in ("orders", "recall") and tracing.selected is not None:
            return order_sentence(tracing.trace.order(tracing.selected), most=5)
        if tracing.recall:
            return f"{recall_summary(tracing.recall)} v shows the list, and x exports it."
        return "Press b to mark a lot bad, and see which orders and customers it reached."

    def rows(self) -> Iterable[export.Row] | None:
        tracing = self.state.tracing
        if not tracing or tracing.listing == "notes":
            return None
        if tracing.listing == "recall":
            return self.recall_rows()
        rows = export.lot_rows if tracing.listing == "lots" else export.order_rows
        return rows(tracing.trace, map(int, tracing.rows))

    def recall_rows(self) -> Iterable[export.Row] | None:
        tracing = self.state.tracing
        return export.recall_rows(tracing.recall) if tracing and tracing.recall else None

    def report(self) -> Lines:
        from tui.render.trace import trace_report

        tracing, chance = self.state.tracing, self.workspace.scenario.probability
        if not tracing:
            return []
        return trace_report(tracing.trace, chance, tracing.recall, (), self.workspace.look, 80)

    def move(self, key: str) -> None:
        page = max(1, self.size.height - 6)
        moves = {
            "up": -1,
            "down": 1,
            "pageup": -page,
            "pagedown": page,
            "home": -(10**9),
            "end": 10**9,
        }
        if self.state.tracing:
            self.state.tracing.move(moves.get(key, 0))

    def draw(self, width: int, height: int) -> Lines:
        tracing = self.state.tracing
        if not tracing:
            title, *paragraphs = _INVITATION
            return [
                line(),
                line((title, STRONG)),
                *(each for text in paragraphs for each in (line(), *wrapped(text, min(width, 76)))),
                line(),
                line(("Enter", KEY), "  try a small invented example"),
                line(("    i", KEY), "  open your own files"),
            ]
        from tui.render import trace as draw

        chance, notice = self.workspace.scenario.probability, draw.allocation_notice(tracing.trace)
        top = [apart(notice, self.entry(self.entries()[0]), width)]
        top += draw.trace_summary(tracing.trace, chance, width)
        if tracing.recall and tracing.listing != "lots":
            top += wrapped(draw.recall_summary(tracing.recall), width, BAD)
        top += [line(), self._tabs(tracing, width)]
        return top + self._listing(tracing, width, height - len(top))

    def _tabs(self, tracing: "Tracing", width: int) -> Text:
        from tui.state.tracing import LISTINGS

        tabs = [
            (f" {name.capitalize()} ", f"{KEY} reverse" if name == tracing.listing else "")
            for name in LISTINGS
        ]
        narrowed = f" {tracing.narrowed[-1].label}" if tracing.narrowed else ""
        count = len(tracing.rows)
        place = (f"{min(tracing.cursor + 1, count):,} of {count:,}", MUTED)
        return apart(line(*tabs, (narrowed, STRONG)), place, width)

    def _listing(self, tracing: "Tracing", width: int, height: int) -> Lines:
        from tui.render import trace as draw

        trace, listing = tracing.trace, tracing.listing
        if not len(tracing.rows):
            unmarked = listing == "recall" and not tracing.recall
            return [line("No lot is marked bad: in Lots, press b on one." if unmarked else "None.")]
        if listing == "notes":
            notes = trace.notes[tracing.cursor :]
            return [each for note in notes for each in wrapped(f"- {note}", width, indent="  ")]
        places = window(tracing.cursor, len(tracing.rows), height - 1)
        page = tracing.page(places)
        if listing == "lots":
            lines = draw.lot_list(trace, page, tracing.bad, width - 2)
        elif listing == "recall" and tracing.recall:
            lines = draw.recall_list(tracing.recall, page, width - 2)
        else:
            lines = draw.order_list(trace, page, tracing.bad, self.workspace.look, width - 2)
        marked = tracing.cursor - places.start + 1
        return [
            line(("▸ " if row == marked else "  ", KEY), each) for row, each in enumerate(lines)
        ]

    def choose_files(self) -> None:
        from tui.dialogs.opening import choose_trace_files

        choose_trace_files(self.workspace, self._take)

    def open_example(self) -> None:
        from core.records.source import example_sources
        from tui.state.tracing import TraceFiles

        self._load(TraceFiles(*example_sources()))

    def _load(self, files: "TraceFiles", bad: frozenset[int] = frozenset()) -> None:
        from tui.dialogs.opening import load_trace

        def take(tracing: "Tracing") -> None:
            tracing.mark(bad)
            self._take(tracing)

        load_trace(self.workspace, files, take)

    def _take(self, tracing: "Tracing") -> None:
        self.state.tracing = tracing

    def _mark(self, tracing: "Tracing") -> None:
        if tracing.listing == "lots" and tracing.selected is not None:
            tracing.mark(tracing.bad ^ {tracing.selected})
        else:
            self.workspace.notice = (
                "Lots are marked in the Lots list: press v, or Enter on an order."
            )

    def _search(self, tracing: "Tracing") -> None:
        advice = "A lot code, order, product or customer, or a part of one."
        Prompt(self.workspace, "Search", advice, "", tracing.search).open()

    def _switch_policy(self, tracing: "Tracing") -> None:
        if tracing.trace.policy is None:
            self.workspace.notice = "These lots are recorded on the orders, so no policy applies."
            return
        policy = "fefo" if tracing.files.policy == "fifo" else "fifo"
        self._load(replace(tracing.files, policy=policy), tracing.bad)
