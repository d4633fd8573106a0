"""Results as rows, for CSV exports and for the lists in JSON."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from core.model.distribution import Distribution
from core.model.fragments import MAX_LISTED_PIECES, Pattern
from core.studies.advice import CostAdvice
from core.studies.sweeps import Point
from core.studies.validation import Validation
from tui.render.text import harmless

if TYPE_CHECKING:
    from core.records.trace import Recall, Trace
    from core.studies.landscape import Landscape

Row = dict[str, Any]
RECALL_COLUMNS = (
    "order",
    "customer",
    "product",
    "date",
    "bad_lots",
    "bad_units",
    "recalled_units",
    "allocation",
)


def csv_text(rows: Iterable[Mapping[str, Any]]) -> str:
    """A header and the rows. A row of nothing but None gives the header alone."""
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    for number, row in enumerate(rows):
        if not number:
            writer.writerow(row)
        if any(value is not None for value in row.values()):
            writer.writerow(map(_cell, row.values()))
    return out.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, list):
        value = " + ".join(map(str, value))
    if isinstance(value, str):
        text = harmless(value)
        return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text
    return value


def pattern_rows(patterns: tuple[Pattern, ...]) -> Iterator[Row]:
    """`pieces` is None where there are too many to list; `runs` always has them, folded."""
    listable = sum(pattern.fragments for pattern in patterns) <= 2 * MAX_LISTED_PIECES
    for pattern in patterns:
        yield {
            "offset": pattern.offset,
            "last_offset": pattern.last_offset,
            "fragments": pattern.fragments,
            "probability": pattern.probability,
            "pieces": pattern.pieces if listable else None,
            "runs": [f"{pattern.step.amount(run.steps)}x{run.count}" for run in pattern.runs],
        }


def point_rows(points: Iterable[Point]) -> Iterator[Row]:
    for point in points:
        yield {name: value for name, value in asdict(point).items() if name != "best_case"}


def distribution_rows(found: Distribution, method: str) -> Iterator[Row]:
    for units, chance in zip(found.units, found.probabilities, strict=True):
        yield {"units": units, "probability": chance, "method": method}


def cost_rows(advice: CostAdvice) -> Iterator[Row]:
    return ({**asdict(point), "total": point.total} for point in advice.curve)


def _grid_rows(orders: Iterable[float], batches: Iterable[float], **grids: Any) -> Iterator[Row]:
    for row, order in enumerate(orders):
        for column, batch in enumerate(batches):
            values = {name: float(grid[row, column]) for name, grid in grids.items()}
            known = {name: value if value == value else None for name, value in values.items()}
            yield {"order_size": order, "batch_size": batch, **known}


def landscape_rows(found: "Landscape") -> Iterator[Row]:
    return _grid_rows(
        list(map(found.scenario.grain.amount, found.order_sizes)),
        list(map(found.scenario.grain.amount, found.batch_sizes)),
        paper_recall=found.paper,
        exact_recall=found.exact,
        simulated_recall=found.simulated,
    )


def validation_rows(result: Validation) -> Iterator[Row]:
    return _grid_rows(
        range(1, result.quantity + 1),
        range(1, 2 * result.quantity + 1),
        paper_recall=result.paper,
        exact_recall=result.exact,
        simulated_recall=result.simulated,
        simulated_cut_short=result.cut_short,
    )


def lot_rows(trace: "Trace", lots: Iterable[int]) -> Iterator[Row]:
    for lot in map(trace.lot, lots):
        yield {
            "lot": lot.code,
            "product": lot.product,
            "shipped_units": lot.shipped,
            "orders": lot.orders,
            "would_recall_units": lot.recalled_units,
            "allocation": trace.allocation,
        }


def order_rows(trace: "Trace", orders: Iterable[int]) -> Iterator[Row]:
    """A row for each lot in each order; an order that got none still has its row."""
    for order in map(trace.order, orders):
        for lot, units in [(held.lot, held.units) for held in order.lots] or [("", None)]:
            yield {
                "order": order.id,
                "customer": order.customer,
                "product": order.product,
                "date": order.date,
                "lot": lot,
                "units": units,
                "order_shipped_units": order.shipped,
                "order_short_units": order.short,
                "allocation": trace.allocation,
            }


def recall_rows(recall: "Recall") -> Iterator[Row]:
    if not len(recall.order_indexes):
        yield dict.fromkeys(RECALL_COLUMNS)
    for order in recall.orders():
        who = (order.id, order.customer, order.product, order.date)
        values = (*who, *recall.bad_in(order), order.shipped, recall.trace.allocation)
        yield dict(zip(RECALL_COLUMNS, values, strict=True))
