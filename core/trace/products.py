"""Which product is the most exposed to a recall."""

from dataclasses import dataclass, replace
from decimal import Decimal
from operator import attrgetter

from core.errors import InputError, blaming, listed
from core.grouping import grouped
from core.ledger.movements import Kind
from core.ledger.products import find_product
from core.model.checks import LONGEST_WORD, check_amount
from core.model.conversion import in_unit
from core.model.fragments import mean_fragments
from core.model.history import History
from core.model.recall import exact_recall
from core.model.scenario import Scenario
from core.trace.exposure import Alike
from core.trace.orders import Order, units_of
from core.trace.trace import Trace
from core.units import ratio


@dataclass(frozen=True)
class ProductRow:
    """`fragments` is the mean of the lots in an order, and `lots_behind` has their inputs too.

    The last four are None where the files do not tell.
    """

    product: str
    unit: str
    orders: int
    shipped_units: Decimal
    fragments: float | None = None
    lots_behind: float | None = None
    exact_recall: float | None = None
    recall_share: float | None = None


def shipped_product(trace: Trace, wanted: str | None) -> str:
    """The shipped product that the user means, or the only one."""
    names = list(dict.fromkeys(each.product for each in trace.exposure.groups))
    if not names:
        raise InputError("The files list no shipments: add them.")
    if wanted is not None:
        with blaming("Among the shipments"):
            return find_product(wanted, names, trace.ledger.descriptions)
    if len(names) > 1:
        mend = f"choose one with --product NAME, such as {listed(names, 5)}"
        raise InputError(f"The files ship {len(names):,} products", "product", by_flag=mend)
    return names[0]


def rank_products(
    trace: Trace, probability: float, lotless: Scenario | None = None
) -> list[ProductRow]:
    """The most exposed first: by amount if all have one unit, and otherwise by share.

    Products with no lots in the files are taken to come in the batches of `lotless`, if its unit
    converts to theirs.
    """
    check_amount(probability, "Probability", 1)
    if not trace.exposure.groups or not trace.is_counted:
        raise InputError("Ranking products needs shipments with their quantities: add them.")
    if not lotless and not trace.lots:
        mend = "give their size with -b, or add --batches FILE"
        raise InputError("These files have no batches", "batches", by_flag=mend)
    groups = grouped(trace.exposure.groups, attrgetter("product"))
    rows = [_as_traced(each, probability, trace.exposure.whole) for each in groups.values()]
    if lotless:
        orders = grouped(trace.orders, attrgetter("product"))
        rows = [_as_modelled(row, orders[row.product], lotless) for row in rows]
    by_amount = len(trace.order_units) == 1
    weight = attrgetter("exact_recall" if by_amount else "recall_share")
    return sorted(rows, key=lambda row: -(weight(row) or 0))


def of_unknown_origin(trace: Trace) -> list[str]:
    """Where the files show production: the products that ship a lot which never came in."""
    lots = trace.lots.values() if trace.genealogy.uses else ()
    shipped = (lot for lot in lots if not lot.arrivals and lot.of_kind(Kind.SHIP))
    return list(dict.fromkeys(lot.product for lot in shipped))


def _as_traced(groups: list[Alike], probability: float, is_whole: bool) -> ProductRow:
    shipped = units_of(sum(each.shipped or 0 for each in groups)) or Decimal(0)
    orders = sum(each.orders for each in groups)
    row = ProductRow(groups[0].product, groups[0].unit, orders, shipped)
    with_lots = sum(each.orders for each in groups if each.held)
    if not with_lots:
        return row
    row = replace(row, fragments=sum(each.orders * len(each.held) for each in groups) / with_lots)
    if not shipped or not is_whole:
        return row
    behind = sum(each.orders * each.behind for each in groups) / with_lots
    recall = sum(each.recall_at(probability) for each in groups)
    share = recall / float(shipped)
    return replace(row, lots_behind=behind, exact_recall=recall, recall_share=share)


def _as_modelled(row: ProductRow, orders: list[Order], lotless: Scenario) -> ProductRow:
    converts = not lotless.unit or not row.unit or ratio(lotless.unit, row.unit)
    if row.fragments is not None or not row.shipped_units or not converts:
        return row
    if lotless.unit:
        lotless = in_unit(lotless, row.unit[:LONGEST_WORD])
    history = History([float(size) for each in orders if (size := each.shipped)], unit=row.unit)
    batch, chance = lotless.batch_size, lotless.probability
    scenario = Scenario(history=history, batch_size=batch, probability=chance)
    counted = scenario.counted
    fragments = mean_fragments(counted.long_run.mean_size, counted.batch_size)
    recall = scenario.grain.scaled(exact_recall(counted))
    share = recall / scenario.quantity
    return replace(
        row, fragments=fragments, lots_behind=fragments, exact_recall=recall, recall_share=share
    )
