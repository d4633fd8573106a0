"""Every product that ships, by how much of it would be recalled."""

from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from core.arrays import Floats, Ints, any_by, first_seen, stable_order, sum_by
from core.errors import InputError
from core.ledger.movements import Kind
from core.model.checks import check_amount
from core.model.fragments import mean_fragments
from core.model.history import History
from core.model.recall import exact_recall, spoiled_chance
from core.model.scenario import Scenario
from core.stock.stock import Stock
from core.studies.comparison import in_unit
from core.units import ratio


@dataclass(frozen=True)
class ProductRow:
    """An order holds `fragments` lots on average, and has `lots_behind` it with their ingredients.

    The last four are None where the files do not tell.
    """

    product: str
    unit: str
    orders: int
    shipped_units: Decimal
    fragments: float | None
    lots_behind: float | None
    exact_recall: float | None
    recall_share: float | None


def rank_products(
    stock: Stock, probability: float, lotless: Scenario | None = None
) -> list[ProductRow]:
    """The most exposed first: by amount if all have one unit, and otherwise by share.

    Products with no lots in the files are taken to come in the batches of `lotless`, if its unit
    converts to theirs.
    """
    check_amount(probability, "Probability", 1)
    if not stock.summary.orders or not stock.is_counted:
        raise InputError("Ranking products needs shipments with their quantities: add them.")
    rows = _as_traced(stock, probability)
    if lotless:
        orders = stock.orders.products.codes[: stock.summary.orders]
        in_turn = stable_order(orders)
        groups = np.split(in_turn, np.flatnonzero(np.diff(orders[in_turn])) + 1)
        of_product = {stock.orders.products[group[0]]: group for group in groups}
        rows = [
            _as_modelled(row, order_sizes(stock, of_product[row.product]), lotless)
            if row.fragments is None and row.shipped_units
            else row
            for row in rows
        ]
    elif not len(stock.lots):
        raise InputError(
            "These files have no batches",
            "batches",
            by_flag="give their size with -b, or add --batches FILE",
        )
    by_amount = len({row.unit for row in rows}) == 1
    return sorted(
        rows, key=lambda row: -((row.exact_recall if by_amount else row.recall_share) or 0)
    )


def of_unknown_origin(stock: Stock) -> list[str]:
    """Where the files show production: the products that ship a lot which never came in."""
    journal, moves = stock.journal, stock.journal.moves
    if not moves.are(Kind.USE).any():
        return []
    came_in = any_by(journal.lot[moves.inward & (journal.lot >= 0)], len(stock.lots))
    ships = np.flatnonzero(moves.are(Kind.SHIP) & (journal.lot >= 0))
    return moves.product.take(ships[~came_in[journal.lot[ships]]]).compact().values


def order_sizes(stock: Stock, orders: Ints) -> Floats:
    """Without those that shipped nothing."""
    sizes = stock.shipped[orders].astype(float) / 10**stock.journal.moves.decimals
    return np.asarray(sizes[sizes > 0])


def _as_traced(stock: Stock, probability: float) -> list[ProductRow]:
    count, scale = stock.summary.orders, 10**stock.journal.moves.decimals
    firsts, product = first_seen(stock.orders.products.codes[:count])
    fragments, behind = stock.fragments[:count], stock.exposure.lots[:count]
    recalled = stock.still_out[:count].astype(float) / scale * spoiled_chance(behind, probability)
    shipped = sum_by(product, stock.shipped[:count], len(firsts)).tolist()
    orders, with_lots = np.bincount(product), np.bincount(product, fragments > 0)
    totals = [np.bincount(product, each) for each in (fragments, behind, recalled)]
    rows = []
    for number, first in enumerate(firsts.tolist()):
        unit, units = (
            stock.journal.moves.unit[stock.orders.rows[first]],
            stock.amount(shipped[number]),
        )
        row = ProductRow(
            stock.orders.products[first], unit, int(orders[number]), units, *[None] * 4
        )
        held, upstream, recall = (float(each[number]) for each in totals)
        if with_lots[number]:
            row = replace(row, fragments=held / with_lots[number])
        if with_lots[number] and units and stock.exposure.whole:
            row = replace(
                row,
                lots_behind=upstream / with_lots[number],
                exact_recall=recall,
                recall_share=recall / float(units),
            )
        rows.append(row)
    return rows


def _as_modelled(row: ProductRow, sizes: Floats, lotless: Scenario) -> ProductRow:
    if lotless.unit and row.unit and ratio(lotless.unit, row.unit) is None:
        return row
    batch_size = in_unit(lotless, row.unit[:16]).batch_size if lotless.unit else lotless.batch_size
    scenario = Scenario(
        history=History(sizes, unit=row.unit),
        batch_size=batch_size,
        probability=lotless.probability,
    )
    counted = scenario.counted
    fragments = mean_fragments(counted.long_run.mean_size, counted.batch_size)
    recall = scenario.grain.scaled(exact_recall(counted))
    return replace(
        row,
        fragments=fragments,
        lots_behind=fragments,
        exact_recall=recall,
        recall_share=recall / scenario.quantity,
    )
