"""Codes and products that may be other ways to write one another."""

import re
from collections import defaultdict
from functools import cached_property
from string import ascii_lowercase

import numpy as np

from core.arrays import Ints, any_by
from core.ledger.names import ingredient_of
from core.ledger.products import bare_key
from core.stock.stock import Stock
from core.tables.cells import Column

_PUNCTUATION = bytes(code for code in range(1, 128) if not chr(code).isalnum())
_RANGE = re.compile(r"(.*?)(\d{1,15}) ?(?:-|to|\.\.) ?(?:\1)?(\d{1,15})")


class Lookalikes:
    def __init__(self, stock: Stock) -> None:
        self._stock = stock

    @cached_property
    def twins(self) -> Ints:
        """For each product, a number that it shares with those written almost the same."""
        return np.unique(
            [bare_key(name) or name for name in self._stock.journal.moves.product.values],
            return_inverse=True,
        )[1]

    @cached_property
    def _bare_codes(self) -> list[str]:
        return _bare_codes(self._stock.lots.codes.values)

    def _by_bare_code(self, lots: list[int]) -> dict[str, list[int]]:
        """All lots that share a bare code with one of these."""
        known, bare, found = self._stock.lots, self._bare_codes, defaultdict(list)
        wanted = {bare[code] for code in known.codes.codes[lots].tolist()} - {""}
        sharing = Column(bare, known.codes.codes).where(wanted.__contains__) & ~known.numbered
        for lot in np.flatnonzero(sharing).tolist():
            found[bare[known.codes.codes[lot]]].append(lot)
        return found

    def alike(self, lots: list[int]) -> list[tuple[int, int]]:
        """Pairs of a lot, and the one of these that its code may be another way to write."""
        stock, codes, product = self._stock, self._stock.lots.codes, self._stock.lots.products.codes
        has_origin, numbered = stock.balances.has_origin, stock.lots.numbered
        pairs, by_product = [], defaultdict[int, dict[str, int]](dict)
        bare_codes, by_bare_code = Column(self._bare_codes, codes.codes), self._by_bare_code(lots)
        for lot in lots:
            bare, own = "" if numbered[lot] else bare_codes[lot], self.twins[product[lot]]
            by_product[own].setdefault(bare, lot)
            for other in by_bare_code.get(bare, ()):
                same_kind = self.twins[product[other]] == own
                # Under another product it may be the same lot, if one of them has no origin.
                loose = (
                    codes[other] == codes[lot]
                    and has_origin[lot] != has_origin[other]
                    and not self._are_linked(lot, other)
                )
                if other != lot and (same_kind or loose):
                    pairs.append((other, lot))
        strays = (
            ~has_origin & any_by(np.array(list(by_product)), len(self.twins))[self.twins[product]]
        )
        for other in np.flatnonzero(strays).tolist():
            pairs += [
                (other, lot)
                for lot in _contained(
                    codes[other], bare_codes[other], by_product[self.twins[product[other]]], codes
                )
            ]
        return pairs

    def _are_linked(self, one: int, other: int) -> bool:
        """Ingredient columns name their product, so their codes say nothing of another's."""
        products = self._stock.lots.products
        return any(
            ingredient_of(products[lot]) and not products[rest]
            for lot, rest in ((one, other), (other, one))
        )


def _bare_codes(codes: list[str]) -> list[str]:
    """Without what typing or a spreadsheet changes: case, punctuation and leading zeros."""
    joined = "\0".join(["", *codes, ""]).replace(".0\0", "\0")
    if joined.isascii() and joined.count("\0") == len(codes) + 1:
        joined = joined.encode().lower().translate(None, _PUNCTUATION).decode()
    else:
        joined = "\0".join(["", *(bare_key(code.removesuffix(".0")) for code in codes), ""])
    return re.sub(r"\x000+(?!\0)", "\0", joined).split("\0")[1:-1]


def _contained(code: str, bare: str, wanted: dict[str, int], codes: Column[str]) -> list[int]:
    """The lots whose code stands within this one. L22 is no more than a neighbour of L2."""
    if "" in wanted:  # a lot that came in with no code could be any that comes from nowhere
        return [wanted[""]]
    found = []
    if (span := _RANGE.fullmatch(code)) and len(span[2]) == len(span[3]):  # such as L1-L3
        ends = span[1] + span[2], span[1] + span[3]
        found = [
            lot
            for lot in wanted.values()
            if len(codes[lot]) == len(ends[0]) and ends[0] <= codes[lot] <= ends[1]
        ]
    if bare.isdecimal() and len(bare) > 1 and len(wanted) < 100:  # 109, for F109
        found += [lot for each, lot in wanted.items() if each.lstrip(ascii_lowercase + "0") == bare]
    for length in {len(each) for each in wanted} if len(wanted) < 100 else range(1, len(bare)):
        for start in range(len(bare) - length + 1):
            if (lot := wanted.get(bare[start : start + length])) is not None:
                rest = bare[:start] + bare[start + length :]
                stands_apart = re.search(
                    rf"(?<![^\W_]){re.escape(codes[lot])}(?![^\W_])", code, re.IGNORECASE
                )
                found += [lot] * bool(stands_apart or len(rest) > 2 or not rest.isdecimal())
    return found
