"""The ways to say how often a batch is bad: "0.5%", "2 of 900" or "once in 240 t"."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from core.errors import InputError, quoted
from core.model.checks import check_amount, check_size, check_whole, check_words, keep
from core.model.measures import parse_measure
from core.values import (
    Odds,
    Size,
    parse_percent,
    parse_probability,
    parse_whole,
    spell_probability,
    spell_size,
)

MAX_COUNTED_BATCHES = 10**9
_EACH_TAIL = 0.05
_BATCHES = re.compile(r"\s*\b(batch(es)?|lots?)$", re.IGNORECASE)
_COUNT = re.compile(r"(.*\d)\s*(?:out\s+)?of\s*(\d.*)", re.IGNORECASE)
_ONCE = re.compile(r"(once|1)\s+(?:in|every|per)\s*(\d.*)", re.IGNORECASE)


@dataclass(frozen=True)
class Count:
    """So many `bad` batches were seen among all `of` them, as in "2 of 900".

    The true chance lies from `low` to `high` with 90% confidence (Clopper and Pearson).

    >>> count = Count(2, 900)
    >>> [f"{chance:.4%}" for chance in (count.low, count.rate, count.high)]
    ['0.0395%', '0.2222%', '0.6979%']
    """

    bad: int
    of: int

    def __post_init__(self) -> None:
        keep(self, of=check_whole(self.of, "The count of batches", most=MAX_COUNTED_BATCHES))
        keep(self, bad=check_whole(self.bad, "The count of bad batches", 0, self.of))

    @property
    def rate(self) -> float:
        """bad / of. A count of 0 is taken as 0.5, since it does not prove that no batch is bad."""
        return (self.bad or 0.5) / self.of

    @property
    def low(self) -> float:
        return _chance_at(self.bad - 1, self.of, 1 - _EACH_TAIL) if self.bad else 0.0

    @property
    def high(self) -> float:
        return _chance_at(self.bad, self.of, _EACH_TAIL) if self.bad < self.of else 1.0


@dataclass(frozen=True)
class OnceIn:
    """One fault in this `amount`, so a batch of b is good with the chance exp(-b / amount)."""

    amount: Size
    unit: str = ""

    def __post_init__(self) -> None:
        keep(
            self,
            amount=check_size(self.amount, "The amount for one fault"),
            unit=check_words(self.unit, "Unit"),
        )


Chance = float | Count | OnceIn


def check_chance(chance: object) -> Chance:
    if isinstance(chance, Count | OnceIn):
        return chance
    return check_amount(chance, "Probability", 1)


def rate_of(chance: Chance) -> float:
    """The chance for each batch. `OnceIn` is refused, as it depends on the batch's size."""
    if isinstance(chance, OnceIn):
        raise InputError(
            f"This needs a chance for each batch, and {quoted(spell_chance(chance))} is by amount: "
            "write one such as 0.5%.",
            "probability",
        )
    return chance.rate if isinstance(chance, Count) else chance


def halved(chance: Chance) -> Chance:
    """Half the chance, in the same form: "1 in 300" becomes "1 in 600"."""
    if isinstance(chance, OnceIn):
        return OnceIn(2 * chance.amount, chance.unit)
    if isinstance(chance, Count):
        return Count(chance.bad, 2 * chance.of)
    return Odds.given(chance.some, 2 * chance.of) if isinstance(chance, Odds) else chance / 2


def parse_chance(
    text: str, label: str, parse_rate: Callable[[str, str], float] = parse_probability
) -> Chance:
    typed = _BATCHES.sub("", text.strip())
    if count := _COUNT.fullmatch(typed):
        of = parse_whole(count[2], f"{label}: the count", most=MAX_COUNTED_BATCHES)
        return Count(parse_whole(count[1], f"{label}: the count", 0, of), of)
    if once := _ONCE.fullmatch(typed):
        if typed != text.strip():  # "once in 200 batches" is a rate
            return parse_rate(f"1 in {once[2]}", label)
        if once[1] != "1" or once[2][-1].isalpha() or once[2].endswith("m3"):
            amount = parse_measure(once[2], f"{label}: the amount")
            return OnceIn(amount.value, amount.unit)
    return parse_rate(typed, label)


def parse_chance_in_percent(text: str, label: str) -> Chance:
    """As on the screen, where a bare 0.5 is 0.5%."""
    return parse_chance(text, label, parse_percent)


def spell_chance(chance: Chance, spell_rate: Callable[[float], str] = spell_probability) -> str:
    if isinstance(chance, Count):
        return f"{chance.bad:,} of {chance.of:,}"
    if isinstance(chance, OnceIn):
        amount = f"{chance.amount:,}" if chance.amount % 1 == 0 else spell_size(chance.amount)
        return f"once in {amount} {chance.unit}".strip()
    return spell_rate(chance)


@lru_cache(maxsize=64)
def _chance_at(bad: int, of: int, level: float) -> float:
    """The p at which P(at most `bad` bad batches among `of`) = `level`, by bisection."""
    # Counts that lie very far below `bad` add nothing near the answer.
    counts = np.arange(max(0, bad - 20 * math.isqrt(min(bad, of - bad)) - 100), bad + 1)
    first = int(counts[0])
    log_ways = math.lgamma(of + 1) - math.lgamma(first + 1) - math.lgamma(of - first + 1)
    logs = log_ways + np.append(0, np.log((of - counts[:-1]) / counts[1:]).cumsum())
    width = (10 * math.sqrt(min(bad, of - bad) + 1) + 10) / of
    low, high = max(0.0, bad / of - width / 2), min(1.0, bad / of + width)
    while high - low > 1e-12 * high:
        chance = (low + high) / 2
        seen = np.exp(logs + counts * math.log(chance) + (of - counts) * math.log1p(-chance))
        low, high = (chance, high) if seen.sum() > level else (low, chance)
    return high
