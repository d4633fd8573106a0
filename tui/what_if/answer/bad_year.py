"""The bad year in words: its size, why it may be unknown, and what a change does to it."""

import math

from core.studies.goals import Outcome
from core.studies.tail import BadYear
from tui.drawing.numbers import size
from tui.drawing.words import Words

UNKNOWN = "too many orders and batches to simulate enough"


def rounded(year: BadYear) -> float:
    """The bad year's recall, rounded to the digits that the simulation supports."""
    units = year.units or 0
    if year.low == year.high or not units:
        return units
    doubt = min((year.high - year.low) / 2, units / 10)
    digits = max(2, math.floor(math.log10(units)) - math.floor(math.log10(doubt)) + 1)
    return float(f"{units:.{min(digits, 3)}g}")


def figure(year: BadYear | None, width: int = 99) -> str:
    """The bad year as a table cell. `year` is None while it is being worked out."""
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


def effect(before: Outcome, after: Outcome, words: Words) -> str:
    """What a change does to the bad year, as a clause; or nothing, while that is unknown."""
    old, new = before.bad_year, after.bad_year
    if not old or not new or old.units is None or new.units is None:
        return ""
    if old.low <= new.high and new.low <= old.high:
        is_sure = old.low == old.high == new.low == new.high
        return f"leaves a {words.bad_time} {'as it is' if is_sure else 'about the same'}"
    by = words.size(float(f"{abs(rounded(old) - rounded(new)):.12g}"))
    if new.units > old.units:
        return f"makes a {words.bad_time} {by} worse"
    worst = after.answer.worst_bad_batch
    if new.units < worst and worst > before.answer.worst_bad_batch:
        return "makes recalls rarer but larger"  # the risk has only slipped under the 1% line
    return f"makes a {words.bad_time} {by} better"
