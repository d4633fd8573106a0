"""Follows what was mixed in a silo: out of it, between our places, and back from customers."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from core.ledger.movements import Kind
from core.stock.replay import MixedStock

_DRAWS = (Kind.SHIP, Kind.USE, Kind.SCRAP, Kind.SEND_BACK)


class Piece(NamedTuple):
    """`lot` is -1 if unknown. The two legs of a transfer share a `route`.

    A draw that may have been at `any_time` runs last, and holds all that its lot was mixed with.
    """

    row: int
    turn: int
    any_time: bool
    kind: int
    enters: bool
    amount: int
    is_counted: bool
    product: int
    lot: int
    is_recorded: bool
    place: int
    job: int
    route: int
    against: int


@dataclass(eq=False)
class Filling:
    """Stock from its first entry until it is empty: all of a silo's, or one lot's elsewhere.

    The lots `mixed` into it only grow, so a count says what it held at an earlier time.
    """

    place: int = 0
    is_silo: bool = False
    mixed: list[int] = field(default_factory=list)
    known: set[int] = field(default_factory=set)
    poured: dict["Filling", int] = field(default_factory=dict)
    """How many of another filling's lots it already has."""
    levels: dict[int, int] = field(default_factory=dict)
    """By product, where that is not 0."""
    is_counted: bool = True
    by_lot: Counter[int] = field(default_factory=Counter)

    @property
    def is_empty(self) -> bool:
        """Below 0 it is not: more came out than the books knew of, so more may be left."""
        return self.is_counted and not self.levels

    def add(self, lot: int) -> None:
        if lot not in self.known:
            self.known.add(lot)
            self.mixed.append(lot)

    def book(self, piece: Piece) -> None:
        if level := self.levels.pop(piece.product, 0) + piece.amount:
            self.levels[piece.product] = level
        self.by_lot[piece.lot] += piece.amount
        self.is_counted &= piece.is_counted


Sample = dict[Filling, int]
"""What a draw took: of each filling, the first so many lots."""


class Mixtures:
    """`silos` gives each place that mixes its silo. `spend` is told of each lot that is copied."""

    def __init__(
        self, silos: dict[int, int], stocked_places: set[int], spend: Callable[[int], None]
    ) -> None:
        self._silos, self._stocked_places, self._spend = silos, stocked_places, spend
        self._fillings: dict[Hashable, Filling] = {}
        self._homes: dict[int, dict[Filling, None]] = defaultdict(dict)
        """By lot, the fillings that it has entered."""
        self._under_way: dict[int, Filling] = defaultdict(Filling)
        self._in_production: dict[tuple[int, int], Sample] = defaultdict(dict)
        self.drawn: dict[int, Sample] = defaultdict(dict)
        """By row, what it took with it."""
        self.unclear: set[int] = set()
        """The rows which show that a silo held more than the books say."""

    def run_turn(self, pieces: list[Piece]) -> None:
        """Of rows that tie, all entries come before all draws: that order mixes the most."""
        entries = [piece for piece in pieces if piece.enters]
        exits = [piece for piece in pieces if not piece.enters]
        for piece in entries:
            self._start_afresh_if_empty(piece)
        for piece in entries:
            self._enter(piece)
        for piece in exits:
            self._leave(piece)
        transfers = [piece for piece in pieces if piece.kind == Kind.TRANSFER]
        draws = [piece for piece in exits if piece.kind in _DRAWS]
        # Tied rows may form a chain in any order, so they run until nothing new arrives.
        spreads = True
        while spreads:
            carried = [self._carry(leg) for leg in transfers]
            for piece in draws:
                self._draw(piece)
            brought_back = [self._bring_back(piece) for piece in entries]
            spreads = any(carried) or any(brought_back)
        self._book_loads(transfers)

    def left(self) -> Iterator[MixedStock]:
        for filling in self._fillings.values():
            if len(filling.mixed) > 1 and not filling.is_empty:
                stock = {lot: n for lot, n in filling.by_lot.items() if lot >= 0 and n > 0}
                yield MixedStock(filling.place, stock, frozenset(filling.known))

    def _key(self, piece: Piece) -> Hashable:
        if piece.place in self._silos:
            return self._silos[piece.place]
        return piece.place, piece.product, piece.lot

    def _filling(self, piece: Piece) -> Filling:
        key = self._key(piece)
        if key not in self._fillings:
            self._fillings[key] = Filling(piece.place, is_silo=piece.place in self._silos)
        return self._fillings[key]

    def _start_afresh_if_empty(self, piece: Piece) -> None:
        """Only at the next entry, since a draw from an empty silo shows that it was not."""
        if self._filling(piece).is_empty:
            del self._fillings[self._key(piece)]

    def _enter(self, piece: Piece) -> None:
        filling = self._filling(piece)
        filling.book(piece)
        if piece.lot >= 0:
            self._homes[piece.lot][filling] = None
            if filling.is_silo:
                filling.add(piece.lot)
        elif filling.is_silo:
            self.unclear.add(piece.row)

    def _is_at_its_place(self, piece: Piece) -> bool:
        return piece.place in self._silos or self._key(piece) in self._fillings

    def _sources(self, piece: Piece) -> list[Filling]:
        """Where the books have none of its lot at its place, it came from wherever that was."""
        if not self._is_at_its_place(piece):
            return list(self._homes[piece.lot])
        if piece.any_time:
            return [*self._homes[piece.lot], self._filling(piece)]
        return [self._filling(piece)]

    def _leave(self, piece: Piece) -> None:
        if self._is_at_its_place(piece):
            filling = self._filling(piece)
            filling.book(piece)
            if filling.is_silo and piece.is_recorded and piece.lot not in filling.known:
                filling.add(piece.lot)
                self.unclear.add(piece.row)
        elif piece.place not in self._stocked_places and len(self._homes[piece.lot]) == 1:
            (only_home,) = self._homes[piece.lot]
            only_home.book(piece)

    def _sample(self, piece: Piece) -> Sample:
        return {each: len(each.mixed) for each in self._sources(piece) if each.mixed}

    def _pour(self, sample: Sample, into: Filling) -> bool:
        """Says whether that brought any new lot."""
        before = len(into.mixed)
        for filling, size in sample.items():
            done = into.poured.get(filling, 0)
            if size > done:
                self._spend(size - done)
                into.poured[filling] = size
                for lot in filling.mixed[done:size]:
                    into.add(lot)
        return len(into.mixed) > before

    def _carry(self, leg: Piece) -> bool:
        load = self._under_way[leg.route]
        if leg.enters:
            return self._pour({load: len(load.mixed)}, self._filling(leg))
        return self._pour(self._sample(leg), load)

    def _book_loads(self, legs: list[Piece]) -> None:
        """A load that has all arrived leaves nothing behind for the next on its route."""
        for leg in legs:
            self._under_way[leg.route].book(leg)
        for route in {leg.route for leg in legs}:
            if self._under_way[route].is_empty:
                del self._under_way[route]

    def _draw(self, piece: Piece) -> None:
        for filling, size in self._sample(piece).items():
            self._spend(size - self.drawn[piece.row].get(filling, 0))
            self.drawn[piece.row][filling] = size
            if piece.kind == Kind.USE:
                self._in_production[piece.job, piece.product][filling] = size

    def _bring_back(self, piece: Piece) -> bool:
        """What comes back from a customer or from production is as mixed as when it left."""
        if piece.kind == Kind.RETURN:
            return self._pour(self.drawn.get(piece.against, {}), self._filling(piece))
        if piece.kind == Kind.USE:
            return self._pour(self._in_production[piece.job, piece.product], self._filling(piece))
        return False
