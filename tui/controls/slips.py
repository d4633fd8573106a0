"""Letters that ran as commands, and then turn out to be part of a word.

Commands are single letters, so the b of the code "b201" has already acted by
the time that the word is clear. Then that is taken back, and the word goes where it belongs.
"""

from collections.abc import Callable
from dataclasses import dataclass

from tui.controls.stage import Stage

_LONGEST = 12


@dataclass
class _Word:
    undo: Callable[[], None]
    text: str = ""


class Slips:
    def __init__(self, stage: Stage) -> None:
        self._stage, self._words = stage, list[_Word]()

    def take(self, key: str) -> bool:
        """Says whether the key completed such a word, and so has been dealt with."""
        if len(key) != 1:
            self._words.clear()
            return False
        self._begin(key)
        self._words = [word for word in self._words if len(word.text) < _LONGEST]
        for word in self._words:
            word.text += key
            if self._is_code(word):
                self._words.clear()
                self._take_back(word)
                return True
        return False

    def _take_back(self, word: _Word) -> None:
        word.undo()
        self._stage.trace.search(word.text)

    def _begin(self, key: str) -> None:
        stage, workspace = self._stage, self._stage.workspace
        if not key.isalpha() or workspace.dialogs or workspace.narrator:
            return
        if stage.current is stage.trace and not workspace.marked:
            self._words.append(_Word(stage.bookmark()))

    def _is_code(self, word: _Word) -> bool:
        tracing = self._stage.trace.state.tracing
        if not tracing or not word.text[-1].isdigit():
            return False
        from core.records.finding import has_code_like

        return has_code_like(tracing.trace.book, tracing.trace.orders, word.text)
