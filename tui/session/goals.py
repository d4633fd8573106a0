"""The costs and the limits that advice and comparisons go by, as they are typed."""

from dataclasses import replace

from core.studies.goals import (
    COST_FIELDS,
    MAX_BATCH,
    MAX_RECALL,
    MAX_SHARE,
    PER_BATCH,
    PRICE,
    SHELF_LIFE,
    Goals,
)
from tui.session.entry import Entry
from tui.session.figures import WhatIf

_SETUP, _HOLDING, _RECALL = COST_FIELDS
_ROWS = (
    (_RECALL, "Recalling a unit costs", "In your own money. With this, the advice is in money."),
    (
        _SETUP,
        "Each batch costs",
        "To make, order or receive one batch, whatever its size. With the first three costs, "
        "the advice has the cheapest batch size too.",
    ),
    (
        _HOLDING,
        "Storing a unit costs",
        "To store one unit for as long as the quantity takes to ship, such as a year.",
    ),
    (PRICE, "Buying a unit costs", "The price for the plant on screen. Each option has its own."),
    (SHELF_LIFE, "Shelf life", "A batch must be used up within this time, such as 6 months."),
    (MAX_RECALL, "Largest recall", "The most that one bad batch may recall."),
    (MAX_SHARE, "Recall target", "The most that may come back on average, in percent."),
    (MAX_BATCH, "Largest batch", "The largest batch that you could handle."),
    (
        PER_BATCH,
        "Same chance at any size",
        "Type y if a larger batch is no more likely to be bad than a small one.",
    ),
)


class GoalEntries:
    def __init__(self, what_if: WhatIf) -> None:
        self.by_name = {
            field.name: Entry(
                what_if.measured(field) if field in (MAX_BATCH, MAX_RECALL) else field,
                None,
                label,
                hint,
                step=0.01 if field is MAX_SHARE else 0.1 if field in (PRICE, *COST_FIELDS) else 1,
                optional=True,
            )
            for field, label, hint in _ROWS
        }

    @property
    def entries(self) -> list[Entry]:
        return list(self.by_name.values())

    @property
    def values(self) -> Goals:
        return Goals(**{name: entry.value for name, entry in self.by_name.items()})

    @property
    def shared(self) -> Goals:
        """The costs and limits that hold for every option: all but the price."""
        return replace(self.values, price=None)
