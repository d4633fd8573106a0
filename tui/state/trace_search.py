"""What is typed into Trace's search: words, HEADER=VALUE, and a day or a range of days."""

import re
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from core.arrays import Ints
from core.errors import InputError
from core.recall.selection import Selected, Selection, select_lots
from core.stock.search import search, typed_day
from core.stock.stock import Stock

_DAY = r"(?:\d{4}-\d\d?-\d\d?|\d\d?[./]\d\d?[./]\d{4})"
_DAYS = re.compile(
    rf"""(?<![^\s;,])(?:
        (?:from\s+)?(?P<first>{_DAY})\s*(?:to|until|\.\.|-)\s*(?P<last>{_DAY})
        | (?:from|since)\s+(?P<since>{_DAY})
        | (?:up\s+to|to|until)\s+(?P<until>{_DAY})
        | (?:on\s+)?(?P<on>{_DAY})
    )(?![^\s;,])""",
    re.VERBOSE | re.IGNORECASE,
)


@dataclass(frozen=True, eq=False)
class FoundLots:
    """`selected` is there if the search says nothing but what a selection can."""

    lots: Ints
    selected: Selected | None = None


def search_lots(trace: Stock, typed: str, date_order: str | None) -> FoundLots:
    """Semicolons part the terms, and all must hold. A code that looks like a day is found too."""
    literal = np.zeros(0, np.int64)
    if not (_DAYS.search(typed) or "=" in typed or ";" in typed):
        return FoundLots(search(trace.journal, trace.orders, typed, "lots"))
    with suppress(InputError):
        literal = search(trace.journal, trace.orders, typed, "lots", loosely=False)
    try:
        found = _by_terms(trace, typed, date_order)
    except InputError:
        if not len(literal):
            raise
        return FoundLots(literal)
    if not len(literal):
        return found
    return FoundLots(np.append(literal, found.lots[~np.isin(found.lots, literal)]))


def _by_terms(trace: Stock, typed: str, date_order: str | None) -> FoundLots:
    first = last = None
    while days := _DAYS.search(typed):
        if start := days["first"] or days["since"] or days["on"]:
            if first:
                raise InputError("Give one range of days, such as 2026-03-01 to 2026-03-05.")
            first = typed_day(start, date_order)
        if end := days["last"] or days["until"] or days["on"]:
            last = typed_day(end, date_order)
        typed = f"{typed[: days.start()]};{typed[days.end() :]}"
    terms = [term for each in typed.split(";") if (term := each.strip(" ,"))]
    where, words = [t for t in terms if "=" in t], [t for t in terms if "=" not in t]
    lots, selected = trace.ranked_lots, None
    if where or first or last:
        selected = select_lots(trace, Selection(tuple(where), first, last))
        lots = lots[np.isin(lots, list(selected.lots))]
    for word in words:
        lots = lots[np.isin(lots, search(trace.journal, trace.orders, word, "lots"))]
    if not len(lots):
        raise InputError("No batch matches all of that at once: leave a part out.")
    return FoundLots(lots, None if words else selected)
