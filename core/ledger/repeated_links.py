"""Links that tell again what a ledger books. They move no stock twice, and may disagree with it."""

from dataclasses import replace

import numpy as np

from core.arrays import Ints, Mask, among, any_by, first_seen_pairs, matches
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
    for kind, booked in ((Kind.USE, (Kind.USE,)), (Kind.MAKE, (Kind.MAKE, Kind.RECEIVE))):
        elsewhere = among(lot, moves.are(*booked) & ~links & (moves.lot.codes > 0))
        repeated |= links & moves.are(kind) & elsewhere
    flags = np.where(repeated, moves.flags & ~Flag.UNCOUNTED.value, moves.flags)
    moves = replace(moves, amount=np.where(repeated, 0, moves.amount), flags=flags)
    moves = moves.flagging(repeated & _in_unbooked_production(moves, repeated), Flag.DISPUTED)
    return moves.flagging(_made_from_another_lot(moves, lot), Flag.DISPUTED)


def _of_its_output(moves: Movements, lot: Ints, values: Ints) -> Ints:
    """For each link, the highest value on the other rows that bring its output in, or else 0."""
    links, job = moves.flagged(Flag.LINK), moves.job.codes
    arrives = moves.are(Kind.RECEIVE, Kind.MAKE) & (moves.lot.codes > 0)
    by_lot, by_job = np.zeros(len(moves), np.int64), np.zeros(len(moves.job.values), np.int64)
    np.maximum.at(by_lot, lot[arrives & ~links], values[arrives & ~links])
    by_job[job[arrives & links]] = by_lot[lot[arrives & links]]
    return np.asarray(by_job[job])


def _sent_out_to_be_made(moves: Movements, lot: Ints) -> tuple[Mask, Mask]:
    """The inputs of links, where the lot went to the very party that the output came from.

    And those of them that together use more than that party was sent.
    """
    links, firm = moves.flagged(Flag.LINK), party_twins(moves.party.values)[moves.party.codes]
    firm = np.where(links, _of_its_output(moves, lot, firm), firm)
    holding, sent = first_seen_pairs(lot, firm)[1], moves.are(Kind.SHIP, Kind.SEND_BACK)
    inputs = links & moves.are(Kind.USE) & (firm > 0) & among(holding, sent)
    used, given = (-totals(holding, moves, rows) for rows in (inputs, sent))
    return inputs, inputs & np.asarray(used > given, bool)


def _uses_told_by_links(moves: Movements, lot: Ints) -> Mask:
    """The ledger's uses of a lot, where the amounts on its links add up to just as much.

    A link that is dated after its output came in may name the wrong one, and proves nothing.
    """
    links, uses = moves.flagged(Flag.LINK), moves.are(Kind.USE)
    has_output = among(moves.job.codes, moves.are(Kind.MAKE) & (moves.lot.codes > 0))
    days = days_of(moves.moment)
    made_by = _of_its_output(moves, lot, days)
    is_in_time = (days <= made_by) | (made_by == 0)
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
