"""A user's file, and the choices that settle how it is read."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from core.errors import InputError, quoted
from core.tables.content import is_pipe, name_of

Shape = Literal["orders", "batches", "moves", "links"]
"""What a table lists. A file is named as one of the first three, and may turn out to be another."""

Progress = Callable[[str, float], None]
"""Told the current stage and its share done. It cancels the work by raising."""

_OF_ANY = ("time", "status", "place", "site", "description")
_CONTACT = ("phone", "email")
ROLES_OF: dict[Shape, tuple[str, ...]] = {
    "orders": (
        "quantity",
        "order",
        "date",
        "product",
        "customer",
        "unit",
        "lot",
        "serial",
        *_OF_ANY,
        *_CONTACT,
    ),
    "batches": (
        "quantity",
        "lot",
        "date",
        "product",
        "expiry",
        "unit",
        "supplier",
        "supplier_lot",
        "serial",
        *_OF_ANY,
    ),
    "moves": (
        *("kind", "from", "to", "quantity", "in", "out", "unit", "date", "product", "lot", "order"),
        *("document", "job", "customer", "supplier", "expiry", "sequence"),
        *("supplier_lot", "serial"),
        *(*_OF_ANY, *_CONTACT),
    ),
    "links": (
        *("input_lot", "input_product", "input_quantity", "input_unit"),
        *(
            "output_lot",
            "output_product",
            "output_quantity",
            "output_unit",
            "date",
            "document",
            "status",
        ),
    ),
}
ROLES = tuple(dict.fromkeys(role for roles in ROLES_OF.values() for role in roles))
KINDS = ("receive", "send_back", "ship", "return", "use", "make", "scrap", "transfer")
COUNT = "count"
"""As scrap, but the stock is only missing, or found."""
IGNORE = "ignore"
DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMAL_MARKS = ("dot", "comma")
SIGNS = ("positive", "negative")


def ignore_progress(stage: str, done: float) -> None:
    """The progress callback of those who do not watch."""


def check_choice(name: str, value: str | None, allowed: Collection[str]) -> None:
    if value is not None and value not in allowed:
        raise InputError(f"The {name} {quoted(value)} is unknown: use {', '.join(allowed)}.")


def split_pair(text: str, example: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"{quoted(text)} has no '=': write it as in {example}.")
    return name.strip(), value


@dataclass(frozen=True)
class Source:
    """`columns` maps a role to a header; an empty header means that no column has the role.

    `outgoing` is the sign that shipped quantities have in an orders file. `parents` are headers
    of columns with lots that went into a row's lot. `kinds` says what a movement type or a place
    means. `only` and `skip` choose rows by "HEADER=VALUE", and `convert` has rules such as
    "case=24 each". `mixes` names the places, such as silos, where lots do not stay apart.
    """

    path: str | Path
    product: str | None = None
    sheet: str | None = None
    date_order: str | None = None
    decimal_mark: str | None = None
    encoding: str | None = None
    outgoing: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    parents: tuple[str, ...] = ()
    kinds: Mapping[str, str] = field(default_factory=dict)
    only: tuple[str, ...] = ()
    skip: tuple[str, ...] = ()
    convert: tuple[str, ...] = ()
    mixes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        check_choice("date order", self.date_order, DATE_ORDERS)
        check_choice("decimal mark", self.decimal_mark, DECIMAL_MARKS)
        check_choice("sign of outgoing quantities", self.outgoing, SIGNS)
        for role in self.columns:
            check_choice("column role", role, ROLES)
        for kind in self.kinds.values():
            check_choice("kind of movement", kind, (*KINDS, COUNT, IGNORE))
        for choice in (*self.only, *self.skip):
            split_pair(choice, "Status=Done")

    @property
    def name(self) -> str:
        return name_of(self.path)

    @property
    def is_pipe(self) -> bool:
        """Then it has no place that could be saved."""
        return is_pipe(self.path)
