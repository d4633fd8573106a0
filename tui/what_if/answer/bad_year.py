"""The bad year in words: its size, why it may be unknown, and what a change does to it."""

import math
from dataclasses import dataclass

from core.studies.tail import BadYear
from tui.drawing.numbers import size
from tui.drawing.words import Words

UNKNOWN = "too many orders and batches to simulate enough"


def rounded(year: BadYear) -> float:
    """Without the digits that the trials cannot vouch for."""
    units = year.units or 0
    if year.low == year.high or not units:
        return units
    doubt = min((year.high - year.low) / 2, units / 10)
    digits = max(2, math.floor(math.log10(units)) - math.floor(math.log10(doubt)) + 1)
    return float(f"{units:.{min(digits, 3)}g}")


def figure(year: BadYear | None, width: int = 99) -> str:
    """For a table. None is one that is still being worked out."""
    if year is None:
        return "..."
    if year.units is None:
        return "unknown"
    return size(rounded(year), width) if year.units else "none"


def with_unit(year: BadYear, words: Words, width: int = 99) -> str:
    if not year.units:
        return figure(year)
    about = "" if year.low == year.high else "about "
    return about + words.size(rounded(year), width)


@dataclass(frozen=True)
class Effect:
    """`direction` is 1 for the better, -1 for the worse, and 0 for neither or unknown."""

    direction: int
    clause: str


def effect(before: BadYear | None, after: BadYear | None, words: Words) -> Effect:
    """What a change does to the bad year. There is no clause while that is unknown."""
    if not before or not after or before.units is None or after.units is None:
        return Effect(0, "")
    if before.low <= after.high and after.low <= before.high:
        is_sure = before.low == before.high == after.low == after.high
        return Effect(0, f"leaves a {words.bad_time} {'as it is' if is_sure else 'about the same'}")
    by = words.size(float(f"{abs(rounded(before) - rounded(after)):.12g}"))
    if after.units < before.units:
        return Effect(1, f"makes a {words.bad_time} {by} better")
    return Effect(-1, f"makes a {words.bad_time} {by} worse")


def joined(average: Effect, bad_year: Effect) -> str:
    """The clause on the average, then that on the bad year."""
    if not bad_year.clause:
        return average.clause
    link = "but" if average.direction * bad_year.direction < 0 else "and"
    return f"{average.clause}, {link} {bad_year.clause}"
