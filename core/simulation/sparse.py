"""The `sparse` method: draw only the bad batches, and widen each through stages to orders.

It simulates every plant, and is quickest where few batches are bad.
"""

import numpy as np

from core.arrays import Ints
from core.model.counted import Counted
from core.model.demand import delivery_starts
from core.simulation.bad_batches import (
    Stretches,
    draw_offsets,
    equal_bad_batches,
    uneven_bad_batches,
    unsplit_bad_batches,
    with_tail,
)
from core.simulation.opened import Queue
from core.simulation.orders import SpreadOrders


def window_of(scenario: Counted) -> range:
    """The units whose batches can affect a shipped unit. Stages reach beyond both ends of Q."""
    margin = sum(each.batch_size - 1 for each in scenario.stages)
    tails = sum(each.longest_tail for each in scenario.stages)
    return range(-margin - tails, scenario.quantity + margin)


def sparse_trials(
    rng: "np.random.Generator",
    scenario: Counted,
    orders: SpreadOrders | Ints | None,
    count: int,
    queue: Queue | None = None,
) -> Ints:
    """The recall of `count` trials, in steps.

    `orders` draws spread orders, or has the edges between orders, or is None for even orders.
    `queue` is the main input's, if orders are never split.
    """
    found = _spoiled(rng, scenario, count, queue)
    apart = scenario.quantity + 1  # trials lie end to end, on one line of units
    bad = _in_order(found, scenario.quantity) if found else None
    if not bad or not len(bad.trial):
        return np.zeros(count, np.int64)
    start, stop = _to_whole_orders(rng, scenario, orders, bad.trial, bad.start, bad.stop)
    shift = bad.trial * apart
    start, reached = start + shift, np.maximum.accumulate(stop + shift)
    np.maximum(start[1:], reached[:-1], out=start[1:])  # no order counts twice
    recalls = np.zeros(count, np.int64)
    np.add.at(recalls, bad.trial, reached - start)
    return recalls


def _spoiled(
    rng: "np.random.Generator", scenario: Counted, count: int, queue: Queue | None
) -> list[Stretches]:
    """For each part that can go bad, the finished units that its bad batches spoil."""
    window, offsets, found = window_of(scenario), list[Ints](), []
    for stage in reversed(scenario.stages):
        offsets.insert(0, draw_offsets(rng, stage, offsets[0] if offsets else 0, count))
    for part in (each for each in scenario.inputs if each.probability):
        if part.no_split and queue:
            found.append(unsplit_bad_batches(rng, part, queue, count))
        elif part.is_uneven:
            found.append(uneven_bad_batches(rng, part, window, count))
        else:
            own = draw_offsets(rng, part, offsets[0] if offsets else 0, count)
            found.append(equal_bad_batches(rng, part, window, own))
    for stage, own in zip(scenario.stages, offsets, strict=True):
        for index, bad in enumerate(found):
            used, size = own.take(bad.trial), stage.batch_size
            start = (bad.start + used) // size * size - used
            found[index] = Stretches(bad.trial, start, with_tail(stage, bad.stop, used))
        if stage.probability:
            found.append(equal_bad_batches(rng, stage, window, own))
    return found


def _in_order(found: list[Stretches], quantity: int) -> Stretches:
    """All the stretches, clipped to the shipped units and sorted by trial and start."""
    bad = found[0]
    if found[1:]:
        columns = zip(*((each.trial, each.start, each.stop) for each in found), strict=True)
        bad = Stretches(*map(np.concatenate, columns))
    start, stop = np.maximum(bad.start, 0), np.minimum(bad.stop, quantity)
    bad = Stretches(bad.trial, start, stop).where(start < stop)
    if not found[1:]:
        return bad
    order = np.argsort(bad.trial * (quantity + 1) + bad.start, kind="stable")
    return Stretches(bad.trial.take(order), bad.start.take(order), bad.stop.take(order))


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
    """As `_order_edges`, for the deliveries of the order from `before` to `after`."""
    size = after - before
    number = (positions - before) * deliveries // np.maximum(size, 1)
    start = delivery_starts(before, size, number, deliveries)
    stop = delivery_starts(before, size, number + 1, deliveries)
    return start, np.where(start == positions, start, stop)
