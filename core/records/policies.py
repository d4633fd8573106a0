"""The same shipments under each way of picking, against a bound that none can beat."""

from bisect import insort
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from core.arrays import Ints, Steps, any_by, first_seen, stable_order, sum_by
from core.errors import InputError
from core.ledger.movements import Kind
from core.ledger.source import Progress, ignore_progress
from core.model.recall import spoiled_chance
from core.records.trace import Trace
from core.stock.journal import Journal
from core.stock.parcels import POLICIES
from core.stock.planning import picked
from core.stock.results import Units
from core.stock.silos import with_silos
from core.tables.dates import DAY, NEVER, to_date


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
class PassedOver:
    """Stock with an expiry date that FEFO would ship and the plan does not, by lot."""

    lots: Ints
    steps: Steps
    first_expiry: date | None


@dataclass(frozen=True)
class Policies:
    """`shipped` and `mixed_orders` are by policy."""

    rows: tuple[PolicyRow, ...]
    least_recall: float
    shipped: dict[str, float]
    mixed_orders: dict[str, int]
    passed_over: PassedOver

    def __getitem__(self, policy: str) -> PolicyRow:
        return next(row for row in self.rows if row.policy == policy)


def can_compare(trace: Trace) -> bool:
    journal = trace.journal
    stocked = journal.moves.product.codes[journal.arrivals]
    return trace.is_counted and bool(np.isin(trace.orders.products.codes, stocked).any())


def compare_policies(
    trace: Trace, probability: float, max_age: int | None, progress: Progress = ignore_progress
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
        # Policies may ship different amounts, so each has a bound of its own.
        chances = spoiled_chance(_fewest_lots(tried), probability)
        bounds.append(float((tried.still_out.astype(float) * chances).sum()))
        shipped[name] = float(tried.amount(tried.still_out.sum()))
        mixed[name] = tried.orders.count(np.flatnonzero(tried.fragments > 1))
        left[name] = tried.balances.in_stock
    passed_over = _passed_over(trace, left["fewest"] - left["fefo"])
    return Policies(
        tuple(rows), min(bounds) / 10**trace.journal.moves.decimals, shipped, mixed, passed_over
    )


def _row(policy: str, tried: Trace, probability: float) -> PolicyRow:
    summary, (mean_age, max_age) = tried.summary, _ages(tried)
    expired = _left_past_their_date(tried) if policy == "recorded" else summary.expired_units
    return PolicyRow(
        policy=policy,
        fragments_total=summary.fragments_total,
        exact_recall=tried.exact_recall(probability),
        short_units=summary.short_units,
        expired_units=expired,
        mean_age_days=mean_age,
        max_age_days=max_age,
    )


def _passed_over(trace: Trace, more_left: Steps) -> PassedOver:
    journal, expiries = trace.journal, np.full(len(trace.lots), NEVER)
    np.minimum.at(expiries, journal.lot[journal.arrivals], journal.moves.expiry[journal.arrivals])
    lots = np.flatnonzero(np.asarray(more_left > 0, bool) & (expiries != NEVER))
    return PassedOver(lots, more_left[lots], to_date(expiries[lots].min()) if len(lots) else None)


def _tried(trace: Trace, max_age: int | None, progress: Progress) -> Iterator[tuple[str, Trace]]:
    journal = trace.journal
    if (journal.lot[journal.moves.are(Kind.SHIP)] >= 0).any():
        yield "recorded", trace
    journal = journal.with_shipments_open()
    for policy in POLICIES:
        replayed = with_silos(journal, picked(journal, policy, max_age, progress), trace.tables)
        yield (
            policy,
            replace(trace, journal=journal, replay=replayed, asked_policy=policy, max_age=max_age),
        )


def _left_past_their_date(trace: Trace) -> Units:
    """On the day of the last order, as the replay counts it for inferred lots."""
    journal, stock = trace.journal, trace.balances.in_stock
    last_day = journal.days[journal.moves.are(Kind.SHIP)].max()
    past = any_by(
        journal.lot[journal.arrivals & (journal.moves.expiry // DAY < last_day)], len(stock)
    )
    return trace.units(np.maximum(stock[past], 0).sum())


def _ages(trace: Trace) -> tuple[float | None, int | None]:
    journal, pieces = trace.journal, trace.replay
    shipped = np.flatnonzero(journal.moves.are(Kind.SHIP)[pieces.rows] & (pieces.lots >= 0))
    left, came = journal.days[pieces.rows[shipped]], journal.first_days[pieces.lots[shipped]]
    weights = np.where((left > 0) & (came > 0), -pieces.amounts[shipped].astype(float), 0)
    if not weights.any():
        return None, None
    ages = np.maximum(left - came, 0)
    return float(np.average(ages, weights=weights)), int(ages[weights > 0].max())


def _full_sizes(journal: Journal) -> Steps:
    """All that ever came into each lot, other than what had been in it before."""
    moves = journal.moves
    adds = moves.inward & (journal.lot >= 0) & ~moves.are(Kind.RETURN, Kind.TRANSFER)
    return sum_by(journal.lot[adds], moves.amount[adds], len(journal.lots))


def _lots_known_by(trace: Trace) -> Ints:
    """How many lots had appeared by each order's last line. They are numbered as they appear."""
    lines = np.flatnonzero(trace.journal.moves.are(Kind.SHIP))
    last_lines = np.zeros(len(trace.orders), np.int64)
    last_lines[trace.orders.of_row[lines]] = lines
    return np.searchsorted(trace.journal.lots.rows, last_lines, "right")


def _fewest_lots(trace: Trace) -> Ints:
    """How few lots could cover each order, of all that had come in by then, taken as full."""
    journal, moves, orders = trace.journal, trace.journal.moves, trace.orders
    sizes, known = _full_sizes(journal), _lots_known_by(trace)
    fewest = np.minimum(trace.fragments, 1)
    mixed = np.flatnonzero(trace.fragments > 1)
    mixed = mixed[np.lexsort([known[mixed], orders.products.codes[mixed]])]
    by_product = stable_order(journal.lots.products.codes)
    starts = np.searchsorted(
        journal.lots.products.codes[by_product], np.arange(len(moves.product.values) + 1)
    )
    for own in np.split(mixed, first_seen(orders.products.codes[mixed])[0][1:]):
        if len(own):
            product = orders.products.codes[own[0]]
            lots = by_product[starts[product] : starts[product + 1]]
            counts = _covering(sizes[lots], np.searchsorted(lots, known[own]), trace.still_out[own])
            fewest[own] = np.minimum(counts, trace.fragments[own])
    return np.asarray(fewest)


def _covering(sizes: Steps, arrived: Ints, needs: Steps) -> list[int]:
    """How many of the largest among the first `arrived` sizes each need takes. `arrived` grows."""
    largest: list[int] = []  # negated, so that the largest is first
    counts, waiting = [], sizes.tolist()[::-1]
    for known, need in zip(arrived.tolist(), needs.tolist(), strict=True):
        while len(sizes) - len(waiting) < known:
            insort(largest, -waiting.pop())
        count = 0
        while count < len(largest) and (need > 0 or not count):
            need, count = need + largest[count], count + 1
        counts.append(count)
    return counts
