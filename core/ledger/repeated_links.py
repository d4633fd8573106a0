"""Links that tell again what a ledger books. They move no stock twice, and may disagree with it."""

from dataclasses import replace

import numpy as np

from core.arrays import Ints, Mask, among, any_by, first_seen, first_seen_pairs, matches
from core.ledger.comparing import totals
from core.ledger.movements import Flag, Kind, Movements
from core.ledger.party_names import party_twins
from core.tables.dates import days_of


def without_repeated_links(moves: Movements) -> Movements:
    """A link adds no quantity where another file already books that lot's making or its use."""
    links = moves.flagged(Flag.LINK)
    if not links.any():
        return moves
    lot = first_seen_pairs(moves.product.codes, moves.lot.codes)[1]
    moves = moves.flagging(_uses_told_by_links(moves, lot), Flag.TOLD_BY_LINKS)
    repeated, beyond_what_was_sent = _sent_out_to_be_made(moves, lot)
    moves = moves.flagging(beyond_what_was_sent, Flag.DISPUTED)
    issued = moves.are(Kind.SCRAP) & moves.flagged(Flag.NO_PURPOSE)
    used, made = moves.are(Kind.USE) | issued, moves.are(Kind.MAKE, Kind.RECEIVE)
    for kind, booked in ((Kind.USE, used), (Kind.MAKE, made)):
        elsewhere = among(lot, booked & ~links & (moves.lot.codes > 0))
        repeated |= links & moves.are(kind) & elsewhere
    flags = np.where(repeated, moves.flags & ~Flag.UNCOUNTED.value, moves.flags)
    moves = replace(moves, amount=np.where(repeated, 0, moves.amount), flags=flags)
    moves = moves.flagging(repeated & _in_unbooked_production(moves, repeated), Flag.DISPUTED)
    return moves.flagging(_made_from_another_lot(moves, lot), Flag.DISPUTED)


def _with_their_outputs(moves: Movements, lot: Ints, *kinds: Kind) -> tuple[Ints, Ints]:
    """Each pair of a link's input and another row, of these kinds, that brings its output in."""
    links, job, has_lot = moves.flagged(Flag.LINK), moves.job.codes, moves.lot.codes > 0
    makes = links & moves.are(Kind.MAKE) & has_lot & (job > 0)
    output_of_link = np.full(len(moves.job.values), -1)
    output_of_link[job[makes]] = lot[makes]
    inputs = np.flatnonzero(links & moves.are(Kind.USE) & has_lot & (output_of_link[job] >= 0))
    outputs = np.flatnonzero(~links & moves.are(*kinds) & has_lot)
    own, theirs = matches(output_of_link[job[inputs]], lot[outputs])
    return inputs[own], outputs[theirs]


def _sent_out_to_be_made(moves: Movements, lot: Ints) -> tuple[Mask, Mask]:
    """The inputs of links that went to the party, or by the document, that the output came from.

    And those of them that together use more than was sent.
    """
    inputs, arrivals = _with_their_outputs(moves, lot, Kind.RECEIVE, Kind.MAKE)
    sent = moves.are(Kind.SHIP, Kind.SEND_BACK)
    firms = party_twins(moves.party.values)[moves.party.codes]
    # Sales and purchases may each have a number 7.
    documents = np.where(moves.document.where(str.isdecimal), 0, moves.document.codes)
    was_sent, is_beyond = np.zeros((2, len(moves)), bool)
    for route in (firms, documents):
        width = int(route.max()) + 1
        holding, wanted = lot * width + route, lot[inputs] * width + route[arrivals]
        found = (route[arrivals] > 0) & np.isin(wanted, holding[sent]) & ~was_sent[inputs]
        holding[inputs[found]] = wanted[found]
        rows, group = any_by(inputs[found], len(moves)), first_seen(holding)[1]
        used, given = -totals(group, moves, rows), -totals(group, moves, sent)
        is_beyond |= rows & np.asarray(used > given, bool)
        was_sent |= rows
    return was_sent, is_beyond


def _uses_told_by_links(moves: Movements, lot: Ints) -> Mask:
    """The ledger's uses of a lot, where the amounts on its links add up to just as much.

    A link that is dated after its output came in may name the wrong one, and proves nothing.
    """
    links, uses = moves.flagged(Flag.LINK), moves.are(Kind.USE)
    has_output = among(moves.job.codes, moves.are(Kind.MAKE) & (moves.lot.codes > 0))
    days = days_of(moves.moment)
    inputs, arrivals = _with_their_outputs(moves, lot, Kind.RECEIVE, Kind.MAKE)
    is_in_time = ~any_by(inputs[days[arrivals] > 0], len(moves))
    is_in_time[inputs[days[inputs] <= days[arrivals]]] = True
    linked = totals(lot, moves, uses & links & has_output & is_in_time)
    adds_up = np.asarray(totals(lot, moves, uses & ~links) == linked, bool)
    return np.asarray(uses & ~links & adds_up & ~among(lot, uses & moves.flagged(Flag.UNCOUNTED)))


def _in_unbooked_production(moves: Movements, repeated: Mask) -> Mask:
    """The ledger makes other lots of its product, so it should have this one and what it used."""
    links, makes, product = moves.flagged(Flag.LINK), moves.are(Kind.MAKE), moves.product.codes
    unbooked = links & makes & ~repeated & among(product, makes & ~links)
    return among(moves.job.codes, unbooked)


def _made_from_another_lot(moves: Movements, lot: Ints) -> Mask:
    """Both ends of a link whose output the ledger makes from other lots of that ingredient."""
    links, job = moves.flagged(Flag.LINK), moves.job.codes
    is_named = (moves.lot.codes > 0) & (job > 0)
    uses, makes = is_named & moves.are(Kind.USE), is_named & moves.are(Kind.MAKE)

    inputs, outputs = _with_their_outputs(moves, lot, Kind.MAKE)
    productions = job[outputs]

    def is_used_there(codes: Ints) -> Mask:
        width = int(codes.max()) + 1
        booked = (job * width + codes)[~links & uses]
        return any_by(inputs[np.isin(productions * width + codes[inputs], booked)], len(moves))

    other_lot = is_used_there(moves.product.codes) & ~is_used_there(lot)
    return np.asarray(other_lot | (links & makes & among(job, other_lot)))
