"""Links that tell again what a ledger books. They move no stock twice, and may disagree with it."""

from dataclasses import replace

import numpy as np

from core.arrays import Ints, Mask, among, any_by, first_seen_pairs, matches, sum_by
from core.ledger.movements import Flag, Kind, Movements


def without_repeated_links(moves: Movements) -> Movements:
    """A link adds no quantity where another file already books that lot's making or its use."""
    links = moves.flagged(Flag.LINK)
    if not links.any():
        return moves
    lot = first_seen_pairs(moves.product.codes, moves.lot.codes)[1]
    moves = moves.flagging(_uses_told_by_links(moves, lot), Flag.TOLD_BY_LINKS)
    repeated = np.zeros(len(moves), bool)
    for kind, booked in ((Kind.USE, (Kind.USE,)), (Kind.MAKE, (Kind.MAKE, Kind.RECEIVE))):
        elsewhere = among(lot, moves.are(*booked) & ~links & (moves.lot.codes > 0))
        repeated |= links & moves.are(kind) & elsewhere
    flags = np.where(repeated, moves.flags & ~Flag.UNCOUNTED.value, moves.flags)
    moves = replace(moves, amount=np.where(repeated, 0, moves.amount), flags=flags)
    moves = moves.flagging(repeated & _in_unbooked_production(moves, repeated), Flag.DISPUTED)
    return moves.flagging(_made_from_another_lot(moves, lot), Flag.DISPUTED)


def _uses_told_by_links(moves: Movements, lot: Ints) -> Mask:
    """The ledger's uses of a lot, where the amounts on its links add up to just as much."""
    links, uses = moves.flagged(Flag.LINK), moves.are(Kind.USE)
    has_output = among(moves.job.codes, moves.are(Kind.MAKE) & (moves.lot.codes > 0))
    booked, linked = (
        sum_by(lot[rows], moves.amount[rows], len(moves))
        for rows in (uses & ~links, uses & links & has_output)
    )
    adds_up = np.asarray(booked == linked, bool)[lot]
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

    output_of_link = np.full(len(moves.job.values), -1)
    output_of_link[job[links & makes]] = lot[links & makes]
    inputs = np.flatnonzero(links & uses & (output_of_link[job] >= 0))
    outputs = np.flatnonzero(~links & makes)
    own, theirs = matches(output_of_link[job[inputs]], lot[outputs])
    inputs, productions = inputs[own], job[outputs[theirs]]

    def is_used_there(codes: Ints) -> Mask:
        width = int(codes.max()) + 1
        booked = (job * width + codes)[~links & uses]
        return any_by(inputs[np.isin(productions * width + codes[inputs], booked)], len(moves))

    other_lot = is_used_there(moves.product.codes) & ~is_used_there(lot)
    return np.asarray(other_lot | (links & makes & among(job, other_lot)))
