"""Tracing large files, against a bare pass of `csv.reader` over them, and against DuckDB."""

import tempfile
from functools import partial
from itertools import product
from pathlib import Path

from tests.benchmarks import invented
from tests.benchmarks.measuring import best_in_turns, in_a_process, report

# Imports are not timed.
SETUP = """
import chardet, clevercsv
from core.records import Source, trace_orders
from core.trace.products import of_unknown_origin, rank_products
from core.trace.search import find_orders
from core.trace.origins import Origins
from tui.trace.lists.tree import Tree
def forward(t, code):
    r = t.recall([code])
    return r.recalled_units, r.customers, r.possible, r.doubts, r.mass_balance
def backward(t, order):
    return Origins(t, find_orders(t, order)).suspects
def ranked(t):
    return t.exact_recall(0.01), t.ranked_lots, t.summary, t
"""
# The orders that hold one lot, each with all its units.
DUCKDB = """
import duckdb
db = duckdb.connect()
query = '''WITH lines AS MATERIALIZED (SELECT * FROM read_csv('{}'))
SELECT "Order", Product, any_value(Customer), sum(Quantity) FROM lines
WHERE ("Order", Product) IN (SELECT ("Order", Product) FROM lines WHERE Lot = 'L-7')
GROUP BY ALL ORDER BY min(Date)'''
assert db.sql(query).fetchall()
"""
COMMAND = """
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from tui.cli.main import main
with redirect_stdout(StringIO()), redirect_stderr(StringIO()): assert main({!r}) == 0
"""


def timed(*lines):
    return partial(in_a_process, "\n".join([SETUP, *lines]))


def bare_pass(*files):
    script = f"import csv\n[sum(1 for _ in csv.reader(open(f, newline=''))) for f in {files}]"
    return partial(in_a_process, script)


def compare(title, work, large, small, *others):
    """Gives our time, and then that of the others."""
    (bare, _), (elapsed, memory), (tenth, _), *rest = best_in_turns(
        3, bare_pass(*large), timed(work.format(*large)), timed(work.format(*small)), *others
    )
    report(title, elapsed, "s")
    report("  against a bare csv.reader pass", elapsed / bare, "x", most=12)
    report("  against a tenth of the rows", elapsed / tenth, "x", most=15)
    report("  peak memory", memory, "MB", most=1500)
    return elapsed, *(each for each, _ in rest)


def inferred(folder):
    large, small = (
        [invented.orders(folder, n), invented.lots(folder, n // 10)] for n in (10**6, 10**5)
    )
    work = "ranked(trace_orders(Source({!r}), Source({!r}), '%s'))"
    title = "1,000,000 order lines and 100,000 lots, by FIFO"
    fifo, fewest = compare(
        title, work % "fifo", large, small, timed((work % "fewest").format(*large))
    )
    report("  fewest, against FIFO", fewest / fifo, "x", most=2)


def recorded(folder):
    large, small = ([invented.orders(folder, n, recorded=True)] for n in (10**6, 10**5))
    work = "forward(trace_orders(Source({!r})), 'L-7')"
    peer = partial(in_a_process, DUCKDB.format(*large))
    ours, duckdb = compare("a recall on 1,000,000 recorded lines", work, large, small, peer)
    report("  against DuckDB, on all cores", ours / duckdb, "x")


def stages(folder):
    large, small = ([invented.ledger(folder, n)] for n in (10**6, 10**5))
    work = "t = ranked(trace_orders(moves=[Source({!r})]))[-1]"
    questions = ("forward(t, 'L0-2000')", "backward(t, 'SO-2000-0')")
    reading, *answers = compare(
        "a ledger of 1,000,000 movements in four stages",
        work,
        large,
        small,
        *(timed(work.format(*large), question) for question in questions),
    )
    for name, elapsed in zip(("forward", "backward"), answers, strict=True):
        report(f"  the first {name} answer, against that", elapsed / reading, "x", most=0.1)


def balance(folder):
    large, small = ([invented.stock_card(folder, n)] for n in (10**6, 10**5))
    work = "forward(trace_orders(moves=[Source({!r})]), 'L-7')"
    compare("a recall on 1,000,000 rows of one running balance", work, large, small)


def products(folder):
    reading = f"t = trace_orders(moves=[Source({invented.ledger(folder, 10**6)!r})])"
    traced, ranking = f"{reading}; ranked(t)", "rank_products(t, 0.01); of_unknown_origin(t)"
    (read, _), (first, _), (more, _) = best_in_turns(
        3, timed(reading), timed(reading, ranking), timed(traced, ranking)
    )
    report("ranking that ledger's products, against reading it", first / read, "x", most=0.2)
    report("  once its batches are ranked, as in the app", more / read, "x")


def extremes(folder):
    links, shipped = invented.chain(folder, 10_000, 100_000)
    reading = f"t = ranked(trace_orders(Source({shipped!r}), moves=[Source({links!r})]))[-1]"
    asking = "forward(t, 'L-0'), backward(t, 'SO-1'), Tree.of_recall(t.recall(['L-0']))"
    elapsed, _ = timed(f"{reading}; {asking}")()
    report("a chain 10,000 deep into 100,000 orders, both ways", elapsed, "s", most=10)


def returns(folder):
    """In each of the eight ways in which a return finds its shipments."""
    work, large, small = "forward(trace_orders(moves=[Source({!r})]), 'L-7')", [], []
    for shape in product((True, False), repeat=3):
        files = (invented.returns(folder, count, *shape) for count in (50_000, 5_000))
        (many, _), (few, _) = best_in_turns(2, *(timed(work.format(each)) for each in files))
        large.append(many)
        small.append(few)
    report("50,000 returns from one customer, in the slowest way", max(large), "s")
    report("  all ways, against a tenth of the rows", sum(large) / sum(small), "x", most=15)


def ties(folder):
    orders, lots = invented.tied(folder, 100_000)
    command = ["trace", "--orders", orders, "--batches", lots, "--bad", "L-7"]
    scripts = (COMMAND.format(each) for each in (command, [*command, "--json"]))
    (text, _), (json, _) = best_in_turns(2, *(partial(in_a_process, each) for each in scripts))
    report("text output for 100,000 rows tied in time", text, "s")
    report("  against JSON", text / json, "x", most=2)


def run():
    with tempfile.TemporaryDirectory() as folder:
        for case in (inferred, recorded, stages, balance, products, extremes, returns, ties):
            case(Path(folder))
