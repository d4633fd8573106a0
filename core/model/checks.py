"""Checks of single values from the Python API. Each returns the value in its normal form."""

from decimal import Decimal
from numbers import Integral, Real

from core.errors import InputError, quoted
from core.values import MAX_DECIMALS, MAX_SIZE, Observed, Odds, Range, Size, Sizes, with_each_size

LONGEST_NAME, LONGEST_WORD = 40, 16
MAX_OBSERVED_SIZES = 2000


def check_whole(value: object, label: str, least: int = 1, most: int = MAX_SIZE) -> int:
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not least <= int(value) <= most
    ):
        raise InputError(
            f"{label} {quoted(value)} must be a whole number from {least} to {most:,}."
        )
    return int(value)


def check_amount(value: object, label: str, most: int) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) <= most:
        raise InputError(f"{label} {quoted(value)} must be a number from 0 to {most:,}.")
    return value if isinstance(value, Odds) else float(value)


def check_size(value: object, label: str) -> Size:
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        size = float(f"{float(value):.15g}")  # so that 0.1 + 0.2 is 0.3
        if 0 < size <= MAX_SIZE and round(size, MAX_DECIMALS) == size:
            return int(size) if size.is_integer() else size
    raise InputError(
        f"{label} {quoted(value)} must be above 0 and at most {MAX_SIZE:,}, "
        f"with at most {MAX_DECIMALS} decimals."
    )


def check_sizes(value: object, label: str) -> Sizes:
    """One size, a `Range`, or `Observed` sizes."""
    if isinstance(value, Observed):
        if not 0 < len(value.sizes) == len(value.counts) <= MAX_OBSERVED_SIZES:
            raise InputError(
                f"{label} needs 1 to {MAX_OBSERVED_SIZES:,} sizes that were seen, with a count "
                "for each."
            )
        counts = tuple(check_whole(count, f"{label}: the count") for count in value.counts)
        value = Observed(value.sizes, counts)
    elif not isinstance(value, Range):
        return check_size(value, label)
    sizes = with_each_size(value, lambda size: check_size(size, label))
    if isinstance(sizes, Range) and sizes.low > sizes.high:
        raise InputError(f"{label} runs backward: write the smaller size first.")
    return sizes


def check_switch(value: object, label: str) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{label} {quoted(value)} must be True or False.")
    return value


def check_words(value: object, label: str, longest: int = LONGEST_WORD) -> str:
    if not isinstance(value, str) or len(value.strip()) > longest:
        raise InputError(f"{label} {quoted(value)} must be text of at most {longest} characters.")
    return value.strip()


def keep(frozen: object, **values: object) -> None:
    """Store checked values in a frozen dataclass, from its `__post_init__`."""
    for name, value in values.items():
        object.__setattr__(frozen, name, value)
