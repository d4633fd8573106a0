"""Finding what other files say of the two ends of a link. `lot` numbers each row's lot."""

import numpy as np

from core.arrays import Ints, Mask, any_by, matches
from core.ledger.movements import Flag, Kind, Movements


def output_lots(moves: Movements, lot: Ints) -> Ints:
    """By row: the lot that its link makes, or -1."""
    links, job = moves.flagged(Flag.LINK), moves.job.codes
    makes = links & moves.are(Kind.MAKE) & (moves.lot.codes > 0) & (job > 0)
    output_of_link = np.full(len(moves.job.values), -1)
    output_of_link[job[makes]] = lot[makes]
    return np.where(links, output_of_link[job], -1)


def with_their_outputs(moves: Movements, lot: Ints, *kinds: Kind) -> tuple[Ints, Ints]:
    """Each pair of a link's input and another row, of these kinds, that brings its output in."""
    output, has_lot = output_lots(moves, lot), moves.lot.codes > 0
    inputs = np.flatnonzero(moves.are(Kind.USE) & has_lot & (output >= 0))
    arrivals = np.flatnonzero(~moves.flagged(Flag.LINK) & moves.are(*kinds) & has_lot)
    own, theirs = matches(output[inputs], lot[arrivals])
    return inputs[own], arrivals[theirs]


def used_for_their_outputs(moves: Movements, lot: Ints, codes: Ints) -> Mask:
    """The inputs of links whose output the ledger makes from something with the same code."""
    job = moves.job.codes
    uses = moves.are(Kind.USE) & ~moves.flagged(Flag.LINK) & (moves.lot.codes > 0) & (job > 0)
    inputs, outputs = with_their_outputs(moves, lot, Kind.MAKE)
    width = int(codes.max()) + 1
    is_booked = np.isin(job[outputs] * width + codes[inputs], (job * width + codes)[uses])
    return any_by(inputs[is_booked], len(moves))
