"""What a trace says of one order, and of all."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

Units = Decimal | None
"""None where the files give no quantity."""

Allocation = Literal["inferred", "recorded", "planned"]


@dataclass(frozen=True)
class Holding:
    """`units` is what the order has not returned."""

    lot_index: int
    lot: str
    units: Units
    last_day: int


@dataclass(frozen=True)
class TracedOrder:
    id: str
    product: str
    customer: str
    date: date | None
    shipped: Units
    short: Units
    lots: tuple[Holding, ...]
    still_out: Units
    unit: str
    allocation: Allocation


@dataclass(frozen=True)
class Summary:
    orders: int
    lots: int
    fragments_total: int
    fragments_max: int
    shipped_units: Units
    short_units: Units
    short_orders: int
    expired_units: Units
