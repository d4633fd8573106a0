"""Tracing large invented files, against a bare pass of `csv.reader` over them."""

import random
import tempfile
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

from tests.benchmarks.measuring import best_in_turns, in_a_process, report

PRODUCTS = 200
YEAR = 365 * 86_400


def write_files(folder, lines):
    """Hard on purpose: every line has an id and a time of its own, and they are not sorted."""
    rng, start = random.Random(1), datetime(2026, 1, 1)
    orders, lots = folder / f"orders-{lines}.csv", folder / f"lots-{lines}.csv"
    with orders.open("w") as file:
        file.write("Order,Date,Customer,Product,Quantity\n")
        for number in range(lines):
            at = start + timedelta(seconds=rng.randrange(YEAR))
            who, what = rng.randrange(5000), rng.randrange(PRODUCTS)
            file.write(f"SO-{number},{at},Customer {who},P-{what},{rng.randint(1, 40)}\n")
    with lots.open("w") as file:
        file.write("Lot,Product,Date,Expiry,Quantity\n")
        for number in range(lines // 10):
            day = start.date() + timedelta(days=rng.randrange(-20, 345))
            what, units = rng.randrange(PRODUCTS), rng.randint(100, 320)
            file.write(f"L-{number},P-{what},{day},{day + timedelta(days=90)},{units}\n")
    return [str(orders), str(lots)]


def traced(files):
    script = (
        "from core.records import Source, trace_orders\n"
        f"t = trace_orders(*map(Source, {files})); t.exact_recall(0.01), t.ranked_lots"
    )
    return partial(in_a_process, script)


def run():
    with tempfile.TemporaryDirectory() as folder:
        small, large = (write_files(Path(folder), lines) for lines in (100_000, 1_000_000))
        script = f"import csv\n[sum(1 for _ in csv.reader(open(f, newline=''))) for f in {large}]"
        (bare, _), (elapsed, memory), (tenth, _) = best_in_turns(
            3, partial(in_a_process, script), traced(large), traced(small)
        )
        report("bare csv.reader pass", bare, "s")
        report("trace of 1,000,000 order lines and 100,000 lots", elapsed, "s")
        report("  against the bare pass", elapsed / bare, "x", most=10)
        report("  against a trace of a tenth of that", elapsed / tenth, "x", most=15)
        report("  peak memory", memory, "MB", most=1000)
