"""Whoever is recalled under one fair reading of the files is at least possible under another."""

import random

import pytest

from tests.core.tracing import ledger, possible, recalled


def random_rows(draw):
    """Few days, so that most rows tie. Only what comes in names its lot."""

    def row(kind, document, product, lot, amount, customer="", expiry=""):
        day, place = draw.randint(1, 4), draw.choice(places)
        return [f"2026-01-0{day}", kind, document, product, lot, amount, place, customer, expiry]

    places, rows = draw.choice(["N", "NS"]), []
    for number in range(draw.randint(2, 5)):
        expiry = draw.choice(["", "", "2026-01-03", "2026-02-01"])
        rows.append(row("receive", "R", "Flour", f"F{number}", draw.randint(2, 9), expiry=expiry))
    for number in range(draw.randint(2, 7)):
        rows.append(row("ship", f"S{number}", "Flour", "", -draw.randint(1, 5), draw.choice("abc")))
    for _ in range(draw.randint(0, 2)):
        kind = draw.choice(["return", "scrap", "send_back", "transfer"])
        sign, lot = 1 if kind == "return" else -1, "F0" * (kind == "send_back")
        rows.append(row(kind, kind, "Flour", lot, sign * draw.randint(1, 4), draw.choice("abc")))
        if kind == "transfer":
            rows.append([*rows[-1][:5], -rows[-1][5], draw.choice(places), "", ""])
    for number in range(draw.randint(0, 2)):
        rows.append(row("use", f"M{number}", "Flour", "", -draw.randint(1, 5)))
        rows.append([rows[-1][0], "make", f"M{number}", "Bread", f"B{number}", 4, "N", "", ""])
        rows.append(["2026-01-04", "ship", f"T{number}", "Bread", "", -3, "N", "d", ""])
    return rows


@pytest.mark.parametrize("policy", ["fifo", "fefo"])
@pytest.mark.parametrize("seed", range(80))
def test_shuffling_tied_rows_never_hides_an_order(seed, policy):
    draw = random.Random(seed)
    rows, traces = random_rows(draw), []
    for _ in range(6):
        draw.shuffle(rows)
        lines = (",".join(map(str, row)) for row in sorted(rows, key=lambda row: row[0]))
        header = "Date,Type,Document,Product,Lot,Qty,Place,Customer,Expiry"
        traces.append(ledger("|".join([header, *lines]), policy))
    for lot in (row[4] for row in rows if row[1] == "receive"):
        anywhere = {order for trace in traces for order in recalled(trace, lot)}
        for trace in traces:
            assert anywhere <= {*recalled(trace, lot), *possible(trace, lot)}, lot
