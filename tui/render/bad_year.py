"""The bad year in words: its size, why it may be unknown, and what a change does to it."""

import math

from core.studies.tail import BadYear
from tui.render.numbers import size
from tui.render.words import Words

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


def effect(before: BadYear | None, after: BadYear | None, words: Words) -> tuple[int, str]:
    """1 if the bad year gets better and -1 if worse, with a clause that says so if it is known."""
    if not before or not after or before.units is None or after.units is None:
        return 0, ""
    if before.low <= after.high and after.low <= before.high:
        is_sure = before.low == before.high == after.low == after.high
        return 0, f"leaves a {words.bad_time} {'as it is' if is_sure else 'about the same'}"
    by = words.size(float(f"{abs(rounded(before) - rounded(after)):.12g}"))
    if after.units < before.units:
        return 1, f"makes a {words.bad_time} {by} better"
    return -1, f"makes a {words.bad_time} {by} worse"


def joined(direction: int, clause: str, bad_year: tuple[int, str]) -> str:
    """The clause on the average, then that on the bad year."""
    other_direction, other_clause = bad_year
    if not other_clause:
        return clause
    return f"{clause}, {'but' if direction * other_direction < 0 else 'and'} {other_clause}"
