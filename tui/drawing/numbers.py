"""Numbers as people read them."""

import math
from decimal import Decimal

from core.model.chance import Chance, spell_chance
from core.values import Observed, Range, Sizes, spell_percent


def amount(value: float, width: int = 99) -> str:
    """An average as a person would say it: whole from 100 up, and three digits below."""
    text = f"{value:,.0f}" if abs(value) >= 99.95 else _small(value, 3)
    if len(text) <= width:
        return text
    if abs(value) >= 0.01 or len(compact(value)) <= width:
        return compact(value)
    return _small(value, 1)


def size(value: Sizes, width: int = 99) -> str:
    """A size that was given or counted, with all its digits if they fit."""
    if isinstance(value, Observed):
        return f"about {amount(value.mean, width)}"
    if isinstance(value, Range):
        return f"{size(value.low, width)} to {size(value.high, width)}"
    text = f"{Decimal(repr(value)).normalize():,f}"
    return text if len(text) <= width else amount(value, width)


def told_apart(one: float, other: float, also: tuple[float, ...] = ()) -> list[str]:
    """Spell two values with enough digits to differ, and those in `also` with as many."""
    values, gap, top = (one, other, *also), abs(one - other), max(one, other)
    if not 1e-7 * top < gap < top / 50 or top < 1e-4:
        return list(map(amount, values))
    decimals = max(0, math.ceil(-math.log10(gap)), 2 - math.floor(math.log10(top)))
    return [f"{value:,.{decimals}f}" for value in values]


def difference(one: float, other: float, must_add_up: bool = False) -> str:
    """The difference of the two values as they are displayed, as a reader would work it out."""
    first, second = (Decimal(text.replace(",", "")) for text in told_apart(one, other))
    if first == second:
        return amount(abs(one - other))
    gap, larger = float(abs(first - second)), max(first, second)
    decimals = max(0, 2 - larger.adjusted(), -int(larger.as_tuple().exponent))
    return size(gap if must_add_up else round(gap, decimals))


def _small(value: float, digits: int) -> str:
    return f"{value:.{digits}g}".replace("e-0", "e-")


def compact(value: float) -> str:
    """Three significant digits, for axes and narrow columns."""
    rounded = float(f"{value:.3g}")
    for power, suffix in ((1e12, "tn"), (1e9, "bn"), (1e6, "M"), (1e3, "k")):
        if 1e15 > abs(rounded) >= power:
            return f"{rounded / power:.3g}{suffix}"
    return _small(value, 2 if abs(value) < 0.01 else 3)


def change(before: float, now: float) -> str:
    """The change in percent, or a word such as "same" where a percentage would mislead."""
    if math.isclose(before, now, rel_tol=1e-9):
        return "same"
    if not before or now > 10 * before:
        return "more"
    share = abs(now / before - 1)
    if share < 0.001:
        return "tiny"
    if 0 < now < 0.0005 * before:
        return "-99.9%"
    is_nearly_gone = 0 < now < 0.005 * before  # in whole percent, that would read as all of it
    if share > 0.095 and not is_nearly_gone:
        digits = f"{share:.0%}"
    elif share < 0.1:
        digits = percent(float(f"{share:.2g}"))
    else:
        digits = percent(share)
    return ("+" if now > before else "-") + digits


def percent(share: float) -> str:
    """Never rounded to 0% or 100%, which would read as a certainty."""
    if 0.9995 <= share < 1 - 1e-13:
        return ">99.9%"
    return (f"{100 * share:,.0f}" if share >= 9.99 else _small(100 * share, 3)) + "%"


def chance(given: Chance) -> str:
    """A chance in the form that was typed: 0.5%, 1 in 200, 2 of 900 or once in 12,000 t."""
    return spell_chance(given, spell_percent)


def counted(count: float, thing: str) -> str:
    plural = thing + ("es" if thing.endswith("ch") else "s")
    return f"{amount(count)} {thing if amount(count) == '1' else plural}"


def exactly(units: Decimal | None) -> str:
    """An exact amount with all its digits, but no trailing zeros."""
    if units is None:
        return "unknown"
    whole, _, fraction = f"{units:,f}".partition(".")
    return f"{whole}.{fraction}".rstrip("0").rstrip(".")


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{seconds:.0f} s" if seconds >= 1 else "<1 s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"


def lasting(days: float) -> str:
    """Such as "9 hours", "6 days" or "3.6 years"."""
    if days < 1:
        return counted(float(f"{24 * days:.2g}"), "hour")
    if days < 730:
        return counted(round(days) if days >= 10 else round(days, 1), "day")
    return counted(float(f"{days / 365.25:.2g}"), "year")


def roughly(share: float) -> str:
    """Two digits, for a share that was simulated or that a reader may check by dividing."""
    return f"about {percent(float(f'{min(share, 0.99):.2g}'))}"
