"""Quantities as exact decimals: whole numbers of the finest step that a file uses."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Context, Decimal

import numpy as np

from core.arrays import Ints, Mask, Steps
from core.tables.cells import BadCell, Cell, Column, cell_text, constant, plain_texts, renumbered

NOT_A_QUANTITY = "is not a quantity: write a number such as 12 or 0.5."
_WITH_UNIT = re.compile(r"(.*\d[)-]?) ?([^\W\d_]+(?:(?:[ .-]| - )[^\W\d_]+)?(?:\(s\))?)\.?")
_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}  # full-width digits and signs
_EXACT = Context(prec=80)
_MOST = 10**15
_MOST_PLACES = 20
_SPACING = re.compile(r"(?<=\d)[\s'’_](?=\d{3}(?!\d))")
_NEGATIVE = re.compile(r"\((.*)\)|(.*)-|[-−–] ?(.*)")


def _spelling(decimal: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}({group}\d{{3}})+|[1-9]\d?({group}\d\d)+{group}\d{{3}}"
    digits = rf"(\d+|{grouped})({decimal}\d*)?|{decimal}\d+"
    return re.compile(rf"\+?({digits})([eE][-+]?\d\d?)?", re.ASCII)


_SPELLINGS = {"dot": _spelling(r"\.", ","), "comma": _spelling(",", r"\.")}
# With no more than 15 digits, which a float holds exactly.
_BARE_DIGITS = {
    mark: re.compile(rf"(-?\d{{1,10}}({sign}\d{{1,5}})?)?", re.ASCII)
    for mark, sign in (("dot", r"\."), ("comma", ","))
}
_TO_PLAIN = {"dot": str.maketrans("", "", ","), "comma": str.maketrans(",", ".", ".")}


@dataclass(frozen=True, eq=False)
class Quantities:
    """`units` are those that cells carry, as in "10 CS". A `blank` cell counts as 0."""

    steps: Steps
    decimals: int
    units: Column[str]
    blank: Mask

    def take(self, rows: Mask | Ints) -> "Quantities":
        return Quantities(self.steps[rows], self.decimals, self.units.take(rows), self.blank[rows])

    def in_decimals(self, decimals: int) -> Steps:
        return times(self.steps, 10 ** (decimals - self.decimals))


def to_decimal(steps: int, decimals: int) -> Decimal:
    whole, rest = divmod(abs(int(steps)), 10**decimals)
    digits = f"{whole}.{rest:0{decimals}}".rstrip("0") if rest else str(whole)
    return Decimal(f"-{digits}" if steps < 0 else digits)


def times(steps: Steps, factor: int = 1) -> Steps:
    """In a type that has room for the sum."""
    fits = max(1.0, float(np.abs(steps).sum(dtype=float))) * factor < 2**60
    return np.asarray(steps.astype(np.int64 if fits else object) * factor)


def parse_quantities(column: Column[Cell], decimal_mark: str | None) -> Quantities:
    return _of_bare_digits(column, decimal_mark) or _of_any_spelling(column, decimal_mark)


def _of_bare_digits(column: Column[Cell], decimal_mark: str | None) -> Quantities | None:
    """Several times faster, which counts where few cells are alike, as in a running balance."""
    texts = plain_texts(column.values)
    if not texts:
        return None
    mark = decimal_mark or ("comma" if any("," in text for text in texts) else "dot")
    if not all(map(_BARE_DIGITS[mark].fullmatch, texts)):
        return None
    with_mark = [text.lstrip("-") for text in texts if "." in text or "," in text]
    other = _SPELLINGS["comma" if mark == "dot" else "dot"]
    if with_mark and not decimal_mark and all(map(other.fullmatch, with_mark)):
        return None  # it may as well be a mark of thousands
    fractions = (text.replace(",", ".").partition(".")[2].rstrip("0") for text in with_mark)
    decimals = max(map(len, fractions), default=0)
    numbers = np.array([float(text.replace(",", ".") or 0) for text in texts])
    steps = np.rint(numbers * 10**decimals).astype(np.int64)
    units, blank = constant("", len(column)), column.where(lambda cell: cell == "")
    return Quantities(times(steps[column.codes]), decimals, units, blank)


def _of_any_spelling(column: Column[Cell], decimal_mark: str | None) -> Quantities:
    split = [_number_and_unit(cell) for cell in column.values]
    readings = [
        _readings(cell, number) for cell, (number, _) in zip(column.values, split, strict=True)
    ]
    mark = decimal_mark or _evident_mark(column.values, readings)
    numbers = []
    for cell, reading in zip(column.values, readings, strict=True):
        if mark not in reading:
            problem = f"does not have the decimal {mark} that this column is read with: mend it."
            raise BadCell(cell, problem, "decimal_mark")
        numbers.append(reading[mark].normalize(_EXACT))
        if abs(numbers[-1]) > _MOST or -int(numbers[-1].as_tuple().exponent) > _MOST_PLACES:
            raise BadCell(cell, f"is over {_MOST:,} or has over {_MOST_PLACES} decimals: mend it.")
    decimals = max([0, *(-int(number.as_tuple().exponent) for number in numbers)])
    steps = np.array([int(number.scaleb(decimals, _EXACT)) for number in numbers], object)
    if max(map(abs, steps), default=0) < 2**62:
        steps = steps.astype(np.int64)
    units = renumbered(Column([unit for _, unit in split], column.codes))
    return Quantities(
        times(steps[column.codes]), decimals, units, column.where(lambda cell: not cell_text(cell))
    )


def _number_and_unit(cell: Cell) -> tuple[str, str]:
    text = cell_text(cell).translate(_NARROW)
    match = _WITH_UNIT.fullmatch(text)
    return (match[1], match[2]) if match else (text or "0", "")


def _readings(cell: Cell, number: str) -> dict[str, Decimal]:
    """What the cell means under each decimal mark that it can be read with."""
    text = _SPACING.sub("", number)
    negative = _NEGATIVE.fullmatch(text)
    sign, digits = ("-", "".join(negative.groups("")).lstrip("+")) if negative else ("", text)
    readings = {
        mark: Decimal(sign + digits.translate(_TO_PLAIN[mark]))
        for mark, spelling in _SPELLINGS.items()
        if len(digits) < 60 and spelling.fullmatch(digits)
    }
    if not readings:
        raise BadCell(cell, NOT_A_QUANTITY)
    return readings if isinstance(cell, str) else dict.fromkeys(_SPELLINGS, readings["dot"])


def _evident_mark(cells: Sequence[Cell], readings: list[dict[str, Decimal]]) -> str:
    for reading in readings:
        if len(reading) == 1:
            return next(iter(reading))
    for cell, reading in zip(cells, readings, strict=True):
        if reading["dot"] != reading["comma"]:
            dot, comma = (f"{reading[mark].normalize():f}" for mark in _SPELLINGS)
            raise BadCell(
                cell,
                f"is ambiguous, {dot} with a decimal dot and {comma} with a decimal comma",
                "decimal_mark",
                "add --decimal-mark dot or --decimal-mark comma",
            )
    return "dot"
