"""Dates in their common spellings, as numbers that sort in time."""

import calendar
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from itertools import chain

import numpy as np

from core.arrays import Ints, Mask
from core.tables.cells import BadCell, Cell, Column, Month, cell_text, plain_texts
from core.tables.packed import PADDING, packed_column

# A moment is day * DAY + seconds. A day is given room for time zones to shift it either way.
DAY = 4 * 86_400
NEVER = (date.max.toordinal() + 1) * DAY
EARLIEST = date(1900, 1, 1).toordinal() * DAY
MIDNIGHT = 86_400

FIRST_PART = {"dmy": "day", "mdy": "month", "ymd": "year"}

_SPREADSHEET_EPOCH = date(1899, 12, 30).toordinal()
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
    r"\s*(?:Z|UTC|GMT|[A-Z]{1,3}[SDE]T)?(?:([-+])(\d\d):?(\d\d)?)?$",
    re.IGNORECASE | re.ASCII,
)
_FILLER = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b|\b(of|de)\b")
_YEAR_LAST = re.compile(r"(\d\d?)\s?([-/. ])\s?(\d\d?)\s?\2\s?(\d{4}|\d\d)(?![\d/-])", re.ASCII)
_PLAINLY_A_DATE = re.compile(
    r"((19|20)\d\d([-/.])\d\d?\3\d\d?|\d\d?([-/.])\d\d?\4(19|20)?\d\d)($|[ T])", re.ASCII
)
_MANY = 1000
_SERIAL = re.compile(r"[2-7]\d{4}([.,]\d+)?", re.ASCII)
_NO_EXPIRY = {"", "-", "n/a", "na", "none", "null", "never", "nan", "nat"}


def is_serial(text: str) -> bool:
    """Whether it may be a spreadsheet's number for a day."""
    return bool(_SERIAL.fullmatch(text))


def looks_like_date(text: str) -> bool:
    """With a day, a month and a year, as no code or amount is likely to have."""
    return bool(_PLAINLY_A_DATE.match(text))


def evident_order(columns: Iterable[Column[Cell]]) -> str | None:
    """`dmy` or `mdy` if some date can be read one way only. Dotted dates put the day first."""
    dotted = False
    for cell in chain.from_iterable(_unless_iso(column.values) for column in columns):
        if isinstance(cell, str) and cell[4:5] != "-" and (match := _YEAR_LAST.match(cell.strip())):
            first, second = int(match[1]), int(match[3])
            if (first > 12) != (second > 12) and not _may_start_with_year(match):
                return "dmy" if first > 12 else "mdy"
            dotted |= match[2] == "."
    return "dmy" if dotted else None


def stated_order(headers: Iterable[str]) -> str | None:
    """As in "Shipping Date (mm/dd/yyyy)"."""
    stated = (re.search(r"(dd\W?mm|mm\W?dd)\W?yy", header.casefold()) for header in headers)
    return next(("dmy" if match[0][0] == "d" else "mdy" for match in stated if match), None)


def _may_start_with_year(match: re.Match[str]) -> bool:
    """26-04-13 is as likely to be in 2026 as in 2013."""
    return match[2] == "-" and len(match[4]) == 2 and int(match[1]) > 12


def parse_moments(column: Column[Cell], order: str | None, expiry: bool) -> Ints:
    """An expiry may be blank (NEVER), or a month, which lasts through its final day."""
    if split := _days_and_seconds(column.values):
        with suppress(BadCell):  # the slow way names the cell
            moments = parse_moments(split.days, order, expiry) + split.seconds
            return np.asarray(moments[column.codes])
    days: dict[str, int] = {}

    def moment(cell: Cell) -> int:
        text = cell_text(cell)
        if expiry and text.casefold() in _NO_EXPIRY:
            return NEVER
        if expiry and isinstance(cell, Month):
            text = f"{cell.first:%Y-%m}"
        try:
            if is_serial(text):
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


def _unless_iso(cells: list[Cell]) -> list[Cell]:
    """A long column whose dates start with the year shows no order."""
    some = cells[:: len(cells) // _MANY] if len(cells) > _MANY else []
    return [] if some and all(str(cell)[4:5] == "-" for cell in some) else cells


@dataclass(frozen=True, eq=False)
class _DaysAndSeconds:
    days: Column[Cell]
    seconds: Ints


def _days_and_seconds(cells: list[Cell]) -> _DaysAndSeconds | None:
    """In a large export every time differs, but all are as wide, and there are few days."""
    texts = plain_texts(cells) if len(cells) > _MANY else None
    clock = re.fullmatch(r"(.{6,}?)[ T](\d\d:\d\d(:\d\d)?)", texts[0], re.ASCII) if texts else None
    if not texts or not clock:
        return None
    width, buffer = len(texts[0]) + 1, "\n".join([*texts, PADDING.decode()]).encode()
    if len(buffer) != width * len(texts) + len(PADDING) or buffer.count(b"\n") != len(texts):
        return None
    rows = np.frombuffer(buffer, np.uint8, width * len(texts)).reshape(-1, width)
    grid = rows[:, clock.start(2) - 1 :]
    marks = np.frombuffer((texts[0] + "\n").encode(), np.uint8)[clock.start(2) - 1 :: 3]
    tens, ones = grid[:, 1::3] - ord("0"), grid[:, 2::3] - ord("0")
    if (
        (grid[:, ::3] != marks).any()
        or tens.max() > 5
        or ones.max() > 9
        or (tens[:, 0] * 10 + ones[:, 0]).max() > 24
    ):
        return None
    parts = tens * 10 + ones
    seconds = sum(parts[:, i].astype(np.int64) * 60 ** (2 - i) for i in range(parts.shape[1]))
    starts = np.arange(len(texts)) * width
    days = packed_column(buffer, starts, starts + clock.end(1))
    return _DaysAndSeconds(Column([*days.values], days.codes), np.asarray(seconds))


def parse_clocks(column: Column[Cell]) -> Ints:
    """Seconds since midnight, and -1 where a cell gives no time of day."""

    def seconds(cell: Cell) -> int:
        text = cell_text(cell)
        if re.fullmatch(r"0[.,]\d{3,}", text) or (isinstance(cell, float) and 0 < cell < 1):
            return round(float(text.replace(",", ".")) * 86_400)
        if bare := re.fullmatch(r"(\d\d?)[.h]?(\d\d)(\d\d)?", text, re.ASCII):
            text = ":".join(bare.groups("00"))
        clock = _CLOCK.search(" " + re.sub(r"(?i)^(\d\d?) ?([ap]\.?m)", r"\1:00 \2", text))
        try:
            return _seconds(clock) if clock else -1
        except ValueError:
            return -1

    return np.fromiter(map(seconds, column.values), np.int64, len(column.values))[column.codes]


def are_dated(moments: Ints) -> Mask:
    """A row with no date has a moment before or after all dates."""
    return np.asarray((moments >= EARLIEST) & (moments < NEVER))


def days_of(moments: Ints) -> Ints:
    """0 where there is no date."""
    return np.where(are_dated(moments), moments // DAY, 0)


def to_date(moment: int) -> date | None:
    return date.fromordinal(int(moment) // DAY) if EARLIEST <= moment < NEVER else None


def _moment(day: int, seconds: int) -> int:
    return day * DAY + MIDNIGHT + seconds


def _seconds(clock: re.Match[str]) -> int:
    hours, minutes, seconds, half, sign, zone_hours, zone_minutes = clock.groups("0")
    hour = int(hours)
    if half.lower() == "a":
        hour = hour % 12
    elif half.lower() == "p":
        hour = hour % 12 + 12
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
    year = int(digits)
    if len(digits) == 2:
        year += 2000 if year < 70 else 1900
    if year < 1900:
        raise ValueError(digits)
    return year


def _month(word: str) -> int:
    (month,) = {
        number for name, number in _MONTHS.items() if len(word) > 2 and name.startswith(word)
    }
    return month
