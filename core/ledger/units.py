"""One unit for each product, by the user's rules and by those that always hold."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np

from core.arrays import first_seen
from core.errors import Asking, InputError, quoted
from core.findings import Finding, Findings, finding
from core.ledger.movements import Flag, Movements, blank_first
from core.ledger.products import product_key
from core.rules import Rule
from core.tables.cells import Column, renumbered
from core.tables.quantities import times
from core.units import SAME_UNIT, size_and_base
from core.values import parse_size

_RULE = re.compile(r"(?:(.+):)?\s*(?:1\s+)?([^:=]+?)\s*=\s*([\d.,]+)\s*(\D.*)")
_MOST_DECIMALS, _MOST_ASKED = 12, 8
_Rules = dict[tuple[str, str], tuple[Fraction, str]]
"""By product, or "" for any, and unit: how many of which other unit it is."""


def _unit_key(unit: str) -> str:
    name = product_key(unit).removesuffix("(s)").rstrip(".")
    return SAME_UNIT.get(name, name)


def parse_rules(texts: Iterable[str]) -> _Rules:
    rules = {}
    for text in texts:
        if not (match := _RULE.fullmatch(text.strip())):
            raise InputError(
                f"The conversion {quoted(text)} is unclear: write it as in case=24 each, or "
                "Tea:case=24 each.",
                "convert",
            )
        factor = Fraction(Decimal(repr(parse_size(match[3], f"In {quoted(text)}, the number"))))
        rules[product_key(match[1] or ""), _unit_key(match[2])] = factor, match[4].strip()
    return rules


def in_one_unit(
    moves: Movements, rules: _Rules, files: Sequence[str]
) -> tuple[Movements, Findings]:
    """Afterwards every row of a product has the same unit, or none."""
    if len(moves.unit.values) == 1:
        return moves, ()
    units = moves.unit.codes * ~moves.flagged(Flag.UNCOUNTED)
    firsts, pair_of_row = first_seen(moves.product.codes * len(moves.unit.values) + units)
    by_product: dict[int, list[int]] = defaultdict(list)
    for pair in np.argsort(-np.bincount(pair_of_row), kind="stable").tolist():  # commonest first
        if units[firsts[pair]]:
            by_product[int(moves.product.codes[firsts[pair]])].append(pair)

    factors, targets = [Fraction(1)] * len(firsts), [""] * len(moves.product.values)
    questions, notes = [], list[Finding]()
    for product, pairs in by_product.items():
        name, written = moves.product.values[product], [moves.unit[firsts[pair]] for pair in pairs]
        measures = [_measure(name, unit, rules) for unit in written]
        sizes = [_size(unit) for _, unit in measures]
        if other := next((i for i, (_, base) in enumerate(sizes) if base != sizes[0][1]), 0):
            row = firsts[pairs[other]]
            questions.append(
                _two_units(
                    f"{files[moves.file[row]]}, row {moves.row[row]}",
                    name,
                    written[0],
                    written[other],
                )
            )
            continue
        in_base = [count * size for (count, _), (size, _) in zip(measures, sizes, strict=True)]
        options = [
            *((size, unit) for (size, _), (_, unit) in zip(sizes, measures, strict=True)),
            (Fraction(1), sizes[0][1]),
        ]
        size, targets[product] = next(
            o
            for o in options
            if all(_decimals(each / o[0]) is not None for each in in_base) or o is options[-1]
        )
        for pair, unit, each in zip(pairs, written, in_base, strict=True):
            factors[pair] = each / size
            if each != size:
                worth = f"{float(each / size):g} {targets[product]}"
                notes.append(finding(Rule.UNIT_CONVERTED, unit=quoted(unit), amount=worth))
    Asking(questions[:_MOST_ASKED]).ask()

    moves = replace(moves, unit=blank_first(renumbered(Column(targets, moves.product.codes))))
    if all(factor == 1 for factor in factors):
        return moves, ()
    decimals = max(_MOST_DECIMALS if (n := _decimals(factor)) is None else n for factor in factors)
    scaled = np.array([round(factor * 10**decimals) for factor in factors], object)
    amount = times(moves.amount.astype(object) * scaled[pair_of_row])
    findings = tuple(dict.fromkeys(notes))
    return replace(moves, amount=amount, decimals=moves.decimals + decimals), findings


def _measure(product: str, unit: str, rules: _Rules) -> tuple[Fraction, str]:
    """One of the unit, in the last unit that the user's rules lead to."""
    count, seen = Fraction(1), set()
    while (key := _unit_key(unit)) not in seen:
        seen.add(key)
        rule = rules.get((product_key(product), key)) or rules.get(("", key))
        if not rule or _unit_key(rule[1]) in seen:
            break
        count, unit = count * rule[0], rule[1]
    return count, unit


def _size(unit: str) -> tuple[Fraction, str]:
    return size_and_base(_unit_key(unit))


def _decimals(factor: Fraction) -> int | None:
    return next((n for n in range(_MOST_DECIMALS + 1) if 10**n % factor.denominator == 0), None)


def _two_units(place: str, product: str, one: str, other: str) -> InputError:
    owner, prefix = (
        (f"product {quoted(product)}", f"{product}:") if product else ("the product", "")
    )
    return InputError(
        f"{place}: {owner} has two units, {quoted(one)} and {quoted(other)}",
        "convert",
        [f"{prefix}{other}=? {one}"],
        f'say how they relate, as in --convert "{prefix}{other}=24 {one}"',
    )
