"""A lesson on screen: its sizes, its words, the guess, and a picture that plays."""

from typing import TYPE_CHECKING

from rich.text import Text
from textual.timer import Timer

from tui.drawing.look import GOOD, MUTED, STRONG, WARNING
from tui.drawing.text import Lines, filled, fitting, line, wrapped
from tui.session.entry import Entry
from tui.widgets.field import entry_mark, entry_value
from tui.widgets.view import View, waiting

if TYPE_CHECKING:
    from tui.demo.lesson import Page
    from tui.demo.player import Player

_SECONDS_A_FRAME = 0.25
_READABLE_WIDTH = 110
_CHARACTERS_OF_WORDS = 230  # rows are kept for so many, so that the picture stays put


class LessonView(View["Player | None"]):
    KEY, NAME, SHOWS_WHAT_IF = "", "Demonstration", False
    _page: "Page | None" = None
    _timer: Timer | None = None

    def fresh_state(self) -> None:
        return None

    def heading(self) -> str:
        return self.state.step.title if self.state else ""

    def entries(self) -> list[Entry]:
        return self.state.entries if self.state else []

    @property
    def is_playing(self) -> bool:
        return bool(self.state and self._page and self.state.frame < len(self._page.frames) - 1)

    def prepare(self, width: int, height: int) -> None:
        self._page = self.state.job.value if self.state else None
        if self.is_playing and not self._timer:
            self._timer = self.set_timer(_SECONDS_A_FRAME, self._next_frame)

    def _next_frame(self) -> None:
        self._timer = None
        if self.state and self.is_playing:
            self.state.frame += 1
            self.app.call_later(self.workspace.redraw)

    def draw(self, width: int, height: int) -> Lines:
        player, page = self.state, self._page
        if not player or not page:
            return waiting(player.job, width) if player else []
        readable = min(width, _READABLE_WIDTH)
        top = wrapped(page.words, readable, STRONG if page.asks else "")
        if player.sizes:
            sizes = (line(self.entry(each, player.figures.unit), "   ") for each in player.sizes)
            top = filled(top, max(len(top), -(-_CHARACTERS_OF_WORDS // readable)))
            fields = line(*sizes)
            how = fitting(width - fields.cell_len, "Tab moves the ▸; type to change", "")
            top = [line(fields, (how, MUTED)), *top]
        top += self._reply(player, page, width)
        if not page.frames:
            return top
        picture = page.frames[min(player.frame, len(page.frames) - 1)]
        return top + picture(self.workspace.look, width, height - len(top))

    def _reply(self, player: "Player", page: "Page", width: int) -> Lines:
        """The verdict on the last reply, and the field for the next. Blank if there is neither."""
        lines = wrapped(page.verdict, width, f"bold {GOOD}" if page.is_right else WARNING)
        if page.asks:
            lines.append(self._guess(player.guess, page.asks))
        return lines or [line()]

    def _guess(self, entry: Entry, label: str) -> Text:
        is_marked = self.workspace.marked is entry
        value = entry_value(entry, is_marked, False, 20)
        how = "Enter checks it" if entry.typing else "Enter alone shows the answer"
        return line(entry_mark(is_marked, False), (label, STRONG), " ", value, "   ", (how, MUTED))
