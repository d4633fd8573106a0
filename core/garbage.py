"""Tuning of the garbage collector. Imports and large files make many objects, and few cycles."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

_MANY_OBJECTS = 50_000


@cache
def collect_seldom() -> None:
    """Collect less often for the rest of the process, and not at all at its exit."""
    gc.set_threshold(_MANY_OBJECTS)
    atexit.register(gc.freeze)


@contextmanager
def without_collecting() -> Iterator[None]:
    """The collector would walk a million new records again and again, and find no garbage.

    Many new objects are spared its later walks too. Without cycles, they are freed all the same.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if gc.get_count()[0] > _MANY_OBJECTS:
            gc.freeze()
        if was_enabled:
            gc.enable()
