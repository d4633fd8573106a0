"""How an order of O units falls over batches of B: the patterns and their mean, Fr."""

from dataclasses import dataclass

from core.model.demand import Mix
from core.model.scenario import Scenario
from core.model.step import ONE, Step
from core.values import Size

MAX_LISTED_PATTERNS = 10_000
MAX_LISTED_PIECES = 1_000_000


def mean_fragments(order_size: float, batch_size: int) -> float:
    """Fr = (O + B - 1) / B."""
    return (order_size + batch_size - 1) / batch_size


@dataclass(frozen=True)
class FragmentRange:
    """The fewest and most batches in an order, and the chance of the most (0 if they are equal)."""

    fewest: int
    most: int
    chance_of_most: float


def fragment_range(mix: Mix, batch_size: int) -> FragmentRange:
    whole, rest = divmod(mix.sizes - 1, batch_size)
    extra = rest / batch_size
    fewest, most = int(whole[0]) + 1, int(whole[-1]) + 1
    if rest[-1]:
        most += 1
    chance = (whole + 2 == most) * extra + (whole + 1 == most) * (1 - extra)
    share = float((chance * mix.counts).sum() / mix.counts.sum())
    return FragmentRange(fewest, most, share if most > fewest else 0.0)


@dataclass(frozen=True)
class Piece:
    """`steps` from `batch`, and as many from each of the next `count - 1` batches."""

    batch: int
    steps: int
    count: int = 1


def cut_into_pieces(used: int, steps: int, batch_size: int) -> list[Piece]:
    """The next `steps` of a queue that has already given up `used`. Whole batches are folded."""
    batch, offset = divmod(used, batch_size)
    first = min(steps, batch_size - offset)
    whole, last = divmod(steps - first, batch_size)
    pieces = (
        Piece(batch, first),
        Piece(batch + 1, batch_size, whole),
        Piece(batch + 1 + whole, last),
    )
    return [piece for piece in pieces if piece.steps and piece.count]


@dataclass(frozen=True)
class Pattern:
    """The pieces of an order whose first batch has already given up `offset` units.

    A grouped pattern stands for every offset up to `last_offset`; all have as many fragments.
    `starts` has the same offsets in steps.
    """

    starts: range
    probability: float
    runs: tuple[Piece, ...]
    step: Step

    @property
    def offset(self) -> Size:
        return self.step.amount(self.starts[0])

    @property
    def last_offset(self) -> Size:
        return self.step.amount(self.starts[-1])

    @property
    def fragments(self) -> int:
        return sum(run.count for run in self.runs)

    @property
    def pieces(self) -> list[Size]:
        return [size for run in self.runs for size in [self.step.amount(run.steps)] * run.count]


def patterns(
    order_size: Size, batch_size: Size, most: int = MAX_LISTED_PATTERNS, step: Size | None = None
) -> tuple[Pattern, ...]:
    """One pattern for each offset or, past `most` of them, one for each fragment count."""
    one = Scenario(order_size=order_size, batch_size=batch_size, quantity=order_size, step=step)
    return counted_patterns(one.counted.order_size, one.counted.batch_size, most, one.grain)


def counted_patterns(order: int, batch: int, most: int, step: Step = ONE) -> tuple[Pattern, ...]:
    """As `patterns`, for sizes in steps."""
    if batch <= most and (batch <= 26 or order <= MAX_LISTED_PIECES):
        spans = [range(offset, offset + 1) for offset in range(batch)]
    else:
        split = batch - (order - 1) % batch
        spans = [range(split), range(split, batch)]
    return tuple(
        Pattern(span, len(span) / batch, tuple(cut_into_pieces(span[0], order, batch)), step)
        for span in spans
        if span
    )
