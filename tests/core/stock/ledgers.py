"""Ledgers written as aligned text, with a dot for a blank cell."""

from tests.core.tracing import ledger


def as_csv(text):
    """A number under Date or Expiry is a day of January 2026, and 3@08:00 has a time too."""
    header, *rows = (line.split() for line in text.strip().splitlines())
    lines = [header]
    for row in rows:
        cells = ["" if cell == "." else cell for cell in row] + [""] * (len(header) - len(row))
        for column, name in enumerate(header):
            if name in ("Date", "Expiry") and cells[column]:
                day, _, time = cells[column].partition("@")
                cells[column] = f"2026-01-{int(day):02} {time}".strip()
        lines.append(cells)
    return "|".join(",".join(cells) for cells in lines)


def booked(text, policy="fifo", **options):
    return ledger(as_csv(text), policy, **options)


def lots_held(trace):
    """By order, the codes of its lots in one sorted word."""
    orders = map(trace.order, range(trace.summary.orders))
    return {order.id: "".join(sorted(held.lot for held in order.lots)) for order in orders}
