import hashlib
import re
import shutil
from pathlib import Path

import openpyxl
import pytest

from core.trace.trace import EXAMPLE

RECALL = "trace --moves bakery.csv --bad F-102"
LONG_NAME = "THE WORSHIPFUL COMPANY OF WHOLESALE BAKERS AND CONFECTIONERS OF THE WESTERN MARCHES"


@pytest.fixture(autouse=True)
def bakery(plain_environment):
    shutil.copy(EXAMPLE.path, "bakery.csv")


@pytest.fixture
def many(write):
    rows = (f"S{n},{LONG_NAME} {n},A&P,{n + 1}.5" for n in range(70))
    write("many.csv", "\n".join(["Order,Customer,Lot,Qty", *rows]))
    return "trace --orders many.csv --bad 'A&P'"


def workbook(run, command):
    assert run(f"{command} --report r.xlsx")[0] == 0
    return openpyxl.load_workbook("r.xlsx")


def test_the_text_report(run):
    assert run(f"{RECALL} --report r.txt")[0] == 0
    text = Path("r.txt").read_text()
    checksum = hashlib.sha256(Path("bakery.csv").read_bytes()).hexdigest()
    for words in (checksum, "Recorded", "South mill", "counted stock", "555-0104", "row 25"):
        assert words in text
    assert len(re.findall("who was reached _+  when _+  what came back _+", text)) == 4
    assert "Page 2 of 2" in text
    assert "--force" in run(f"{RECALL} --report r.txt")[2]
    assert run(f"{RECALL} --report r.txt --force")[0] == 0


def test_each_page_of_text_fits_the_paper_and_has_its_title_header_and_number(run, many):
    run(f"{many} --report r.txt")
    pages = Path("r.txt").read_text().split("\f")
    for number, page in enumerate(pages, 1):
        lines = page.splitlines()
        assert (len(lines) <= 60, max(map(len, lines))) == (True, 80)
        assert lines[0] == "Recall of A&P"
        assert lines[-1].endswith(f"Page {number} of {len(pages)}")
    assert re.search("CUSTOMERS TO CALL, CONTINUED\ncustomer .*to take back", pages[2])
    assert "".join(pages).count("MARCHES") == 2 * 70


def test_the_workbook_sorts_and_keeps_text_as_text(run, write):
    write("bakery.csv", Path("bakery.csv").read_text().replace("Harbour hotel", "=1+1"))
    book = workbook(run, RECALL)
    assert book.sheetnames == ["Summary", "Customers", "Stock", "Balance", "Doubts", "Orders"]
    name, _, amount, unit, *_ = book["Customers"][2]
    assert (name.value, name.data_type, amount.value, unit.value) == ("=1+1", "s", 120, "loaves")
    assert book["Orders"].auto_filter.ref.endswith("5")
    assert {"S-06", "possible"} <= {cell.value for cell in book["Orders"][5]}


def test_the_call_list_has_room_for_what_the_calls_bring(run):
    header, first, *_ = workbook(run, RECALL)["Customers"].values
    assert header[-3:] == ("who was reached", "when", "what came back")
    assert first[-3:] == (None, None, None)


def test_headers_stand_as_their_columns_do(run):
    for sheet in workbook(run, RECALL).worksheets[1:]:
        for header, *cells in sheet.columns:
            side = "right" if any(isinstance(cell.value, int) for cell in cells) else "left"
            assert {cell.alignment.horizontal for cell in (header, *cells)} == {side}


def test_each_sheet_prints_with_its_title_header_and_page_numbers(run, many):
    book = workbook(run, many)
    for sheet in book:
        assert sheet.oddHeader.left.text
        assert sheet.oddHeader.right.text.endswith("Recall of A&&P")
        assert sheet.oddFooter.right.text == "Page &P of &N"
    assert book["Customers"].print_title_rows == "$1:$1"
    assert book["Customers"]["C2"].number_format == "#,##0.0"


def test_a_long_text_gets_the_rows_and_the_height_that_it_needs(run, write):
    lots = [f"LOT-{n:04}" for n in range(900)]
    write("o.csv", "\n".join(["Order,Lot,Qty", *(f"S1,{lot},1" for lot in lots)]))
    book = workbook(run, "trace --orders o.csv " + " ".join(f"--bad {lot}" for lot in lots))
    for sheet in book["Summary"], book["Orders"]:
        cells = [cell for row in sheet for cell in row if isinstance(cell.value, str)]
        assert set(re.findall(r"LOT-\d+", " ".join(cell.value for cell in cells))) == set(lots)
        widest = max(each.width for each in sheet.column_dimensions.values())
        for cell in cells:
            assert 15 * len(cell.value) / widest <= sheet.row_dimensions[cell.row].height <= 409
