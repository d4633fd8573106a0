"""Letters that ran as commands, and then turn out to be part of a word.

Commands are single letters, so the k of "350kg" or the b of the code "b201" has already acted by
the time that the word is clear. Then that is taken back, and the word goes where it belongs.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass

from core.values import parse_size
from tui.controls.stage import Stage
from tui.state.command import command_for
from tui.state.entry import Entry

_UNITS = re.compile(
    "g|l|kg|mg|ml|cl|dl|lb|oz|pc|ton|unit|case|box|bag|pack|pallet|piece|bottle", re.I
)
_LONGEST = 12


@dataclass
class _Word:
    """Typed straight after the `number` in `entry` or, with no entry, in Trace."""

    undo: Callable[[], None]
    entry: Entry | None
    number: str
    text: str = ""


class Slips:
    def __init__(self, stage: Stage) -> None:
        self._stage, self._words = stage, list[_Word]()

    def take(self, key: str) -> bool:
        """Says whether the key completed such a word, and so has been dealt with."""
        if len(key) != 1:
            # Enter has no use after k pins, so 90k was meant as a number.
            thousands = [each for each in self._words if each.entry and each.text == "k"]
            self._words.clear()
            if key == "enter" and thousands:
                self._take_back(thousands[0])
            return False
        self._begin(key)
        self._words = [word for word in self._words if len(word.text) < _LONGEST]
        for word in self._words:
            word.text += key
            if self._is_unit(word) or self._is_code(word):
                self._words.clear()
                self._take_back(word)
                return True
        return False

    def _take_back(self, word: _Word) -> None:
        word.undo()
        if word.entry:
            self._stage.workspace.marked = word.entry
            word.entry.overwrite(word.number + word.text)
        else:
            self._stage.trace.search(word.text)

    def _begin(self, key: str) -> None:
        stage, workspace = self._stage, self._stage.workspace
        if not key.isalpha() or workspace.dialogs or workspace.narrator:
            return
        marked = workspace.marked
        if marked and marked.typing and marked.text[-1:].isdigit() and not marked.is_in_words:
            self._words.append(_Word(stage.bookmark(), marked, marked.text))
        elif stage.current is stage.trace:
            self._words.append(_Word(stage.bookmark(), None, ""))

    def _is_unit(self, word: _Word) -> bool:
        takes_unit = word.entry and word.entry.field.parser is parse_size
        is_views_own = command_for(word.text, self._stage.current.commands())
        return bool(takes_unit and _UNITS.fullmatch(word.text) and not is_views_own)

    def _is_code(self, word: _Word) -> bool:
        tracing = self._stage.trace.state.tracing
        if word.entry or not tracing or not word.text[-1].isdigit():
            return False
        from core.records.finding import has_code_like

        return has_code_like(tracing.trace.book, tracing.trace.orders, word.text)
