"""Trials in which few batches are bad: only the gaps between bad batches are drawn."""

import math
from dataclasses import dataclass

import numpy as np

from core.arrays import Ints
from core.model.counted import Counted, Supply
from core.model.demand import delivery_starts
from core.simulation.opened import Queue
from core.simulation.orders import SpreadOrders


@dataclass(frozen=True, eq=False)
class _Stretches:
    """For each bad batch that ships: its trial, its first unit, and the unit after its last."""

    trial: Ints
    start: Ints
    stop: Ints


def sparse_trials(
    rng: "np.random.Generator",
    scenario: Counted,
    orders: SpreadOrders | Ints | None,
    count: int,
    queue: Queue | None = None,
    in_step: bool = False,
) -> Ints:
    """`orders` draws spread orders, or has a history's ends; for even orders it is None.

    `queue` is the main input's, where that is the same in every trial. If it is `in_step`, its
    batches begin with those of the first stage.
    """
    if scenario.stages:
        found = _through_stages(rng, scenario, count, in_step)
    else:
        main, *others = scenario.inputs
        found = [_bad_stretches_of(queue, rng, main, count)] if queue else []
        for each in others if queue else scenario.inputs:
            found.append(_bad_stretches(rng, each, scenario.quantity, count))
    trial = np.concatenate([each.trial for each in found])
    start = np.concatenate([each.start for each in found])
    stop = np.concatenate([each.stop for each in found])
    if not len(trial):
        return np.zeros(count, np.int64)
    apart = scenario.quantity + 1  # trials lie end to end, on one line of units
    if len(found) > 1:
        order = np.argsort(trial * apart + start, kind="stable")
        trial, start, stop = trial[order], start[order], stop[order]
    start, stop = _to_whole_orders(rng, scenario, orders, trial, start, stop)
    start, reached = start + trial * apart, np.maximum.accumulate(stop + trial * apart)
    np.maximum(start[1:], reached[:-1], out=start[1:])  # no order counts twice
    return np.bincount(trial, reached - start, count).astype(np.int64)


def _through_stages(
    rng: "np.random.Generator", scenario: Counted, count: int, in_step: bool
) -> list[_Stretches]:
    """What is bad widens to whole batches of each stage, and is joined by the stage's own."""
    # Stages reach beyond the shipped units, so those lie a margin in on a longer line.
    margin = sum(each.batch_size - 1 for each in scenario.stages)
    length = scenario.quantity + 2 * margin
    offsets = [rng.integers(each.batch_size, size=count) for each in scenario.stages]
    main, *others = scenario.inputs
    main_offsets = None
    if in_step:
        whole_batches = rng.integers(main.batch_size, size=count) * scenario.stages[0].batch_size
        main_offsets = (offsets[0] + whole_batches) % main.batch_size
    found = [_bad_stretches(rng, main, length, count, main_offsets)]
    found += [_bad_stretches(rng, each, length, count) for each in others]
    for stage, used in zip(scenario.stages, offsets, strict=True):
        found = [_in_whole_batches(each, stage.batch_size, used) for each in found]
        if stage.probability:
            found.append(_bad_stretches(rng, stage, length, count, used))
    return [_shipped(each, margin, scenario.quantity) for each in found]


def _in_whole_batches(bad: _Stretches, size: int, offsets: Ints) -> _Stretches:
    used = offsets[bad.trial]
    start, stop = (bad.start + used) // size, (bad.stop + used + (size - 1)) // size
    return _Stretches(bad.trial, start * size - used, stop * size - used)


def _shipped(bad: _Stretches, margin: int, quantity: int) -> _Stretches:
    start, stop = np.maximum(bad.start - margin, 0), np.minimum(bad.stop - margin, quantity)
    ships = np.flatnonzero(start < stop)
    return _Stretches(bad.trial[ships], start[ships], stop[ships])


def _bad_stretches(
    rng: "np.random.Generator",
    supply: Supply,
    quantity: int,
    count: int,
    offsets: Ints | None = None,
) -> _Stretches:
    size = supply.batch_size
    slots = (quantity + size - 2) // size + 1
    bad = _bad_indexes(rng, supply.probability, count * slots)
    trial = bad // slots
    if offsets is None:
        offsets = rng.integers(size, size=count)
    start = (bad - trial * slots) * size - offsets[trial]
    ships = np.flatnonzero(start < quantity)
    start = start[ships]
    return _Stretches(trial[ships], np.maximum(start, 0), np.minimum(start + size, quantity))


def _bad_stretches_of(
    queue: Queue, rng: "np.random.Generator", supply: Supply, count: int
) -> _Stretches:
    size = supply.batch_size
    slots = -(-queue.length // size)
    trial, batch = np.divmod(_bad_indexes(rng, supply.probability, count * slots), slots)
    return _Stretches(
        trial, queue.shipped_before(batch * size), queue.shipped_before((batch + 1) * size)
    )


def _bad_indexes(rng: "np.random.Generator", chance: float, total: int) -> Ints:
    """Which of so many batches are bad, in order. The gaps between them are geometric."""
    if chance in (0, 1):
        return np.arange(total if chance else 0)
    rate, positions = -math.log1p(-chance), np.full(1, -1)
    while positions[-1] < total:
        expected = (total - positions.item(-1)) * chance
        waits = rng.standard_exponential(int(expected + 4 * math.sqrt(expected)) + 2)
        gaps = (np.minimum(waits, (total + 1) * rate) / rate).astype(np.int64) + 1
        positions = np.append(positions, positions[-1] + gaps.cumsum())
    return positions[1 : np.searchsorted(positions, total)]


def _to_whole_orders(
    rng: "np.random.Generator",
    scenario: Counted,
    orders: SpreadOrders | Ints | None,
    trial: Ints,
    start: Ints,
    stop: Ints,
) -> tuple[Ints, Ints]:
    if scenario.deliveries == 1 and orders is None:  # the usual case, in half the passes
        size = scenario.order_size
        return start // size * size, np.minimum(-(-stop // size) * size, scenario.quantity)
    positions = np.append(start, stop)
    before, after = _order_edges(rng, scenario, orders, np.append(trial, trial), positions)
    after = np.minimum(after, scenario.quantity)
    if scenario.deliveries > 1:
        before, after = _delivery_edges(before, after, positions, scenario.deliveries)
    return before[: len(start)], after[len(start) :]


def _order_edges(
    rng: "np.random.Generator",
    scenario: Counted,
    orders: SpreadOrders | Ints | None,
    trial: Ints,
    positions: Ints,
) -> tuple[Ints, Ints]:
    """The edge between orders at or before each position, and the one at or after it."""
    if orders is None:
        size = scenario.order_size
        return positions // size * size, -(-positions // size) * size
    if not isinstance(orders, SpreadOrders):
        index = np.searchsorted(orders, positions)
        after = orders[index]
        return orders[index - (after > positions)], after
    in_turn = np.argsort(trial * (scenario.quantity + 1) + positions, kind="stable")
    before, after = np.empty((2, len(positions)), np.int64)
    before[in_turn], after[in_turn] = orders.edges_around(rng, trial[in_turn], positions[in_turn])
    return before, after


def _delivery_edges(
    before: Ints, after: Ints, positions: Ints, deliveries: int
) -> tuple[Ints, Ints]:
    """The same for the deliveries of the order that reaches from `before` to `after`."""
    size = after - before
    number = (positions - before) * deliveries // np.maximum(size, 1)
    start = delivery_starts(before, size, number, deliveries)
    stop = delivery_starts(before, size, number + 1, deliveries)
    return start, np.where(start == positions, start, stop)
