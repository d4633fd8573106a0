"""The same orders under each way of picking, beside what was recorded."""

from bisect import insort
from collections import defaultdict, deque
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from datetime import date

from core.errors import InputError
from core.ledger.movements import AFTER_ALL, Amount, Kind
from core.ledger.source import Progress, ignore_progress
from core.trace.exposure import spoiled
from core.trace.lots import Lot
from core.trace.orders import Units, units_of
from core.trace.picking import POLICIES
from core.trace.trace import Trace


@dataclass(frozen=True)
class PolicyRow:
    """Ages are those of the units shipped, in days since their lot came in; None with no dates."""

    policy: str
    fragments_total: int
    exact_recall: float | None
    short_units: Units
    expired_units: Units
    mean_age_days: float | None
    max_age_days: int | None


@dataclass(frozen=True)
class Policies:
    """`shipped` and `mixed_orders` are by policy. `passed_over` has the stock with an expiry date
    that FEFO would ship and the plan does not, by lot, the first to expire first.
    """

    rows: tuple[PolicyRow, ...]
    least_recall: float | None
    shipped: dict[str, float]
    mixed_orders: dict[str, int]
    passed_over: dict[Lot, Amount]

    def __getitem__(self, policy: str) -> PolicyRow:
        return next(row for row in self.rows if row.policy == policy)


def can_compare(trace: Trace) -> bool:
    groups = trace.exposure.groups
    return trace.is_counted and any(each.product in trace.stocked_products for each in groups)


def expiry_of(trace: Trace, lot: Lot) -> date | None:
    return min(filter(None, map(trace.ledger.expiry_of, lot.arrivals)), default=None)


def compare_policies(
    trace: Trace,
    probability: float | None,
    max_age: int | None,
    progress: Progress = ignore_progress,
) -> Policies:
    """What was recorded comes first, if any shipment names its lot."""
    if not can_compare(trace):
        raise InputError(
            "Comparing policies needs orders with quantities, and the batches that came in",
            by_flag="give --orders FILE and --batches FILE, or --moves FILE",
        )
    rows, bounds, shipped, mixed, left = [], [], {}, {}, {}
    for name, tried in _tried(trace, max_age, progress):
        rows.append(_row(name, tried, probability))
        if probability is not None and rows[-1].exact_recall is not None:
            bounds.append(_least_recall(tried, probability))  # policies may ship different amounts
        shipped[name] = sum(float(each.still_out) for each in tried.exposure.groups)
        mixed[name] = len({o.id for o in tried.orders if len({m.lot for m in o.shipments}) > 1})
        left[name] = {key: tried.balance(lot).in_stock or 0 for key, lot in tried.lots.items()}
    more_left = {trace.lots[key]: left["fewest"][key] - left["fefo"][key] for key in left["fewest"]}
    spared = (lot for lot, amount in more_left.items() if amount > 0)
    expiring = {lot: day for lot in spared if (day := expiry_of(trace, lot))}
    passed_over = {lot: more_left[lot] for lot in sorted(expiring, key=expiring.__getitem__)}
    return Policies(tuple(rows), min(bounds, default=None), shipped, mixed, passed_over)


def _tried(trace: Trace, max_age: int | None, progress: Progress) -> Iterator[tuple[str, Trace]]:
    movements = trace.ledger.movements
    if any(each.lot for each in movements if each.kind == Kind.SHIP):
        yield "recorded", trace
    opened, sales = copy(trace.ledger), (Kind.SHIP, Kind.RETURN)
    opened.movements = [m.part("", m.quantity) if m.kind in sales else m for m in movements]
    for policy in POLICIES:
        yield policy, Trace(opened, policy, max_age, progress)


def _row(policy: str, tried: Trace, probability: float | None) -> PolicyRow:
    summary, expired = tried.summary, tried.summary.expired_units
    if policy == "recorded" and expired is not None:
        expired = _left_past_their_date(tried)
    recall = None if probability is None else tried.exact_recall(probability)
    fragments, short = summary.fragments_total, summary.short_units
    return PolicyRow(policy, fragments, recall, short, expired, *_ages(tried))


def _left_past_their_date(trace: Trace) -> Units:
    """On the day of the last order, as it is counted for inferred lots."""
    last_day = max(filter(None, (order.date for order in trace.orders)), default=date.min)
    shipped = {each.product for each in trace.exposure.groups}
    lots = (lot for lot in trace.lots.values() if lot.product in shipped)
    past = (lot for lot in lots if (expiry_of(trace, lot) or date.max) < last_day)
    return units_of(sum(max(trace.balance(lot).in_stock or 0, 0) for lot in past))


def _ages(trace: Trace) -> tuple[float | None, int | None]:
    ages = [
        (max(each.day - came.toordinal(), 0), -float(each.quantity))
        for lot in trace.lots.values()
        if (came := lot.first_date)
        for each in lot.of_kind(Kind.SHIP)
        if each.quantity and each.time != AFTER_ALL
    ]
    if not ages:
        return None, None
    return sum(age * units for age, units in ages) / sum(units for _, units in ages), max(ages)[0]


def _least_recall(trace: Trace, probability: float) -> float:
    """Each order gets the fewest lots that could cover it, of all that had come, taken as full."""
    waiting = {
        product: deque(lot for lot in lots if lot.movements)
        for product, lots in trace.lots_by_product.items()
    }
    sizes: dict[str, list[Amount]] = defaultdict(list)
    bound = 0.0
    for order in sorted(trace.orders, key=lambda order: order.lines[-1].time):
        arriving, own = waiting.get(order.product), sizes[order.product]
        while arriving and arriving[0].movements[0].day <= order.lines[-1].day:
            insort(own, -trace.balance(arriving.popleft()).came_in)  # the largest first
        need, fewest = order.still_out or 0, 0
        for size in own[: len(order.lots)]:
            fewest, need = fewest + (need > 0), need + size
        bound += float(order.still_out or 0) * spoiled(fewest, probability)
    return bound
