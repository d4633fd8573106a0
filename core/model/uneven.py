"""The chance that a stretch is clean where the batches differ in size.

With f(b) the share of batches of size b, and q(b) the chance that one is good:

    fresh(n) = sum of f(b) q(b) fresh(n - b)                      1 for n <= 0
    clean(L) = sum of f(b) q(b) (fresh(L - 1) + ... + fresh(L - b)) / mean size

`fresh` is for n units that begin on a full batch. The code works with 1 - fresh and 1 - clean,
which keep their digits at tiny chances.
"""

from functools import lru_cache

import numpy as np

from core.arrays import Floats, Ints
from core.model.counted import Supply
from core.model.renewal import renewed

_CELLS_IN_A_BATCH = 1024
_MOST_CELLS = 1 << 14


def log_clean(lengths: Ints, part: Supply) -> Floats:
    reach = 1 << int(lengths.max()).bit_length()  # rounded up, so that tables are shared
    cell = -(-min(part.largest, reach) // _CELLS_IN_A_BATCH)
    spoiled = _spoiled_by_cells(part, cell, min(reach // cell + 2, _MOST_CELLS))
    cells, last = (lengths - 1) / cell, len(spoiled) - 1
    with np.errstate(divide="ignore", invalid="ignore"):
        logs = np.log1p(-np.interp(cells, np.arange(len(spoiled)), spoiled))
        # Beyond the table, each further cell is as risky as those in its second half.
        middle, end = np.log1p(-spoiled[[last // 2, last]])
        beyond = end + (cells - last) * min(end - middle, 0) / (last - last // 2)
    return np.where((cells > last) & np.isfinite(end), beyond, logs)


@lru_cache(maxsize=64)
def _spoiled_by_cells(part: Supply, cell: int, count: int) -> Floats:
    """Entry k is 1 - clean(k * cell + 1), where `cell` is the table's spacing in steps."""
    mix = part.mix
    bad = mix.counts * part.chance_at(mix.sizes)
    good = mix.counts - bad
    # A size between two cells is shared out between them, which keeps the mean.
    whole, rest = np.divmod(np.minimum(mix.sizes, count * cell), cell)
    good_by_size = np.bincount(whole, good * (1 - rest / cell), count + 2).astype(float)
    good_by_size += np.bincount(whole + 1, good * (rest / cell), count + 2)
    from_fresh = renewed(np.full(count, bad.sum()), good_by_size, count)
    at_least = good_by_size[::-1].cumsum()[::-1][1 : count + 1]
    length = 1 << (2 * count).bit_length()
    later = np.fft.irfft(np.fft.rfft(from_fresh, length) * np.fft.rfft(at_least, length), length)
    spoiled = (bad @ mix.sizes + cell * np.append(0, later[: count - 1])) / mix.mean_size
    return np.asarray(np.clip(spoiled, 0, 1))
