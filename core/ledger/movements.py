"""Stock movements: what every row of every file becomes."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from enum import IntEnum, IntFlag
from typing import Any

import numpy as np

from core.arrays import Ints, Mask, Steps
from core.findings import Findings, about_rows
from core.ledger.source import KINDS
from core.rules import Rule
from core.tables.cells import Column, constant, numbering
from core.tables.dates import NEVER
from core.tables.quantities import times


class Kind(IntEnum):
    """In the order of `KINDS`, and then those of rows that moved nothing as far as we know."""

    RECEIVE = 0
    SEND_BACK = 1
    SHIP = 2
    RETURN = 3
    USE = 4
    MAKE = 5
    SCRAP = 6
    TRANSFER = 7
    UNSENT = 8
    """It may have reached a customer all the same."""
    SET_ASIDE = 9

    @classmethod
    def named(cls, name: str) -> "Kind":
        return cls(KINDS.index(name))


class Flag(IntFlag):
    HELD = 1
    UNCOUNTED = 2
    """Its file gives no quantity."""
    SHARED_CELL = 4
    """Its cell listed several lots, which share its quantity evenly."""
    FROM_LEDGER = 8
    LINK = 16
    """It restates what went into what, and may repeat a ledger's row."""
    GUESSED_JOB = 32
    NO_PURPOSE = 64
    """Its type does not say where the stock went or came from, though its document may."""
    COUNT = 128
    """It is a count difference or an adjustment."""
    NUMBERED_ORDER = 256
    """It ships, and its file gives no order."""
    DISPUTED = 512
    """Another file tells of it, and differently."""
    WOULD_DRAW = 1024
    """It was set aside, and would have taken some stock away."""
    WOULD_MAKE = 2048
    """It was set aside, and could have been an output."""
    WOULD_MOVE = 4096
    """It was set aside, and is one side of a transfer."""
    FROM_ANYONE = 8192
    """It is a return in a ledger whose customers are named only by another file."""
    RENAMES = 16384
    """It is one side of a transfer that gives some stock a new code."""
    TOLD_BY_LINKS = 32768
    """It is a use for nothing in particular, and links say what became of all such of its lot."""
    MAY_LEAVE_TWICE = 65536
    """It is a link that takes stock, which another row may give out as well."""
    COUNT_AGREES = 131072
    """It brings a lot in, and a count finds just as much of that as the books leave."""
    OPENING = 262144
    """Its type says that it states the stock at the start of an export."""
    CLOSING = 524288
    """Its type says that it states the stock at the end of an export."""
    MAY_BE_ANOTHER_RUN = 1048576
    """It is an end of a link whose amount does not count, as another day's row has it too."""
    NOT_CARRIED_OVER = 2097152
    """It leaves stock that the next balances of its product do not have."""


@dataclass(frozen=True, eq=False)
class Movements:
    """One entry a row in each field. `amount` is the change of stock, in steps of 10^-decimals.

    In each text column, code 0 is the blank. `party` is the customer or the supplier, `job` the
    production order, and `status` one that is not understood. `file` counts the tables read; `row`
    is as a spreadsheet shows it, and `rank` counts the table's data rows. A row with no date has a
    `moment` before or after all dates, in the order of its file.
    """

    kind: Ints
    amount: Steps
    moment: Ints
    expiry: Ints
    flags: Ints
    file: Ints
    row: Ints
    rank: Ints
    product: Column[str]
    description: Column[str]
    lot: Column[str]
    supplier_lot: Column[str]
    unit: Column[str]
    place: Column[str]
    order: Column[str]
    job: Column[str]
    document: Column[str]
    party: Column[str]
    phone: Column[str]
    email: Column[str]
    status: Column[str]
    decimals: int = 0

    @classmethod
    def of(cls, count: int, decimals: int = 0, **given: Any) -> "Movements":
        """What is not given is blank, 0 or, for the expiry, never."""
        values: dict[str, Any] = {"expiry": np.full(count, NEVER)}
        for name in _NUMBERS:
            values.setdefault(name, np.zeros(count, np.int64))
        values |= given
        values |= {name: blank_first(given.get(name) or constant("", count)) for name in _TEXTS}
        return cls(**values, decimals=decimals)

    def __len__(self) -> int:
        return len(self.kind)

    def are(self, *kinds: Kind) -> Mask:
        return np.asarray(np.logical_or.reduce([self.kind == kind for kind in kinds]))

    def flagged(self, flag: Flag) -> Mask:
        return np.asarray(self.flags & flag != 0)

    def flagging(self, rows: Mask, flag: Flag) -> "Movements":
        return replace(self, flags=np.where(rows, self.flags | flag, self.flags))

    @property
    def inward(self) -> Mask:
        return np.asarray(self.amount > 0, bool)

    @property
    def outward(self) -> Mask:
        return np.asarray(self.amount < 0, bool)

    def findings_on(
        self, rows: Mask | Ints, files: Sequence[str], rule: Rule, **words: object
    ) -> Findings:
        """One for each file that has any of these rows."""
        file, numbers, lots = self.file[rows], self.row[rows], self.lot.codes[rows]
        findings = []
        for index in np.unique(file).tolist():
            own = file == index
            (found,) = about_rows(rule, files[index], np.unique(numbers[own]), **words)
            codes = (self.lot.values[code] for code in np.unique(lots[own]).tolist() if code)
            findings.append(replace(found, lots=tuple(codes)))
        return tuple(findings)

    def take(self, rows: Ints | Mask) -> "Movements":
        if rows.dtype == bool:
            if rows.all():
                return self
            rows = np.flatnonzero(rows)
        taken: dict[str, Any] = {name: getattr(self, name)[rows] for name in _NUMBERS}
        for name in _TEXTS:
            column: Column[str] = getattr(self, name)
            taken[name] = column.take(rows) if len(column.values) > 1 else constant("", len(rows))
        return replace(self, **taken)


_TEXTS = [each.name for each in fields(Movements) if each.type == Column[str]]
_NUMBERS = [each.name for each in fields(Movements) if each.name not in (*_TEXTS, "decimals")]


def blank_first(column: Column[str]) -> Column[str]:
    """With the blank as code 0, whether or not a row has it."""
    values = column.values
    if values[:1] == [""]:
        return column
    if "" not in values:
        return Column(["", *values], column.codes + 1)
    at, codes = values.index(""), column.codes
    return Column(
        ["", *values[:at], *values[at + 1 :]], np.where(codes == at, 0, codes + (codes < at))
    )


def joined_texts(columns: Sequence[Column[str]]) -> Column[str]:
    """One after the other. Each has the blank first."""
    filled = [column.values for column in columns if len(column.values) > 1]
    if not filled:
        return constant("", sum(map(len, columns)))
    if all(values is filled[0] for values in filled):
        return Column(filled[0], np.concatenate([each.codes for each in columns]))
    index: dict[str, int] = numbering()
    codes = [
        np.fromiter(map(index.__getitem__, each.values), np.int64)[each.codes] for each in columns
    ]
    return Column(list(index), np.concatenate(codes))


def either(first: Column[str], second: Column[str]) -> Column[str]:
    """The first text where there is one, and otherwise the second."""
    first, second = blank_first(first), blank_first(second)
    if len(first.values) == 1 or len(second.values) == 1:
        return second if len(first.values) == 1 else first
    both, count = joined_texts([first, second]), len(first)
    return Column(both.values, np.where(first.codes > 0, both.codes[:count], both.codes[count:]))


def only_where(column: Column[str], rows: Mask) -> Column[str]:
    column = blank_first(column)
    if not rows.any():
        return constant("", len(rows))
    return Column(column.values, np.where(rows, column.codes, 0))


def joined(parts: Sequence[Movements]) -> Movements:
    if len(parts) == 1:
        return parts[0]
    decimals = max(part.decimals for part in parts)
    values: dict[str, Any] = {
        name: np.concatenate([getattr(part, name) for part in parts]) for name in _NUMBERS
    }
    values["amount"] = times(
        np.concatenate([times(part.amount, 10 ** (decimals - part.decimals)) for part in parts])
    )
    values |= {name: joined_texts([getattr(part, name) for part in parts]) for name in _TEXTS}
    return Movements(**values, decimals=decimals)
