import os
import re
import threading
from datetime import date
from pathlib import Path

import openpyxl
import pytest

from core import Input
from core.trace.trace import EXAMPLE
from tests.core.ledger.exports import odoo
from tests.core.ledger.plant import Plant
from tests.tui.cli.test_trace import SILO
from tests.tui.cli.test_verdict import HEADER, many_doubts
from tests.tui.driving import using


async def test_from_a_bad_lot_to_its_customers_stock_doubts_and_report():
    async with using() as user:
        await user.type("t", "enter", "/", *"F-120", "enter")
        user.sees("no batch 'F-120': did you mean", "'F-102'")
        await user.press("ctrl+u", *"F-102", "enter", "b")
        user.sees(
            "3 customers, for 3 orders: 220 loaves and 50 bags", "450 kg of Flour F-102 at Store"
        )
        user.sees("Harbour hotel 555-0103 1 120 loaves", "Station cafe 555-0104 1 10 bags possible")
        user.does_not_see("15%")
        await user.press("enter")
        user.sees("holds 50 loaves of B-301 and 70 of B-302", "F-102 > D-2 > B-302")
        await user.press("right", "down")
        user.sees("300 made + 30 returned = 200 shipped + 130 in stock")
        await user.press("right")
        user.sees("Bread loaves 300 170 130 100%")
        await user.press("right", "right")
        user.sees("to Station cafe names no lot (example-bakery.csv, row 25)")
        await user.press("x", "enter", "enter")
    assert openpyxl.load_workbook("recall.xlsx")["Customers"]["A2"].value == "Harbour hotel"


async def test_the_tree_folds_in_ascii_too():
    async with using(ascii_only=True) as user:
        await user.type("t", "enter", "/", *"F-102", "enter", "b", *["right"] * 3)
        user.sees("order S-04: School canteen, 50 bags")
        assert user.screen.isascii()
        await user.press("down", "enter")
        user.sees("D-2 Dough + 2 batches")
        user.does_not_see("order S-04")


async def test_an_order_leads_back_and_complaints_to_their_common_source():
    async with using() as user:
        await user.type("t", "enter", "right", "down", "down", "b", "down", "b", "enter")
        user.sees("back from order S-04", "F-101 Flour, from North mill")
        await user.press("escape", "left")
        user.sees("▸ D-2 Dough 2 of 2 1", "Batch D-2 would explain 2 of them")


async def test_lists_sort_by_key_and_by_click():
    async with using() as user:
        await user.type("t", "enter", "g")
        user.sees("▸ B-301")
        await user.type("r")
        user.sees("▸ Y-7")
        await user.click("in stock")
        user.sees("▸ F-102")


async def test_a_ledger_opens_with_no_questions(write):
    plant = Plant(1)
    write("odoo.csv", "\n".join(odoo(plant.moves)))
    bad = max(plant.products, key=lambda lot: len(plant.recall(lot)))
    async with using() as user:
        await user.type("to", "enter", *"odoo", "enter")
        user.sees("stock movements")
        await user.press("enter", "/", *bad, "enter", "b")
        user.sees("RECORDED", f"for {len({order for order, _ in plant.recall(bad)})} orders")


async def test_a_pipe_is_read_once_and_is_not_saved_as_a_place():
    os.mkfifo("pipe.csv")
    content = Path(EXAMPLE.path).read_bytes()
    threading.Thread(target=Path("pipe.csv").write_bytes, args=[content], daemon=True).start()
    async with using() as user:
        await user.type("to", "enter", *"pipe.csv", "enter", "enter")
        user.sees("F-102 Flour 2026-03-04 South mill 450 kg")
        await user.press("w", "ctrl+u", *"work.toml", "enter")
        user.sees("pipe")
    assert "pipe.csv" not in Path("work.toml").read_text()


async def test_policies_are_compared_and_one_gives_a_pick_list(write):
    write("lots.csv", "Lot,Received,Qty\nA,2026-01-01,4\nB,2026-01-20,7")
    write("orders.csv", "Order,Date,Qty\nx,2026-02-01,7\ny,2026-03-01,4")
    async with using() as user:
        await user.type("to", "enter", *"ord", "enter", "enter", *"lots", "enter", "enter")
        await user.press("left", "left")
        user.sees("FIFO 3 0 0", "has 2 fragments, against 3 by FIFO", "Give the chance")
        user.does_not_see("15%")
        await user.press("tab", *"15", "enter")
        user.sees("FIFO 2.54 3 0 0", "fewest 1.65 2 0 0", "up to 59 days old, not 40", "below 1.65")
        await user.type("30", "enter")
        user.sees("fewest 2.54 3")
        await user.press("tab", "tab", "backspace", "backspace", "enter", "end", "enter")
        user.sees("A PLAN")
        await user.press("x", "down", "enter", "enter")
    assert "x,,,2026-02-01,B,7," in Path("picks.csv").read_text()


async def test_the_welcome_leads_from_stock_on_hand_to_a_printed_pick_list(write):
    write("stock.csv", "Lot,Expiry,On Hand Quantity\nA,2026-02-03,4\nB,2026-03-01,7")
    write("orders.csv", "Order,Date,Qty\nx,2026-02-01,7")
    async with using() as user:
        await user.press(
            "t", "end", "up", "enter", *"sto", "enter", "enter", *"ord", "enter", "enter"
        )
        user.sees("x 7 of B", "0 of 1, against 1 by FIFO (oldest first) and 1 by FEFO")
        user.sees("leaves 4 units in stock that FEFO would ship, of 'A'", "expiry is 2026-02-03")
        await user.press("x", "enter", "enter", ":", *"pick list", "enter")
        user.sees("your stock on hand")
    assert "[ ] x B 2026-03-01 7" in " ".join(Path("picks.txt").read_text().split())


async def test_an_order_of_two_products_counts_once_and_a_chosen_file_is_offered_last(write):
    write("a-stock.csv", "Lot,Product,On Hand\nA,Tea,4\nB,Tea,7\nC,Jam,4\nD,Jam,7")
    write("today.csv", "Order,Product,Qty\nx,Tea,7\nx,Jam,7\ny,Tea,4\ny,Jam,4")
    async with using() as user:
        await user.press("t", "end", "up", *["enter"] * 5)
        user.sees("0 of 2, against 1 by FIFO")


async def test_changing_how_a_file_is_read_keeps_the_marks(write):
    write("o.csv", "Order,Lot,Qty,Site\nx,A,4,N\ny,B,2,S")
    async with using() as user:
        await user.press(*"to", "enter", *"o.csv", "enter", "enter", "b", "escape", "down", "b")
        await user.press("o")
        await user.click("Change how o.csv")
        await user.press("enter")
        user.sees("Bad A and B")
        await user.press("o")
        await user.click("Change how o.csv")
        await user.press("end", "6", *"Site=S", "enter", "enter")
        user.sees("Bad A.", "not marked: B")


async def test_there_are_never_over_seven_lists_or_twelve_hints():
    async with using(order_sd=2, further_inputs=[Input("egg", 3, 0.1)]) as user:
        trace = ["t", "enter", "right", "b", "left", "b", "left", "g"]
        for key in [*"bk", "enter", "enter", *"cvvvvsav", *trace]:
            await user.press(key)
            footer = " ".join(user.screen.splitlines()[-2:]).replace("─", " ")
            assert len(re.split(" {2,}", footer.strip())) <= 12, footer
        browser = user.app.area.trace.state.browser
        assert (bool(browser.marks.bad and browser.marks.complaints), len(browser.tabs)) == (
            True,
            7,
        )


async def test_no_recall_is_expected_until_the_user_gives_a_chance(write):
    write("o.csv", "Order,Lot,Qty\nx,A,40\ny,B,60")
    async with using() as user:
        await user.press(*"to", "enter", *"o.csv", "enter", "enter")
        await user.press("w", "ctrl+u", *"work.toml", "enter", "ctrl+n", "o")
        await user.click("work.toml")
        user.sees("2 orders for 100 units", "% of batches that go bad ___")
        user.does_not_see("15%")
        await user.press("tab", *"3", "enter", "u")
        user.sees("% of batches that go bad ___")
        await user.press("tab", *"15", "enter")
        user.sees("If 15% of batches went bad, 15 units would come back")


async def test_a_silo_is_named_among_the_columns(write):
    write("silo.csv", SILO)
    async with using() as user:
        await user.press(*"to", "enter", *"silo", "enter", "end", "8")
        await user.type("Silo 1", "enter", "enter", "/", *"SU-1", "enter", "b")
        user.sees("2 customers, for 2 orders")


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("south", ["F-102"]),
        ("flour north", ["F-101"]),
        ("mill 2026-03-01 to 2026-03-03", ["F-101"]),
        ("Place=Dispatch; from 2026-03-05", ["B-302", "R-401"]),
        ("2026-03-02", ["F-101", "Y-7"]),
    ],
)
async def test_a_search_narrows_the_batches_by_supplier_and_days(typed, found):
    async with using() as user:
        await user.press("t", "enter", "/")
        user.app.controls.paste(typed)
        await user.press("enter")
        assert sorted(re.findall(r"(?m)^ [▸ ] ([A-Z]-\d+)", user.screen)) == found


async def test_one_key_marks_all_that_a_search_found_and_one_undoes_it():
    async with using() as user:
        await user.press("t", "enter", "/", *"mill", "enter")
        user.sees("F-101 Flour 2026-03-02 North mill", "* all bad")
        await user.press("*")
        user.sees("F-101 (Flour) and F-102 (Flour)", "Marked 2 batches bad")
        await user.press("u")
        user.sees("Batches matching 'mill'")
        user.does_not_see("Call")


async def test_work_reopened_on_a_changed_file_says_who_is_new(write):
    ledger = Path(EXAMPLE.path).read_text()
    write("m.csv", ledger)
    async with using() as user:
        await user.press(*"to", "enter", *"m.csv", "enter", "enter", "/")
        await user.press(*"Supplier=South mill", "enter", "*", "w", "ctrl+u", *"w.toml", "enter")
        ledger += "2026-03-08,Receipt,GR-4,Flour,F-103,9,kg,Store,,,South mill\n"
        write("m.csv", ledger + "2026-03-09,Shipment,S-07,Flour,F-103,-2,kg,Store,Deli,555-9,")
        await user.press("ctrl+n", "o")
        await user.click("w.toml")
        user.sees("m.csv has changed since this work was saved. New on the list: Deli.")
        user.sees("▸ Deli 555-9 1 2 kg NEW")
        user.sees_nothing_cut()


async def test_thousands_of_doubts_can_be_browsed_to_the_last(write):
    write("m.csv", "\n".join([HEADER, *many_doubts(2000)]))
    async with using() as user:
        await user.press(*"to", "enter", *"m.csv", "enter", "enter", "*", "left", "left", "left")
        user.sees("2,001 DOUBTS OPEN", "Doubts (2,001)")
        await user.press("end", "up")
        user.sees("Note: m.csv: by the usual headers")
        user.sees_nothing_cut()


async def to_the_doubt(user):
    await user.type("t", "enter", "/", *"F-102", "enter", "b", *["right"] * 4, "enter")


async def test_a_doubt_is_settled_with_a_reason_and_a_name_and_is_saved():
    async with using() as user:
        await to_the_doubt(user)
        await user.press("down", "enter", "enter")
        user.sees("The report needs this")
        await user.press(*"R-400", "enter", *"QA", "enter")
        user.sees("BOOKS BALANCE", f"Settled by QA on {date.today()}: R-400")
        user.sees_nothing_cut()
        await user.press("w", "ctrl+u", *"work.toml", "enter", "ctrl+n", "o")
        await user.click("work.toml")
        user.sees("BOOKS BALANCE", "1 doubt checked")
        await user.press(*["right"] * 4, "enter", "down", "enter")
        user.sees("1 DOUBT OPEN")


async def test_a_confirmed_doubt_adds_its_customer_and_can_be_undone():
    async with using() as user:
        await to_the_doubt(user)
        await user.press("enter", *"R-401", "enter", *"QA", "enter")
        user.sees("BOOKS BALANCE", "4 customers, for 4 orders", "20 bags of Rolls R-401 at")
        await user.press("u")
        user.sees("1 DOUBT OPEN", "3 customers, for 3 orders")


async def test_a_tolerance_takes_a_small_count_difference(write):
    rows = ["Receipt,G,A,100,", "Sale,S,A,-9,Inn", "Count,K,A,-1,"]
    write("m.csv", "\n".join(["Type,Document,Lot,Qty,Customer", *rows]))
    async with using() as user:
        await user.press(*"to", "enter", *"m.csv", "enter", "enter", "b")
        user.sees("1 DOUBT OPEN", "1 of 'A' went missing in a stock count")
        await user.press("%", "1", "enter")
        user.sees("BOOKS BALANCE", "a tolerance of 1% for counts")


async def test_sorted_products_follow_a_new_chance(write):
    write("o.csv", "Order,Product,Lot,Qty\nx,Tea,A,400\ny,Jam,B,200")
    async with using() as user:
        await user.press(*"to", "enter", *"o.csv", "enter", "enter", "right", "right", "g")
        await user.press("tab", *"10", "enter")
        user.sees("Tea 1 400 1 40 10%")


async def test_a_large_ledger_is_followed_behind_a_dialog(monkeypatch):
    monkeypatch.setattr("tui.trace.marking._QUICK_MOVEMENTS", 1)
    async with using() as user:
        await user.type("t", "enter", "/", *"F-102", "enter", "b")
        user.sees("3 customers, for 3 orders: 220 loaves and 50 bags")


async def test_notes_are_not_counted_as_doubts():
    async with using() as user:
        await user.type("t", "enter", "left")
        user.sees("Doubts (1)", "Note: example-bakery.csv")
        user.does_not_see("1 of 3")


async def test_a_tall_screen_heads_each_list_as_its_tab_does(write):
    write("clean.csv", "Order,Lot,Customer,Quantity\nS1,A,Inn,3")
    async with using((160, 48)) as user:
        await user.type("to", "enter", *"clean", "enter", "enter")
        user.sees("Notes ─")
        user.does_not_see("Doubts")
