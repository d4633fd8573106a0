"""Remedies side by side, each with its price, and which one to try."""

from core.studies.remedies import IN_STEP, Remedies, Remedy
from tui.render.answer import bar_of
from tui.render.look import EXACT, KEY, MUTED, STRONG, WARNING
from tui.render.numbers import amount, change, percent, size
from tui.render.text import Lines, Part, clickable, line, table, wrapped
from tui.render.words import Words, capitalised

_PRICES = {
    "now": "",
    "fresh_start": "needs even orders",
    "matched_batch": "needs even orders",
    "double_batch": "rarer but bigger recalls",
    "half_order": "twice the deliveries",
}


def remedy_name(found: Remedies, row: Remedy) -> str:
    batch, order = size(row.batch_size, 9), size(row.order_size, 9)
    halves = "each order in two halves" if found.scenario.history else f"half orders, of {order}"
    return {
        "now": "as now",
        "fresh_start": "a fresh start",
        "matched_batch": f"fresh start, batches of {batch}",
        "no_split": "never split an order",
        "double_batch": f"double batches, of {batch}",
        "half_order": halves,
    }[row.remedy]


def _aside(found: Remedies, row: Remedy) -> str:
    """A simulated share is an estimate."""
    return "about " * bool(found.scenario.order_sd) + percent(row.set_aside_share)


def _price(found: Remedies, row: Remedy) -> Part:
    if row.set_aside_share:
        return f"{_aside(found, row)} set aside", WARNING
    return _PRICES.get(row.remedy, "nothing set aside")


def bargain(found: Remedies) -> str:
    """What never splitting costs, if anything."""
    row, words = found["no_split"], Words.of(found.scenario)
    if not row.set_aside_share:
        return ""
    if row.break_even is None:
        return "Never splitting sets stock aside, and avoids no recall."
    how = " (simulated)" * bool(found.scenario.order_sd)
    ratio = words.amount(float(f"{row.break_even:.2g}"))
    return (
        f"Never splitting sets aside {ratio}{how} for each {words.unit_after('1')} of recall that "
        "it avoids."
    )


def recommendation(found: Remedies) -> str:
    row, words, now = found.to_try, Words.of(found.scenario), found["now"].exact_recall
    if not row:
        cause = "no batch goes bad" if not now else "mixing is not what makes this recall"
        helps = found["no_split"].exact_recall < 0.99 * now
        return (
            "Only never splitting helps here." if helps else f"None of these helps much: {cause}."
        )
    what = {
        "fresh_start": "opening a full batch for the first order",
        "matched_batch": f"batches of {words.size(row.batch_size, 9)} and a fresh start",
        "no_split": "never splitting an order",
        "double_batch": f"batches of {words.size(row.batch_size, 9)}",
        "half_order": "shipping each order in two halves",
    }[row.remedy]
    caveat = " That helps only while orders stay even and in step." * (row.remedy in IN_STEP)
    return (
        f"Try {what}: {words.amount(row.exact_recall, 11)}{words.per} would come back, not "
        f"{amount(now, 11)}.{caveat}"
    )


def explanation(found: Remedies, row: Remedy) -> str:
    """What one remedy does, and what it gives."""
    words, now = Words.of(found.scenario), found["now"].exact_recall
    how = {
        "now": "Nothing changes",
        "fresh_start": "The first order opens a full batch",
        "matched_batch": "Batches and orders end together, while orders stay even and in step",
        "no_split": "A rest that would add a batch to an order is set aside",
        "double_batch": "Batches run out half as often",
        "half_order": "Smaller orders take less good stock back with the bad",
    }[row.remedy]
    aside = f", and {_aside(found, row)} of the stock is set aside" * bool(row.set_aside_share)
    against = f" in place of {amount(now, 11)}" * (row.remedy != "now")
    return f"{how}: {words.amount(row.exact_recall, 11)}{words.per} come back{against}{aside}."


def remedies_picture(found: Remedies, width: int, marked: str | None = None) -> Lines:
    now = found["now"].exact_recall
    rows: list[tuple[Part, ...]] = [("  remedy", "recalled", "change", "price")]
    for row in found.rows:
        style = STRONG * (row is found.to_try)
        rows.append(
            (
                line(
                    ("▸ " if row.remedy == marked else "  ", KEY),
                    (capitalised(remedy_name(found, row)), style),
                ),
                (amount(row.exact_recall, 9), style),
                ("" if row.remedy == "now" else change(now, row.exact_recall), style),
                _price(found, row),
            )
        )
    header, *lines = table(rows, "<>><", width)
    if (cells := min(width - header.cell_len - 2, 40)) >= 10 and now:
        worst = found.rows[-1].exact_recall
        lines = [
            line(
                each,
                "  ",
                (bar_of(row.exact_recall / worst, cells), MUTED if row.remedy == "now" else EXACT),
            )
            for each, row in zip(lines, found.rows, strict=True)
        ]
    lines = [
        clickable(each, f"remedy:{row.remedy}") for each, row in zip(lines, found.rows, strict=True)
    ]
    return [
        header,
        *lines,
        line(),
        *wrapped(recommendation(found), width, STRONG),
        *wrapped(bargain(found), width),
    ]
