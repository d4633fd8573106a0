"""Which rows the files do not put in order."""

import numpy as np

from core.arrays import Ints
from core.tables.dates import DAY, MIDNIGHT, are_dated


def tie_keys(moments: Ints) -> Ints:
    """Equal for rows that tie. A row with no time of day ties with all rows of its day."""
    days = moments // DAY
    on_untimed_day = np.isin(days, days[moments % DAY == MIDNIGHT])
    return np.where(are_dated(moments) & on_untimed_day, days * DAY + MIDNIGHT, moments)
