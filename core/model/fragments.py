"""How an order of O units falls over batches of B: the patterns and their mean, Fr."""

from dataclasses import dataclass

from core.model.demand import Mix
from core.model.scenario import check_whole

MAX_LISTED_PATTERNS = 10_000
MAX_LISTED_PIECES = 1_000_000


def mean_fragments(order_size: float, batch_size: int) -> float:
    """Fr = (O + B - 1) / B."""
    return (order_size + batch_size - 1) / batch_size


def fragment_range(mix: Mix, batch_size: int) -> tuple[int, int, float]:
    """The fewest and most batches in an order, and the chance of the most (0 if they are equal)."""
    whole, rest = divmod(mix.sizes - 1, batch_size)
    extra = rest / batch_size
    fewest, most = int(whole[0]) + 1, int(whole[-1]) + 1 + bool(rest[-1])
    chance = (whole + 2 == most) * extra + (whole + 1 == most) * (1 - extra)
    share = float((chance * mix.counts).sum() / mix.counts.sum())
    return fewest, most, share if most > fewest else 0.0


@dataclass(frozen=True)
class Piece:
    """`units` from `batch`, and as many from each of the next `count - 1` batches."""

    batch: int
    units: int
    count: int = 1


def cut_into_pieces(used: int, units: int, batch_size: int) -> list[Piece]:
    """The next `units` of a queue that has already given up `used`. Whole batches are folded."""
    batch, offset = divmod(used, batch_size)
    first = min(units, batch_size - offset)
    whole, last = divmod(units - first, batch_size)
    pieces = (
        Piece(batch, first),
        Piece(batch + 1, batch_size, whole),
        Piece(batch + 1 + whole, last),
    )
    return [piece for piece in pieces if piece.units and piece.count]


@dataclass(frozen=True)
class Pattern:
    """The pieces of an order whose first batch has already given up `offset` units.

    A grouped pattern stands for every offset up to `last_offset`; all have as many fragments.
    """

    offset: int
    last_offset: int
    probability: float
    runs: tuple[Piece, ...]

    @property
    def fragments(self) -> int:
        return sum(run.count for run in self.runs)

    @property
    def pieces(self) -> list[int]:
        return [run.units for run in self.runs for _ in range(run.count)]


def _pattern(order_size: int, batch_size: int, offset: int, last_offset: int) -> Pattern:
    runs = tuple(cut_into_pieces(offset, order_size, batch_size))
    return Pattern(offset, last_offset, (last_offset - offset + 1) / batch_size, runs)


def patterns(
    order_size: int, batch_size: int, most: int = MAX_LISTED_PATTERNS
) -> tuple[Pattern, ...]:
    """One pattern for each offset or, past `most` of them, one for each fragment count."""
    order_size = check_whole(order_size, "Order size")
    batch_size = check_whole(batch_size, "Batch size")
    if batch_size <= most and (batch_size <= 26 or order_size <= MAX_LISTED_PIECES):
        spans = [(offset, offset) for offset in range(batch_size)]
    else:
        split = batch_size - (order_size - 1) % batch_size
        spans = [(0, split - 1), (split, batch_size - 1)]
    return tuple(_pattern(order_size, batch_size, *span) for span in spans if span[0] <= span[1])
