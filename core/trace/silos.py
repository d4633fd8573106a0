"""Silos and tanks: every draw holds every lot that has entered since the books last showed 0."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from core.errors import InputError, listed, near_matches, quoted
from core.ledger.join import Ledger
from core.ledger.movements import Amount, Kind, Movement
from core.ledger.table import folded

MAX_PAIRS = 5_000_000


@dataclass
class Mixture:
    """The stock of a product in a silo, or of one lot that was moved out of a silo.

    All of it `holds` these lots, whichever ones it is `booked` as.
    """

    product: str
    place: str
    holds: dict[str, None] = field(default_factory=dict)
    booked: dict[str, Amount] = field(default_factory=lambda: defaultdict(int))


def follow_silos(
    silos: set[str], movements: Iterable[Movement]
) -> tuple[list[Movement], list[Mixture]]:
    """Gives a draw of no quantity for each lot that a draw holds beside the booked one, and the
    mixtures that are left in stock.
    """
    mixtures: dict[tuple[str, str, str], Mixture] = {}
    under_way: dict[tuple[str, str], dict[str, None]] = {}
    added: list[Movement] = []
    # Of rows that tie, entries come first, but a transfer arrives only once it has left.
    for each in sorted(movements, key=lambda m: (m.time, m.is_inward == (m.kind == Kind.TRANSFER))):
        spot = each.product, each.place, "" if each.place in silos else each.lot
        is_arriving = each.kind == Kind.TRANSFER and each.is_inward
        brought = under_way.get((each.product, each.lot), {}) if is_arriving else {}
        if spot not in mixtures and each.place not in silos and not brought:
            continue
        mixture = mixtures.setdefault(spot, Mixture(each.product, each.place))
        mixture.holds |= {each.lot: None, **brought}
        mixture.booked[each.lot] += each.change
        if each.kind in (Kind.SHIP, Kind.USE):
            added += [each.part(lot, 0) for lot in mixture.holds if lot and lot != each.lot]
        elif each.kind == Kind.TRANSFER and not each.is_inward:
            under_way[each.product, each.lot] = dict(mixture.holds)
        if each.quantity and not sum(mixture.booked.values()):
            del mixtures[spot]
        if len(added) > MAX_PAIRS:
            raise InputError(
                f"The silos mix over {MAX_PAIRS:,} pairs of a draw and a lot: export a shorter "
                "period, or book each emptying as a count."
            )
    return added, list(mixtures.values())


def silos_in(ledger: Ledger) -> set[str]:
    named = {place for reading in ledger.readings for place in reading.source.mixes}
    if not named:
        return set()
    places = {folded(place): place for place in {each.place for each in ledger.movements}}
    for place in named:
        if folded(place) not in places:
            known = sorted(filter(None, places.values()))
            mend = f"choose from {listed(near_matches(place, known) or known)}"
            raise InputError(
                f"No stock is at the place {quoted(place)}: "
                f"{mend if known else 'say which column holds the place'}."
            )
    return {places[folded(place)] for place in named}
