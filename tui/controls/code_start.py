"""In Trace, a letter may be a command or the start of a code such as f-102. The next key tells.

Nothing runs until that is clear, so nothing has to be taken back.
"""

from collections.abc import Callable

from textual.timer import Timer

from tui.controls.view_area import ViewArea

_PATIENCE_SECONDS = 0.5


class CodeStart:
    def __init__(self, area: ViewArea, press: Callable[[str], None]) -> None:
        self._area, self._press = area, press
        self.held = ""
        self._timer: Timer | None = None

    def take(self, key: str) -> bool:
        """Whether the key is held back or has begun a search. If not, held letters have run."""
        if self._timer:
            self._timer.stop()
        if self.held and (key.isdecimal() or key == "-"):
            self._search(key)
        elif self._could_go_on(key):
            self.held += key
            self._timer = self._area.set_timer(_PATIENCE_SECONDS, self._give_up)
        else:
            had_held = bool(self.held)
            self.release()
            return had_held and self.take(key)
        return True

    def release(self) -> None:
        held, self.held = self.held, ""
        for letter in held:
            self._press(letter)

    def _could_go_on(self, key: str) -> bool:
        area, workspace = self._area, self._area.workspace
        browser = area.trace.state.browser
        if not browser or area.current is not area.trace or workspace.dialogs or workspace.marked:
            return False
        if len(key) != 1 or not key.islower():
            return False
        # Quitting is the one command that u cannot undo, so it always waits.
        return self.held + key == "q" or browser.begins_a_code(self.held + key)

    def _search(self, key: str) -> None:
        begun, self.held = self.held + key, ""
        self._area.trace.search(begun)

    def _give_up(self) -> None:
        if len(self.held) > 2:  # a word, and no run of commands
            self._search("")
        self.release()
        self._area.app.call_later(self._area.workspace.redraw)
