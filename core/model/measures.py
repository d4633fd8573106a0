"""Sizes as people say them: `1.2 t`, `1 to 3 t`, `45x1000+5x41000` or `90,000 kg a year`."""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from core.errors import InputError, quoted
from core.units import can_be_poured, ratio
from core.values import MAX_DECIMALS, Observed, Range, Size, parse_size, parse_whole, spell_size

_BETWEEN = re.compile(r"(?<=[\d\s])to(?=[\s\d])|(?<=[^eE])[-–]", re.IGNORECASE)
_SO_MANY_OF_EACH = re.compile(r"\d+ ?[x×][^+]+(\+ ?\d+ ?[x×][^+]+)+")
_NUMBER_THEN_WORDS = re.compile(r"(.*?[\d.,])\s*(m3\b\D*|(?:[^\W\d]|/)\D*)?")
_UNIT_THEN_PERIOD = re.compile(r"(.*?)\s*(?:(?:/|\b(?:an?|per)\b)\s*(.*))?")
_MULTIPLIERS = {"k", "thousand", "mil", "mio", "mn", "million", "millions", "bn", "billion"}
_CONVERTED_DIGITS = 4


@dataclass(frozen=True)
class Measure:
    """A size or a range of sizes, with the unit and period that were typed after it."""

    value: Any
    unit: str = ""
    period: str = ""


def parse_measure(text: str, label: str, unit: str = "", may_range: bool = False) -> Measure:
    """In `unit` if there is one, and otherwise in the unit that the text names."""
    if may_range and (terms := _SO_MANY_OF_EACH.fullmatch(text.strip())):
        return _observed(terms[0], label, unit)
    ends = _BETWEEN.split(text.strip(), maxsplit=1)
    if len(ends) == 2 and not may_range:
        raise InputError(f"{label} {quoted(text)} is a range: write one size, the usual one.")
    first, last = _one_size(ends[0], label), _one_size(ends[-1], label)
    unit = unit or last.unit or first.unit
    low = in_unit_of(first.value, first.unit or last.unit, unit, label)
    high = in_unit_of(last.value, last.unit or first.unit, unit, label)
    if low > high:
        raise InputError(f"{label} {quoted(text)} runs backward: write the smaller size first.")
    return Measure(low if low == high else Range(low, high), unit, last.period)


def _observed(text: str, label: str, unit: str) -> Measure:
    terms = [re.split("[x×]", term, maxsplit=1) for term in text.split("+")]
    counts = tuple(parse_whole(count, f"{label}: the count") for count, _ in terms)
    typed = [_one_size(size, label) for _, size in terms]
    unit = unit or typed[-1].unit
    sizes = (in_unit_of(each.value, each.unit or typed[-1].unit, unit, label) for each in typed)
    return Measure(Observed(tuple(sizes), counts), unit)


def converted(size: Size, factor: Fraction) -> Size:
    """size * factor. Exact for metric units; pounds are rounded, or their digits set the step."""
    exact = Decimal(repr(size)) * factor.numerator / factor.denominator
    if factor.denominator > 1 and str(factor).strip("1/0"):
        exact = round(exact, max(0, _CONVERTED_DIGITS - 1 - exact.adjusted()))
    return int(exact) if exact == int(exact) else round(float(exact), MAX_DECIMALS)


def _one_size(text: str, label: str) -> Measure:
    match = _NUMBER_THEN_WORDS.fullmatch(text.strip())
    if not match:
        return Measure(parse_size(text, label))
    words = _UNIT_THEN_PERIOD.fullmatch(match[2] or "")
    unit, period = words.groups("") if words else ("", "")
    first_word = unit.partition(" ")[0]
    if first_word.casefold() in _MULTIPLIERS:
        raise InputError(f"{label} {quoted(text.strip())}: write out all its digits.")
    if first_word.casefold() == "to":
        raise InputError(f"{label} {quoted(text.strip())} lacks its end: write such as 1 to 3.")
    if can_be_poured(first_word):  # as in "25 kg sacks"
        unit = first_word
    return Measure(parse_size(match[1], label), unit, period)


def in_unit_of(size: Size, typed_unit: str, unit: str, label: str) -> Size:
    if not typed_unit:
        return size
    factor = ratio(typed_unit, unit)
    if factor is None:
        raise InputError(
            f"{label} is in {quoted(typed_unit)}, which does not convert to the {unit} of the "
            f"other sizes: write it in {unit}, or change the unit.",
            "unit",
        )
    return parse_size(spell_size(converted(size, factor)), f"{label}, in {unit},")
