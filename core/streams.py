"""Long computations are iterators of running results; stopping one means no longer iterating."""

from collections import deque
from collections.abc import Iterable
from typing import TypeVar

Result = TypeVar("Result")


def final(results: Iterable[Result]) -> Result:
    """Run a computation to its end and return its last result."""
    return deque(results, maxlen=1)[0]
