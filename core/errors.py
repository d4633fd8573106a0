"""The one exception that bad input raises."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from itertools import islice


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and how to fix it.

    `field` names the value at fault, if there is just one, and `choices` lists its valid values. A
    fix that needs a command-line flag goes in `by_flag`, so that the app can offer its own.
    """

    def __init__(
        self, message: str, field: str | None = None, choices: Iterable[str] = (), by_flag: str = ""
    ) -> None:
        super().__init__(f"{message}: {by_flag}." if by_flag else message)
        self.message, self.by_flag = message, by_flag
        self.field, self.choices = field, tuple(choices)

    @property
    def without_flags(self) -> str:
        return f"{self.message}." if self.by_flag else self.message

    def prefixed(self, where: str) -> "InputError":
        if self.message.startswith((f"{where}: ", f"{where}, ")):
            return self
        return InputError(f"{where}: {self.message}", self.field, self.choices, self.by_flag)


def quoted(text: object) -> str:
    """A user's value, short enough to stand in a one-line message."""
    shown = str(text)
    return f"'{shown}'" if len(shown) <= 40 else f"'{shown[:37]}...'"


def near_matches(wanted: str, known: Iterable[str], most: int = 5) -> list[str]:
    """The known names that the user most likely meant."""
    wanted = wanted.casefold()
    names = list(known)
    containing = sorted((name for name in names if wanted in name.casefold()), key=len)
    if len(names) > 20_000:  # difflib takes seconds on long lists; try likely names only
        names = [name for name in names if abs(len(name) - len(wanted)) <= 1]
        names.sort(key=lambda name: -sum(map(str.__eq__, name.casefold(), wanted)))
    folded = {name.casefold(): name for name in names[:20_000]}
    similar = [folded[name] for name in get_close_matches(wanted, folded, most, cutoff=0.5)]
    return list(dict.fromkeys(containing[:most] + similar))[:most]


def listed(names: Iterable[object], most: int = 20) -> str:
    shown = [quoted(name) for name in islice(names, most + 1)]
    if len(shown) > most:
        shown[most] = "..."
    return ", ".join(shown)


def rows_in_words(numbers: list[int], most: int = 8) -> str:
    """Such as "rows 4, 7 and 9"."""
    if len(numbers) == 1:
        return f"row {numbers[0]}"
    *first, last = numbers
    if len(numbers) > most:
        return f"rows {', '.join(map(str, numbers[:most]))} and {len(numbers) - most:,} more"
    return f"rows {', '.join(map(str, first))} and {last}"


@contextmanager
def blaming(where: str) -> Iterator[None]:
    """Prefix any `InputError` raised in the block with `where`, such as a file's name."""
    try:
        yield
    except InputError as error:
        raise error.prefixed(where) from None
