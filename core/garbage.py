"""A pause for the garbage collector. Imports and large files make many objects, and few cycles."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_MANY_OBJECTS = 50_000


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
