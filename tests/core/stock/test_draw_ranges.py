"""Which lots a shipment could have drawn: all that a fair reading allows, and no more."""

import numpy as np
import pytest

from core.stock.draw_ranges import draw_ranges
from core.stock.ties import tie_keys
from core.tables.dates import EARLIEST, MIDNIGHT, NEVER
from tests.core.stock.ledgers import booked

HEADER = "Date Type Document Lot Qty Customer Place Expiry Status"
THREE_LOTS = """
    1 receive R A 2
    2 receive R B 2
    3 receive R C 9"""
AT_TWO_PLACES = """
    1 receive R A 2 . North
    2 receive R B 2 . North
    3 receive R C 9 . South
    4 receive R D 9 . North"""


def could_draw(rows, policy="fifo"):
    """By order, the lots within its range, and a mark if that is for a tie."""
    trace = booked(HEADER + rows, policy)
    journal, parcels = trace.journal, trace.replay.parcels
    ranges = draw_ranges(journal, parcels, np.arange(len(journal.moves)), policy)
    found = {}
    for row, first, last, tied in zip(
        ranges.rows, ranges.first, ranges.last, ranges.tied, strict=True
    ):
        within = ranges.parcels[(first <= ranges.ranks) & (ranges.ranks <= last)]
        codes = "".join(sorted({trace.lots.codes[lot] for lot in parcels.lots[within]}))
        found[journal.moves.order[row]] = f"{codes} tied" if tied else codes
    return found


# What follows the three lots, and what S could have drawn.
AT_ONE_PLACE = {
    "in a known order": ("5 ship O . -2|6 ship S . -2", "B"),
    "across two lots": ("5 ship O . -1|6 ship S . -2", "AB"),
    "on one day": ("5 ship O . -2|5 ship S . -2", "AB tied"),
    "after a tie": ("5 ship O . -1|5 ship P . -1|6 ship S . -2", "B"),
    "by the clock": ("5@08:00 ship O . -2|5@09:00 ship S . -2", "B"),
    "beside a row with no time": ("5 ship O . -2|5@09:00 ship S . -2", "AB tied"),
    "beside a receipt with no time": (
        "5 receive R D 1|5@08:00 ship O . -2|5@09:00 ship S . -2",
        "B",
    ),
    "short": ("5 ship S . -20|6 receive R D 9", "ABC"),
    "short after a stranger's return": ("4 return X . 1 Bob|5 ship S . -20|6 receive R D 9", "ABC"),
    "with nothing left": ("5 ship O . -13|6 ship S . -1", ""),
    "after a write-off": ("5 scrap W A -2|6 ship S . -2", "B"),
    "before a write-off": ("5 ship S . -2|6 scrap W A -1", "AB"),
    "after a write-off of a later lot": ("5 scrap W B -2|6 ship S . -2", "A"),
    "after a write-off of what is gone": ("5 ship O . -2|6 scrap W A -2|7 ship S . -1", "BC"),
    "after a write-off of a rest": ("5 ship O . -1|6 scrap W A -1|7 ship S . -1", "B"),
    "after a lot that only left": ("5 scrap W X -2|6 ship S . -2", "A"),
    "after a return": ("5 ship O . -2 Ann|6 return X . 1 Ann|7 ship S . -1", "AB"),
    "once the return is gone": (
        "5 ship O . -2 Ann|6 return X . 1 Ann|7 ship P . -1|8 ship S . -1",
        "B",
    ),
    "beside a return": ("5 ship O . -2 Ann|6 ship S . -1|6 return X . 1 Ann", "AB tied"),
    "beside a stranger's return": ("5 ship O . -2 Ann|6 ship S . -1|6 return X . 1 Bob", "B tied"),
    "after a return of a named lot": ("5 ship O . -4|6 return X A 1 Bob|7 ship S . -1", "ABC"),
}
# Ann was sent A and then B.
AFTER_TWO_ORDERS = {
    "of the latest order": ("7 return X . 2 Ann", "BC"),
    "of more than that": ("7 return X . 3 Ann", "ABC"),
    "of more than that in all": ("7 return X . 2 Ann|8 return Y . 1 Ann", "ABC"),
    "of more than she had": ("7 return X . 9 Ann", "ABC"),
    "of the order that it names": ("7 return O . 1 Ann", "ABC"),
    "of a lot that it names": ("7 return X B 3 Ann", "BC"),
    "that ties with the latest order": ("6 return X . 2 Ann", "ABC"),
}
for name, (returns, lots) in AFTER_TWO_ORDERS.items():
    rows = f"5 ship O . -2 Ann|6 ship P . -2 Ann|{returns}|9 ship S . -1"
    AT_ONE_PLACE[f"after a return {name}"] = rows, lots


@pytest.mark.parametrize(("rows", "lots"), AT_ONE_PLACE.values(), ids=AT_ONE_PLACE)
def test_at_one_place(rows, lots):
    assert could_draw("\n".join([THREE_LOTS, *rows.split("|")]))["S"] == lots


SENT = "5 transfer T . -2 . North|5 transfer T . 2 . South"
BETWEEN_PLACES = {
    "each place has its queue": ("5 ship O . -2 . South|5 ship S . -2 . North", "A tied"),
    "a lone transfer's load is known": (f"{SENT}|6 ship S . -2 . South", "A"),
    "and has left its place": (f"{SENT}|6 ship S . -2 . North", "B"),
    "unless it left after the shipment": (f"{SENT}|5 ship S . -2 . North", "AB"),
    "the next transfer is lone too": (
        f"{SENT}|6 transfer U . -2 . North|6 transfer U . 2 . West|7 ship S . -2 . West",
        "B",
    ),
    "two at once may have swapped": (
        f"{SENT}|5 transfer U . -2 . North|5 transfer U . 2 . West|6 ship S . -2 . West",
        "AB",
    ),
    "and bring nothing for sure": (
        f"{SENT}|5 transfer U . -2 . North|5 transfer U . 2 . West|6 ship S . -2 . South",
        "ABC",
    ),
    "a load is remembered while it is under way": (
        "5 transfer T . -2 . North|6 transfer T . 2 . West|7 ship S . -1 . West",
        "A",
    ),
    "one that left earlier may arrive in another's place": (
        "5 transfer T . -2 . North|6 transfer U . -2 . North|6 transfer U . 2 . West"
        "|7 ship S . -2 . West",
        "AB",
    ),
    "a part of a load is any part": (
        "5 transfer T . -4 . North|5 transfer T . 2 . West|6 ship S . -2 . West",
        "AB",
    ),
    "a return may go back to where it left": (
        "5 ship O . -2 Ann North|6 return X . 1 Ann|7 ship S . -1 . North",
        "AB",
    ),
    "but not to where an earlier order left": (
        "5 ship O . -4 Ann North|6 ship P . -1 Ann South|7 return X . 1 Ann|8 ship S . -1 . North",
        "D",
    ),
    "a return may bring any lot of the place that it left": (
        "5 ship O . -3 Ann North|6 return X . 1 Ann West|7 ship S . -1 . West",
        "ABCD",
    ),
    "the oldest rank of several orders counts": (
        "5 ship O . -1 Ann South|6 ship P . -2 Ann North|7 return X . 3 Ann|8 ship S . -1 . South",
        "ABC",
    ),
}


@pytest.mark.parametrize(("rows", "lots"), BETWEEN_PLACES.values(), ids=BETWEEN_PLACES)
def test_between_places(rows, lots):
    assert could_draw("\n".join([AT_TWO_PLACES, *rows.split("|")]))["S"] == lots


def test_lots_of_one_day_share_a_rank():
    assert could_draw("""
        1 receive R A  2
        2 receive R B  2
        2 receive R C  2
        3 receive R D  9
        4 ship    O . -1
        5 ship    P . -2
        6 ship    Q . -4
        7 ship    S . -1""") == {"O": "A", "P": "ABC tied", "Q": "BCD tied", "S": "D"}


@pytest.mark.parametrize(("day", "lots"), [(3, "C"), (5, "ABC tied")])
def test_a_write_off_among_tied_lots_may_find_its_lot_gone(day, lots):
    found = could_draw(f"""
        1 receive R A  2
        1 receive R B  2
        2 receive R C  9
        4 ship    O . -2
        {day} scrap W A -2
        6 ship    S . -1""")
    assert found["S"] == lots


def test_a_hold_may_have_begun_later():
    found = could_draw("""
        1 receive R A  2 . . . hold
        2 receive R B  2
        3 receive R C  2
        4 ship    S . -1""")
    assert found == {"S": "AB"}


@pytest.mark.parametrize(("day", "lots"), [(4, "A"), (5, "B")])
def test_a_lot_serves_through_its_expiry_day(day, lots):
    found = could_draw(f"""
        1 receive R A  2 . . 4
        2 receive R B  2
        {day} ship S . -1""")
    assert found == {"S": lots}


def test_of_tied_lots_either_may_be_left_to_expire():
    rows = """
        1 receive R A  2 . . 4
        1 receive R B  2
        2 receive R C  2
        3 ship    O . -2
        5 ship    S . -2"""
    assert could_draw(rows) == {"O": "AB tied", "S": "ABC tied"}
    assert could_draw(rows, "fefo") == {"O": "A", "S": "B"}


@pytest.mark.parametrize("start", [0, NEVER])
def test_undated_rows_never_tie_however_many_there_are(start):
    moments = start + np.array([0, MIDNIGHT, MIDNIGHT + 1])
    assert tie_keys(moments).tolist() == moments.tolist()


def test_rows_tie_on_the_earliest_day_too():
    assert len(set(tie_keys(EARLIEST + np.array([0, MIDNIGHT, MIDNIGHT + 1])))) == 1
