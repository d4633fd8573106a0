"""The user's own words for the unit, the period and the main input."""

import re
from dataclasses import dataclass

from core.model.part import Part
from core.model.scenario import Scenario
from core.values import Sizes
from tui.drawing.numbers import amount, size


@dataclass(frozen=True)
class Words:
    own_unit: str = ""
    period: str = ""

    @classmethod
    def of(cls, scenario: Scenario) -> "Words":
        return cls(scenario.own_unit, scenario.period)

    @classmethod
    def of_part(cls, scenario: Scenario, part: Part) -> "Words":
        return cls(scenario.unit_of(part), scenario.period)

    @property
    def one(self) -> str:
        """The unit in the singular, as in "12 a board"."""
        is_plural = len(self.unit) > 3 and self.unit.endswith("s") and not self.unit.endswith("ss")
        singular = re.sub("(?<=x)es$|(?<=[cs]h)es$|s$", "", self.unit.replace("loaves", "loaf"))
        return singular if is_plural else self.unit

    def short_size(self, value: Sizes, width: int = 99) -> str:
        """A size with the user's unit, or a bare number if the user named no unit."""
        return f"{size(value, width)} {self.own_unit}".strip()

    @property
    def unit(self) -> str:
        return self.own_unit or "units"

    @property
    def per(self) -> str:
        """Such as " a year", or nothing."""
        if not self.period:
            return ""
        if self.period[0].isdigit():
            return f" in {self.period}"
        article = "an" if re.match("[aeio]|hour", self.period, re.I) else "a"
        return f" {article} {self.period}"

    @property
    def bad_time(self) -> str:
        return f"bad {self.period if self.period.isalpha() else 'case'}"

    def amount(self, value: float, width: int = 99) -> str:
        return self._with_unit(amount(value, width))

    def size(self, value: Sizes, width: int = 99) -> str:
        return self._with_unit(size(value, width))

    def unit_after(self, number: str) -> str:
        return "unit" if number == "1" and not self.own_unit else self.unit

    def _with_unit(self, number: str) -> str:
        return f"{number} {self.unit_after(number)}"


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, this leaves a name such as "oil V" alone."""
    return text[:1].upper() + text[1:]


def and_joined(parts: list[str], word: str = "and") -> str:
    return f" {word} ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
