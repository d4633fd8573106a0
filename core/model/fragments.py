"""How an order of O units falls over batches of B: the patterns and their mean, Fr."""

import math
from dataclasses import dataclass

from core.model.counted import Supply
from core.model.pieces import Piece, cut_into_pieces
from core.model.scenario import Scenario
from core.model.step import ONE, Step
from core.values import Size

MAX_LISTED_PATTERNS = 10_000
MAX_LISTED_PIECES = 1_000_000
LONGEST_CYCLE = 1000


def mean_fragments(order_size: float, batch_size: int) -> float:
    """The mean number of batches of B in an order of O: Fr = (O + B - 1) / B.

    >>> mean_fragments(10, 4)
    3.25
    """
    return (order_size + batch_size - 1) / batch_size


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


def patterns_in(order: int, part: Supply, step: Step) -> tuple[Pattern, ...]:
    """The patterns of an order filled from `part`. A part in step allows only some offsets."""
    grid = math.gcd(part.grid, order)
    coarser = Step(step.numerator * grid, step.denominator)
    return counted_patterns(order // grid, part.batch_size // grid, MAX_LISTED_PATTERNS, coarser)


def cycle_length(order: int, batch: int) -> int:
    """The number of equal orders after which the offset into a batch repeats."""
    return batch // math.gcd(order, batch)


def cycle(order: int, batch: int, offset: int = 0) -> list[int] | None:
    """The batches in each order, until they repeat. None for a long cycle.

    The first batch has given up `offset` units before the first order.

    >>> cycle(7, 5)
    [2, 2, 3, 2, 2]
    """
    if (length := cycle_length(order, batch)) > LONGEST_CYCLE:
        return None
    return [((offset + n * order) % batch + order - 1) // batch + 1 for n in range(length)]
