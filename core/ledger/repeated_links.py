"""Links that tell again what a ledger books. They move no stock twice."""

from dataclasses import replace

import numpy as np

from core.arrays import Ints, Mask, among, any_by, first_seen, first_seen_pairs
from core.ledger.comparing import totals
from core.ledger.doubtful_links import beyond_the_ledger, with_doubtful_links_flagged
from core.ledger.link_ends import used_for_their_outputs, with_their_outputs
from core.ledger.movements import Flag, Kind, Movements
from core.ledger.party_names import party_twins
from core.tables.dates import days_of


def without_repeated_links(moves: Movements) -> Movements:
    """A link adds no quantity where another file already books that lot's making or its use.

    Where it takes none, the other file must show as much leaving: for the link's own production,
    for the maker of its output, or for nothing in particular.
    """
    links = moves.flagged(Flag.LINK)
    if not links.any():
        return moves
    lot = first_seen_pairs(moves.product.codes, moves.lot.codes)[1]
    booked = ~links & (moves.lot.codes > 0)
    issued = moves.are(Kind.SCRAP) & moves.flagged(Flag.NO_PURPOSE)
    used, made = booked & (moves.are(Kind.USE) | issued), moves.are(Kind.MAKE, Kind.RECEIVE)
    inputs, outputs = links & moves.are(Kind.USE), links & moves.are(Kind.MAKE)

    was_sent, beyond_what_was_sent = _sent_out_to_be_made(moves, lot)
    unplaced = inputs & ~was_sent & ~used_for_their_outputs(moves, lot, lot)
    has_output = _in_a_job_with_an_output(moves)
    loose = used & ~has_output
    beyond_what_was_used = unplaced & among(lot, used) & _take_more(moves, lot, unplaced, loose)
    beyond = beyond_what_was_sent | beyond_what_was_used | beyond_the_ledger(moves, lot)
    moves = moves.flagging(beyond, Flag.DISPUTED)
    told = _told_by_links(moves, lot, loose, unplaced, has_output)
    moves = moves.flagging(told, Flag.TOLD_BY_LINKS)

    repeated = was_sent | (inputs & among(lot, used)) | (outputs & among(lot, booked & made))
    about_amounts = Flag.UNCOUNTED | Flag.MAY_BE_ANOTHER_RUN
    flags = np.where(repeated, moves.flags & ~about_amounts.value, moves.flags)
    moves = replace(moves, amount=np.where(repeated, 0, moves.amount), flags=flags)
    return with_doubtful_links_flagged(moves, lot, repeated)


def _take_more(moves: Movements, group: Ints, rows: Mask, others: Mask) -> Mask:
    """By row: whether these rows take more stock in its group than the others do."""
    return np.asarray(-totals(group, moves, rows) > -totals(group, moves, others), bool)


def _in_a_job_with_an_output(moves: Movements) -> Mask:
    job = moves.job.codes
    return among(job, moves.are(Kind.MAKE) & (moves.lot.codes > 0) & (job > 0))


def _sent_out_to_be_made(moves: Movements, lot: Ints) -> tuple[Mask, Mask]:
    """The inputs of links that went to the party, or by the document, that the output came from.

    And those of them that together use more than was sent.
    """
    inputs, arrivals = with_their_outputs(moves, lot, Kind.RECEIVE, Kind.MAKE)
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
        is_beyond |= rows & _take_more(moves, group, rows, sent)
        was_sent |= rows
    return was_sent, is_beyond


def _told_by_links(
    moves: Movements, lot: Ints, loose: Mask, inputs: Mask, has_output: Mask
) -> Mask:
    """The loose uses of a lot, where these inputs of links add up to just as much.

    A link that is dated after its output came in may name the wrong one, and proves nothing.
    """
    days = days_of(moves.moment)
    dated, arrivals = with_their_outputs(moves, lot, Kind.RECEIVE, Kind.MAKE)
    is_in_time = ~any_by(dated[days[arrivals] > 0], len(moves))
    is_in_time[dated[days[dated] <= days[arrivals]]] = True
    linked = totals(lot, moves, inputs & has_output & is_in_time)
    adds_up = np.asarray(totals(lot, moves, loose) == linked, bool)
    return np.asarray(
        loose & adds_up & ~among(lot, (loose | inputs) & moves.flagged(Flag.UNCOUNTED))
    )
