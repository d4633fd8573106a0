"""One cell of the paper's grid in three ordinary ways: whole orders, draws of its own."""

import random

import numba
import numpy as np


def python_cell(order, batch, quantity, p, trials):
    """Walks the orders and draws each batch once, when it is first reached."""
    orders, recalled = quantity // order, 0
    for _ in range(trials):
        left = batch - int(random.random() * batch)
        bad = random.random() < p
        for _ in range(orders):
            need, spoiled = order, bad and left > 0
            while need > left:
                need -= left
                left, bad = batch, random.random() < p
                spoiled |= bad
            left -= need
            recalled += spoiled
    return quantity * recalled / (orders * trials)


numba_cell = numba.njit(python_cell)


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
