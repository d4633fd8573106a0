"""A terminal's input as events, with Escape as a key of its own.

Textual reads Escape and a key that follows within 100 ms as Alt with that key, and types out a
sequence that it does not know. Over a slow link, keys often arrive together. So the input is cut
into keys and whole sequences here, and Textual is given one at a time.
"""

import re
from collections.abc import Iterator

from textual import events
from textual._xterm_parser import XTermParser
from textual.message import Message

ESCAPE = "\x1b"
ESCAPE_SECONDS = 0.1
"""How long to wait for the rest of a sequence."""

_PASTE_START, _PASTE_END = "\x1b[200~", "\x1b[201~"
# After Escape: the Linux console's function keys, rxvt's shifted keys, any CSI, and any SS3.
_SEQUENCE = re.compile(r"\x1b(\[\[[A-E]|\[\d+\$|\[(?!\[)[0-?]*[ -/]*[@-~]|O\d*[@-~])")
_SEQUENCE_BEGUN = re.compile(r"\x1b(\[\[|\[[0-?]*[ -/]*|O\d*)?")
_ESCAPE_AS_A_SEQUENCE = "\x1b[27u"


class KeyInput:
    def __init__(self) -> None:
        self._parser, self._unread = XTermParser(), ""

    def feed(self, text: str) -> Iterator[Message]:
        """A sequence or a paste that is only begun waits for more."""
        self._unread += text
        while unread := self._unread:
            if unread.startswith(_PASTE_START):
                pasted, has_ended, rest = unread.removeprefix(_PASTE_START).partition(_PASTE_END)
                if not has_ended:
                    return
                self._unread = rest
                yield events.Paste(pasted.replace("\0", ""))
            elif sequence := _SEQUENCE.match(unread):
                self._unread = unread[sequence.end() :]
                yield from self._events_of(sequence[0])
            elif _SEQUENCE_BEGUN.fullmatch(unread):
                return
            else:
                self._unread = unread[1:]
                yield from self._events_of(unread[0].replace(ESCAPE, _ESCAPE_AS_A_SEQUENCE))

    def pause(self) -> Iterator[Message]:
        """Call when no input has come for `ESCAPE_SECONDS`: Escape, `[` and `O` were keys."""
        if 0 < len(self._unread) <= 2:
            self._unread = _ESCAPE_AS_A_SEQUENCE + self._unread[1:]
            yield from self.feed("")

    def _events_of(self, key: str) -> list[Message]:
        found = list(self._parser.feed(key))
        if not found:  # the parser still holds an unknown sequence, and would type it out
            list(self._parser.feed(_ESCAPE_AS_A_SEQUENCE))
        return found
