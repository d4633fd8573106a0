import csv
import gzip
import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from rich.cells import cell_len
from rich.text import Text

from core.trace.trace import EXAMPLE
from tests.terminal import BATCHFRAG

RECALL = "trace --moves bakery.csv --bad F-102"
SILO = """Date,Type,Document,Product,Lot,Quantity,Location,Customer
2026-02-02,Receipt,GR-1,Sugar,SU-1,10,Silo 1,
2026-02-03,Receipt,GR-2,Sugar,SU-2,10,Silo 1,
2026-02-04,Shipment,S-1,Sugar,,-10,Silo 1,Alder
2026-02-05,Shipment,S-2,Sugar,,-5,Silo 1,Birch
"""


@pytest.fixture(autouse=True)
def bakery(plain_environment):
    shutil.copy(EXAMPLE.path, "bakery.csv")


def test_a_recall_as_json(answer):
    found = answer(RECALL)
    assert (found["recalled_orders"], found["possible_orders"]) == (
        ["S-03", "S-04", "S-05"],
        ["S-06"],
    )
    assert [(each["file"], each["rows"]) for each in found["doubts"]] == [("bakery.csv", [25])]
    bread = {"lot": "B-302", "product": "Bread", "stage": 2, "received": 0, "made": 300}
    bread |= {"shipped": 200, "returned": 30, "used": 0, "sent_back": 0, "scrapped": 0}
    assert found["affected_lots"][2].items() >= (bread | {"in_stock": 130}).items()
    assert [(c["customer"], c["recalled_units"], c["phone"]) for c in found["customers"]][:2] == [
        ("Harbour hotel", 120, "555-0103"),
        ("Corner shop", 100, "555-0101"),
    ]


def test_a_recall_as_csv_lists_the_possible_orders_after_the_released_columns(run):
    _, text, error = run(f"{RECALL} --csv")
    assert text.startswith(
        "order,customer,product,date,bad_lots,bad_units,recalled_units,allocation,"
    )
    header, *rows = csv.reader(text.splitlines())
    assert header[-2:] == ["status", "reason"]
    assert rows[1][-2:] == ["recalled", "F-102 > D-2 > R-401"]
    assert (rows[-1][-2], rows[-1][-1].endswith("to Station cafe names no lot")) == (
        "possible",
        True,
    )
    assert "Doubts about this list" in rows[0][-1]
    assert "bakery.csv, row 25: The shipment S-06" in error


def test_a_recall_as_text_has_its_doubts_and_its_tree_and_no_expected_recall(run):
    text = run(f"{RECALL} --ascii")[1]
    for words in (
        "220 loaves and 50 bags",
        "450 kg of Flour F-102 at Store",
        "row 25",
        "- D-2  Dough",
    ):
        assert words in text
    assert "15%" not in text
    assert text.isascii()


def test_complaints_rank_their_common_sources(answer, run):
    command = "trace --moves bakery.csv --order S-03 --order S-04"
    ranked = [(each["lot"], each["complaints"]) for each in answer(command)["common_lots"]]
    assert ranked[:5] == [("D-2", 2), ("F-102", 2), ("F-101", 2), ("Y-7", 2), ("R-401", 1)]
    assert "D-2  Dough  also from F-101, Y-7" in run(command)[1]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--report r.txt", "--bad"),
        ("--bad F-102 --report r.pdf", ".xlsx"),
        ("--kind Receipt=gift", "receive"),
    ],
)
def test_bad_requests(run, flags, words):
    code, _, error = run(f"trace --moves bakery.csv {flags}")
    assert (code, words in error) == (2, True)


def test_all_questions_come_at_once_and_the_flags_settle_them(run, answer, write):
    rows = "03/04/2026,101,T,A,9|04/04/2026,Z61,T,A,-4|05/04/2026,Z62,T,A,-1".replace("|", "\n")
    write("sap.csv", f"Posting Date,Movement Type,Material,Batch,Quantity\n{rows}")
    code, _, error = run("trace --moves sap.csv")
    assert code == 2
    assert error.splitlines()[-1] == (
        "  batchfrag trace --moves sap.csv --date-order dmy --kind Z61=ship --kind Z62=ship"
    )
    found = answer(
        "trace --orders sap.csv --date-order dmy --kind Z61=ship --kind Z62=scrap --bad A"
    )
    assert (found["recalled_units"], found["affected_lots"][0]["in_stock"]) == (4, 4)


def test_a_gzipped_ledger_on_standard_input():
    piped = gzip.compress(Path("bakery.csv").read_bytes())
    command = [*BATCHFRAG, "trace", "--moves", "-", "--bad", "F-102", "--json"]
    done = subprocess.run(command, input=piped, capture_output=True, check=True)
    assert json.loads(done.stdout)["recalled_orders"] == ["S-03", "S-04", "S-05"]


def test_a_saved_trace_keeps_every_flag(run, answer, write):
    rows = "R,A,2 case,x|Z9,,-30 each,x|Z9,,-5 each,test".replace("|", "\n")
    write("m.csv", f"Sort,Lot,Qty,Note\n{rows}")
    flags = (
        "--moves m.csv --moves-column kind=Sort --kind R=receive --kind Z9=ship --skip Note=test "
        "--moves-column product= --moves-column customer= --moves-column order= --separator ,"
    )
    expected = answer(f"trace {flags} --convert 'case=24 each' --bad A --save work.toml")
    assert expected["affected_lots"][0]["in_stock"] == 18
    assert answer("trace work.toml") == expected


def test_stock_and_open_orders_give_a_pick_list_that_is_called_a_plan(run, write):
    write("stock.csv", "Lot,Location,Qty\nA,Bay 1,4\nB,Bay 2,7")
    write("open.csv", "Order,Qty\nx,3\ny,7")
    command = "trace --orders open.csv --batches stock.csv --policy fewest"
    text = " ".join(run(command)[1].split())
    assert "not a record of what shipped" in text
    assert "x A Bay 1 3 y B Bay 2 7" in text
    picks = csv.DictReader(run(f"{command} --csv")[1].splitlines())
    assert [(p["order"], p["lot"], p["units"], p["place"], p["allocation"]) for p in picks] == [
        ("x", "A", "3", "Bay 1", "planned"),
        ("y", "B", "7", "Bay 2", "planned"),
    ]


def test_a_pick_list_says_its_cost_and_can_be_printed(run, write):
    write("stock.csv", "Lot,Expiry,On Hand\nA,2026-02-03,4\nB,2026-03-01,7")
    write("open.csv", "Order,Date,Qty\nx,2026-02-01,7\ny,2026-02-01,9")
    files = "--orders open.csv --batches stock.csv"
    assert "--policy fewest for a pick list" in run(f"trace {files}")[2]
    assert run(f"policies {files}")[0] == 0
    assert "by FEFO" in run(f"trace {files} --policy fewest --report picks.txt --csv")[2]
    assert re.search("SHORT +5", Path("picks.txt").read_text())
    assert ".txt" in run(f"trace {files} --policy fewest --report picks.xlsx")[2]


def test_a_printed_pick_list_has_its_doubts_and_no_notes(run, write):
    write("stock.csv", "Lot,Qty\nA,4")
    write("open.csv", "Order,Qty\nx,3\ny,3")
    run("trace --orders open.csv --batches stock.csv --policy fewest --report picks.txt")
    page = Path("picks.txt").read_text()
    assert "Doubts" in page
    assert "'Qty'" not in page


@pytest.mark.parametrize("command", ["trace", "policies"])
def test_text_expects_a_recall_only_at_a_chance_that_was_given(run, answer, write, command):
    write("lots.csv", "Lot,Qty\nA,1000")
    write("orders.csv", "Order,Qty\nx,1000")
    files = "--orders orders.csv --batches lots.csv"
    run(f"trace {files} --save plain.toml")
    run(f"trace {files} -p 15% --save given.toml")
    for flags in (files, "plain.toml"):
        assert not re.search("15", run(f"{command} {flags}")[1])
    for flags in (f"{files} -p 15%", "given.toml"):
        assert "150" in run(f"{command} {flags}")[1]
    assert answer("trace given.toml")["exact_recall"] == pytest.approx(150)


def test_a_place_that_mixes_is_saved(answer, write):
    write("silo.csv", SILO)
    assert answer("trace --moves silo.csv --bad SU-1")["recalled_orders"] == ["S-1"]
    found = answer("trace --moves silo.csv --bad SU-1 --mixes 'Silo 1' --save work.toml")
    assert found["recalled_orders"] == ["S-1", "S-2"]
    assert answer("trace work.toml") == found


def test_a_long_list_is_printed_whole_and_aligned_with_no_styled_cells(run, write, monkeypatch):
    rows = [f"S{n},{'店' if n % 2 else 'Inn'}\x1b{n},A,{n + 1}" for n in range(2000)]
    write("o.csv", "\n".join(["Order,Customer,Lot,Qty", *rows]))
    styled, begin = [], Text.__init__
    monkeypatch.setattr(Text, "__init__", lambda *a, **k: styled.append(begin(*a, **k)))
    text = run("trace --orders o.csv --bad A --no-ascii")[1]
    orders = [line for line in text.splitlines() if re.match(r"S\d", line)]
    assert (len(orders), len(set(map(cell_len, orders)))) == (2000, 1)
    assert "\x1b" not in text
    assert len(styled) < 500


def test_block_names_what_is_mixed_in_a_silo(run, write):
    write("silo.csv", SILO)
    text = " ".join(run("trace --moves silo.csv --bad SU-1 --mixes 'Silo 1'")[1].split())
    block = text[text.index("Block ") : text.index("Customers to call")]
    assert ("Silo 1" in block, "Nothing" in block) == (True, False)


def plan_for(run, stock, ordered):
    Path("stock.csv").write_text(f"Lot,Received,Best before,On Hand Quantity\n{stock}\n")
    Path("open.csv").write_text(f"Order,Quantity\nSO-1,{ordered}\n")
    return " ".join(run("trace --orders open.csv --batches stock.csv --policy fewest")[1].split())


def test_a_day_that_is_written_as_a_number_is_not_the_stock(run):
    printed = plan_for(run, "Y-1,46360,2999-01-01,120", 150)
    assert "SO-1 Y-1 2999-01-01 120 SO-1 SHORT 30" in printed
    assert "ask for 30 more than the stock can give" in printed
    assert "EXPIRED" not in printed


def test_a_pick_list_warns_of_a_batch_that_has_expired(run):
    assert "EXPIRED by today, yet on the list: 'Y-1'" in plan_for(run, "Y-1,36892,2001-02-01,9", 5)


def test_a_pick_list_does_not_urge_shipping_what_has_expired(run):
    printed = plan_for(run, "Y-1,36892,2001-02-01,3\nY-2,36893,2999-01-01,9", 5)
    assert "the first EXPIRED on 2001-02-01" in printed


def test_an_order_of_several_products_counts_once(run, write):
    write("lots.csv", "Lot,Product,Qty\nA,Tea,4\nC,Jam,4")
    write("orders.csv", "Order,Product,Qty\nx,Tea,1\nx,Jam,1\ny,Tea,4\ny,Jam,4")
    text = " ".join(run("trace --orders orders.csv --batches lots.csv")[1].split())
    assert "2 orders for 8 units. An order holds 1 batch of a product on average" in text
    assert "1 order went short by 2 units" in text


def test_each_newer_export_gets_the_mapping_of_the_saved_file_with_its_headers(write, run, answer):
    receipts = "Type,Document,Product,Lot,Qty,Who\nReceipt,R,Tea,A,9,Mill\nSale,S-1,Tea,A,-1,Inn"
    sales = "Type,Document,Product,Lot,Qty,Whom\nSale,S-2,Tea,A,-2,Cafe"
    write("north.csv", receipts)
    write("south.csv", sales)
    mapping = "--moves-column north.csv:customer=Who --moves-column south.csv:customer=Whom"
    run(f"trace --moves north.csv --moves south.csv {mapping} --bad A --save work.toml")
    write("june-1.csv", f"{sales}\nSale,S-3,Tea,A,-1,Deli")
    write("june-2.csv", receipts)
    found = answer("trace work.toml --moves june-1.csv --moves june-2.csv")
    assert found["recalled_customers"] == ["Cafe", "Deli", "Inn"]
