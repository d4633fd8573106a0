"""What is typed into Trace's search: words, HEADER=VALUE, and a day or a range of days."""

import re
from contextlib import suppress

from core.errors import InputError
from core.ledger.dates import typed_day
from core.trace.lots import Lot
from core.trace.search import search_lots
from core.trace.selection import Selected, Selection, select_lots
from core.trace.trace import Trace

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
FoundLots = tuple[list[Lot], Selected | None]
"""The lots and, for a search by columns and days alone, the selection that saved work can keep."""


def search_batches(trace: Trace, typed: str, date_order: str | None) -> FoundLots:
    """Find the lots that match every term between semicolons.

    Lots that match the text literally come first, since a lot code may look like a date.
    """
    if not (_DAYS.search(typed) or "=" in typed or ";" in typed):
        return search_lots(trace, typed), None
    literal = []
    with suppress(InputError):
        literal = search_lots(trace, typed, loosely=False)
    try:
        lots, selected = _by_terms(trace, typed, date_order)
    except InputError:
        if not literal:
            raise
        return literal, None
    return list(dict.fromkeys(literal + lots)), None if literal else selected


def _by_terms(trace: Trace, typed: str, date_order: str | None) -> FoundLots:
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
        lots = [lot for lot in lots if lot in selected.lots]
    for word in words:
        lots = list(filter(set(search_lots(trace, word)).__contains__, lots))
    if not lots:
        raise InputError("No batch matches all of that at once: leave a part out.")
    return lots, None if words else selected
