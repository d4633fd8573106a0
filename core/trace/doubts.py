"""A check that failed, and what a person found when they looked into it."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date

from core.errors import InputError, quoted, rows_in_words
from core.ledger.movements import Movement


@dataclass(frozen=True)
class Doubt:
    """`rule` is the check, and `mend` what would settle it. `leads` are the rows that may have
    moved an affected lot: the walk goes on from them to the possible orders.
    """

    id: str
    rule: str
    message: str
    mend: str
    file: str = ""
    rows: tuple[int, ...] = ()
    leads: Sequence[Movement] = field(default=(), compare=False)

    @property
    def where(self) -> str:
        return f"{self.file}, {rows_in_words(list(self.rows))}" if self.rows else self.file

    def __str__(self) -> str:
        return f"{self.where}: {self.message}" if self.file else self.message


@dataclass(frozen=True)
class Settlement:
    """The doubt `id` was checked. If it is `confirmed`, its possible orders and lots are affected.

    "Nothing more is affected" was said of the lots in `bad`, and lapses once others are bad too.
    None stands for the lots of the recall at hand.
    """

    id: str
    reason: str
    by: str = ""
    date: "date" = field(default_factory=date.today)
    confirmed: bool = False
    bad: tuple[str, ...] | None = None

    def __post_init__(self) -> None:
        if not self.reason.strip():
            raise InputError(f"The doubt {quoted(self.id)} needs a reason: say what was checked.")

    def holds_for(self, bad: Sequence[str]) -> bool:
        then, now = set(self.bad or bad), set(bad)
        return then <= now if self.confirmed else now <= then


def doubt_id(rule: str, subject: str, contents: Iterable[str]) -> str:
    """Made of the rows' contents and not their numbers, so that it survives a newer export."""
    text = "\n".join([rule, subject, *sorted(contents)])
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:6]
