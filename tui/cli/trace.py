"""The `trace` and `policies` commands. Their JSON keys are promises to users' scripts."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from datetime import date
from pathlib import Path
from typing import Any

from core.disk import check_not_an_input, write_atomically
from core.errors import InputError, listed, quoted
from core.trace.policies import can_compare, compare_policies
from core.trace.trace import refuse_files_without_lots
from core.work import TracePlan
from tui.cli.request import Request
from tui.drawing.csv_rows import Row
from tui.drawing.text import line, wrapped
from tui.trace import rows
from tui.trace.lists.pick_list import pick_page
from tui.trace.lists.policies import plan_cost, policies_listing, policies_summary
from tui.trace.marks import Marks
from tui.trace.printed import LISTED, printed
from tui.trace.report.writing import check_report_name, write_report


def trace(request: Request) -> None:
    plan, output = request.trace_plan(), request.output
    report, overwrite = _report_path(request, plan), "force" in request.flags
    what_if, chance = request.plan(tracing=True), request.lot_chance
    traced = plan.read(output.stage, "recall" if plan.asks_recall else "overview")
    refuse_files_without_lots(traced)
    marks = Marks.of(traced, plan)
    recall, origins = marks.recall, marks.origins
    _refuse_settlements_of_no_doubt(request, marks)
    _warn(request, plan, marks)
    if "save" in request.flags:
        saved = replace(plan, seen=marks.seen, settled=marks.in_plan(plan).settled)
        request.save(
            replace(request.saved, plan=replace(what_if, source=None), trace=saved, view="trace")
        )
    compared, is_pick_list = None, traced.allocation == "planned" and not recall and not origins
    if is_pick_list and can_compare(traced) and (report or output.form != "json"):
        compared = compare_policies(traced, None, plan.max_age, output.stage)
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
        lambda: printed(marks, chance, output.look, output.width, compared),
        lambda: _document(marks, chance),
        lambda: _csv_rows(marks),
    )


def _refuse_settlements_of_no_doubt(request: Request, marks: Marks) -> None:
    ids = [each.id for each in request.settlements]
    if ids and not marks.recall:
        raise InputError("A doubt is settled for a recall: add --bad LOT.")
    if twice := next((each for each in ids if ids.count(each) > 1), None):
        raise InputError(f"The doubt {quoted(twice)} is given twice: settle it or confirm it.")
    for each in marks.recall.lapsed if marks.recall else ():
        if each.id in ids and each.bad is None:
            open_ids = listed(doubt.id for doubt in marks.doubts)
            mend = f"the open ones are {open_ids}" if open_ids else "none is open"
            raise InputError(f"This recall has no doubt {quoted(each.id)}: {mend}.")


def _warn(request: Request, plan: TracePlan, marks: Marks) -> None:
    """Print to standard error the notes, and whatever JSON or CSV has no place for."""
    output = request.output
    output.warn(*marks.trace.notes)
    if plan.max_age is not None and plan.policy != "fewest":
        output.warn("--max-age is not used: it goes with --policy fewest.")
    if request.settlements and "by" not in request.flags:
        output.warn("No one is named as having checked the doubts: add --by NAME.")
    if output.form != "text":
        output.warn(*(f"{each.label}: {each.wordings[0]}" for each in marks.remarks))
        output.warn(*(f"Doubt {doubt.id}: {doubt}" for doubt in marks.doubts))


def _csv_rows(marks: Marks) -> Iterator[Row]:
    if marks.recall:
        return rows.recall_rows(marks.recall)
    orders = marks.origins.orders if marks.origins else marks.trace.orders
    return rows.order_rows(marks.trace, orders)


def policies(request: Request) -> None:
    plan, output = request.trace_plan(), request.output
    chance = request.lot_chance
    traced = replace(plan, policy="fifo").read(output.stage, "plan")
    found = compare_policies(traced, chance, plan.max_age, output.stage)
    output.warn(*traced.notes, *(f"Doubt: {doubt}" for doubt in traced.doubts))
    listing, found_rows = policies_listing(found, traced), list(map(asdict, found.rows))
    output.result(
        lambda: [
            *listing.lines(listing.items, output.width, output.look),
            line(),
            *wrapped(policies_summary(found, traced, chance), output.width),
        ],
        lambda: {"rows": found_rows, "least_recall": found.least_recall},
        lambda: found_rows,
    )


def _report_path(request: Request, plan: TracePlan) -> Path | None:
    """The path of --report, checked before the files are read, which may take long."""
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


def _document(marks: Marks, probability: float | None) -> dict[str, Any]:
    traced, readings = marks.trace, marks.trace.ledger.readings
    found = {
        **asdict(traced.summary),
        "exact_recall": None if probability is None else traced.exact_recall(probability),
        "allocation": traced.allocation,
        "policy": traced.policy,
        "orders_set_aside": sum(each.set_aside for each in readings if each.shape != "batches"),
        "batches_set_aside": sum(each.set_aside for each in readings if each.shape == "batches"),
        "notes": traced.notes,
        "doubts": list(rows.doubt_rows(marks.doubts)),
        "top_lots": list(rows.lot_rows(traced, traced.ranked_lots[:LISTED])),
    }
    if recall := marks.recall:
        recalled, calls = [order.id for order in recall.recalled], rows.all_calls(recall)
        listed_ids = dict.fromkeys([*recalled, *(order.id for order in recall.possible)])
        found |= {
            "complete": recall.complete,
            "accounted_share": recall.accounted_share,
            "recalled_orders": recalled,
            "recalled_units": recall.recalled_units,
            "bad_units": recall.bad_units,
            "recalled_customers": recall.customers,
            "possible_orders": list(listed_ids)[len(set(recalled)) :],
            "affected_lots": list(rows.balance_rows(recall, recall.affected)),
            "possible_lots": list(rows.balance_rows(recall, recall.possible_lots)),
            "customers": [rows.customer_row(call) for call in calls if not call.is_possible],
            "possible_customers": [rows.customer_row(call) for call in calls if call.is_possible],
            "settled": list(rows.settled_rows(recall)),
            "mass_balance": list(rows.mass_balance_rows(recall)),
        }
    if origins := marks.origins:
        found["order_lots"] = list(rows.order_rows(traced, origins.orders))
        found["common_lots"] = list(rows.suspect_rows(origins))
    return found
