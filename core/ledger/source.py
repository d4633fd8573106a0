"""A user's file and its mapping: what each column, movement type, place and status means."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from core.errors import InputError, quoted
from core.ledger.content import is_pipe, name_of
from core.ledger.movements import IGNORE, KINDS, Kind

Progress = Callable[[str, float], None]
"""Told the current stage and its share done. It cancels the work by raising."""

# A header that fits two roles goes to the earlier one, as "Expiry Date" does.
_OF_GOODS = ("supplier_lot", "lot", "serial", "product", "description", "unit")
_OF_EVENTS = ("time", "date", "status", "place", "site")
_OF_SALES = ("order", "document", "phone", "email", "customer")
ROLES_OF = {
    "orders": (*_OF_GOODS, "expiry", *_OF_EVENTS, *_OF_SALES, "on_hand", "quantity"),
    "batches": (*_OF_GOODS, "expiry", *_OF_EVENTS, "supplier", "on_hand", "quantity"),
    "moves": (
        *("kind", "from", "to", *_OF_GOODS, "expiry", *_OF_EVENTS, "job", "sequence"),
        *(*_OF_SALES, "supplier", "balance", "in", "out", "quantity"),
    ),
    "links": (
        *("input_lot", "input_product", "input_quantity", "input_unit"),
        *("output_lot", "output_product", "output_quantity", "output_unit"),
        *("expiry", "date", "job", "order", "document", "status"),
    ),
}
"""By what a table lists. A file is given as one of the first three, and may be another."""
ROLES = tuple(dict.fromkeys(role for roles in ROLES_OF.values() for role in roles))
QUANTITIES = ("quantity", "in", "out", "input_quantity", "output_quantity", "on_hand")
AMOUNTS = (*QUANTITIES, "balance")

MOVED, HELD = "moved", "held"
_OF_A_ROW = (*KINDS, Kind.BY_DOCUMENT, Kind.BALANCE, IGNORE)
MEANINGS = (*_OF_A_ROW, MOVED, HELD)
SETTINGS = {
    "date_order": ("dmy", "mdy", "ymd"),
    "decimal_mark": ("dot", "comma"),
    "outgoing": ("positive", "negative"),
}


def ignore_progress(stage: str, done: float) -> None:
    """The progress callback for a caller that shows no progress."""


def check_choice(name: str, value: str | None, allowed: Collection[str]) -> None:
    if value is not None and value not in allowed:
        raise InputError(f"The {name} {quoted(value)} is unknown: use {', '.join(allowed)}.")


def split_pair(text: str, example: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"{quoted(text)} has no '=': write it as in {example}.")
    return name.strip(), value


@dataclass(frozen=True)
class Rule:
    """ "Type 101 with an order is `make`" is Rule({"kind": ["101"], "job": ["*"]}, "make").

    `when` gives, by role or header, the values of which the cell must have one; `*` is any but a
    blank. With a `sign`, the rule is only for such quantities, in a file that has signs.
    """

    when: Mapping[str, Collection[str]]
    kind: str
    sign: str | None = None

    def __post_init__(self) -> None:
        check_choice("kind of movement", self.kind, _OF_A_ROW)
        check_choice("sign of a rule", self.sign, SETTINGS["outgoing"])


@dataclass(frozen=True)
class Source:
    """`columns` maps a role to a header; an empty header means that no column has the role.

    `kinds` says what a movement type, a place or a status means; of the `rules`, the first that
    matches a row overrides that. `outgoing` is the sign of shipped quantities. `parents` are the
    headers of lots that went into a row's lot. `only` and `skip` choose rows by "HEADER=VALUE",
    and `convert` has rules such as "case=24 each". `mixes` names places, such as silos, where lots
    do not stay apart. `separator` is a character, "tab", or "spaces" for aligned columns.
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
    separator: str | None = None
    rules: tuple[Rule, ...] = ()

    def __post_init__(self) -> None:
        for name, allowed in SETTINGS.items():
            check_choice(name.replace("_", " "), getattr(self, name), allowed)
        for role in self.columns:
            check_choice("column role", role, ROLES)
        for meaning in self.kinds.values():
            check_choice("kind of movement", meaning, MEANINGS)
        for choice in (*self.only, *self.skip):
            split_pair(choice, "Status=Done")
        if self.separator and self.separator not in ("tab", "spaces", self.separator[0]):
            mend = "write one character, tab or spaces"
            raise InputError(f"The separator {quoted(self.separator)} is unknown: {mend}.")

    @property
    def name(self) -> str:
        return name_of(self.path)

    @property
    def is_pipe(self) -> bool:
        """A pipe has no path that could be saved."""
        return is_pipe(self.path)
