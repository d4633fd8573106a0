"""When Python looks for garbage. Imports and frames make many objects, and few cycles."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache


@cache
def collect_seldom() -> None:
    """For the rest of the process, and not at all at its exit."""
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


@contextmanager
def lasting_objects() -> Iterator[None]:
    """For imports: they make no garbage, and looking for it is a tenth of the start-up."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
