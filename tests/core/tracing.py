"""Small files with their headers, and what tracing them gives.

A file is written as CSV with | between its rows, or in aligned columns with a dot for a blank.
"""

from pathlib import Path

from core.records import Source, trace_orders


def source(name, text, **options):
    Path(name).write_text(text.replace("|", "\n"), encoding="utf-8")
    return Source(name, **options)


def as_csv(aligned):
    """A number under Date or Expiry is a day of January 2026, and 3@08:00 has a time too."""
    header, *rows = (line.split() for line in aligned.splitlines() if line.strip())
    lines = [header]
    for row in rows:
        cells = ["" if cell == "." else cell for cell in row] + [""] * (len(header) - len(row))
        for column, name in enumerate(header):
            if name in ("Date", "Expiry") and cells[column]:
                day, _, time = cells[column].partition("@")
                cells[column] = f"2026-01-{int(day):02} {time}".strip()
        lines.append(cells)
    return "|".join(",".join(cells).replace("_", " ") for cells in lines)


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


def booked(aligned, policy="fifo", **options):
    return ledger(as_csv(aligned), policy, **options)


def holdings(trace):
    return {order.id: [(held.lot, held.units) for held in order.lots] for order in trace.orders}


def recalled(trace, *lots):
    return [order.id for order in trace.recall(lots).orders()]


def possible(trace, *lots):
    return [order.id for order in trace.recall(lots).possible_orders()]


def in_stock(trace, *lots):
    return {lot.code: trace.balance(lot).in_stock for lot in trace.recall(lots).affected}


def failed_checks(trace, *lots, **options):
    return [doubt.rule for doubt in trace.recall(lots, **options).doubts]


def doubts(trace, *lots):
    return " ".join(map(str, (trace.recall(lots) if lots else trace).doubts))


def movements(trace):
    return [(each.kind, each.lot, each.quantity) for each in movements_of(trace)]


def movements_of(trace):
    rows = [each for own in trace.movements.values() for each in own]
    return sorted(rows, key=trace.ledger.turn)
