"""What a step has to say about its input, besides its result."""

from dataclasses import dataclass

from core.arrays import Ints

_MOST_ROWS = 1000


@dataclass(frozen=True)
class Finding:
    """A note is routine. A doubt could change who is on a recall list. `rows` are the first few."""

    message: str
    file: str = ""
    rows: tuple[int, ...] = ()
    is_doubt: bool = False

    def __str__(self) -> str:
        return f"{self.file}: {self.message}." if self.file else f"{self.message}."


Findings = tuple[Finding, ...]


def about_rows(
    file: str, numbers: Ints, what: str, is_doubt: bool = False, then: str = ""
) -> Findings:
    """Such as "2 rows set aside (rows 4, 5)", or nothing if there are no such rows."""
    if not len(numbers):
        return ()
    shown = ", ".join(map(str, numbers[:3])) + (", ..." if len(numbers) > 3 else "")
    word = "row" if len(numbers) == 1 else "rows"
    message = f"{len(numbers):,} {word} {what} ({word} {shown}){then}"
    return (Finding(message, file, tuple(numbers[:_MOST_ROWS].tolist()), is_doubt),)
