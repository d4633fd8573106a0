"""Array types and the few array idioms that several modules share."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Steps = NDArray[Any]
"""Exact amounts: int64, or Python integers where a sum could overflow that."""

MIXER = np.uint64(0x9E3779B97F4A7C15)
"""Odd, so multiplying by it scatters numbers and keeps different ones apart."""


def unroll(counts: Ints) -> tuple[Ints, Ints]:
    """Give item i `counts[i]` slots; return each slot's item and its rank within the item."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def slices_within(costs: Ints, budget: int) -> Iterator[slice]:
    """Cut items into consecutive slices that each cost about `budget`, to bound memory."""
    cuts = []
    if costs.sum() >= budget:
        cuts = (np.flatnonzero(np.diff(np.cumsum(costs) // budget)) + 1).tolist()
    for start, stop in pairwise([0, *cuts, len(costs)]):
        if stop > start:
            yield slice(start, stop)


def stable_order(keys: Ints) -> Ints:
    """A stable argsort. With the index packed into the key, a plain and much faster sort does."""
    bits = len(keys).bit_length()
    if not len(keys) or (int(keys.max()) - int(keys.min())) >> (62 - bits):
        return keys.argsort(kind="stable")
    packed = (keys - keys.min()) << bits | np.arange(len(keys))
    packed.sort()
    return np.asarray(packed & ((1 << bits) - 1))


def first_seen(keys: NDArray[Any]) -> tuple[Ints, Ints]:
    """Number equal keys by first appearance: each group's first row, and each row's group.

    It is a hash table in which the first row to want a slot gets it; the losers try again.
    """
    hashes, rows = keys.astype(np.uint64), np.arange(len(keys))
    first = rows.copy()
    while len(rows):
        hashes *= MIXER
        hashes ^= hashes >> np.uint64(32)
        bits = len(rows).bit_length() + 1
        slots = (hashes >> np.uint64(64 - bits)).view(np.int64)
        table = np.empty(1 << bits, np.int32)
        table[slots[::-1]] = np.arange(len(rows), dtype=np.int32)[::-1]
        winners = table[slots]
        first[rows] = rows[winners]
        losers = np.flatnonzero(hashes[winners] != hashes)
        rows, hashes = rows[losers], hashes[losers]
    firsts = np.flatnonzero(first == np.arange(len(keys)))
    group = np.empty(len(keys), np.int64)
    group[firsts] = np.arange(len(firsts))
    return firsts, group[first]


def pair_keys(first: Ints, second: Ints) -> Ints:
    """A number for each row, the same where both its codes are. No code may be negative."""
    return first * (int(second.max(initial=0)) + 1) + second


def first_seen_pairs(first: Ints, second: Ints) -> tuple[Ints, Ints]:
    """As `first_seen`, for rows that are equal in two codes."""
    return first_seen(pair_keys(first, second))


def first_seen_together(first: Ints, *others: Ints) -> tuple[Ints, Ints]:
    """As `first_seen_pairs`, for any number of codes, and a first one of any size."""
    firsts, group = first_seen(first)
    for codes in others:
        firsts, group = first_seen_pairs(group, codes)
    return firsts, group


def run_starts(keys: Ints) -> Mask:
    """Where each run of equal keys begins. None may be negative."""
    return np.asarray(np.diff(keys, prepend=-1) != 0)


def ranks(values: NDArray[Any]) -> Ints:
    """Small numbers to group by, for values that may be negative or huge."""
    return np.unique(values, return_inverse=True)[1]


def matches(keys: Ints, others: Ints) -> tuple[Ints, Ints]:
    """The positions of every pair of a key and an equal other. None may be negative."""
    order = stable_order(others)
    in_order = others[order]
    starts = np.searchsorted(in_order, keys)
    own, rank = unroll(np.searchsorted(in_order, keys, "right") - starts)
    return own, order[starts[own] + rank]


def sum_by(groups: Ints, steps: Steps, count: int) -> Steps:
    """Exact sums; `bincount` would go through floats."""
    sums = np.zeros(count, steps.dtype)
    np.add.at(sums, groups, steps)
    return sums


def any_by(groups: Ints, count: int) -> Mask:
    """Which of so many groups occur."""
    occurs = np.zeros(count, bool)
    occurs[groups] = True
    return occurs


def among(group: Ints, rows: Mask) -> Mask:
    """By row: whether its group has one of these rows."""
    return np.asarray(any_by(group[rows], group.max(initial=0) + 1)[group])
