"""The customers that a further file gives to a ledger's shipments."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np

from core.arrays import among, first_seen_pairs
from core.ledger.comparing import grouped, named_from
from core.ledger.movements import Flag, Kind, Movements
from core.ledger.products import bare_key
from core.ledger.reading import Ledger
from core.ledger.set_aside import as_idle
from core.ledger.side_by_side import SideBySide

_CODE = re.compile(r"[A-Z0-9][-A-Z0-9_./]*")


def with_listed_customers(ledger: Ledger, both: SideBySide) -> Ledger:
    """Where the two files name different ones, both must hear of a recall."""
    names = _names_beside_codes(ledger.moves, both)
    moves = _renamed(_with_the_ledgers_codes(ledger.moves, both, names), names)
    for group in (both.line, both.delivery):
        moves = named_from(moves, group, both.repeats, both.booked, ("party",))

    if not ledger.moves.party.codes[both.booked].any():
        nameless = both.booked & moves.are(Kind.RETURN) & (moves.party.codes == 0)
        moves = moves.flagging(nameless, Flag.FROM_ANYONE)

    listed, booked = both.pairs(both.repeats & (moves.party.codes > 0), both.booked)
    customer = moves.party.mapped(bare_key).codes
    on_its_line = among(grouped(both.line, customer), both.booked)
    in_its_delivery = among(grouped(both.delivery, customer), both.booked)
    agrees = np.where(among(both.line, both.booked), on_its_line, in_its_delivery)
    listed, booked = listed[~agrees[listed]], booked[~agrees[listed]]

    idle = [_renamed(each, names) for each in ledger.idle]
    if len(listed):
        idle.append(as_idle(_shipped_to(moves.take(booked), moves.take(listed))))
        moves = moves.flagging(np.isin(both.line, both.line[booked]), Flag.DISPUTED)
    moves = named_from(
        moves, grouped(both.delivery, customer), both.repeats, both.booked, ("phone", "email")
    )
    return replace(ledger, moves=moves, idle=tuple(idle))


def _names_beside_codes(moves: Movements, both: SideBySide) -> dict[str, str]:
    """Of files that share no customer, one may have codes. Such a customer gets both in one."""
    party = moves.party
    is_named, customer = party.codes > 0, party.mapped(bare_key).codes
    if (both.listed & is_named & among(customer, both.booked)).any():
        return {}
    listed, booked = both.pairs(both.repeats & is_named, both.booked & is_named)
    firsts = first_seen_pairs(party.codes[booked], customer[listed])[0]
    names = defaultdict[str, list[str]](list)
    for code, name in zip(booked[firsts].tolist(), listed[firsts].tolist(), strict=True):
        names[party[code]].append(party[name])
    only_names = {own: found[0] for own, found in names.items() if len(found) == 1}
    return {
        own: f"{other} ({own})" if _CODE.fullmatch(own) else f"{own} ({other})"
        for own, other in only_names.items()
        if _CODE.fullmatch(own) or _CODE.fullmatch(other)
    }


def _with_the_ledgers_codes(moves: Movements, both: SideBySide, names: dict[str, str]) -> Movements:
    """On the listed rows whose name is known to go with the code of their delivery."""
    listed, booked = both.pairs(both.repeats, both.booked & (moves.party.codes > 0))
    has_name, codes = moves.party.take(booked).where(names.__contains__), moves.party.codes.copy()
    codes[listed[has_name]] = codes[booked[has_name]]
    return replace(moves, party=replace(moves.party, codes=codes))


def _renamed(moves: Movements, names: dict[str, str]) -> Movements:
    return replace(moves, party=moves.party.mapped(lambda name: names.get(name, name)))


def _shipped_to(booked: Movements, listed: Movements) -> Movements:
    return replace(booked, party=listed.party, phone=listed.phone, email=listed.email)
