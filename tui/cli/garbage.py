"""Tuning of the garbage collector. Imports and frames make many objects, and few cycles."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache


@cache
def collect_seldom() -> None:
    """Collect less often for the rest of the process, and not at all at its exit."""
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


@contextmanager
def lasting_objects() -> Iterator[None]:
    """Pause collection during imports, where it finds nothing and takes a tenth of the start-up."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
