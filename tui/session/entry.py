"""The rows that the marker moves over: typed values, and buttons."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from core.errors import InputError
from core.model.chance import parse_chance, parse_chance_in_percent
from core.model.fields import Field
from core.model.measures import Measure
from core.values import parse_amount, parse_percent, parse_probability, spell_percent
from tui.drawing.numbers import chance
from tui.session.editor import LineEditor

_LONGEST = 150
_BEGINNING = re.compile(r"[0.,]*")


def in_percent(field: Field) -> Field:
    """On the screen a chance is always a percentage, so that is what typing one means."""
    if field.parser is parse_probability:
        return replace(field, parser=parse_percent, spell=spell_percent)
    if field.parser is parse_chance:
        return replace(field, parser=parse_chance_in_percent, spell=chance)
    return field


class Entry:
    """A typed value. While the text is wrong, `value` is the one from before the typing began.

    None shows as an empty field. During typing, `words` has the parsed size with its unit, if any.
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
        self.on_settled: Callable[[Measure], None] = lambda words: None
        self.default = value
        self.set(value)

    @property
    def text(self) -> str:
        return self.editor.text

    @property
    def is_in_words(self) -> bool:
        """Whether the typing has gone on past a first number."""
        return self.typing and bool(re.search(r"[^\W\d]|[ /]|\d-", self.text))

    @property
    def is_only_begun(self) -> bool:
        """Whether it is too early to complain, as at the 0 of 0.5 or the k of kg."""
        return self.typing and (self.is_in_words or bool(_BEGINNING.fullmatch(self.text)))

    @property
    def is_example(self) -> bool:
        """Whether the value is still the paper's example, and not the user's own."""
        return self._is_example and not self.typing

    @property
    def implied_unit(self) -> str:
        """The sign that a bare number is read with, to be shown while it is typed."""
        is_bare = self.typing and re.fullmatch(r"[\d.,]*", self.text)
        is_percent = self.field.parser in (parse_percent, parse_chance_in_percent)
        return "%" if is_bare and is_percent else ""

    def set(self, value: Any, is_example: bool = False) -> None:
        self.value = self._settled = value
        self._is_example = is_example
        self.editor = LineEditor("" if value is None else self.field.spell(value), suggested=True)
        self.error: str | None = None
        self.words: Measure | None = None
        self.typing = False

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
            if self.words:
                self.on_settled(self.words)
            self.set(self.value)

    def revert(self) -> None:
        self.set(self._settled, self._is_example)

    def step(self, direction: int) -> None:
        """Step the value's second significant digit, so that large and small values move alike."""
        self.settle()
        if not isinstance(self.value, int | float | None) or isinstance(self.value, bool):
            return
        value, least = self.value or 0, self.least_step
        size = math.floor(math.log10(value * (1 + direction * 1e-9))) if value else -99
        unit = least * max(1, round(10.0 ** (size - 1) / least))
        if least < 1 and value and 10.0**size < unit:
            unit = 10.0 ** (size - 1)
        moved = float(f"{(round(value / unit) + direction) * unit:.12g}")
        try:
            self.set(self._parsed(self.field.spell(int(moved) if moved.is_integer() else moved)))
        except InputError:
            self.set(self.value)  # already at the end of its range

    def _read(self) -> None:
        self.typing = True
        self.words = None
        try:
            self.value, self.error = self._parsed(self.text.strip()), None
        except InputError as error:
            self.value, self.error = self._settled, str(error)

    def _parsed(self, text: str) -> Any:
        if self._optional and not text:
            return None
        value = self.field.parse(text.strip("$€£ ") if self.field.parser is parse_amount else text)
        if isinstance(value, Measure):
            self.words = value
            return value.value
        return value


@dataclass(eq=False)
class Button:
    label: str
    hint: str
    status: Callable[[], str]
    press: Callable[[], None]
