"""Lengths of time, such as "year" or "6 months", in days."""

import re

from core.errors import InputError, quoted

_YEAR = 365.25
_DAYS = {
    **dict.fromkeys(("h", "hr", "hour"), 1 / 24),
    **dict.fromkeys(("d", "day"), 1),
    **dict.fromkeys(("w", "wk", "week"), 7),
    **dict.fromkeys(("mo", "month"), _YEAR / 12),
    **dict.fromkeys(("y", "yr", "year", "annum"), _YEAR),
    "fortnight": 14,
    "quarter": _YEAR / 4,
}


def days_in(text: str) -> float | None:
    """None for a word that has no fixed length, such as "season"."""
    found = re.fullmatch(r"(\d{1,6}(?:[.,]\d{1,2})?|an? )?\s*([a-z]+?)s?", text.strip().casefold())
    if not found or found[2] not in _DAYS:
        return None
    count = float(found[1].replace(",", ".")) if found[1] and found[1][0].isdigit() else 1
    return count * _DAYS[found[2]] or None


def parse_time(text: str, label: str) -> str:
    """Check a length of time and keep its text, so that it is shown and saved as typed."""
    if days_in(text) is None:
        raise InputError(f"{label} {quoted(text)} is no time: write such as 10 days or 6 months.")
    return " ".join(text.split())
