"""Dates in their common spellings, as numbers that sort in time."""

import calendar
import re
import unicodedata
from collections.abc import Iterable
from datetime import date

import numpy as np

from core.arrays import Ints
from core.tables.cells import BadCell, Cell, Column, cell_text, plain_texts

# A moment is day * DAY + seconds. A day is given room for time zones to shift it either way.
DAY = 4 * 86_400
NEVER = (date.max.toordinal() + 1) * DAY

FIRST_PART = {"dmy": "day", "mdy": "month", "ymd": "year"}

_SPREADSHEET_EPOCH = date(1899, 12, 30).toordinal()
_UNIX_EPOCH = date(1970, 1, 1).toordinal()
_MONTHS = {
    name: number
    for names in (
        "january february march april may june july august september october november december",
        "januar februar marz april mai juni juli august september oktober november dezember",
        "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
        "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
        "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre"
        " dicembre",
    )
    for number, name in enumerate(names.split(), 1)
}
_CLOCK = re.compile(
    r"(?:T|,?\s+(?:at\s+)?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*(?:([ap])\.?m\.?)?"
    r"\s*(?:Z|UTC|GMT)?(?:([-+])(\d\d):?(\d\d)?)?$",
    re.IGNORECASE | re.ASCII,
)
_FILLER = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b|\b(of|de)\b")
_YEAR_LAST = re.compile(r"(\d\d?)\s?([-/. ])\s?(\d\d?)\s?\2\s?(\d{4}|\d\d)(?![\d/-])", re.ASCII)
_ISO_TIMESTAMP = re.compile(r"[12]\d{3}-\d\d-\d\d[ T]\d\d:\d\d:\d\d", re.ASCII)
_SERIAL = re.compile(r"[2-7]\d{4}([.,]\d+)?", re.ASCII)
_NO_EXPIRY = {"", "-", "n/a", "na", "none", "null", "never", "nan", "nat"}


def evident_order(cells: Iterable[Cell]) -> str | None:
    """`dmy` or `mdy` if some date can be read one way only. Dotted dates put the day first."""
    dotted = False
    for cell in cells:
        if isinstance(cell, str) and cell[4:5] != "-" and (match := _YEAR_LAST.match(cell.strip())):
            first, second = int(match[1]), int(match[3])
            if (first > 12) != (second > 12) and not _may_start_with_year(match):
                return "dmy" if first > 12 else "mdy"
            dotted |= match[2] == "."
    return "dmy" if dotted else None


def _may_start_with_year(match: re.Match[str]) -> bool:
    """26-04-13 is as likely to be in 2026 as in 2013."""
    return match[2] == "-" and len(match[4]) == 2 and int(match[1]) > 12


def parse_moments(column: Column[Cell], order: str | None, expiry: bool) -> Ints:
    """An expiry may be blank (NEVER), or a month, which lasts through its final day."""
    if (moments := _iso_timestamps(column.values)) is not None:
        return moments[column.codes]
    days: dict[str, int] = {}

    def moment(cell: Cell) -> int:
        text = cell_text(cell)
        if expiry and text.casefold() in _NO_EXPIRY:
            return NEVER
        try:
            if _SERIAL.fullmatch(text):
                day, part = divmod(float(text.replace(",", ".")), 1)
                return _moment(_SPREADSHEET_EPOCH + int(day), round(part * 86_400))
            clock = _CLOCK.search(text)
            text = text[: clock.start()] if clock else text
            if text not in days:
                days[text] = _day(cell, text, order, expiry).toordinal()
            return _moment(days[text], _seconds(clock) if clock else 0)
        except (ValueError, OverflowError):
            known = order and _YEAR_LAST.match(text)
            how = f" with the {FIRST_PART[order]} first" if order and known else ""
            problem = f"is not a date{how}: write one such as 2026-04-30."
            raise BadCell(cell, problem, "date_order" if known else None) from None

    return np.fromiter(map(moment, column.values), np.int64, len(column.values))[column.codes]


def _iso_timestamps(cells: list[Cell]) -> Ints | None:
    """The usual spelling in large exports, where every row differs, is parsed in one call."""
    texts = plain_texts(cells)
    if not texts or not all(map(_ISO_TIMESTAMP.fullmatch, texts)):
        return None
    try:
        stamps = np.array(texts, "datetime64[s]").astype(np.int64)
    except ValueError:
        return None  # the slow way names the row
    days, seconds = np.divmod(stamps, 86_400)
    return np.asarray(_moment(_UNIX_EPOCH, 0) + days * DAY + seconds)


def to_date(moment: int) -> date | None:
    return date.fromordinal(int(moment) // DAY) if 0 < moment < NEVER else None


def _moment(day: int, seconds: int) -> int:
    return day * DAY + 86_400 + seconds


def _seconds(clock: re.Match[str]) -> int:
    hours, minutes, seconds, half, sign, zone_hours, zone_minutes = clock.groups("0")
    hour = int(hours) if half == "0" else int(hours) % 12 + 12 * (half.lower() == "p")
    if hour > 24 or int(minutes) > 59 or int(zone_hours) > 14:
        raise ValueError(clock.group())
    zone = (int(zone_hours) * 60 + int(zone_minutes)) * (-1 if sign == "-" else 1)
    return (hour * 60 + int(minutes) - zone) * 60 + int(seconds)


def _day(cell: Cell, text: str, order: str | None, expiry: bool) -> date:
    if match := _YEAR_LAST.fullmatch(text):
        first, second = int(match[1]), int(match[3])
        if order == "ymd":
            return date(_year(match[1]), second, int(match[4]))
        if order is None and _may_start_with_year(match):
            mend = "add --date-order ymd if the year comes first, or else dmy"
            raise BadCell(cell, "is ambiguous", "date_order", mend)
        if order is None and first != second and max(first, second) <= 12:
            raise BadCell(
                cell,
                "is ambiguous, and no other date settles it",
                "date_order",
                "add --date-order dmy if the day comes first, or mdy if the month does",
            )
        day, month = (second, first) if order == "mdy" else (first, second)
        return date(_year(match[4]), month, day)
    plain = unicodedata.normalize("NFKD", text.casefold()).encode("ascii", "ignore").decode()
    parts = re.findall(
        r"\d+|[a-z]+", _FILLER.sub(" ", plain if plain.strip("0123456789") else text)
    )
    words = [part for part in parts if part.isalpha()]
    numbers = [part for part in parts if part.isdigit()]
    if len(parts) == 1 and len(numbers) == 1 and len(numbers[0]) == 8:
        numbers = [numbers[0][:4], numbers[0][4:6], numbers[0][6:]]
    if len(words) > 1 or not numbers:
        raise ValueError(text)
    year_first = len(numbers[0]) == 4
    year = numbers.pop(0 if year_first else -1)
    rest = [*map(_month, words), *map(int, numbers)]
    if len(rest) == 2 and (words or year_first):
        return date(_year(year), *rest)
    if len(rest) == 1 and expiry and len(year) == 4:
        return date(_year(year), rest[0], calendar.monthrange(_year(year), rest[0])[1])
    raise ValueError(text)


def _year(digits: str) -> int:
    year = int(digits) + (0 if len(digits) != 2 else 2000 if int(digits) < 70 else 1900)
    if year < 1900:
        raise ValueError(digits)
    return year


def _month(word: str) -> int:
    (month,) = {
        number for name, number in _MONTHS.items() if len(word) > 2 and name.startswith(word)
    }
    return month
