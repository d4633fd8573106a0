"""The products side by side, the most exposed first."""

from collections.abc import Iterator, Sequence

from core.errors import listed
from core.trace.products import ProductRow
from core.values import spell_percent
from tui.drawing.csv_rows import Row
from tui.drawing.numbers import amount, counted, percent
from tui.trace.lists.listing import Heading, Listing, amount_heading, number_heading, text_heading

_KEYS = ("product", "unit", "orders", "shipped_units", "fragments", "exact_recall", "recall_share")
FAINT_CHANCE = 1e-6
"""The chance of a bad lot that ranks the products until the user gives one."""


def product_rows(rows: Sequence[ProductRow], has_chance: bool) -> Iterator[Row]:
    unknown = {} if has_chance else {"exact_recall": None, "recall_share": None}
    return ({key: getattr(row, key) for key in _KEYS} | unknown for row in rows)


def products_listing(rows: Sequence[ProductRow], has_chance: bool) -> Listing[ProductRow]:
    headings: list[Heading[ProductRow]] = [
        text_heading("product", lambda row: row.product or "(all)"),
        number_heading("orders", lambda row: row.orders, spare=True),
        amount_heading("shipped", lambda row: (row.shipped_units, row.unit)),
        number_heading("batches an order", lambda row: row.fragments, amount),
    ]
    if any(row.lots_behind != row.fragments for row in rows):
        headings.append(number_heading("with inputs", lambda row: row.lots_behind, amount))
    if has_chance:
        headings += [
            number_heading("recalled", lambda row: row.exact_recall, lambda n: amount(n, 9)),
            number_heading("share", lambda row: row.recall_share, percent),
        ]
    return Listing(rows, headings, _mixing)


def _mixing(row: ProductRow) -> str:
    order = f"An order of {row.product}" if row.product else "An order"
    if row.fragments is None:
        return f"{order} holds no known batch."
    told = f"{order} holds {counted(row.fragments, 'batch')} on average"
    if row.lots_behind and row.lots_behind != row.fragments:
        told += f", or {amount(row.lots_behind)} with all the batches that it was made from"
    return f"{told}."


def most_exposed(rows: Sequence[ProductRow], chance: float | None) -> str:
    if rows[0].exact_recall is None:
        return "The files do not tell how much would be recalled."
    told = _exposure(rows[0], chance)
    if unranked := sum(row.fragments is None for row in rows):
        told += f" Not ranked, for want of batches: {counted(unranked, 'product')}."
    return told


def _exposure(first: ProductRow, chance: float | None) -> str:
    name = first.product or "The product"
    if chance is None:
        return f"{name} is the most exposed to a recall, by how much ships and how it mixes."
    recalled = f"{amount(first.exact_recall or 0)} {first.unit or 'units'}"
    return (
        f"{name} is the most exposed: if {spell_percent(chance)} of batches went bad, {recalled} "
        f"would come back on average, or {percent(first.recall_share or 0)} of what ships."
    )


def unknown_origins(products: list[str]) -> str:
    if not products:
        return ""
    return (
        f"Batches of {listed(products, 3)} left and never came in, so their recall may be higher: "
        "check the spelling, and export from further back."
    )
