"""What a movement is, once the other rows of its document are known."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from core.grouping import grouped, summed
from core.ledger.movements import (
    DIRECTIONS,
    Amount,
    Kind,
    Movement,
    Problem,
    in_time_order,
    spelled,
)

_OPPOSITE = {
    Kind.SHIP: Kind.RETURN,
    Kind.RETURN: Kind.SHIP,
    Kind.RECEIVE: Kind.SEND_BACK,
    Kind.SEND_BACK: Kind.RECEIVE,
}
_UNDECIDED = (Kind.BY_DOCUMENT, Kind.TRANSFER)
_CONSUMING = (Kind.USE, Kind.PRODUCTION, Kind.BY_DOCUMENT)
_USUAL = DIRECTIONS | dict.fromkeys((Kind.PRODUCTION, *_UNDECIDED, Kind.COUNT), -1)


def unusual_rows(movements: Iterable[Movement]) -> list[Movement]:
    """The rows that do not plainly go the way of their kind. Only they can reverse another."""
    return [m for m in movements if (m.quantity or 0) * DIRECTIONS.get(m.kind, 0) <= 0]


def reversed_postings(movements: Sequence[Movement], unusual: list[Movement]) -> set[Movement]:
    """The pairs of equal and opposite rows of one document, kind, product, lot and place."""
    jobs = {row.job for row in unusual if row.change * _USUAL.get(row.kind, 0) < 0} - {""}
    waiting: dict[tuple[object, ...], list[Movement]] = defaultdict(list)
    cancelled = set()
    for each in movements if jobs else ():
        if each.job in jobs and each.quantity:
            key = each.job, each.kind, each.product, each.lot, each.place
            if postings := waiting.get((key, -each.quantity)):
                cancelled |= {each, postings.pop()}
            else:
                waiting[key, each.quantity].append(each)
    return cancelled


def inputs_not_replaced(
    cancelled: Iterable[Movement], movements: Sequence[Movement]
) -> list[Problem]:
    """A production lacks an input that was reversed, unless its lot or its amount is back."""
    uses = [each for each in cancelled if each.kind in _CONSUMING and each.change < 0]
    jobs = {each.job for each in uses}
    rest = [each for each in movements if each.job in jobs] if jobs else []
    booked = {(each.job, each.product, key) for each in rest for key in (each.lot, each.quantity)}
    producing = {each.job for each in rest if each.is_inward}
    text, mend = "was reversed, and no input took its place", "Check the batch record."
    return [
        Problem(replace(each, kind=Kind.USE), "both_sides", text, mend)
        for each in sorted(uses, key=lambda each: each.row)
        if each.job in producing
        and booked.isdisjoint((each.job, each.product, key) for key in (each.lot, each.quantity))
    ]


def name_by_direction(movements: Iterable[Movement]) -> None:
    """A sale that adds to the stock is a return, and a purchase that takes from it is sent back."""
    for each in movements:
        if each.kind in _OPPOSITE:
            if each.quantity and (each.quantity > 0) != (DIRECTIONS[each.kind] > 0):
                each.kind = _OPPOSITE[each.kind]
        elif each.kind == Kind.PRODUCTION:
            each.kind = Kind.MAKE if each.is_inward else Kind.USE


def read_documents(movements: Sequence[Movement]) -> list[Problem]:
    """Give each row its final kind, by the rest of its document."""
    others = in_time_order(each for each in movements if each.kind != Kind.SHIP)
    _decide_kinds(others)
    stated = {(each.product, each.lot) for each in others if each.kind == Kind.BALANCE}
    rows = (each for each in (movements if stated else ()) if (each.product, each.lot) in stated)
    return list(_settle_balances(in_time_order(rows)))


def _decide_kinds(movements: Sequence[Movement]) -> None:
    undecided = [each for each in movements if each.kind in _UNDECIDED]
    for rows in grouped(undecided, lambda each: (each.job_or_row, each.product)).values():
        _decide(rows)
    receipts = {each.job for each in movements if each.kind == Kind.RECEIVE} - {""}
    uses = (each for each in movements if each.kind == Kind.USE and each.job in receipts)
    used = {(each.job, each.day) for each in uses}
    under_way: dict[tuple[str, str], Amount] = defaultdict(int)
    for each in movements:
        if each.kind == Kind.RECEIVE and (each.job, each.day) in used:
            each.kind = Kind.MAKE
        elif each.kind == Kind.RECEIVE and 0 < each.change <= under_way[each.product, each.lot]:
            each.kind = Kind.TRANSFER  # another site books it in as it does a purchase
        if each.kind == Kind.TRANSFER and each.lot:
            under_way[each.product, each.lot] -= each.change
    # What is otherwise made here was not bought: it is an output whose inputs are missing.
    made = {each.product for each in movements if each.kind == Kind.MAKE} if undecided else ()
    for each in undecided:
        if each.kind == Kind.RECEIVE and (each.product in made or not each.job):
            each.kind = Kind.MAKE


def _decide(rows: list[Movement]) -> None:
    """For one product: what only changed place is a transfer, and a new code is a new lot."""
    net = summed((each.lot, each.change) for each in rows)
    is_recoded = min(net.values()) < 0 < max(net.values()) and not net.get("")
    for each in rows:
        if is_recoded and net[each.lot]:
            if each.kind == Kind.TRANSFER:  # it links only lots of its own product
                each.job = f"{each.job} ({each.product})"
            each.kind = Kind.MAKE if each.is_inward else Kind.USE
        elif each.kind == Kind.BY_DOCUMENT and net[each.lot]:
            each.kind = Kind.RECEIVE if each.is_inward else Kind.USE
        elif each.kind == Kind.BY_DOCUMENT:
            each.kind = Kind.TRANSFER


def _settle_balances(movements: list[Movement]) -> Iterator[Problem]:
    """A stated balance opens a lot that is new. Any other moves nothing, and must be right."""
    stock: dict[tuple[str, str, str], Amount] = defaultdict(int)
    opened: set[tuple[str, str, str]] = set()
    for each in movements:
        key, amount = (each.product, each.lot, each.place), each.change
        if each.kind == Kind.BALANCE and key in opened:
            if amount != stock[key]:
                stated_amount, left = spelled(amount, each.unit), spelled(stock[key])
                text = f"states a balance of {stated_amount}, but the rows above leave {left}"
                yield Problem(each, "stock_agrees", text, "Find the missing movement.")
            each.kind, each.quantity = Kind.COUNT, 0
        elif each.kind == Kind.BALANCE:
            each.kind = Kind.RECEIVE
        for spot in {key, (each.product, each.lot, "")}:  # with no place, it is of the whole lot
            stock[spot] += each.change
            opened |= {spot} if each.is_inward else set()
