"""A finding: one guess, one set of rows that were left out, or one thing that does not add up."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal

from core.arrays import Ints
from core.rules import Rule, Weight

MOST_ROWS = 1000


@dataclass(frozen=True)
class Finding:
    """`rows` are the first thousand, and `lots` are the codes on them.

    The orders and lots that it makes possible are indexes, each with its reason.
    """

    rule: Rule
    message: str
    file: str = ""
    rows: tuple[int, ...] = ()
    lots: tuple[str, ...] = ()
    amount: Decimal | None = None
    possible_orders: Mapping[int, str] = field(default_factory=dict, compare=False)
    possible_lots: Mapping[int, str] = field(default_factory=dict, compare=False)

    @property
    def is_note(self) -> bool:
        return self.rule.value.weight is Weight.NOTE

    @property
    def is_doubt(self) -> bool:
        return self.rule.value.weight is Weight.DOUBT

    @property
    def mend(self) -> str:
        """What would settle it."""
        return self.rule.value.mend

    def __str__(self) -> str:
        return f"{self.file}: {self.message}." if self.file else f"{self.message}."


Findings = tuple[Finding, ...]


def finding(rule: Rule, file: str = "", **words: object) -> Finding:
    """`words` fill the rule's wording."""
    return Finding(rule, rule.value.message.format(**words), file)


def about_rows(rule: Rule, file: str, numbers: Ints, **words: object) -> Findings:
    """Nothing if there are no such rows."""
    if not len(numbers):
        return ()
    noun = "row" if len(numbers) == 1 else "rows"
    shown = ", ".join(map(str, numbers[:3])) + (", ..." if len(numbers) > 3 else "")
    found = finding(rule, file, rows=f"{len(numbers):,} {noun}", where=f"({noun} {shown})", **words)
    return (replace(found, rows=tuple(numbers[:MOST_ROWS].tolist())),)
