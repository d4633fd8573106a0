"""Small files written in a line, with | between their rows, and what tracing them gives."""

from pathlib import Path

from core.records import Source, trace_orders


def source(name, text, **options):
    Path(name).write_text(text.replace("|", "\n"), encoding="utf-8")
    return Source(name, **options)


def traced(batches, orders, policy="fifo", links=None, max_age=None, **options):
    return trace_orders(
        orders and source("orders.csv", orders, **options),
        batches and source("lots.csv", batches, **options),
        policy,
        moves=[source("links.csv", links)] if links else [],
        max_age=max_age,
    )


def ledger(text, policy="fifo", **options):
    return trace_orders(policy=policy, moves=[source("ledger.csv", text, **options)])


def holdings(trace):
    orders = map(trace.order, range(trace.summary.orders))
    return {order.id: [(held.lot, held.units) for held in order.lots] for order in orders}


def recalled(trace, *lots):
    return [order.id for order in trace.recall(lots).orders()]


def possible(trace, *lots):
    return [order.id for order in trace.recall(lots).possible_orders()]


def still_out(trace, *lots):
    return [(order.customer, order.still_out) for order in trace.recall(lots).orders()]


def in_stock(trace, *lots):
    recall = trace.recall(lots)
    return {lot.lot: lot.in_stock for lot in map(recall.lot, recall.affected)}


def doubts(trace, *lots):
    return " ".join(map(str, (trace.recall(lots) if lots else trace).doubts))
