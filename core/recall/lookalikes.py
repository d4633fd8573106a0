"""Codes that may be other ways to write those of the affected lots."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from string import ascii_lowercase

import numpy as np

from core.errors import quoted
from core.ledger.movements import Kind
from core.ledger.names import ingredient_of
from core.ledger.products import bare_key
from core.recall.leads import Lead, from_the_start
from core.rules import Rule
from core.stock.stock import Stock
from core.tables.cells import Column

_PUNCTUATION = bytes(code for code in range(1, 128) if not chr(code).isalnum())
_RANGE = re.compile(r"(.*?)(\d{1,15}) ?(?:-|to|\.\.) ?(?:\1)?(\d{1,15})")


class Lookalikes:
    def __init__(self, stock: Stock) -> None:
        self._stock, self._lots = stock, stock.lots

    def leads(self, lots: list[int]) -> Iterator[Lead]:
        name = self._stock.full_code
        for other, lot in (
            *self._written_alike(lots),
            *self._named_within_strays(lots),
            *self._named_after_what_was_sent_back(lots),
        ):
            words = {"lot": quoted(name(other)), "other": quoted(name(lot))}
            yield Lead(Rule.LOOKALIKE, lots=from_the_start([other]), words=words)

    @cached_property
    def _bare(self) -> Column[str]:
        return Column(_bare_codes(self._lots.codes.values), self._lots.codes.codes)

    @cached_property
    def _kinds(self) -> np.ndarray:
        """By lot, its product however that is spelled."""
        return self._stock.twins[self._lots.products.codes]

    def _has_code(self, lot: int) -> bool:
        return bool(self._bare[lot]) and not self._lots.numbered[lot]

    def _written_alike(self, lots: list[int]) -> Iterator[tuple[int, int]]:
        """Pairs of a lot, and the one of these that differs only in how its code is typed."""
        own = defaultdict[str, list[int]](list)
        for lot in lots:
            if self._has_code(lot):
                own[self._bare[lot]].append(lot)
        for other in np.flatnonzero(
            self._bare.where(own.__contains__) & ~self._lots.numbered
        ).tolist():
            for lot in own[self._bare[other]]:
                if other != lot and self._may_be_one(lot, other):
                    yield other, lot

    def _may_be_one(self, lot: int, other: int) -> bool:
        """Under another product it may be the same lot, if just one of the two has an origin."""
        if self._kinds[lot] == self._kinds[other]:
            return True
        has_origin, products = self._stock.balances.has_origin, self._lots.products
        # An ingredient's column names its product, so its codes say nothing of another's.
        names = sorted([products[lot], products[other]])
        if not names[0] and ingredient_of(names[1]):
            return False
        same_code = self._lots.codes[lot] == self._lots.codes[other]
        return (same_code or not names[0]) and bool(has_origin[lot] != has_origin[other])

    def _named_within_strays(self, lots: list[int]) -> Iterator[tuple[int, int]]:
        """Pairs of a lot that has no origin and one of these, where one code holds the other."""
        of_their_kinds = np.isin(self._kinds, self._kinds[lots])
        strays = np.flatnonzero(self._stock.strays & of_their_kinds).tolist()
        if strays:
            yield from self._holding(strays, lots)
            known = [lot for lot in lots if self._stock.balances.has_origin[lot]]
            yield from ((stray, lot) for lot, stray in self._holding(known, strays))

    def _named_after_what_was_sent_back(self, lots: list[int]) -> Iterator[tuple[int, int]]:
        """A supplier may rework P1 and deliver it as P1-R."""
        stock = self._stock
        sent_back = [lot for lot in lots if stock.balances.totals[lot, Kind.SEND_BACK] > 0]
        if sent_back:
            rows = stock.rows_moving(np.array(sent_back)) & stock.journal.moves.are(Kind.SEND_BACK)
            later = stock.journal.on_or_after(stock.journal.days[rows].min())[self._lots.rows]
            yield from self._holding(np.flatnonzero(later).tolist(), sent_back)

    def _holding(self, outer: list[int], inner: list[int]) -> Iterator[tuple[int, int]]:
        by_kind = defaultdict[int, _Codes](_Codes)
        for lot in inner:
            if self._has_code(lot):
                by_kind[self._kinds.item(lot)].add(lot, self._lots.codes[lot], self._bare[lot])
        for other in outer:
            codes = by_kind[self._kinds.item(other)]
            for lot in codes.within(self._lots.codes[other], self._bare[other]):
                yield other, lot


class _Codes:
    """Those of some lots of one product."""

    def __init__(self) -> None:
        self._written: dict[int, str] = {}
        self._by_bare: dict[str, int] = {}
        self._by_number: dict[str, int] = {}
        self._lengths: set[int] = set()

    def add(self, lot: int, code: str, bare: str) -> None:
        self._written[lot] = code
        self._by_bare.setdefault(bare, lot)
        self._by_number.setdefault(bare.lstrip(ascii_lowercase + "0"), lot)
        self._lengths.add(len(bare))

    def within(self, code: str, bare: str) -> Iterator[int]:
        yield from self._in_range(code)
        for word in dict.fromkeys([bare, *_bare_codes(code.split())]):
            if word and word in self._by_number:  # 109, or 109 (part), for F109
                yield self._by_number[word]
        yield from self._as_a_part(code, bare)

    def _in_range(self, code: str) -> Iterator[int]:
        """Such as L1-L3."""
        span = _RANGE.fullmatch(code)
        if span and len(span[2]) == len(span[3]):
            first, last = span[1] + span[2], span[1] + span[3]
            for lot, written in self._written.items():
                if len(written) == len(first) and first <= written <= last:
                    yield lot

    def _as_a_part(self, code: str, bare: str) -> Iterator[int]:
        """L22 is no more than a neighbour of L2."""
        for length in self._lengths:
            for start in range(len(bare) - length + 1):
                lot = self._by_bare.get(bare[start : start + length])
                if lot is None:
                    continue
                rest = bare[:start] + bare[start + length :]
                as_a_word = rf"(?<![^\W_]){re.escape(self._written[lot])}(?![^\W_])"
                if len(rest) > 2 or not rest.isdecimal() or re.search(as_a_word, code, re.I):
                    yield lot


def _bare_codes(codes: list[str]) -> list[str]:
    """Without what typing or a spreadsheet changes: case, punctuation and leading zeros."""
    joined = "\0".join(["", *codes, ""]).replace(".0\0", "\0")
    if joined.isascii() and joined.count("\0") == len(codes) + 1:
        joined = joined.encode().lower().translate(None, _PUNCTUATION).decode()
    else:
        joined = "\0".join(["", *(bare_key(code.removesuffix(".0")) for code in codes), ""])
    return re.sub(r"\x000+(?!\0)", "\0", joined).split("\0")[1:-1]
