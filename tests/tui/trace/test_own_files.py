import csv
import threading
from pathlib import Path

from core import Scenario
from tests.tui.driving import using

ORDERS = """\
Ref,When,Who,Item,Cases
=1+1,03/04/2026,[red,tea,4
\x1b[2Jb,04/04/2026,@Inn,tea,4
c,05/04/2026,Spa,rice,9
"""


def rows_of(name):
    return list(csv.DictReader(Path(name).read_text().splitlines()))


async def test_every_view_exports_rows_and_a_report():
    async with using() as user:
        for key, name, column in [
            ("f", "fifo", "pieces"),
            ("c", "curves", "exact_recall"),
            ("vvvv", "curves-2", "exact_recall"),
            ("s", "simulate", "probability"),
            ("a", "advise", "p99"),
        ]:
            await user.type(key)
            await user.type("x", "end", "enter", "enter")
            assert column in rows_of(f"{name}.csv")[0]
        await user.type("x", "down", "enter", "enter")
        report = Path("plan.txt").read_text()
        assert "A decision on batches" in report
        await user.type("ay")
        assert user.app.clipboard == report


async def correct_the_columns(user):
    """Quantity is the last column and the date the second; neither has a usual name."""
    user.sees("Which column holds the quantity, if any?")
    await user.press("enter", "home", "down", "down", "space", *"date", "enter")
    await user.press("down", "space", *"customer", "enter")


async def test_a_history_is_previewed_corrected_and_chosen(write):
    write("orders.csv", ORDERS)
    async with using() as user:
        await user.press("o", "down", "enter", "enter")
        await correct_the_columns(user)
        user.sees("Cases quantity 4, 9", "Who customer [red, @Inn", r"=1+1, \x1b[2Jb")
        await user.press("enter")
        user.sees("'03/04/2026' may be 04 March 2026 or 03 April 2026", "▸ ! dates", "1 day first")
        user.does_not_see("--date-order")
        await user.press("1", "enter")
        user.sees("Which product?", "rice 9")
        await user.type("tea", "enter")
        assert user.scenario.history.sizes.tolist() == [4, 4]
        user.sees("2 orders of tea from orders.csv", "Quantity 8")
        await user.press("o", "down", "enter", "down", "down", "enter")
        assert user.scenario == Scenario()


async def test_a_product_is_picked_by_its_description_and_stays_named(write):
    write("o.csv", "SKU,Description,Qty,Unit\nA1,Red mug,4.5,kg\nB2,White lantern,9,kg")
    async with using() as user:
        await user.press("o", "down", "enter", "enter", "enter", *"mug", "enter", "c")
        user.sees("1 order of A1 Red mug from o.csv", "kg of 4.5")


async def test_own_files_are_traced_and_names_stay_text(write):
    write("orders.csv", ORDERS.replace("/04/", "/13/"))
    write("lots.csv", "Lot,Item,Qty\n+L1,tea,6\nL2,tea,6\nL3,rice,1\n")
    async with using() as user:
        await user.type("to", "enter", *"ord", "enter")
        await correct_the_columns(user)
        await user.press("enter")
        await user.type("lots", "enter", "enter")
        user.sees("INFERRED", "short by 8 units")
        await user.press("b", "left")
        user.sees("=1+1 [red", r"\x1b[2Jb @Inn")
        await user.type("x", "down", "down", "enter", *"orders.csv", "enter")
        user.sees("one of your input files")
        await user.press("ctrl+u", *"out.csv", "enter")
    cells = [
        (r["order"], r["customer"], r["bad_lots"], r["allocation"]) for r in rows_of("out.csv")
    ]
    assert cells == [
        ("'=1+1", "[red", "'+L1", "inferred"),
        (r"\x1b[2Jb", "'@Inn", "'+L1", "inferred"),
    ]


async def test_an_empty_lot_column_leads_on_to_the_batches_file(write):
    write("orders.csv", "Order,Lot,Qty\nA,,4\n")
    write("stock.csv", "Lot,Qty\nK,9\n")
    async with using() as user:
        await user.type("to", "enter", *"ord", "enter", "enter")
        user.sees("now choose the batches file")
        await user.type("stock", "enter", "enter")
        user.sees("INFERRED")


async def test_reading_shows_progress_and_can_be_cancelled(write, monkeypatch):
    write("orders.csv", "qty\n1\n")
    cancelled = threading.Event()

    def endless(source, progress):
        try:
            while True:
                progress("Reading orders.csv", 0.4)
                cancelled.wait(0.005)
        finally:
            cancelled.set()

    monkeypatch.setattr("tui.trace.open_file.history.read_history", endless)
    async with using() as user:
        await user.press("o", "down", "enter", "enter")
        await user.press("enter", wait=False)
        await user.wait_for("40%")
        await user.press("escape")
        assert cancelled.wait(30)
        assert user.scenario == Scenario()
