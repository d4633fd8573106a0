"""The form that shows a user's file, and the answers that the app remembers for its headers."""

import json
import os
import re
import threading

import pytest

from core.ledger.sheets import read_sheets
from tests.terminal import Terminal
from tests.tui.driving import using
from tui.session.recent import writable_folder

FINNISH = """\
Päivä;Tapahtuma;Tosite;Nimike;Erä;Määrä;Yksikkö;Kumppani
2026-03-02;Osto;OT-1;Jauho;J-1;500;kg;Mylly Oy
2026-03-03;Osto;OT-2;Jauho;J-2;400;kg;Mylly Oy
2026-03-04;Kulutus;TY-1;Jauho;J-1;-200;kg;
2026-03-04;Valmistus;TY-1;Leipä;L-1;300;kg;
2026-03-05;Kulutus;TY-2;Jauho;J-2;-100;kg;
2026-03-05;Valmistus;TY-2;Leipä;L-2;150;kg;
2026-03-06;Myynti;MT-1;Leipä;L-1;-120;kg;Kahvila
2026-03-06;Myynti;MT-2;Leipä;L-1;-80;kg;Koulu
2026-03-07;Myynti;MT-3;Leipä;L-2;-50;kg;Hotelli
2026-03-08;Hävikki;HT-1;Leipä;L-1;-10;kg;
"""
LEDGER = """\
Date,Movement Type,Document,Product,Lot,Quantity,Partner
2026-03-02,Zin,R-1,Tea,A,9,Farm
2026-03-03,Zout,S-1,Tea,A,-4,Inn
2026-03-04,Zout,S-2,Tea,A,-1,Spa
2026-03-05,Scrap,W-1,Tea,A,-1,
"""
NEXT_WEEK = LEDGER + "2026-03-09,Zout,S-3,Tea,A,-2,Deli\n"
REMEMBERED = "your earlier answers for these headers"


async def open_file(user, name):
    await user.press(*"to", "enter", *name, "enter")


async def answer_once(write):
    write("first.csv", LEDGER)
    write("next.csv", NEXT_WEEK)
    async with using() as user:
        await open_file(user, "first")
        await user.press("2", "1", "enter", "b")
        user.sees("2 orders: 5 units")


async def test_the_form_lists_the_columns_and_types_of_the_file(write):
    write("m.csv", LEDGER)
    async with using() as user:
        await open_file(user, "m.csv")
        user.sees("Lot lot A", "Quantity quantity 9, -4, -1", "! Zin bought or received? 1 row")
        user.sees("▸ ! Zout sold or shipped? 2 rows", "What does 'Zout' mean?", "8 scrapped")
        user.does_not_see("decimal mark")
        for size in [(80, 22), (200, 60), (80, 24)]:
            await user.pilot.resize_terminal(*size)
            await user.settle()
            user.sees_nothing_cut()
        await user.press("8")
        user.sees("Zout scrapped", "▸ ! Zin")
        await user.press("enter")
        user.sees("Zin bought or received 1 row", "If this is right, press Enter")


async def test_a_ledger_in_another_language_is_mapped_question_by_question(write):
    write("varasto.csv", FINNISH)
    answers = {
        "What does the file list?": "stock movements",
        "holds the movement type": "Tapahtuma",
        "holds the quantity": "Määrä",
        "holds the lot": "Erä",
        "holds the product": "Nimike",
        "holds the date": "Päivä",
        "holds the customer": "Kumppani",
        "holds the order": "Tosite",
        "'Myynti' mean?": "sold",
        "'Osto' mean?": "bought",
        "'Kulutus' mean?": "used",
        "'Valmistus' mean?": "made",
        "'Hävikki' mean?": "scrapped",
    }
    async with using() as user:
        await open_file(user, "varasto")
        for question, answer in answers.items():
            user.sees(question)
            await user.press(re.search(rf"(\d) {answer}", user.screen.partition(question)[2])[1])
        await user.press("enter", *"J-1", "enter", "b")
        user.sees("BOOKS BALANCE", "2 customers, for 2 orders: 200 units", "Kahvila", "Koulu")


async def test_a_what_if_is_not_asked_for_a_lot(write):
    write("varasto.csv", FINNISH)
    async with using() as user:
        await user.press("o", "down", "enter", "enter")
        user.sees("! quantity")
        user.does_not_see("! lot")


async def test_places_are_asked_in_their_own_words(write):
    write("m.csv", "From,To,Lot,Quantity\nMylly,Varasto,A,9\nVarasto,Kauppa,A,1")
    async with using() as user:
        await open_file(user, "m.csv")
        user.sees("Mylly a supplier?", "Varasto our own place?", "Kauppa a customer?")
        await user.press(*["enter"] * 4, "b")
        user.sees("1 customer", "Kauppa")


async def test_a_command_remembers_nothing(write, run):
    await answer_once(write)
    code, _, error = run("trace --moves next.csv --kind Zin=receive --bad A")
    assert (code, error.endswith("--bad A --kind Zout=ship\n")) == (2, True)


async def test_a_correction_leaves_the_marker_on_its_row(write):
    write("m.csv", LEDGER)
    async with using() as user:
        await open_file(user, "m.csv")
        await user.press("8", "up", "2")
        user.sees("▸ Zout sold or shipped", "! Zin")


async def test_a_guessed_column_can_be_left_unused_or_given_another_role(write):
    write("o.csv", "Order,Lot,Qty,Customer\nx,A,4,Inn")
    async with using() as user:
        await open_file(user, "o.csv")
        await user.press(*["down"] * 4, "0")
        user.sees("▸ Customer not used")
        await user.press("space", *"product", "enter", "space", *"site", "enter")
        user.sees("▸ Customer site")
        user.does_not_see("two roles")


async def test_keys_typed_while_the_file_is_looked_at_wait_for_their_menu(write, monkeypatch):
    write("m.csv", LEDGER)
    typed = threading.Event()

    def slowly(*question):
        typed.wait(60)
        return read_sheets(*question)

    monkeypatch.setattr("tui.trace.open_file.preview.read_sheets", slowly)
    async with using() as user:
        await user.press(*"to", "enter", *"m.csv")
        await user.press("enter", "2", "1", "enter", wait=False)
        user.sees("Opening...")
        typed.set()
        await user.settle()
        await user.press("b")
        user.sees("2 orders: 5 units")


async def test_the_stock_chooser_starts_on_a_file_that_is_not_named_for_orders(write):
    write("open-orders.csv", "")
    write("warehouse.csv", "")
    async with using() as user:
        await user.press("t", "end", "up", "enter")
        user.sees("▸ warehouse.csv", "open-orders.csv")


async def test_the_next_export_needs_no_answers_until_they_are_forgotten(write):
    await answer_once(write)
    async with using() as user:
        await open_file(user, "next")
        user.sees(REMEMBERED, "Zout sold or shipped 3 rows")
        await user.press("z")
        user.sees("▸ ! Zout")
        user.does_not_see(REMEMBERED)
        await user.press("8", "enter", "enter", "ctrl+n")
        await open_file(user, "next")
        user.sees(REMEMBERED, "Zout scrapped 3 rows")


async def test_other_headers_get_no_remembered_answers(write):
    await answer_once(write)
    write("other.csv", LEDGER.replace("Partner", "Party"))
    async with using() as user:
        await open_file(user, "other")
        user.sees("▸ ! Zout")


async def test_the_product_and_the_choice_of_rows_are_not_remembered(write):
    write(
        "o.csv", "Date,Item,Qty,Site\n03/04/2026,tea,4,N\n04/04/2026,rice,9,N\n04/04/2026,tea,1,S"
    )
    async with using() as user:
        await user.press("o", "down", "enter", "enter", "end", "5", *"Site=N", "enter")
        await user.press("enter", "1", "enter", *"tea", "enter")
        user.sees("1 order of tea")
    async with using() as user:
        await user.press("o", "down", "enter", "enter")
        user.sees(REMEMBERED, "dates day first")
        await user.press("enter")
        user.sees("Which product?", "tea 5")


async def test_what_is_stock_to_a_pick_list_is_not_remembered_for_a_recall(write):
    write("stock.csv", "Lot,Expiry,Closing Stock,Xq\nA,2026-05-03,4,7")
    write("orders.csv", "Order,Date,Qty\nx,2026-02-01,7")
    async with using() as user:
        await user.press("t", "end", "up", "enter", *"sto", "enter")
        await user.click("Xq")
        await user.press("space", *"quantity", "enter", "enter", *"ord", "enter", "enter")
        user.sees("x 7 of A")
    async with using() as user:
        await open_file(user, "sto")
        user.does_not_see(REMEMBERED)
        await user.press("escape", "escape", "end", "up", "enter", *"sto", "enter")
        user.sees(REMEMBERED)


@pytest.mark.parametrize(
    "damage",
    [
        lambda entries: b"\xff{",
        lambda entries: b"7",
        lambda entries: json.dumps([{**entries[0], "answers": {"kinds": {"Zin": "x"}}}]).encode(),
        lambda entries: json.dumps([{**entries[0], "answers": {"columns": {"lot": 1}}}]).encode(),
        lambda entries: json.dumps([{**entries[0], "answers": {"product": "Tea"}}]).encode(),
    ],
)
async def test_damaged_memory_is_passed_over(write, damage):
    await answer_once(write)
    memory = writable_folder() / "answers.json"
    memory.write_bytes(damage(json.loads(memory.read_text())))
    async with using() as user:
        await open_file(user, "next")
        user.does_not_see(REMEMBERED)
        await user.press("2", "1", "enter", "b")
        user.sees("3 orders")


async def test_a_user_with_no_home_folder_can_answer(write, monkeypatch):
    def unknown(user_id):
        raise KeyError(user_id)

    monkeypatch.delenv("HOME", raising=False)
    monkeypatch.delenv("XDG_STATE_HOME")
    monkeypatch.setattr("pwd.getpwuid", unknown)
    await answer_once(write)
    assert sorted(os.listdir()) == ["first.csv", "next.csv"]


async def test_saved_work_asks_about_a_new_type_in_each_file_and_keeps_its_marks(write):
    write("a.csv", LEDGER)
    write("b.csv", "Date,Movement Type,Document,Product,Lot,Qty\n2026-03-05,Zgo,S-9,Tea,A,-1")
    moves = '[{file = "a.csv", kinds = {Zin = "receive"}}, {file = "b.csv"}]'
    write("w.toml", f'[trace]\nbad = ["A"]\nmoves = {moves}')
    async with using() as user:
        await user.press("o", "enter", "enter")
        user.sees("a.csv", "▸ ! Zout")
        user.does_not_see("Zgo")
        await user.press("2", "enter")
        user.sees("b.csv", "▸ ! Zgo")
        await user.press("2", "enter")
        user.sees("3 orders")


def test_a_flag_opens_the_form_and_the_next_export_opens_without_it(write):
    write("first.csv", LEDGER)
    write("next.csv", NEXT_WEEK)
    with Terminal("--moves", "first.csv") as terminal:
        terminal.wait_for("What does 'Zout' mean?")
        terminal.send("21\r")
        terminal.wait_for("b bad")
    with Terminal("--moves", "next.csv") as terminal:
        terminal.wait_for(REMEMBERED)
        terminal.send("b")
        terminal.wait_for("3 orders")
    with Terminal("--moves", "next.csv", "--kind", "Zout=scrap") as terminal:
        terminal.wait_for(REMEMBERED)
        terminal.send("b")
        terminal.wait_for("Bad ")
        assert "3 orders" not in terminal.text


def test_an_order_history_with_a_question_opens_at_the_form(write):
    write("o.csv", "Order,Date,Lot,Qty\nx,03/04/2026,A,4")
    with Terminal("--orders", "o.csv") as terminal:
        terminal.wait_for("1 day first")
        terminal.send("1\r")
        terminal.wait_for("1 order from o.csv")
    with Terminal("--orders", "o.csv", "--policy", "fifo") as terminal:
        terminal.wait_for("RECORDED")
