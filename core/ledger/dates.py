"""Dates in their common spellings, with one order of day and month for a whole file."""

import calendar
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from operator import attrgetter

from core.errors import InputError, quoted
from core.ledger.preset import bare
from core.ledger.questions import Asker

_SPREADSHEET_EPOCH = datetime(1899, 12, 30)
_SERIAL = re.compile(r"[2-7]\d{4}([.,]\d+)?", re.ASCII)
_CLOCK = re.compile(
    r"(?:^|T|,?\s+(?:at\s+)?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*(?:([ap])\.?m\.?)?"
    r"\s*(?:Z|UTC|GMT|[A-Z]{1,3}[SDE]T)?(?:[-+]\d\d:?(?:\d\d)?)?$",
    re.IGNORECASE | re.ASCII,
)
_FILLER = re.compile(
    r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b|\b(of|de)\b|[年月日]"
)
_MONTHS = (
    "january february march april may june july august september october november december",
    "januar februar marz april mai juni juli august september oktober november dezember",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
)
_ORDERS = ("dmy", "mdy", "ymd")
_Readings = dict[str, datetime]
"""What one text means, under each order that it can be read in."""


def read_dates(cells: Sequence[str], asker: Asker) -> list[datetime | None]:
    """None for a cell that is no date. A time zone is not applied."""
    with suppress(ValueError):
        times = [datetime.fromisoformat(cell) if cell else None for cell in cells]
        if not any(map(attrgetter("tzinfo"), filter(None, times))):
            return times
    readings = {text: _readings(text) for text in set(cells)}
    order = asker.source.date_order or _evident_order(readings, asker)
    return [readings[cell].get(order) for cell in cells]


def typed_day(typed: str, date_order: str | None = None) -> date:
    """A typed date, read as a file's dates are. One that could be two days is refused."""
    readings = _readings(typed.strip())
    order = date_order or ("dmy" if "." in typed else "")
    days = {readings[order]} if order in readings else set(readings.values())
    if len(days) != 1:
        raise InputError(f"{quoted(typed)} is not clearly a date: write one such as 2026-04-30.")
    return days.pop().date()


def last_day_of_month(text: str) -> datetime | None:
    """For an expiry such as 04/2026, 2026-04 or Apr 2026."""
    parts = sorted(_parts(text), key=lambda part: part.isdecimal() and len(part) == 4)
    if len(parts) != 2 or not parts[1].isdecimal():
        return None
    with suppress(ValueError):
        year, month = _year(parts[1]), _month(parts[0])
        return datetime(year, month, calendar.monthrange(year, month)[1])
    return None


@lru_cache(maxsize=100_000)
def time_of_day(text: str) -> time | None:
    if not (clock := _CLOCK.search(text)):
        return None
    hour = int(clock[1]) % 12 + 12 * (clock[4].lower() == "p") if clock[4] else int(clock[1])
    with suppress(ValueError):
        return time(hour, int(clock[2]), int(clock[3] or 0))
    return None


def _readings(text: str) -> _Readings:
    if _SERIAL.fullmatch(text):
        days = timedelta(seconds=round(float(text.replace(",", ".")) * 86_400))
        return dict.fromkeys(_ORDERS, _SPREADSHEET_EPOCH + days)
    clock = _CLOCK.search(text)
    at = (time_of_day(clock[0]) if clock else None) or time()
    days_by_order = _days(text[: clock.start()] if clock else text)
    return {order: datetime.combine(day, at) for order, day in days_by_order.items()}


@lru_cache(maxsize=100_000)
def _days(text: str) -> dict[str, date]:
    with suppress(ValueError):
        return dict.fromkeys(_ORDERS, date.fromisoformat(text))
    parts, days = _parts(text), {}
    for order in _ORDERS:
        with suppress(ValueError, OverflowError):
            part = dict(zip(order, parts, strict=True))
            days[order] = date(_year(part["y"]), _month(part["m"]), _day(part["d"]))
    if not all(map(str.isdecimal, parts)) or (parts and len(parts[0]) == 4):
        # A month's name, or a year in front, reads the same under any setting.
        return dict.fromkeys(_ORDERS, next(iter(days.values()))) if days else {}
    return days


def _parts(text: str) -> list[str]:
    return re.findall(r"\d+|[^\W\d_]+", _FILLER.sub(" ", text[:60].casefold()))


def _year(part: str) -> int:
    if len(part) not in (2, 4):
        raise ValueError(part)
    return int(part) if len(part) == 4 else datetime.strptime(part, "%y").year


def _day(part: str) -> int:
    if len(part) > 2:
        raise ValueError(part)
    return int(part)


def _month(part: str) -> int:
    if part.isdecimal():
        return int(part)
    names = (pair for language in _MONTHS for pair in enumerate(language.split(), 1))
    numbers = {number for number, name in names if len(part) >= 3 and name.startswith(bare(part))}
    (number,) = numbers  # any other count is a ValueError too
    return number


def _evident_order(readings: Mapping[str, _Readings], asker: Asker) -> str:
    """The order that reads the most dates. Dots put the day first, and only dashes the year."""
    counts = {order: sum(order in each for each in readings.values()) for order in _ORDERS}
    fitting = [order for order in _ORDERS if counts[order] == max(counts.values())]
    for text in sorted(readings):
        orders = [order for order in fitting if order != "ymd" or "-" in text[:3]]
        days = {readings[text].get(order) for order in orders}
        if len(days - {None}) > 1 and not ("." in text[:3] and "dmy" in orders):
            told = " or ".join(f"{day:%d %B %Y}" for day in sorted(filter(None, days)))
            shortest = min(orders, key=lambda order: _span(readings, order))
            question = f"{quoted(text)} may be {told}. What comes first in a date?"
            return asker.ask("date_order", "", question, shortest)
    return fitting[0]


def _span(readings: Mapping[str, _Readings], order: str) -> timedelta:
    times = [reading[order] for reading in readings.values() if order in reading]
    return max(times) - min(times)
