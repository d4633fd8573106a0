"""Known units: their spellings, how they convert, and which measure poured goods."""

import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

_SPELLINGS = (
    "each ea pc pcs piece pieces unit units st stk nos szt kpl stuks pz un und uds",
    "case cases cs",
    "box boxes bx",
    "bag bags",
    "pallet pallets pal",
    "carton cartons ctn",
    "dozen dozens dz",
    "kg kgs kilo kilos kilogram kilograms kilogramme kilogrammes",
    "g gr gram grams gramme grammes",
    "mg milligram milligrams",
    "t tonne tonnes",
    "lb lbs pound pounds",
    "l litre litres liter liters ltr",
    "ml millilitre millilitres milliliter milliliters",
    "cl centilitre centilitres centiliter centiliters",
    "dl decilitre decilitres deciliter deciliters",
    "hl hectolitre hectolitres hectoliter hectoliters",
    "m3 m³ cbm",
    "m metre metres meter meters",
    "mm millimetre millimetres millimeter millimeters",
    "cm centimetre centimetres centimeter centimeters",
    "km kilometre kilometres kilometer kilometers",
    "ft foot feet",
    "yd yard yards",
    "inch inches",
    "ton tons",
    "oz ounce ounces",
    "gal gallon gallons",
    "pint pints",
    "quart quarts",
    "bbl barrel barrels",
    "bu bushel bushels",
)
SAME_UNIT = {name: names.split()[0] for names in _SPELLINGS for name in names.split()}
FIXED_UNITS = {
    "t": ("1000000", "g"),
    "kg": ("1000", "g"),
    "mg": ("0.001", "g"),
    "lb": ("453.59237", "g"),
    "m3": ("1000000", "ml"),
    "hl": ("100000", "ml"),
    "l": ("1000", "ml"),
    "dl": ("100", "ml"),
    "cl": ("10", "ml"),
    "km": ("1000000", "mm"),
    "m": ("1000", "mm"),
    "cm": ("10", "mm"),
    "yd": ("914.4", "mm"),
    "ft": ("304.8", "mm"),
    "inch": ("25.4", "mm"),
    "dozen": ("12", "each"),
}
# The units from "ton" on differ by country or trade, so they are never converted.
_POURED = {"g", "ml", "mm", "ton", "oz", "gal", "pint", "quart", "bbl", "bu", "cwt"}
_SMALLER = {"t": "kg", "kg": "g", "g": "mg", "m3": "L", "hl": "L", "l": "ml", "m": "mm"}


class InBaseUnit(NamedTuple):
    size: Fraction
    base: str


def size_and_base(key: str) -> InBaseUnit:
    """One of the unit, in the base unit of its kind. An unknown unit is its own base."""
    size, base = FIXED_UNITS.get(key, ("1", key))
    return InBaseUnit(Fraction(size), base)


def can_be_poured(unit: str) -> bool:
    """Whether `unit` measures mass, volume or length."""
    return size_and_base(unit_key(unit)).base in _POURED


def ratio(unit: str, other: str) -> Fraction | None:
    """How many of `other` make one `unit`, or None if the two do not convert."""
    first, second = size_and_base(unit_key(unit)), size_and_base(unit_key(other))
    shorter, longer = sorted((first.base, second.base), key=len)
    if longer not in (shorter, f"{shorter}s", f"{shorter}es"):
        return None
    return first.size / second.size


def readable(amount: float, unit: str) -> tuple[float, str]:
    """A small amount in a smaller unit, such as 17 kg for 0.017 t."""
    while amount < 0.1 and (smaller := _SMALLER.get(unit_key(unit))):
        amount, unit = float(f"{amount * (ratio(unit, smaller) or 1):.12g}"), smaller
    return amount, unit


def unit_in_header(header: str) -> str:
    """The kg of "Quantity (kg)". Anything else in brackets is no unit."""
    named = re.search(r"[(\[]([^()\[\]]+)[)\]]$", header)
    return named[1] if named and unit_key(named[1]) in SAME_UNIT else ""


def unit_key(unit: str) -> str:
    """One key for all spellings of a unit: "kg" for "Kilos" and "KG."."""
    words = unicodedata.normalize("NFKC", unit).casefold().split()
    name = " ".join(words).removesuffix("(s)").rstrip(".")
    if name in ("metric ton", "metric tons", "metric tonne", "metric tonnes"):
        return "t"
    return SAME_UNIT.get(name, name)
