import gzip
import zipfile
from datetime import date, datetime
from decimal import Decimal

import pytest

from core import InputError
from core.records import Source, read_history, trace_orders
from core.tables import limits
from tests.core.workbooks import workbook

CLEAN = "Order,Date,Customer,Lot,Quantity\nA1,2026-04-20,Café Müller,0071,1250.5\n"
CLEAN += "A2,2026-04-03,Inn,71,7\n"
EXPECTED = [
    ("A2", date(2026, 4, 3), "Inn", "71", 7),
    ("A1", date(2026, 4, 20), "Café Müller", "0071", Decimal("1250.5")),
]
ALIGNED = """\
Order  Date        Customer     Lot   Note  Quantity
-----  ----------  -----------  ----  ----  --------
A1     2026-04-20  Café Müller  0071          1250.5
A2     2026-04-03  Inn          71    rush         7
"""


def read(path, **options):
    trace = trace_orders(Source(path, **options))
    orders = map(trace.order, range(trace.summary.orders))
    return [(o.id, o.date, o.customer, o.lots[0].lot, o.shipped) for o in orders]


FORMS = {
    "clean": CLEAN,
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252", "mac_roman")
    },
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "pipes": CLEAN.replace(",", " | "),
    "european": CLEAN.replace(",", ";").replace("1250.5", "1.250,5"),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "thousands": CLEAN.replace("1250.5", '"1,250.50"'),
    "spaced thousands": CLEAN.replace("1250.5", "1\u00a0250.5"),
    "full-width digits": CLEAN.replace("1250.5", "\uff11\uff12\uff15\uff10\uff0e\uff15"),
    "title": "Orders, April\nDate,today\n\n" + CLEAN,
    "blank rows": CLEAN.replace("\n", "\n\n,,,,\n  \n"),
    "totals": CLEAN + "Total,,,,1257.5\n",
    "bare totals": CLEAN + ",,,,1257.5\n",
    "page break": CLEAN.replace("A2", "Order,Date,Customer,Lot,Quantity\nA2"),
    "letter case": CLEAN.replace("Order", "ORDER_NO").replace("Quantity", " qty (kg) "),
    "protected zeros": CLEAN.replace("0071", '="0071"'),
    "trailing separators": CLEAN.replace("5\n", "5,,\n"),
    "returns": CLEAN + "R1,2026-04-21,Inn,71,-2\nR2,2026-04-21,Inn,71,0\n",
    "aligned": ALIGNED,
    "gzip": gzip.compress(CLEAN.encode()),
    "header over two rows": CLEAN.replace(
        "Order,Date,Customer,Lot,Quantity", "Order,Ship,Customer,Lot,Shipped\nNo,Date,Name,No,Qty"
    ),
    "footnotes": CLEAN + "\n* Quantities are net.\n(1) Lots are as picked, not as planned.\n",
    "xlsx": workbook(
        Notes=[["nothing here"]],
        Data=[
            ["April"],
            [],
            [None, "Order", "Date", "Customer", "Lot", "Quantity"],
            [None, "A1", datetime(2026, 4, 20, 9), "Café Müller", "0071", 1250.5],
            [None, "A2", date(2026, 4, 3), "Inn", 71, 7],
        ],
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_ordinary_files_give_the_result_of_the_clean_one(write, form):
    path = write("orders.dat", FORMS[form])
    before = path.read_bytes()
    assert read(path) == EXPECTED
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    "spelling",
    [
        "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%Y/%m/%d", "%Y%m%d", "%d-%b-%y", "%B %d, %Y",
        "%a, %d %b %Y", "%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%d %H:%M:%S.%f+02:00", "%m/%d/%Y %I:%M %p",
    ],
)  # fmt: skip
def test_date_spellings(write, spelling):
    text = CLEAN
    for day in (datetime(2026, 4, 20, 15), datetime(2026, 4, 3)):
        text = text.replace(str(day.date()), f'"{day:{spelling}}"')
    assert read(write("orders.csv", text)) == EXPECTED


@pytest.mark.parametrize(
    ("text", "words", "options", "sizes"),
    [
        ("date,qty\n03/04/2026,1\n04/03/2026,2", "--date-order", {"date_order": "dmy"}, [2, 1]),
        ("date,qty\n03/04/2026,1\n04/03/2026,2", "--date-order", {"date_order": "mdy"}, [1, 2]),
        ('qty\n"1,250"\n3', "--decimal-mark", {"decimal_mark": "dot"}, [1250, 3]),
        ("qty\n1.250\n3", "--decimal-mark", {"decimal_mark": "comma"}, [1250, 3]),
        ("qty\n-4\n-3\n1\n-5", "--outgoing", {"outgoing": "negative"}, [4, 3, 5]),
        ("date,qty\n26-04-13,1\n25-12-30,2", "ymd", {"date_order": "ymd"}, [2, 1]),
        ("item,qty\na,1\nb,5\nb,2", r"largest are 'b' \(7 units\)", {"product": "b"}, [5, 2]),
        (workbook(A=[["qty"], [1]], B=[["qty"], [2]]), "--sheet", {"sheet": "B"}, [2]),
    ],
    ids=range(8),
)
def test_what_is_ambiguous_names_the_flag_that_settles_it(write, text, words, options, sizes):
    path = write("orders.csv", text)
    with pytest.raises(InputError, match=words):
        read_history(Source(path))
    assert read_history(Source(path, **options)).sizes.tolist() == sizes


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("order,qty\na,1\n\nb,many", "row 4, column 'qty': 'many' is not a quantity"),
        ("order,qty\na,1\nb,", "row 3, column 'qty': a blank cell"),
        ("note,qty\na,1\nb,", "row 3, column 'qty': a blank cell"),
        ("qty,date\n1,2026-02-30", "row 2, column 'date'.*not a date"),
        ("qty,date\n1,13/01/2026\n1,01/13/2026", "row 3.*day first"),
        ("order,qty\na,1,5\nb,2", "row 2 has 3 cells"),
        ('order,qty\n"a,1\nb,2\n', "row 2 has a stray or unclosed quote"),
        ("order;qty\na;1,5\nb;2.5", "row 3.*decimal comma"),
        ("customer,qty\nMüller Café,1\n".encode() + b"Zo\xeb,2", "line 3 has a byte"),
        ("qty\n0", "no row has a quantity above 0"),
        ("a,b\n1,2", "usual name for the quantity"),
        ("qty\n", "no rows"),
        ("", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a table|encoding"),
        (b"PK\x03\x04broken", "not a readable workbook"),
        (gzip.compress(CLEAN.encode())[:-12], "cut-off gzip"),
        ('[{"order": "a", "qty": 1}]', "it is JSON"),
        ('<?xml version="1.0"?><orders/>', "it is XML"),
        ("order,qty,note\na,1,250\nb,7,", "row 2.*'1,250' looks like one number"),
    ],
    ids=range(19),
)
def test_unreadable_files_are_named_with_their_place(write, text, words):
    with pytest.raises(InputError, match=f"orders.csv.*({words})"):
        read_history(Source(write("orders.csv", text)))


def test_nothing_is_set_aside_silently(write):
    history = read_history(Source(write("o.csv", "order,qty\na,5\nb,0\nc,-1\nd,(2)\nTotal,2")))
    assert history.sizes.tolist() == [5]
    notes = " ".join(history.notes)
    for words in (
        "as totals (row 6)",
        "zero quantity set aside (row 3)",
        "(rows 4, 5)",
        "'qty' as quantity",
    ):
        assert words in notes


def test_a_customer_called_total_is_no_totals_row(write):
    path = write("o.csv", "customer,order,qty\nInn,a,5\nTotal,b,5")
    assert read_history(Source(path)).sizes.tolist() == [5, 5]


@pytest.mark.parametrize(
    "text",
    [
        "Customer,Order,Qty|Inn,A1,4|Inn,A2,3|Inn Total,,7|Bar,A3,2|Bar Total,,2|Grand Total,,9",
        "Order,Qty|A1,4|A2,3|A3,2|Total,9|Count,3",
        "Order,Qty|A1,4|A2,3|A3,2|Total quantity shipped,9",
        "Order,Qty|A1,4|A2,3|*,7|A3,2|*,2|**,9",
        "Order,Qty|A1,4|A2,3|,7|A3,2|,9",
        "Order,Date,Qty|A1,2026-01-01,4|A2,2026-01-01,3|Daily total,2026-01-01,7|A3,2026-01-02,2",
        "Order,Qty|A1,4|A2,3|A3,2|Printed 2026-04-05 by admin",
        "Order,Qty|A1,4|TOTAL-7,3|Total Fitness,2",
        "Product,Customer,Qty|Dim sum,,4|Dim sum,Inn,3|Dim sum,,2",
        "Customer,Order,Qty|Total Fitness,,4|Inn,A2,3|Bar,A3,2",
        "Order,Qty,Delivered|A1,4,1|A2,3,1|A3,2,1",
        "Order,Customer,Product,Qty|A1,Inn,tea,1|,,tea,3|A2,Bar,tea,3|A3,Spa,tea,2",
    ],
)
def test_report_layouts_give_their_orders_and_no_more(write, text):
    path = write("o.csv", text.replace("|", "\n"))
    assert read_history(Source(path)).sizes.tolist() == [4, 3, 2]


def test_rows_that_a_stray_quote_may_hide_are_reported(write):
    path = write("o.csv", 'Qty,Note\n4,"12 inch\n3,plain\n2,pipe 6"\n1,x')
    notes = " ".join(read_history(Source(path)).notes)
    assert "line breaks inside quotes (row 2)" in notes
    assert "did not use 'Note'" in notes


def test_columns_one_space_apart(write):
    text = (
        " client_no  date line_quantity  net_value\n 41 20260105  1   11.50\n 42 20260112 12  "
        "120.00"
    )
    assert read_history(Source(write("o.txt", text))).sizes.tolist() == [1, 12]


def test_a_quote_mark_within_a_cell_of_a_tab_separated_file(write):
    history = read_history(Source(write("o.tsv", 'Product\tQty\n"Gold" tea\t4\n"Gold" tea\t5')))
    assert (history.quantity, history.product) == (9, '"Gold" tea')


def test_unlabelled_totals_for_each_unit(write):
    rows = "order,product,lot,qty,unit|a,tea,A,4,kg|b,tea,A,3,kg|c,cup,B,2,each|,,,7,kg|,,,2,each"
    trace = trace_orders(Source(write("o.csv", rows.replace("|", "\n"))))
    assert (trace.summary.orders, trace.summary.shipped_units) == (3, 9)


def test_an_empty_column_is_no_column(write):
    history = read_history(Source(write("o.csv", "date,qty\n,5\n,2")))
    assert history.sizes.tolist() == [5, 2]
    assert "'date' is empty" in " ".join(history.notes)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Магазин Берёзка", "cp1251"),
        ("Sklep Łódź Główna", "cp1250"),
        ("Kovačić", "cp1250"),
        ("מאפיית ירושלים", "cp1255"),
        ("مخبز المدينة", "cp1256"),
        ("Kėdainių duonos kepyklėlė", "cp1257"),
        ("ร้านขนมปังกรุงเทพ", "cp874"),
        ("北京饭店上海面包房", "gbk"),
        ("서울호텔 부산빵집", "cp949"),
        ("台北飯店 高雄麵包", "big5"),
        ("東京ホテル 大阪パン", "cp932"),
    ],
)
def test_other_code_pages(write, name, encoding):
    path = write("o.csv", CLEAN.replace("Café Müller", name).encode(encoding))
    assert read(path)[1][2] == name


@pytest.mark.parametrize(
    "text",
    [
        "Product,Qty|Dim sum,4|Dim sum,4|Dim sum,8",
        "Description,Order,Qty|Tea,A1,4|Colgate Total,A2,4|Rice,A3,8",
    ],
)
def test_a_name_with_a_totals_word_may_equal_the_sum_above(write, text):
    path = write("o.csv", text.replace("|", "\n"))
    assert read_history(Source(path)).sizes.tolist() == [4, 4, 8]


def test_a_history_keeps_its_decimals_and_its_unit(write):
    history = read_history(Source(write("o.csv", "qty,unit\n2.2,kg\n0.7,kg\n1.50,kg")))
    assert (history.sizes.tolist(), history.quantity, history.unit) == ([2.2, 0.7, 1.5], 4.4, "kg")


@pytest.mark.parametrize("header", ["StockCode,Description", "Item,Item Name"])
def test_a_product_is_found_by_its_description(write, header):
    rows = "A1,Red mug,4|A1,damaged,1|A1,Red mug,2|B2,Red lantern,9".replace("|", "\n")
    path = write("o.csv", f"{header},Qty\n{rows}")
    history = read_history(Source(path, product="MUG"))
    assert (history.sizes.tolist(), history.product) == ([4, 1, 2], "A1 Red mug")
    with pytest.raises(InputError, match=r"2 products are like 'red'.*'B2' \(Red lantern\)"):
        read_history(Source(path, product="red"))


def test_one_column_files(write):
    assert read_history(Source(write("a.txt", "4\n6\n"))).sizes.tolist() == [4, 6]
    assert read_history(Source(write("b.txt", "Order quantity\n4,0\n6,0\n"))).sizes.tolist() == [
        4,
        6,
    ]


def test_files_past_the_limits_are_refused(write):
    with write("big.csv", "").open("wb") as sparse:
        sparse.truncate(limits.MAX_FILE_BYTES + 1)
    write("long.csv", "qty\n" + "1\n" * (limits.MAX_ROWS + 100))
    write("wide.xlsx", workbook(A=[["qty"], *[[]] * 2000, {"XFD": 1}]))
    bomb = zipfile.ZipFile("bomb.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with bomb, bomb.open("xl/sharedStrings.xml", "w") as part:
        for _ in range(limits.MAX_UNPACKED_BYTES // 10**6 + 1):
            part.write(bytes(10**6))
    write("bomb.gz", gzip.compress(bytes(10**6)) * (limits.MAX_FILE_BYTES // 10**6 + 1))
    write("long.gz", gzip.compress(b"1\n" * (limits.MAX_ROWS + 100)))
    for name in ("big.csv", "long.csv", "wide.xlsx", "bomb.xlsx", "bomb.gz", "long.gz"):
        with pytest.raises(InputError, match="over the limit"):
            read_history(Source(name))
