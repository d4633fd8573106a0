"""The costs and the target that advice goes by, as they are typed."""

from core.studies.advice import COST_FIELDS, MAX_BATCH, MAX_SHARE, Goals
from tui.session.entry import Entry
from tui.session.figures import WhatIf


class GoalEntries:
    def __init__(self, what_if: WhatIf) -> None:
        setup, holding, recall = COST_FIELDS
        self.entries = [
            Entry(field, None, label, hint, step, optional=True)
            for field, label, hint, step in (
                (
                    recall,
                    "Recalling a unit costs",
                    "In your own money. With this alone, the advice is already in money.",
                    0.1,
                ),
                (
                    setup,
                    "Making a batch costs",
                    "To make or order one batch, whatever its size. With all three costs, the "
                    "advice has the cheapest batch size too.",
                    0.1,
                ),
                (
                    holding,
                    "Storing a unit costs",
                    "To store one unit for as long as the quantity takes to ship, such as a year.",
                    0.1,
                ),
                (
                    MAX_SHARE,
                    "Recall target",
                    "The most that may come back on average, in percent. It may stay empty.",
                    0.01,
                ),
                (
                    what_if.measured(MAX_BATCH),
                    "Largest batch",
                    "The largest batch that you could handle. It may stay empty.",
                    1,
                ),
            )
        ]

    @property
    def values(self) -> Goals:
        return Goals(**{entry.field.name: entry.value for entry in self.entries})
