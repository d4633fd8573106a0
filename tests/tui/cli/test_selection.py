import re
from pathlib import Path

import pytest

RUNS = """Lot,Product,Production Date,Line,Quantity
R-1,Rye,2026-06-01,Line 2,400
R-2,Bun,2026-06-02,Line 2,300
R-3,Rye,2026-06-02,Line 1,400
R-4,Bap,2026-06-04,Line 2,200
R-5,Rye,2026-06-08,Line 2,400
"""
SHIPMENTS = """Order,Date,Customer,Product,Lot,Quantity
1,2026-06-02,Ash,Rye,R-1,300
2,2026-06-03,Beech,Bun,R-2,250
3,2026-06-03,Cove,Rye,R-3,400
4,2026-06-05,Dale,Bap,R-4,200
5,2026-06-09,Elm,Rye,R-5,400
"""
TRACE = "trace --batches runs.csv --orders shipments.csv"
LINE_2 = "--bad-where 'Line=Line 2'"


@pytest.fixture(autouse=True)
def files(plain_environment, write):
    write("runs.csv", RUNS)
    write("shipments.csv", SHIPMENTS)


def words(text):
    return " ".join(text.split())


@pytest.mark.parametrize(
    ("flags", "orders"),
    [
        (LINE_2, "1245"),
        ("--bad-where 'line=LINE 2' --bad-where Product=Rye", "15"),
        (f"{LINE_2} --bad-from 2026-06-02 --bad-to 2026-06-04", "24"),
        ("--bad-from 2026-06-04", "45"),
        ("--bad-to 02/06/2026 --date-order dmy", "123"),
        ("--bad-to 2026-06-01 --bad R-5", "15"),
    ],
)
def test_batches_are_chosen_by_any_column_and_by_their_days(answer, flags, orders):
    assert answer(f"{TRACE} {flags}")["recalled_orders"] == list(orders)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--bad-where Lime=2", "column 'Lime': choose from 'Line'"),
        ("--bad-where Customer=Ash", "column 'Customer'"),
        ("--bad-where Line=2", "'2' under 'Line': did you mean 'Line 2'"),
        ("--bad-where Product=Ry", "did you mean 'Rye'"),
        ("--bad-where 'Line=Line 1' --bad-where Product=Bun", "all must hold"),
        (f"{LINE_2} --bad-from 2026-07-01", "choose days from 2026-06-01 to 2026-06-08"),
        ("--bad-from 2026-06-05 --bad-to 2026-06-01", "swap them"),
        ("--bad-from 02/06/2026", "not clearly a date"),
        ("--bad-where Line", "no '='"),
    ],
)
def test_a_selection_that_finds_nothing_is_an_error(run, flags, message):
    code, _, error = run(f"{TRACE} {flags}")
    assert (code, message in error) == (2, True), error


def test_files_that_cannot_tell_are_an_error(run, write):
    assert "no batch being received" in run("trace --orders shipments.csv --bad-to 2026-06-09")[2]
    write("runs.csv", "Lot,Product,Quantity\nR-1,Rye,400")
    assert "leave the dates out" in run(f"{TRACE} --bad-to 2026-06-09")[2]


def test_all_must_hold_on_one_receipt(answer, write):
    rows = [
        "2026-03-01,Receipt,A,5,South,",
        "2026-03-09,Receipt,A,5,North,",
        "2026-03-09,Receipt,B,5,South,",
        "2026-03-10,Shipment,A,-1,South,Inn",
    ]
    write("m.csv", "\n".join(["Date,Type,Lot,Qty,Supplier,Customer", *rows]))
    found = answer("trace --moves m.csv --bad-where Supplier=South --bad-from 2026-03-05")
    assert [each["lot"] for each in found["affected_lots"]] == ["B"]


def test_a_batch_of_which_the_files_do_not_tell_is_named(run, write):
    write("runs.csv", RUNS.replace("Line 1", ""))
    write("m.csv", "Type,Document,Product,Lot,Qty,Line\nReceipt,G,Rye,R-9,5,Line 2")
    text = words(run(f"{TRACE} --moves m.csv {LINE_2} --bad-to 2026-06-02")[1])
    assert "Taken too, for having no date: R-9." in text
    assert "Not taken, but the files do not say: R-3." in text
    assert "do not say whether Rye 'R-3' is among" in text


def test_a_saved_selection_finds_what_the_files_have_gained(run, answer, write):
    found = answer(f"{TRACE} {LINE_2} --bad-from 2026-06-01 --bad-to 2026-06-05 --save w.toml")
    assert answer("trace w.toml") == found
    assert "changed" not in run("trace w.toml")[1]
    write("runs.csv", RUNS + "R-6,Rye,2026-06-05,Line 2,50")
    assert "saved. No one is new on the list." in words(run("trace w.toml")[1])
    write("shipments.csv", SHIPMENTS + "6,2026-06-09,Fir,Rye,R-6,5\n7,2026-06-09,Ash,Rye,R-1,5")
    news = (
        "runs.csv and shipments.csv have changed since this work was saved. "
        "New on the list: Ash with 1 more order and Fir."
    )
    assert news in words(run("trace w.toml --report r.txt")[1])
    assert news in words(Path("r.txt").read_text())
    assert news in run("trace w.toml --json")[2]
    assert not re.search("on the list", words(run("trace w.toml --bad R-3")[1]))
