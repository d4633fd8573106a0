"""Which places are known as ours. Stock at any other may be with a customer."""

from collections.abc import Iterable

import numpy as np

from core.arrays import Mask, any_by
from core.ledger.movements import Kind, Movements
from core.ledger.source import Source


def places_known_as_ours(moves: Movements, sources: Iterable[Source]) -> Mask:
    """By place: the user says so, it sees more than transfers, or it lies within such a place."""
    names = [name.casefold() for name in moves.place.values]
    at_work = ~moves.are(Kind.TRANSFER, Kind.UNSENT, Kind.SET_ASIDE)
    ours = {names[code] for code in np.flatnonzero(any_by(moves.place.codes[at_work], len(names)))}
    for source in sources:
        named = [place for place, kind in source.kinds.items() if kind == "transfer"]
        ours |= {place.strip().casefold() for place in (*named, *source.mixes)}
    return np.array([not name or not ours.isdisjoint(_with_parents(name)) for name in names])


def _with_parents(place: str) -> list[str]:
    """WH/Stock/Shelf 1 lies within WH/Stock."""
    parts = place.split("/")
    return ["/".join(parts[:length]).strip() for length in range(1, len(parts) + 1)]
