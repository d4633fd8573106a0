"""Numbers as people read them."""

from decimal import Decimal


def amount(value: float, width: int = 99) -> str:
    """Two decimals, or three significant digits when small; abbreviated if wider than `width`."""
    if abs(value) >= 10_000 or value == int(value):
        text = f"{value:,.0f}"
    else:
        text = f"{value:,.2f}" if abs(value) >= 1 else _small(value, 3)
    if len(text) <= width:
        return text
    return (
        compact(value) if abs(value) >= 0.01 or len(compact(value)) <= width else _small(value, 1)
    )


def _small(value: float, digits: int) -> str:
    return f"{value:.{digits}g}".replace("e-0", "e-")


def compact(value: float) -> str:
    """Three significant digits, for axes and narrow columns."""
    rounded = float(f"{value:.3g}")
    for size, suffix in ((1e12, "tn"), (1e9, "bn"), (1e6, "M"), (1e3, "k")):
        if 1e15 > abs(rounded) >= size:
            return f"{rounded / size:.3g}{suffix}"
    return _small(value, 2 if abs(value) < 0.01 else 3)


def signed(value: float, width: int = 99) -> str:
    return ("+" if value > 0 else "-" if value < 0 else "") + amount(abs(value), width - 1)


def percent(share: float) -> str:
    """Never rounded to 0% or 100%, which would read as a certainty."""
    if 0.9995 <= share < 1 - 1e-13:
        return ">99.9%"
    return (f"{100 * share:,.0f}" if share >= 9.99 else _small(100 * share, 3)) + "%"


def counted(count: float, thing: str) -> str:
    plural = thing + ("es" if thing.endswith("ch") else "s")
    return f"{amount(count)} {thing if count == 1 else plural}"


def exactly(units: Decimal | None) -> str:
    return "unknown" if units is None else f"{units:,f}"


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{seconds:.0f} s" if seconds >= 1 else "<1 s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"
