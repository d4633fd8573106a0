"""The `trace` command."""

from dataclasses import asdict
from typing import Any

from tui.cli.request import Request
from tui.render import rows
from tui.render.text import Lines
from tui.render.trace import LISTED, recall_summary, trace_report


def trace(request: Request) -> None:
    plan, output = request.trace_plan(), request.output
    scenario, traced = request.plan(tracing=True).scenario, plan.read(output.stage)
    recall = traced.recall(plan.bad) if plan.bad else None
    asked = traced.find_orders(request.flags["order"]) if "order" in request.flags else []
    output.warn(*traced.notes)
    if recall and recall.lookalikes and output.form != "text":
        output.warn(recall_summary(recall))
    if scenario.is_extended:
        output.warn("Real lots have their own sizes: of the scenario, trace takes p alone.")
    summary = traced.summary

    def text() -> Lines:
        return trace_report(traced, scenario.probability, recall, asked, output.look, output.width)

    def document() -> dict[str, Any]:
        found = {
            **asdict(summary),
            "exact_recall": traced.exact_recall(scenario.probability),
            "allocation": traced.allocation,
            "policy": traced.policy,
            "orders_set_aside": traced.set_aside[0],
            "batches_set_aside": traced.set_aside[1],
            "notes": traced.notes,
            "top_lots": list(rows.lot_rows(traced, traced.ranked_lots[:LISTED].tolist())),
        }
        if recall:
            ids = traced.orders.ids
            found["recalled_orders"] = [ids[order] for order in recall.order_indexes.tolist()]
            found["recalled_units"], found["bad_units"] = recall.recalled_units, recall.bad_units
            found["recalled_customers"] = recall.customers
        if asked:
            found["order_lots"] = list(rows.order_rows(traced, asked))
        return found

    output.result(
        text,
        document,
        lambda: (
            rows.recall_rows(recall)
            if recall
            else rows.order_rows(traced, asked or range(summary.orders))
        ),
    )
