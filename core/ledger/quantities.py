"""Quantities as exact numbers, with one decimal mark for a whole file."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from core.errors import quoted
from core.ledger.movements import Amount
from core.ledger.questions import Asker

_MOST = 10**15
_WITH_UNIT = re.compile(
    r"(.*\d[)-]?) ?([^\W\d_]+(?:(?<=m)3)?(?:(?:[ .-]| - )[^\W\d_]+)?(?:\(s\))?)\.?"
)
_SPACING = re.compile(r"(?<=\d)[\s'’_](?=\d{3}(?!\d))")
_NEGATIVE = re.compile(r"\((.*)\)|(.*)-|[-−–] ?(.*)")


def _spelling(decimal: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}({group}\d{{3}})+|[1-9]\d?({group}\d\d)+{group}\d{{3}}"
    digits = rf"(\d+|{grouped})({decimal}\d*)?|{decimal}\d+"
    return re.compile(rf"\+?({digits})([eE][-+]?\d\d?)?", re.ASCII)


_SPELLINGS = {"dot": _spelling(r"\.", ","), "comma": _spelling(",", r"\.")}
_TO_PLAIN = {"dot": str.maketrans("", "", ","), "comma": str.maketrans(",", ".", ".")}


@dataclass(frozen=True)
class Quantities:
    """By the text of a cell: its number, and the unit if it has one, as "10 CS" does."""

    numbers: Mapping[str, Amount]
    units: Mapping[str, str]


def read_quantities(cells: Iterable[str], asker: Asker) -> Quantities:
    """A cell that is no quantity is left out."""
    texts = set(cells) - {""}
    with suppress(ValueError):
        whole = dict(zip(texts, map(int, texts), strict=True))
        if max(map(abs, whole.values()), default=0) <= _MOST:
            return Quantities(whole, {})
    readings, units = {}, {}
    for text in texts:
        number = unicodedata.normalize("NFKC", text)
        if with_unit := _WITH_UNIT.fullmatch(number):
            number, units[text] = with_unit.groups()
        readings[text] = _readings(number)
    mark = asker.source.decimal_mark or _evident_mark(readings, asker)
    numbers = {text: reading[mark] for text, reading in readings.items() if mark in reading}
    return Quantities(numbers, units)


def is_quantity(text: str) -> bool:
    return bool(_readings(text))


def exact(number: Decimal) -> Amount:
    return int(number) if number == number.to_integral_value() else number.normalize()


def _readings(text: str) -> dict[str, Amount]:
    """What the text means under each decimal mark that it can be read with."""
    text = _SPACING.sub("", text)
    negative = _NEGATIVE.fullmatch(text)
    sign, digits = ("-", "".join(negative.groups("")).lstrip("+")) if negative else ("", text)
    numbers = {
        mark: Decimal(sign + digits.translate(_TO_PLAIN[mark]))
        for mark, spelling in _SPELLINGS.items()
        if len(digits) < 60 and spelling.fullmatch(digits)
    }
    return {mark: exact(number) for mark, number in numbers.items() if abs(number) <= _MOST}


def _evident_mark(readings: Mapping[str, dict[str, Amount]], asker: Asker) -> str:
    certain = sorted(text for text, reading in readings.items() if len(reading) == 1)
    needing = {mark: text for text in certain for mark in readings[text]}
    if len(needing) == 1:
        return next(iter(needing))
    unclear = [text for text, reading in readings.items() if len(set(reading.values())) > 1]
    if needing:
        with_dot, with_comma = quoted(needing["dot"]), quoted(needing["comma"])
        cause = f"{with_dot} has a decimal dot, and {with_comma} a comma"
    elif unclear:
        dot, comma = readings[min(unclear)].values()
        cause = f"{quoted(min(unclear))} is {dot} with a decimal dot, and {comma} with a comma"
    else:
        return "dot"
    return asker.ask("decimal_mark", "", f"{cause}. Which is the decimal mark?", "dot")
