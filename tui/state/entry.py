"""The rows that the marker moves over: typed values, and buttons."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from core.errors import InputError
from core.model.fields import Field

_LONGEST = 150


class Entry:
    """A typed value. While the text is wrong, `value` is the one from before the typing began."""

    def __init__(
        self, field: Field, value: Any, label: str = "", hint: str = "", step: float = 1
    ) -> None:
        self.label, self.hint, self._least_step = label or field.label, hint, step
        self.field = replace(field, label=self.label)  # so that messages name what is on screen
        self.set(value)

    @property
    def reading(self) -> str | None:
        """A warning while a chance is typed without its % sign."""
        spelled = self.field.spell(self.value)
        if self.typing and self.value and spelled.endswith("%") and "%" not in self.text:
            return f"{self.text} means {spelled}. If you mean {self.text}%, add the % sign."
        return None

    def set(self, value: Any) -> None:
        self.value = self._settled = value
        self.text = self.field.spell(value)
        self.error: str | None = None
        self.typing = False

    def write(self, characters: str) -> None:
        """The first character replaces the value, as in a spreadsheet."""
        self.overwrite((self.text if self.typing else "") + characters)

    def erase(self) -> None:
        self.overwrite(self.text[:-1])

    def settle(self) -> None:
        self.typing = False
        if not self.error:
            self.set(self.value)  # respelled, so that a typed 0.2 is seen to mean 20%

    def revert(self) -> None:
        self.set(self._settled)

    def step(self, direction: int) -> None:
        """By the second significant digit, so that large and small values move alike."""
        value = self.value or 0
        size = math.floor(math.log10(value * (1 + direction * 1e-9))) if value else -99
        unit = max(self._least_step, 10.0 ** (size - 1))
        if self._least_step < 1 and value and 10.0**size < unit:
            unit = 10.0**size
        moved = float(f"{(round(value / unit) + direction) * unit:.12g}")
        try:
            self.set(
                self.field.parse(self.field.spell(int(moved) if moved.is_integer() else moved))
            )
        except InputError:
            self.set(self.value)  # already at the end of its range

    def overwrite(self, text: str) -> None:
        self.text, self.typing = text[:_LONGEST], True
        try:
            self.value, self.error = self.field.parse(self.text), None
        except InputError as error:
            self.value, self.error = self._settled, str(error)


@dataclass(eq=False)
class Button:
    label: str
    hint: str
    status: Callable[[], str]
    press: Callable[[], None]
