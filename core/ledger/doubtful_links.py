"""Links that other files gainsay, or whose stock other rows may take as well."""

import numpy as np

from core.arrays import (
    Ints,
    Mask,
    among,
    any_by,
    first_seen,
    first_seen_pairs,
    matches,
    ranks,
    sum_by,
)
from core.ledger.comparing import grouped, totals
from core.ledger.link_ends import output_lots, used_for_their_outputs, with_their_outputs
from core.ledger.movements import Flag, Kind, Movements


def with_doubtful_links_flagged(moves: Movements, lot: Ints, repeated: Mask) -> Movements:
    """The `repeated` ends of links have lost their amounts, as the ledger books them."""
    disputed = repeated & _in_unbooked_production(moves, repeated)
    disputed |= _made_from_another_lot(moves, lot) | _counted_in_two_files(moves)
    moves = moves.flagging(disputed, Flag.DISPUTED)
    return moves.flagging(_may_leave_twice(moves, lot), Flag.MAY_LEAVE_TWICE)


def beyond_the_ledger(moves: Movements, lot: Ints) -> Mask:
    """Asked while the links still have their amounts."""
    return np.asarray(_beyond_their_productions(moves, lot) | _beyond_what_came(moves, lot))


def _beyond_their_productions(moves: Movements, lot: Ints) -> Mask:
    """Inputs of links that put more into an output than the ledger's productions of it used."""
    inputs, outputs = with_their_outputs(moves, lot, Kind.MAKE)
    link, job = grouped(lot, output_lots(moves, lot) + 1), moves.job.codes
    once = first_seen_pairs(link[inputs], job[outputs])[0]
    width = int(lot.max()) + 1
    uses = np.flatnonzero(moves.are(Kind.USE) & ~moves.flagged(Flag.LINK))
    wanted = job[outputs[once]] * width + lot[inputs[once]]
    own, theirs = matches(wanted, job[uses] * width + lot[uses])
    used = -sum_by(link[inputs[once[own]]], moves.amount[uses[theirs]], len(moves))[link]
    return np.asarray((used > 0) & (-totals(link, moves, any_by(inputs, len(moves))) > used), bool)


def _beyond_what_came(moves: Movements, lot: Ints) -> Mask:
    """Outputs of links that make more of a lot than the other files bring in."""
    links = moves.flagged(Flag.LINK)
    came = totals(lot, moves, ~links & moves.are(Kind.MAKE, Kind.RECEIVE))
    outputs = links & moves.are(Kind.MAKE) & (moves.lot.codes > 0)
    return np.asarray(outputs & (came > 0) & (totals(lot, moves, outputs) > came), bool)


def _in_unbooked_production(moves: Movements, repeated: Mask) -> Mask:
    """The ledger makes other lots of its product, so it should have this one and what it used."""
    links, makes, product = moves.flagged(Flag.LINK), moves.are(Kind.MAKE), moves.product.codes
    unbooked = links & makes & ~repeated & among(product, makes & ~links)
    return among(moves.job.codes, unbooked)


def _made_from_another_lot(moves: Movements, lot: Ints) -> Mask:
    """Both ends of a link whose output the ledger makes from other lots of that ingredient."""
    has_ingredient = used_for_their_outputs(moves, lot, moves.product.codes)
    other_lot = has_ingredient & ~used_for_their_outputs(moves, lot, lot)
    outputs = moves.flagged(Flag.LINK) & moves.are(Kind.MAKE) & (moves.lot.codes > 0)
    return np.asarray(other_lot | (outputs & among(moves.job.codes, other_lot)))


def _counted_in_two_files(moves: Movements) -> Mask:
    """Ends of links that move stock, where an earlier file moves it for the same two lots.

    By their codes, since one of the files may name no products.
    """
    output = output_lots(moves, moves.lot.codes)
    rows = np.flatnonzero((output >= 0) & np.asarray(moves.amount != 0, bool))
    firsts, end = first_seen(grouped(output[rows], moves.lot.codes[rows]))
    file = moves.file[rows]
    return any_by(rows[file != file[firsts][end]], len(moves))


def _may_leave_twice(moves: Movements, lot: Ints) -> Mask:
    """Links that take stock themselves, where another row may give out that same stock.

    Beside a mere list of orders, a lot is often both sold and used. There, as for a write-off,
    something more must speak for it: an equal amount, or an output that someone supplied.
    """
    taking = moves.flagged(Flag.LINK) & moves.outward & (moves.lot.codes > 0)
    taking &= ~among(lot, moves.flagged(Flag.COUNT_AGREES))
    if not taking.any():
        return taking
    inputs, arrivals = with_their_outputs(moves, lot, Kind.RECEIVE)
    made_outside = taking & any_by(inputs[moves.party.codes[arrivals] > 0], len(moves))
    sent = moves.are(Kind.SHIP, Kind.SEND_BACK)
    same = sent & (moves.flagged(Flag.FROM_LEDGER) | among(lot, made_outside))
    same |= (sent | moves.are(Kind.SCRAP)) & among(grouped(ranks(moves.amount), lot), taking)
    return np.asarray(taking & among(lot, same))
