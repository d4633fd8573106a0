"""The Trace view. Only the rows in sight are built, however long the lists are."""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from rich.text import Text

from core.errors import InputError
from core.work import TracePlan
from tui.dialogs.prompts import Prompt
from tui.panels.view import View
from tui.render import rows as export
from tui.render.look import BAD, KEY, MUTED, STRONG
from tui.render.text import Lines, apart, clickable, filled, line, scrollbar, window, wrapped
from tui.state.command import Command
from tui.state.entry import Entry

if TYPE_CHECKING:
    from tui.state.tracing import Tracing

_INVITATION = (
    "This lot is bad: who has it?",
    "Trace replays your real orders against your real lots, or takes the lots recorded on the "
    "orders. It ranks lots by what each would pull back, and lists the orders and customers "
    "that a bad lot reached.",
    "It reads CSV, TSV, text in columns and XLSX. Your files are never changed.",
)


@dataclass
class TraceState:
    """`unread` keeps saved files that could not be read, so that saving does not lose them."""

    tracing: "Tracing | None" = None
    unread: TracePlan | None = None


class TraceView(View[TraceState]):
    KEY, NAME, PURPOSE = "t", "Trace", "your real orders against your real lots"
    ARROWS = "row"

    def fresh_state(self) -> TraceState:
        return TraceState()

    def entries(self) -> list[Entry]:
        return [self.workspace.what_if.entries["probability"]] * bool(self.state.tracing)

    def state_copy(self) -> TraceState:
        return replace(self.state, tracing=copy(self.state.tracing))

    def click(self, target: str, x: int, y: int) -> None:
        """A click on the marked row follows it, as Enter does."""
        from tui.state.tracing import LISTINGS

        tracing, (kind, _, place) = self.state.tracing, target.partition(":")
        if tracing and kind == "list":
            tracing.show(LISTINGS[int(place)])
        elif tracing and kind == "row" and int(place) == tracing.cursor:
            tracing.follow()
        elif tracing and kind == "row":
            tracing.move(int(place) - tracing.cursor)

    def commands(self) -> list[Command]:
        tracing = self.state.tracing
        if not tracing:
            return [
                Command(
                    "enter", "try the example", "Trace the invented example", self.open_example
                ),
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
            Command("/", "search", "Search by code, product or customer", self.search),
            Command(
                "z",
                "clear" * bool(tracing.bad),
                "Mark every lot good",
                lambda: tracing.mark(frozenset()),
            ),
            Command("g", "", "Switch between FIFO and FEFO", lambda: self._switch_policy(tracing)),
        ]

    def heading(self) -> str:
        if not (tracing := self.state.tracing):
            return "Trace"
        sources = (tracing.files.orders, tracing.files.batches)
        return " against ".join(source.name for source in sources if source)

    def _sentence(self) -> str:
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
                clickable(line(("Enter", KEY), "  try a small invented example"), "enter"),
                clickable(line(("    o", KEY), "  open your own files"), "o"),
            ]
        from tui.render import trace as draw

        chance, notice = self.workspace.scenario.probability, draw.allocation_notice(tracing.trace)
        top = [apart(notice, self.entry(self.entries()[0]), width)]
        top += draw.trace_summary(tracing.trace, chance, width)
        if tracing.recall and tracing.listing != "lots":
            top += wrapped(draw.recall_summary(tracing.recall), width, BAD)
        top += [line(), self._tabs(tracing, width)]
        foot = filled(wrapped(self._sentence(), width), 2)
        rows = height - len(top) - len(foot)
        return top + filled(self._listing(tracing, width, rows), rows) + foot

    def _tabs(self, tracing: "Tracing", width: int) -> Text:
        from tui.state.tracing import LISTINGS

        tabs = [
            clickable(
                line((f" {name.capitalize()} ", f"{KEY} reverse" * (name == tracing.listing))),
                f"list:{place}",
            )
            for place, name in enumerate(LISTINGS)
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
            lines = draw.lot_list(trace, page, tracing.bad, width - 4)
        elif listing == "recall" and tracing.recall:
            lines = draw.recall_list(tracing.recall, page, width - 4)
        else:
            lines = draw.order_list(trace, page, tracing.bad, self.workspace.look, width - 4)
        rows = [
            clickable(line(("▸ " if place == tracing.cursor else "  ", KEY), each), f"row:{place}")
            for place, each in zip(places, lines[1:], strict=True)
        ]
        return [line("  ", lines[0]), *scrollbar(rows, places, len(tracing.rows), width)]

    def choose_files(self) -> None:
        from tui.dialogs.opening import choose_trace_files

        choose_trace_files(self.workspace, self._take)

    def open_example(self) -> None:
        from core.ledger.source import example_sources

        self._load(TracePlan(*example_sources()))

    def _load(self, files: TracePlan) -> None:
        from tui.dialogs.opening import load_trace

        load_trace(self.workspace, files, self._take)

    def _take(self, tracing: "Tracing") -> None:
        self.state = TraceState(tracing)

    def _mark(self, tracing: "Tracing") -> None:
        if tracing.listing == "lots" and tracing.selected is not None:
            tracing.mark(tracing.bad ^ {tracing.selected})
        else:
            self.workspace.notice = (
                "Lots are marked in the Lots list: press v, or Enter on an order."
            )

    def search(self, begun: str = "") -> None:
        """Without files there is nothing to find, but the typing still has a harmless place."""

        def find(text: str) -> None:
            if not self.state.tracing:
                raise InputError("No files are open: press Esc, and then o to open yours.")
            self.state.tracing.search(text)

        advice = "A batch code, order, product or customer, or a part of one."
        Prompt(self.workspace, "Search", advice, begun, find, suggested=False).open()

    def _switch_policy(self, tracing: "Tracing") -> None:
        if tracing.trace.policy is None:
            self.workspace.notice = "These lots are recorded on the orders, so no policy applies."
            return
        policy = "fefo" if tracing.files.policy == "fifo" else "fifo"
        self._load(replace(tracing.plan, policy=policy))
