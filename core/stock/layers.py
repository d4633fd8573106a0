"""The lots upstream of every node, a whole stage at a time. Most plants have few stages."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Ints, any_by, run_starts, unroll
from core.stock.genealogy import Genealogy

_MOST_LAYERS = 40  # each takes a pass over all the edges


@dataclass
class Ancestors:
    """A node has `counts` of the `lots`, from its entry in `starts` on. A lot is its own."""

    lots: Ints
    starts: Ints
    counts: Ints
    lot_count: int

    def of_each(self, nodes: Ints) -> tuple[Ints, Ints]:
        """Pairs of a position among the nodes, and one of that node's lots."""
        position, rank = unroll(self.counts[nodes])
        return position, self.lots[self.starts[nodes][position] + rank]

    def joined(self, owners: Ints, nodes: Ints) -> tuple[Ints, Ints]:
        """Pairs of an owner and each lot of any of its nodes, once, and sorted by owner."""
        position, lots = self.of_each(nodes)
        pairs = np.sort(owners[position] * self.lot_count + lots)
        owner, lot = np.divmod(pairs[run_starts(pairs)], self.lot_count)
        return owner, lot


def ancestors(genealogy: Genealogy, most_pairs: int) -> Ancestors | None:
    """None for a loop, a long chain, or more pairs than that."""
    lots, nodes = np.arange(genealogy.lots), genealogy.nodes
    counts = (np.arange(nodes) < len(lots)).astype(np.int64)
    found = Ancestors(lots, np.arange(nodes), counts, len(lots))
    sources, targets = genealogy.sources, genealogy.targets
    for _ in range(_MOST_LAYERS):
        if not len(targets):
            return found
        waits = any_by(targets, nodes)
        ready = ~any_by(targets[waits[sources]], nodes)[targets]
        layer = np.flatnonzero(any_by(targets[ready], nodes))
        owners, parents = np.append(targets[ready], layer), np.append(sources[ready], layer)
        if not len(layer) or len(found.lots) + found.counts[parents].sum() > most_pairs:
            return None
        owner, above = found.joined(owners, parents)
        found.counts[layer] = np.bincount(owner, minlength=nodes)[layer]
        found.starts[layer] = len(found.lots) + found.counts[layer].cumsum() - found.counts[layer]
        found.lots = np.append(found.lots, above)
        sources, targets = sources[~ready], targets[~ready]
    return None
