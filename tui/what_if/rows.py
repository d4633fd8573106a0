"""Results as rows, for CSV exports and for the lists in JSON."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from core.model.distribution import Distribution
from core.model.fragments import MAX_LISTED_PIECES, Pattern
from core.studies.advice import CostAdvice
from core.studies.sweeps import Point
from core.studies.validation import Validation
from tui.drawing.csv_rows import Arguments, Row
from tui.session.command_line import scenario_flags

if TYPE_CHECKING:
    from core.studies.comparison import Comparison
    from core.studies.landscape import Landscape
    from core.studies.remedies import Remedies
    from core.studies.risk import Risk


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


def remedy_rows(found: "Remedies") -> Iterator[Row]:
    names = ("remedy", "batch_size", "order_size", "fragments", "exact_recall", "set_aside_share")
    for row in found.rows:
        yield {
            **{name: getattr(row, name) for name in (*names, "break_even")},
            "p99": row.bad_year.units if row.bad_year else None,
            **({} if row.cost is None else {"cost": row.cost}),
            "part": row.part or None,
            "bad_batch_units": row.answer.worst_bad_batch,
            "breaks": list(row.breaks),
            "flags": Arguments(scenario_flags(row.plant)),
        }


def option_rows(found: "Comparison") -> Iterator[Row]:
    for name, each in zip(found.names, found.outcomes, strict=True):
        yield {
            "name": name,
            "exact_recall": each.exact_recall,
            "recall_low": each.answer.recall_low,
            "recall_high": each.answer.recall_high,
            "p99": each.bad_year.units if each.bad_year else None,
            "bad_batch_units": each.answer.worst_bad_batch,
            "batch_lasts_days": each.batch_lasts_days,
            "cost": each.cost,
            "breaks": list(each.breaks),
        }


def size_rows(risks: "Iterable[Risk]") -> Iterator[Row]:
    for each in risks:
        batch, worst = each.scenario.main.mean_size, each.bad_year.units
        yield {"batch_size": batch, "exact_recall": each.exact_recall, "p99": worst}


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
        list(map(found.scenario.batch_amount, found.batch_sizes)),
        paper_recall=found.paper,
        exact_recall=found.exact,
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
