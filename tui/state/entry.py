"""The rows that the marker moves over: typed values, and buttons."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from core.errors import InputError, quoted
from core.model.fields import Field
from core.values import parse_percent, parse_probability, spell_percent
from tui.state.editor import LineEditor

_LONGEST = 150
_NUMBER_THEN_WORDS = re.compile(r"[$€£]?\s*(.*[\d.,])\s*((?:[^\W\d]|[/$€£])\D*)?")
_MULTIPLIERS = {"k", "thousand", "mil", "mio", "mn", "million", "millions", "bn", "billion"}
_BEGINNING = re.compile(r"[0.,]*")


def in_percent(field: Field) -> Field:
    """On the screen a chance is always a percentage, so that is what typing one means."""
    if field.parser is parse_probability:
        return replace(field, parser=parse_percent, spell=spell_percent)
    return field


class Entry:
    """A typed value. While the text is wrong, `value` is the one from before the typing began.

    A number may be followed by `words`, as in "350 kg". A value of None is left empty.
    """

    def __init__(
        self,
        field: Field,
        value: Any,
        label: str = "",
        hint: str = "",
        step: float = 1,
        optional: bool = False,
    ) -> None:
        self.label, self.hint, self.least_step = label or field.label, hint, step
        self.field = replace(in_percent(field), label=self.label)  # messages name what is on screen
        self.is_text, self._optional = isinstance(value, str), optional
        self.on_words: Callable[[str, bool], None] = lambda words, settled: None
        """Told the words after the number. It may refuse them with an InputError."""
        self.default, self.touched = value, False
        self.set(value)

    @property
    def text(self) -> str:
        return self.editor.text

    @property
    def is_in_words(self) -> bool:
        """Whether the typing has gone on past a number, so that letters belong to it."""
        return self.typing and bool(re.search(r"[^\W\d]|[ /]", self.text))

    @property
    def is_only_begun(self) -> bool:
        """Whether it is too early to complain, as at the 0 of 0.5 or the k of kg."""
        return self.typing and (self.is_in_words or bool(_BEGINNING.fullmatch(self.text)))

    def set(self, value: Any) -> None:
        self.value = self._settled = value
        self.editor = LineEditor("" if value is None else self.field.spell(value), suggested=True)
        self.error: str | None = None
        self.typing, self._words = False, ""

    def edit(self, key: str) -> bool:
        """The first character replaces the value, as in a spreadsheet."""
        if not self.editor.press(key):
            return False
        self._read()
        return True

    def overwrite(self, text: str) -> None:
        self.editor = LineEditor(text[:_LONGEST])
        self._read()

    def settle(self) -> None:
        if self.error:
            self.typing, self.editor.suggested = False, True
        elif self.typing:
            self.on_words(self._words, True)
            self.set(self.value)

    def revert(self) -> None:
        self.set(self._settled)

    def step(self, direction: int) -> None:
        """By the second significant digit, so that large and small values move alike."""
        self.settle()
        value, least = self.value or 0, self.least_step
        size = math.floor(math.log10(value * (1 + direction * 1e-9))) if value else -99
        unit = least * max(1, round(10.0 ** (size - 1) / least))
        if least < 1 and value and 10.0**size < unit:
            unit = 10.0 ** (size - 1)
        moved = float(f"{(round(value / unit) + direction) * unit:.12g}")
        try:
            self.set(
                self.field.parse(self.field.spell(int(moved) if moved.is_integer() else moved))
            )
        except InputError:
            self.set(self.value)  # already at the end of its range

    def _read(self) -> None:
        self.typing = self.touched = True
        try:
            self.value, self.error = self._parsed(), None
        except InputError as error:
            self.value, self.error = self._settled, str(error)

    def _parsed(self) -> Any:
        text, self._words = self.text.strip(), ""
        if self._optional and not text:
            return None
        takes_words = not self.is_text and self.field.parser is not parse_percent
        if takes_words and (match := _NUMBER_THEN_WORDS.fullmatch(text)):
            text, self._words = match[1], match[2] or ""
            if re.split(r"[ /]", self._words.casefold())[0] in _MULTIPLIERS:
                raise InputError(f"{self.label} {quoted(self.text)}: write out all its digits.")
            self.on_words(self._words, False)
        return self.field.parse(text)


@dataclass(eq=False)
class Button:
    label: str
    hint: str
    status: Callable[[], str]
    press: Callable[[], None]
