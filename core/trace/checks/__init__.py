"""The nine checks of a recall. A new export may add a preset or a test, and never a check."""

from collections.abc import Iterator

from core.trace.checks.accounted import accounted
from core.trace.checks.both_sides import both_sides
from core.trace.checks.mentions import mentions
from core.trace.checks.not_overdrawn import not_overdrawn
from core.trace.checks.nothing_came_back import nothing_came_back
from core.trace.checks.recorded import recorded
from core.trace.checks.rows import once, readable
from core.trace.checks.stock_agrees import stock_agrees
from core.trace.doubts import Doubt
from core.trace.scope import Scope

_OF_ROWS = (recorded, readable, once)
_OF_AMOUNTS = (not_overdrawn, both_sides, accounted)
CHECKS = (*_OF_ROWS, *_OF_AMOUNTS, nothing_came_back, stock_agrees, mentions)
OF_THE_FILES_ALONE = (readable, not_overdrawn)
"""The checks that are worth running before any lot is bad."""


def doubts_in(scope: Scope, is_recall: bool = True) -> Iterator[Doubt]:
    for check in CHECKS if is_recall else OF_THE_FILES_ALONE:
        yield from check(scope)
