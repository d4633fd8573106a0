"""The mass balance: for each affected product, what came in and where it went."""

from collections.abc import Mapping
from decimal import Decimal

from core.trace.mass_balance import ProductBalance
from core.trace.orders import Units, total_of
from core.trace.recall import Recall
from tui.drawing.numbers import counted
from tui.trace.amounts import share_in_words, with_unit
from tui.trace.lists.listing import Heading, Listing

INWARD = ("received", "made", "returned")
OUTWARD = ("shipped", "used", "sent_back", "scrapped")


def equation(amounts: Mapping[str, Units]) -> str:
    """Such as "300 made = 200 shipped + 3 missing in counts + 97 in stock."."""

    def terms(*names: str) -> list[str]:
        named = [(amounts[name], name.replace("_", " ")) for name in names if amounts[name] != 0]
        return [f"{with_unit(amount) or '?'} {name}" for amount, name in named]

    inward, outward = terms(*INWARD), terms(*OUTWARD)
    if (difference := amounts["count_difference"] or Decimal(0)) > 0:
        inward.append(f"{with_unit(difference)} found in counts")
    elif difference:
        outward.append(f"{with_unit(-difference)} missing in counts")
    outward.append(f"{with_unit(amounts['in_stock']) or '?'} in stock")
    return f"{' + '.join(inward) or '0 received'} = {' + '.join(outward)}."


def mass_balance(recall: Recall) -> Listing[ProductBalance]:
    """To fit 80 columns, "shipped" is net of returns. A row's sentence has every term."""

    def figure(
        title: str, *added: str, less: str = "", always: bool = False
    ) -> Heading[ProductBalance]:
        def cell(row: ProductBalance) -> str:
            parts = [row.amounts[name] for name in added]
            parts += [-(row.amounts[less] or Decimal(0))] if less else []
            total = total_of((part, "") for part in parts)
            return "?" if total is None else with_unit(total) if total or always else ""

        return Heading(title, cell, is_number=True)

    def name(row: ProductBalance) -> str:
        return recall.stock.ledger.product_name(row.product) or "(all)"

    def sentence(row: ProductBalance) -> str:
        told = f"{name(row)}, {counted(row.lots, 'batch')}: {equation(row.amounts)}"
        missing = with_unit(row.amounts["unaccounted"] or None, row.unit)
        return f"{told} Unaccounted: {missing}." if missing else told

    headings: list[Heading[ProductBalance]] = [
        Heading("product", name),
        Heading("unit", lambda row: row.unit),
        figure("came in", "received", "made", always=True),
        figure("shipped", "shipped", less="returned"),
        figure("used", "used"),
        figure("other", "sent_back", "scrapped"),
        figure("count", "count_difference"),
        figure("left", "in_stock", always=True),
        Heading("known", lambda row: share_in_words(row.accounted_share), is_number=True),
    ]
    return Listing(recall.mass_balance, headings, sentence)
