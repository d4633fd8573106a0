"""One unit for each product, by the user's rules and by those that always hold."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from operator import attrgetter, itemgetter

from core.errors import InputError, quoted
from core.grouping import distinct, grouped
from core.ledger.movements import Movement
from core.ledger.products import product_key
from core.ledger.quantities import exact
from core.units import InBaseUnit, size_and_base, unit_key
from core.values import parse_size

_RULE = re.compile(r"(?:(.+):)?\s*(?:1\s+)?([^:=]+?)\s*=\s*([\d.,]+)\s*(\D.*)")
_Rules = Mapping[tuple[str, str], tuple[Fraction, str]]
"""By product, or "" for any, and unit: how many of which unit that is."""


def parse_rules(texts: Iterable[str]) -> _Rules:
    rules = {}
    for text in texts:
        if not (match := _RULE.fullmatch(text.strip())):
            mend = "write it as in case=24 each, or Tea:case=24 each"
            raise InputError(f"The conversion {quoted(text)} is unclear: {mend}.")
        factor = Fraction(str(parse_size(match[3], f"In {quoted(text)}, the number")))
        rules[product_key(match[1] or ""), _key(match[2])] = factor, match[4].strip()
    return rules


def convert_units(
    movements: Sequence[Movement], rules: _Rules
) -> tuple[dict[str, InputError], list[str]]:
    """Afterwards every movement of a product has the same unit.

    Gives an error for each product whose units do not convert, and whose amounts are gone; and
    the notes.
    """
    if not any(map(attrgetter("unit"), movements)):
        return {}, []
    clashes, notes, targets, factors = {}, [], {}, {}
    counts = Counter(map(attrgetter("product", "unit"), movements))
    written = (pair for pair, _ in counts.most_common() if pair[1])
    for product, pairs in grouped(written, itemgetter(0)).items():
        ruled = {unit: _by_rules(product, unit, rules) for _, unit in pairs}
        sizes = {name: size_and_base(_key(name)) for _, name in ruled.values()}
        first = next(iter(sizes))
        if other := next((unit for unit in sizes if sizes[unit].base != sizes[first].base), None):
            clashes[product] = _two_units(product, first, other)
            notes.append(f"{clashes[product].message}, so its amounts are not read.")
            continue
        in_base = {unit: size * sizes[name].size for unit, (size, name) in ruled.items()}
        targets[product], size = _exact_unit(sizes, in_base.values())
        for unit in ruled:
            if (factor := in_base[unit] / size) != 1:
                factors[product, unit] = Decimal(factor.numerator) / factor.denominator
                notes.append(f"1 {unit} was taken as {float(factor):g} {targets[product]}.")
    for each in movements:
        if each.quantity and (by := factors.get((each.product, each.unit))):
            each.quantity = exact(each.quantity * by)
        if each.product in clashes:
            each.quantity = None
        each.unit = targets.get(each.product, "")
    return clashes, distinct(notes)


def _key(unit: str) -> str:
    """Plurals are the same unit, also of a word that we do not know."""
    key = unit_key(unit)
    return key.removesuffix("s") if len(key) > 3 else key


def _by_rules(product: str, unit: str, rules: _Rules) -> tuple[Fraction, str]:
    """Such as (24, "each") for a case: the user's rules are followed until they circle."""
    size, seen = Fraction(1), {_key(unit)}
    while rule := rules.get((product_key(product), _key(unit))) or rules.get(("", _key(unit))):
        if _key(rule[1]) in seen:
            break
        size, unit = size * rule[0], rule[1]
        seen.add(_key(unit))
    return size, unit


def _exact_unit(
    units: Mapping[str, InBaseUnit], sizes: Collection[Fraction]
) -> tuple[str, Fraction]:
    """The commonest unit in which no amount needs rounding, or else their base unit."""
    for name, unit in units.items():
        if all(10**12 % (size / unit.size).denominator == 0 for size in sizes):
            return name, unit.size
    return next(iter(units.values())).base, Fraction(1)


def _two_units(product: str, one: str, other: str) -> InputError:
    prefix = f"{product}:" if product else ""
    return InputError(
        f"The product {quoted(product) + ' ' if product else ''}has two units, {quoted(one)} and "
        f"{quoted(other)}",
        "convert",
        [f"{prefix}{other}=? {one}"],
        f'say how they relate, as --convert "{prefix}{other}=N {one}", or the other way round',
    )
