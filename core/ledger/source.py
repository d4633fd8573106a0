"""A user's file, and the choices that settle how it is read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from core.errors import InputError, quoted

Kind = Literal["orders", "batches"]
Progress = Callable[[str, float], None]
"""Told the current stage and its share done. It cancels the work by raising."""

ROLES = ("order", "lot", "product", "quantity", "date", "expiry", "customer", "unit", "description")
ROLES_OF: dict[Kind, tuple[str, ...]] = {
    "orders": ("quantity", "order", "date", "product", "customer", "unit", "lot", "description"),
    "batches": ("quantity", "lot", "date", "product", "expiry", "unit", "description"),
}
DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMAL_MARKS = ("dot", "comma")
SIGNS = ("positive", "negative")
POLICIES = ("fifo", "fefo")

MAX_FILE_BYTES = 200 * 10**6
MAX_UNPACKED_BYTES = 400 * 10**6
MAX_ROWS = 2_000_000
MAX_SHEET_CELLS = 20_000_000
SMALLER_EXPORT = "export a shorter period or fewer products"


def ignore_progress(stage: str, done: float) -> None:
    """The progress callback of those who do not watch."""


def check_choice(name: str, value: str | None, allowed: tuple[str, ...]) -> None:
    if value is not None and value not in allowed:
        raise InputError(f"The {name} {quoted(value)} is unknown: use {', '.join(allowed)}.")


@dataclass(frozen=True)
class Source:
    """`columns` maps a role to a header; an empty header means that no column has the role.

    `outgoing` is the sign that shipped quantities have in an orders file.
    """

    path: str | Path
    product: str | None = None
    sheet: str | None = None
    date_order: str | None = None
    decimal_mark: str | None = None
    encoding: str | None = None
    outgoing: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        check_choice("date order", self.date_order, DATE_ORDERS)
        check_choice("decimal mark", self.decimal_mark, DECIMAL_MARKS)
        check_choice("sign of outgoing quantities", self.outgoing, SIGNS)
        for role in self.columns:
            check_choice("column role", role, ROLES)

    @property
    def name(self) -> str:
        return Path(self.path).name


def example_sources() -> tuple[Source, Source]:
    """The orders and batches of a small invented dairy."""
    folder = Path(__file__).parent / "example"
    return Source(folder / "example-orders.csv"), Source(folder / "example-batches.csv")
