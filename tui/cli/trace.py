"""The `trace` and `policies` commands. Their JSON keys are promises to users' scripts."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from datetime import date
from itertools import filterfalse
from pathlib import Path
from typing import Any

from core.disk import check_not_an_input, write_atomically
from core.errors import InputError
from core.ledger.asked import Question
from core.ledger.movements import Kind
from core.model.scenario import Scenario
from core.recall.origins import Origins
from core.recall.recall import Recall
from core.records.policies import can_compare, compare_policies
from core.records.trace import Trace
from core.work import TracePlan
from tui.cli.console import Output
from tui.cli.request import Request
from tui.render.rows import Row
from tui.render.text import line, wrapped
from tui.render.tracing import rows
from tui.render.tracing.pick_list import pick_page
from tui.render.tracing.policies import plan_cost, policies_listing, policies_summary
from tui.render.tracing.printed import LISTED, printed
from tui.render.tracing.report.writing import check_report_name, write_report
from tui.state.marks import Marks


def trace(request: Request) -> None:
    plan, output = request.trace_plan(), request.output
    report, overwrite = _report_path(request, plan), "force" in request.flags
    is_narrow = bool(plan.bad) and not plan.selection and not plan.complaints
    what_if, chance = request.plan(tracing=True), request.lot_chance
    traced = plan.read(output.stage, question=Question(plan.bad, is_narrow=is_narrow))
    marks = Marks.of(traced, plan)
    recall, origins = marks.recall, marks.origins
    _warn(output, plan, what_if.scenario, marks)
    if "product" in request.flags and traced.journal.moves.are(Kind.USE, Kind.MAKE).any():
        output.warn("--product leaves out its ingredients, and all that is made from it.")
    if "save" in request.flags:
        seen = replace(plan, seen=marks.seen)
        request.save(
            replace(request.saved, plan=replace(what_if, source=None), trace=seen, view="trace")
        )
    compared, is_pick_list = None, traced.allocation == "planned" and not recall and not origins
    if is_pick_list and can_compare(traced) and (report or output.form != "json"):
        compared = compare_policies(traced, chance or 0, plan.max_age, output.stage)
        if output.form == "csv":
            output.warn(plan_cost(compared, traced))
    if report:
        if recall:
            write_report(recall, origins, marks.remarks, report, overwrite)
        elif is_pick_list:
            write_atomically(report, pick_page(traced, compared, date.today()), overwrite)
        else:
            raise InputError("There is nothing to pick: the files name every batch already.")
        output.warn(f"Wrote {report}.")
    output.result(
        lambda: printed(
            traced, chance, recall, origins, output.look, output.width, compared, marks.remarks
        ),
        lambda: _document(traced, chance, recall, origins),
        lambda: _csv_rows(marks),
    )


def _warn(output: Output, plan: TracePlan, scenario: Scenario, marks: Marks) -> None:
    """What the result itself has no place for."""
    output.warn(*marks.trace.notes)
    if plan.max_age is not None and plan.policy != "fewest":
        output.warn("--max-age is not used: it goes with --policy fewest.")
    if output.form != "text":
        output.warn(*(f"{each.label}: {each.wordings[0]}" for each in marks.remarks))
        output.warn(*(f"Doubt: {doubt}" for doubt in marks.doubts))
    if scenario.is_extended:
        output.warn("Real batches have their own sizes: of the scenario, trace takes p alone.")


def _csv_rows(marks: Marks) -> Iterator[Row]:
    if marks.recall:
        return rows.recall_rows(marks.recall)
    orders = marks.origins.orders if marks.origins else range(marks.trace.summary.orders)
    return rows.order_rows(marks.trace, orders)


def policies(request: Request) -> None:
    plan, output = request.trace_plan(), request.output
    chance = request.lot_chance
    traced = replace(plan, policy="fifo").read(output.stage, takes_stock=True)
    found = compare_policies(traced, chance or 0, plan.max_age, output.stage)
    output.warn(*traced.notes, *(f"Doubt: {doubt}" for doubt in traced.doubts))
    listing = policies_listing(found, traced, chance is not None)
    unknown = {"exact_recall": None} if chance is None else {}
    listed = [asdict(row) | unknown for row in found.rows]
    output.result(
        lambda: [
            *listing.lines(listing.items.tolist(), output.width, output.look),
            line(),
            *wrapped(policies_summary(found, traced, chance), output.width),
        ],
        lambda: {"rows": listed, "least_recall": None if unknown else found.least_recall},
        lambda: listed,
    )


def _report_path(request: Request, plan: TracePlan) -> Path | None:
    """Refused now, and not after a long read."""
    if "report" not in request.flags:
        return None
    path = Path(request.flags["report"])
    check_report_name(path)
    if not plan.asks_recall and plan.policy != "fewest":
        raise InputError("A report is about a recall: add --bad LOT.")
    if not plan.asks_recall and path.suffix.lower() != ".txt":
        raise InputError("A pick list prints as text: end its name in .txt, or use --csv.")
    check_not_an_input(path, (source.path for source in plan.sources))
    return path


def _document(
    traced: Trace, probability: float | None, recall: Recall | None, origins: Origins | None
) -> dict[str, Any]:
    found = {
        **asdict(traced.summary),
        "exact_recall": None if probability is None else traced.exact_recall(probability),
        "allocation": traced.allocation,
        "policy": traced.policy,
        "orders_set_aside": sum(
            each.set_aside for each in traced.tables if each.shape != "batches"
        ),
        "batches_set_aside": sum(
            each.set_aside for each in traced.tables if each.shape == "batches"
        ),
        "notes": traced.notes,
        "doubts": list(rows.doubt_rows((recall or traced).doubts)),
        "top_lots": list(rows.lot_rows(traced, traced.ranked_lots[:LISTED].tolist())),
    }
    if recall:
        ids = traced.orders.ids
        recalled = [ids[order] for order in recall.order_indexes.tolist()]
        possible = dict.fromkeys(ids[order] for order in recall.possible_indexes.tolist())
        found |= {
            "complete": recall.complete,
            "accounted_share": recall.accounted_share,
            "recalled_orders": recalled,
            "recalled_units": recall.recalled_units,
            "bad_units": recall.bad_units,
            "recalled_customers": recall.customers,
            "possible_orders": list(filterfalse(set(recalled).__contains__, possible)),
            "affected_lots": list(rows.balance_rows(recall, recall.affected)),
            "possible_lots": list(rows.balance_rows(recall, recall.possible.lots)),
            "customers": list(rows.customer_rows(recall, recall.calls)),
            "possible_customers": list(rows.customer_rows(recall, recall.possible_calls)),
        }
    if origins:
        found["order_lots"] = list(rows.order_rows(traced, origins.orders))
        found["common_lots"] = list(rows.suspect_rows(origins))
    return found
