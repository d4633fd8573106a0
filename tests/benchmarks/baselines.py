"""The simulation in ordinary ways: plain NumPy, and the best Numba loops that we could write."""

import math

import numba
import numpy as np
from numba import uint64

inline = numba.njit(inline="always")


def numpy_cell(order, batch, quantity, p, trials, rng):
    """All trials at once, with a running count of bad batches."""
    orders = quantity // order
    starts = rng.integers(batch, size=(trials, 1)) + np.arange(orders) * order
    bad = rng.random((trials, (orders * order + batch - 2) // batch + 1)) < p
    seen = np.zeros((trials, bad.shape[1] + 1), np.int16)
    np.cumsum(bad, axis=1, out=seen[:, 1:])
    rows = np.arange(trials)[:, None]
    spoiled = seen[rows, (starts + order - 1) // batch + 1] > seen[rows, starts // batch]
    return quantity * spoiled.mean()


@inline
def _pcg(rng, state):
    return rng.random(), state


@inline
def _split_mix(rng, state):
    state += uint64(0x9E3779B97F4A7C15)
    mixed = (state ^ (state >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> uint64(27))) * uint64(0x94D049BB133111EB)
    return np.int64((mixed ^ (mixed >> uint64(31))) >> uint64(11)) * 2.0**-53, state


def _cell_on(uniform):
    @numba.njit
    def cell(order, batch, quantity, p, trials, rng):
        """Walks whole orders and draws each batch once, when it is first reached."""
        orders, recalled, state = quantity // order, 0, uint64(rng.integers(0, 2**62))
        for _ in range(trials):
            drawn, state = uniform(rng, state)
            left = batch - int(drawn * batch)
            drawn, state = uniform(rng, state)
            bad = drawn < p
            for _ in range(orders):
                spoiled = bad & (left > 0)
                left -= order
                while left < 0:
                    drawn, state = uniform(rng, state)
                    left, bad = left + batch, drawn < p
                    spoiled |= bad
                recalled += spoiled
        return quantity * recalled / (orders * trials)

    return cell


pcg_cell, split_mix_cell = _cell_on(_pcg), _cell_on(_split_mix)


@inline
def _spread_sizes(rng, sizes, mean, sd, quantity):
    count = 0
    while quantity:
        size = math.floor(mean + sd * rng.standard_normal() + 0.5)
        if size >= 1:
            sizes[count] = min(size, quantity)
            quantity, count = quantity - sizes[count], count + 1
    return count


@numba.njit
def walk(rng, sizes, mean, sd, quantity, batches, chances, recalls):
    """The whole model, batch by batch. With a spread, `sizes` is only room for them."""
    count, spoiled = len(sizes), np.zeros(len(sizes), np.bool_)
    for trial in range(len(recalls)):
        if sd:
            count = _spread_sizes(rng, sizes, mean, sd, quantity)
        spoiled[:count] = False
        for batch, p in zip(batches, chances):  # noqa: B905
            left, bad = batch - int(rng.random() * batch), rng.random() < p
            for order in range(count):
                hit = bad & (left > 0)
                left -= sizes[order]
                while left < 0:
                    left, bad = left + batch, rng.random() < p
                    hit |= bad
                spoiled[order] |= hit
        total = 0
        for order in range(count):
            total += sizes[order] * spoiled[order]
        recalls[trial] = total


@numba.njit
def walk_spread(rng, sizes, mean, sd, quantity, batches, chances, recalls):
    """For one input and spread orders: draws each order as it walks."""
    batch, p = batches[0], chances[0]
    for trial in range(len(recalls)):
        left, bad = batch - int(rng.random() * batch), rng.random() < p
        total, to_ship = 0, quantity
        while to_ship:
            size = min(math.floor(mean + sd * rng.standard_normal() + 0.5), to_ship)
            if size < 1:
                continue
            hit = bad & (left > 0)
            left, to_ship = left - size, to_ship - size
            while left < 0:
                left, bad = left + batch, rng.random() < p
                hit |= bad
            total += size * hit
        recalls[trial] = total


@inline
def _uneven_size(rng, mean, sd):
    size = 0
    while size < 1:
        size = math.floor(mean + sd * rng.standard_normal() + 0.5)
    return size


@numba.njit
def walk_uneven(rng, order, quantity, mean, sd, p, recalls):
    """For even orders and normally spread batches: visits every batch, and no good order."""
    for trial in range(len(recalls)):
        size = _uneven_size(rng, mean, sd)
        while rng.random() * (mean + 6 * sd) > size:  # the batch in use is more often a large one
            size = _uneven_size(rng, mean, sd)
        start, total, reached = -int(rng.random() * size), 0, 0
        while start < quantity:
            if rng.random() < p:
                stop = min(-(-(start + size) // order) * order, quantity)
                total, reached = total + stop - max(start // order * order, reached), stop
            start += size
            size = _uneven_size(rng, mean, sd)
        recalls[trial] = total


@numba.njit
def brew(rng, order, quantity, batches, chances, carried, tank, recalls):
    """The brewery: draws every batch of each input, and marks the tanks that a bad one reaches.

    Brews that are in step with the tanks widen nothing further, so they need no walk.
    """
    spoiled = np.zeros(quantity // tank + 2, np.bool_)
    for trial in range(len(recalls)):
        used, total, reached = int(rng.random() * tank), 0, 0
        tanks = (used + quantity - 1) // tank + 1
        spoiled[:] = False
        for batch, p, carry in zip(batches, chances, carried):  # noqa: B905
            start = -carry - int(rng.random() * batch)
            while start < tanks * tank:
                if rng.random() < p:
                    spoiled[max(start, 0) // tank : (start + batch + carry - 1) // tank + 1] = True
                start += batch
        for number in range(tanks):
            if spoiled[number]:
                start = number * tank - used
                stop = min(-(-(start + tank) // order) * order, quantity)
                total, reached = total + stop - max(start // order * order, reached), stop
        recalls[trial] = total


@numba.njit
def skip(rng, sizes, mean, sd, quantity, batches, chances, recalls):
    """For one input and even orders: jumps from one bad batch to the next."""
    batch, rate = batches[0], -math.log1p(-chances[0])
    for trial in range(len(recalls)):
        start = int(rng.standard_exponential() / rate) * batch - int(rng.random() * batch)
        total = reached = 0
        while start < quantity:
            stop = min(-(-(start + batch) // mean) * mean, quantity)
            total, reached = total + stop - max(start // mean * mean, reached), stop
            start += (int(rng.standard_exponential() / rate) + 1) * batch
        recalls[trial] = total


@inline
def _fill(sizes, count, size, used, below, flags):
    """Marks each of `count` pieces that takes from a bad batch of the queue `below`."""
    batch, left, bad = 0, size - used, below[0]
    for piece in range(count):
        hit = bad & (left > 0)
        left -= sizes[piece]
        while left < 0:
            batch, left = batch + 1, left + size
            bad = below[batch]
            hit |= bad
        flags[piece] |= hit


@numba.njit
def chain(rng, sizes, mean, sd, quantity, batches, chances, stages, risks, recalls):
    """Stages: each trial draws only the batches that its orders need, and walks them downstream."""
    levels, count = len(stages), len(sizes)
    room = max(count, (quantity + 2 * stages.sum()) // stages.min() + 2)
    pieces = np.empty((levels, room), np.int64)
    for level in range(levels):
        pieces[level] = stages[level]
    flags, spoiled = np.zeros((levels, room), np.bool_), np.zeros(count, np.bool_)
    used, needed = np.zeros(levels, np.int64), np.zeros(levels, np.int64)
    for trial in range(len(recalls)):
        if sd:
            count = _spread_sizes(rng, sizes, mean, sd, quantity)
        length = quantity
        for level in range(levels - 1, -1, -1):
            used[level] = int(rng.random() * stages[level])
            needed[level] = (used[level] + length - 1) // stages[level] + 1
            length = needed[level] * stages[level]
            for piece in range(needed[level]):
                flags[level, piece] = risks[level] > 0 and rng.random() < risks[level]
        for batch, p in zip(batches, chances):  # noqa: B905
            left, bad = batch - int(rng.random() * batch), rng.random() < p
            for piece in range(needed[0]):
                hit = bad & (left > 0)
                left -= stages[0]
                while left < 0:
                    left, bad = left + batch, rng.random() < p
                    hit |= bad
                flags[0, piece] |= hit
        for level in range(1, levels):
            before = level - 1
            _fill(
                pieces[level],
                needed[level],
                stages[before],
                used[before],
                flags[before],
                flags[level],
            )
        spoiled[:count] = False
        _fill(sizes, count, stages[-1], used[-1], flags[-1], spoiled)
        total = 0
        for order in range(count):
            total += sizes[order] * spoiled[order]
        recalls[trial] = total
