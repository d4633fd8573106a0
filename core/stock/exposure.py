"""For all lots and orders at once: how many orders a lot reaches, and how many lots an order."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Ints, Steps, any_by, sum_by
from core.stock.genealogy import Genealogy
from core.stock.graph import components

_MOST_PAIRS = 10**8
_AT_ONCE = 1 << 20


@dataclass(frozen=True, eq=False)
class Exposure:
    """By lot, the `orders` downstream and their `units`; by order, the `lots` upstream.

    It is `whole` unless there were too many to count, and then only what orders hold is counted.
    """

    orders: Ints
    units: Steps
    lots: Ints
    whole: bool = True


def exposure(held_by: Ints, held: Ints, weights: Steps, genealogy: Genealogy) -> Exposure:
    """`held_by` and `held` are pairs of an order and a lot, sorted by order."""

    def direct(pairs: np.ndarray | slice, whole: bool = True) -> Exposure:
        orders, lots = held_by[pairs], held[pairs]
        units = sum_by(lots, weights[orders], genealogy.lots)
        return Exposure(
            np.bincount(lots, minlength=genealogy.lots),
            units,
            np.bincount(orders, minlength=len(weights)),
            whole,
        )

    deep = any_by(held_by[any_by(genealogy.targets, genealogy.nodes)[held]], len(weights))
    found = direct(~deep[held_by])
    if not deep.any():
        return found
    # Orders that hold the same lots are one node, after those of the genealogy.
    orders, lots = np.flatnonzero(deep), held[deep[held_by]]
    counts = np.bincount(held_by, minlength=len(weights))[orders]
    starts, keys = counts.cumsum() - counts, dict[tuple[int, ...], int]()
    firsts, listed = lots[starts], lots.tolist()
    alone = np.unique(firsts[counts == 1])
    keys.update({(lot,): place for place, lot in enumerate(alone.tolist())})
    group = np.searchsorted(alone, firsts)
    several = np.flatnonzero(counts > 1)
    spans = zip(starts[several].tolist(), (starts + counts)[several].tolist(), strict=True)
    group[several] = [
        keys.setdefault(tuple(listed[start:stop]), len(keys)) for start, stop in spans
    ]
    sizes = _count_upstream(
        list(keys), np.bincount(group), sum_by(group, weights[orders], len(keys)), genealogy, found
    )
    if sizes is None:
        return direct(slice(None), whole=False)
    found.lots[orders] = sizes[group]
    return found


def _count_upstream(
    holdings: list[tuple[int, ...]],
    orders: Ints,
    units: Steps,
    genealogy: Genealogy,
    total: Exposure,
) -> Ints | None:
    """Adds each holding's orders and units to every lot upstream, and says how many those are."""
    nodes, backward = genealogy.nodes, genealogy.backward

    def parents(node: int) -> list[int] | tuple[int, ...]:
        return holdings[node - nodes] if node >= nodes else backward(node)

    upstream: dict[int, set[int]] = {}
    waiting = np.bincount([lot for each in holdings for lot in each], minlength=nodes)
    waiting = (waiting + np.bincount(genealogy.sources, minlength=nodes)).tolist()
    sizes, flat, owners = np.zeros(len(holdings), np.int64), list[int](), list[int]()

    def flush() -> None:
        lots = np.array(flat, np.int64)
        np.add.at(total.orders, lots, np.repeat(orders[owners], sizes[owners]))
        np.add.at(total.units, lots, np.repeat(units[owners], sizes[owners]))
        del flat[:], owners[:]

    # By their last lot, so that a set is used up soon after it is made, and can be taken over.
    roots = sorted(
        range(nodes, nodes + len(holdings)), key=lambda node: max(holdings[node - nodes])
    )
    pairs = 0
    for members in components(roots, parents):
        node, lots = members[0], set[int]()
        for parent in (
            parents(node) if len(members) == 1 else (p for m in members for p in parents(m))
        ):
            waiting[parent] -= 1
            if (above := upstream.get(parent)) is not None:
                if not waiting[parent]:
                    del upstream[parent]
                    if len(above) > len(lots):
                        lots, above = above, lots
                elif node >= nodes and len(holdings[node - nodes]) == 1:
                    lots, above = above, lots  # only read from here on
                lots |= above
                pairs += len(above)
        if node >= nodes:
            sizes[node - nodes] = len(lots)
            flat += lots
            owners.append(node - nodes)
            pairs += len(lots)
            if len(flat) > _AT_ONCE:
                flush()
        else:
            lots.update(each for each in members if each < genealogy.lots)
            upstream.update(dict.fromkeys(members, lots))
            if len(members) > 1:
                for each in members:
                    waiting[each] += 1  # a loop's members share one set, so no one may take it over
        if pairs > _MOST_PAIRS:
            return None
    flush()
    return sizes
