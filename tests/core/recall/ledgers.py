"""Ledgers written a row at a time, and what a recall makes of them."""

from tests.core.tracing import ledger

COLUMNS = "Date,Type,Document,Product,Lot,Quantity,Customer"


def books(*rows, more="", **options):
    """Each row is "day type document product lot quantity [party]"; ~ is a blank, _ a space.

    Cells of the `more` columns follow after a comma.
    """
    lines = [f"{COLUMNS},{more}" if more else COLUMNS]
    for row in rows:
        main, _, rest = row.partition(",")
        day, *cells = (cell.replace("_", " ").strip("~") for cell in main.split())
        cells += [""] * (6 - len(cells))
        lines.append(
            ",".join([f"2026-03-{int(day):02}", *cells, *([rest.strip()] if more else [])])
        )
    return ledger("|".join(lines), **options)


def rules(trace, *lots):
    return [each.rule.name.lower() for each in trace.recall(lots).findings]


def unaccounted(trace, *lots):
    recall = trace.recall(lots)
    return {lot.lot: lot.unaccounted for lot in map(recall.lot, recall.affected)}


def possible_lots(trace, *lots):
    return [trace.lots.codes[lot] for lot in trace.recall(lots).possible.lots]


def soap(day, lot, oil="A2"):
    return f"{day} Use M{lot} Oil {oil} -1", f"{day} Output M{lot} Soap {lot} 9"
