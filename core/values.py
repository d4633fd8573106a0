"""Typed values: the same spellings in flags, fields and scenario files."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from core.errors import InputError, quoted

Size = int | float
"""An amount in the user's unit: an int where it is whole."""

MAX_SIZE = 10**12
MAX_DECIMALS = 6
MAX_AMOUNT = 10**15
_SMALLEST = Decimal("1e-100")

_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([,'])\d{3}(\1\d{3})*(\.\d*)?", re.ASCII)
_DOT_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}((\.\d{3}){2,}|(\.\d{3})+,\d+)", re.ASCII)
_SPACER = re.compile(r"(?<=[0-9])(_(?=[0-9])|\s(?=[0-9]{3}(?![0-9])))")
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,4})?", re.ASCII | re.IGNORECASE)
_DOT_THEN_THREE = re.compile(r"\+?[1-9]\d{0,2}\.\d{3}", re.ASCII)
_COMMA_THEN_MANY = re.compile(r"[+-]?[1-9]\d*,\d{3,}", re.ASCII)
_ODDS = re.compile(r"\s*(?:\bout of\b|(?<=[\d\s])in(?=[\d\s])|/)\s*", re.IGNORECASE)


@dataclass(frozen=True)
class Range:
    """Normally distributed sizes. `low` and `high` are two standard deviations from the mean."""

    low: Size
    high: Size

    @property
    def mean(self) -> Size:
        mean = float(f"{(self.low + self.high) / 2:.15g}")
        return int(mean) if mean.is_integer() else mean

    @property
    def spread(self) -> float:
        return float(f"{(self.high - self.low) / 4:.12g}")


@dataclass(frozen=True)
class Observed:
    """Sizes that were seen, and how often each: 45 batches of 1,000 and 5 of 41,000."""

    sizes: tuple[Size, ...]
    counts: tuple[int, ...]

    @property
    def mean(self) -> float:
        total = sum(size * count for size, count in zip(self.sizes, self.counts, strict=True))
        return float(f"{total / sum(self.counts):.12g}")


Sizes = Size | Range | Observed


def mean_of(sizes: Sizes) -> Size:
    return sizes.mean if isinstance(sizes, Range | Observed) else sizes


def with_each_size(sizes: Sizes, change: Callable[[Size], Size]) -> Sizes:
    """Apply `change` to every size. If all become equal, the result is one fixed size."""
    if isinstance(sizes, Range):
        low, high = change(sizes.low), change(sizes.high)
        return low if low == high else Range(low, high)
    if isinstance(sizes, Observed):
        counts = Counter[Size]()
        for size, count in zip(sizes.sizes, sizes.counts, strict=True):
            counts[change(size)] += count
        seen = tuple(sorted(counts))
        return Observed(seen, tuple(map(counts.__getitem__, seen))) if seen[1:] else seen[0]
    return change(sizes)


class Odds(float):
    """A chance that was given as "1 in 300", and is shown so again."""

    some: Decimal
    of: Decimal

    @classmethod
    def given(cls, some: Decimal, of: Decimal) -> "Odds":
        odds = cls(some / of)
        odds.some, odds.of = some, of
        return odds

    @property
    def spelled(self) -> str:
        return f"{self.some.normalize():,f} in {self.of.normalize():,f}"


def _decimal(text: str, label: str, example: str) -> Decimal:
    if not text.strip():
        raise InputError(f"{label} is empty: write a number such as {example}.")
    bare = _SPACER.sub("", text.strip())
    if _GROUPED.fullmatch(bare):
        bare = bare.replace(",", "").replace("'", "")
    elif _DOT_GROUPED.fullmatch(bare):
        bare = bare.replace(".", "")
    elif _COMMA_THEN_MANY.fullmatch(bare):
        raise InputError(
            f"{label} {quoted(text)} is ambiguous: the comma may stand between two numbers. "
            "Write one number, with a dot before any decimals."
        )
    bare = bare.replace(",", ".")
    if len(bare) > 150 or not _PLAIN.fullmatch(bare):
        raise InputError(f"{label} {quoted(text)} is not a number: write one such as {example}.")
    return Decimal(bare)


def _refuse_dot_then_three(typed: str, label: str) -> None:
    if _DOT_THEN_THREE.fullmatch(typed):
        raise InputError(
            f"{label} {quoted(typed)} is ambiguous: the dot may mark thousands or decimals. "
            f"Write {typed.replace('.', '')} for thousands, or {typed}0 for decimals."
        )


def parse_whole(text: str, label: str, least: int = 1, most: int = MAX_SIZE) -> int:
    """A count, such as `10,000`, `10 000`, `10_000` or `1e4`."""
    typed = text.strip()
    _refuse_dot_then_three(typed, label)
    value = _decimal(text, label, "10")
    if value < 0 or (value < least and value == value.to_integral_value()):
        raise InputError(f"{label} {quoted(typed)} is too small: write {least} or more.")
    if value > most:
        raise InputError(f"{label} {quoted(typed)} is too large: write at most {most:,}.")
    if value != value.to_integral_value():
        raise InputError(f"{label} {quoted(typed)} is not a whole number: round it.")
    return int(value)


def parse_size(text: str, label: str) -> Size:
    """An amount above 0, such as `1,200` or `2.5`."""
    typed = text.strip()
    _refuse_dot_then_three(typed, label)
    value = _decimal(text, label, "10").normalize()
    if value <= 0:
        raise InputError(f"{label} {quoted(typed)} is too small: write more than 0.")
    if value > MAX_SIZE:
        raise InputError(f"{label} {quoted(typed)} is too large: write at most {MAX_SIZE:,}.")
    if -int(value.as_tuple().exponent) > MAX_DECIMALS:
        raise InputError(
            f"{label} {quoted(typed)} has over {MAX_DECIMALS} decimals: "
            "round it, or count in a smaller unit."
        )
    return int(value) if value == value.to_integral_value() else float(value)


def parse_amount(text: str, label: str, most: int = MAX_AMOUNT) -> float:
    """A number from 0 up that may have decimals."""
    value = _decimal(text, label, "2.5")
    if value < 0:
        raise InputError(f"{label} {quoted(text)} is negative: write 0 or more.")
    if value > most:
        raise InputError(f"{label} {quoted(text)} is too large: write at most {most:,}.")
    if text.strip().endswith("0") and value * 1000 <= most:
        _refuse_dot_then_three(text.strip(), label)  # as a decimal, it would need no last zero
    return _as_float(value, text, label)


def parse_probability(text: str, label: str) -> float:
    """A chance or a share, as `15%`, `0.15` or `3 in 20`."""
    typed = text.strip()
    if _ODDS.search(typed):
        return _odds(typed, label)
    value = _decimal(typed.removesuffix("%"), label, "15% or 0.15")
    if typed.endswith("%"):
        value = value.scaleb(-2)
    elif value == 1:
        raise InputError(f"{label} {quoted(typed)} is ambiguous: write 1% or 100%.")
    elif 1 < value <= 100:
        raise InputError(
            f"{label} {quoted(typed)} is over 1 and has no % sign: "
            f"write {value.normalize():f}% or {value.scaleb(-2).normalize():f}."
        )
    if not 0 <= value <= 1:
        cause = "negative" if value < 0 else "over 100%"
        raise InputError(f"{label} {quoted(typed)} is {cause}: write 0% to 100%.")
    return _as_float(value, typed, label)


def parse_percent(text: str, label: str) -> float:
    """A chance or a share in percent, with or without its sign: `0.5` is 0.5%, as is `1 in 200`."""
    typed = re.sub(r"\s*(%|per ?cent|pct)$", "", text.strip(), flags=re.IGNORECASE)
    if _ODDS.search(typed):
        return _odds(typed, label)
    _decimal(typed, label, "2 or 0.5")
    return parse_probability(typed + "%", label)


def _odds(text: str, label: str) -> Odds:
    parts = _ODDS.split(text, maxsplit=1)
    for part in parts:
        _refuse_dot_then_three(part, label)
    some, of = (_decimal(part, label, "1 in 200") for part in parts)
    if not 0 <= some <= of <= MAX_AMOUNT or not of or 0 < some < Decimal("1e-6"):
        raise InputError(f"{label} {quoted(text)} is no chance: write one such as 1 in 200.")
    return Odds.given(some, of)


def _as_float(value: Decimal, text: str, label: str) -> float:
    if 0 < value < _SMALLEST:
        raise InputError(f"{label} {quoted(text)} is too near zero: write 0, or 1e-100 or more.")
    return abs(float(value))


def spell_size(value: Sizes) -> str:
    """The short text that reads back as the same value."""
    if isinstance(value, Observed):
        pairs = zip(value.counts, value.sizes, strict=True)
        return "+".join(f"{count}x{spell_size(size)}" for count, size in pairs)
    if isinstance(value, Range):
        return f"{spell_size(value.low)} to {spell_size(value.high)}"
    text = f"{Decimal(repr(value)).normalize():f}"
    if _DOT_THEN_THREE.fullmatch(text):
        return text + "0"  # or its dot could be read as marking thousands
    return text


def spell_percent(value: float) -> str:
    """The short text that `parse_percent` reads back as the same value."""
    if isinstance(value, Odds):
        return value.spelled
    percent = Decimal(repr(float(value))).scaleb(2).normalize()
    return f"{percent:e}%" if 0 < value < 1e-8 else f"{percent:f}%"


def spell_amount(value: float) -> str:
    """The short text that `parse_amount` reads back as the same value."""
    return repr(float(value)).removesuffix(".0")


def spell_probability(value: float) -> str:
    """The short text that `parse_probability` reads back as the same value."""
    is_tiny = 0 < value < 1e-6 and not isinstance(value, Odds)
    return repr(value) if is_tiny else spell_percent(value)
