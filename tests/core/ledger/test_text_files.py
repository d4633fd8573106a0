"""A file as people really save it gives the result of the clean one."""

import gzip
import os
import threading
from datetime import date
from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace

import pytest

from core import InputError
from core.ledger import limits
from core.records import Source, read_history, trace_orders

CLEAN = "Order,Date,Customer,Lot,Quantity\nA1,2026-04-20,Café Müller,0071,1250.5\n"
CLEAN += "A2,2026-04-03,Inn,71,7\n"
EXPECTED = [
    ("A2", date(2026, 4, 3), "Inn", "71", 7),
    ("A1", date(2026, 4, 20), "Café Müller", "0071", Decimal("1250.5")),
]
ALIGNED = """\
Orders of April
Order  Date        Customer     Lot   Note  Quantity
-----  ----------  -----------  ----  ----  --------
A1     2026-04-20  Café Müller  0071          1250.5
A2     2026-04-03  Inn          71    rush         7
"""


def read(path, **options):
    orders = trace_orders(Source(path, **options)).orders
    return [(o.id, o.date, o.customer, o.lots[0].lot, o.shipped) for o in orders]


FORMS = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-32", "cp1252")},
    "decomposed accents": CLEAN.replace("é", "e\u0301"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "pipes": CLEAN.replace(",", " | "),
    "european": CLEAN.replace(",", ";").replace("1250.5", "1.250,5"),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "title": "Orders, April\nDate,today\n\n" + CLEAN,
    "blank rows": CLEAN.replace("\n", "\n\n,,,,\n  \n"),
    "totals": CLEAN + "Total,,,,1257.5\n",
    "bare totals": CLEAN + ",,,,1257.5\n",
    "page break": CLEAN.replace("A2", "Order,Date,Customer,Lot,Quantity\nA2"),
    "letter case": CLEAN.replace("Order", "ORDER_NO").replace("Quantity", " qty (kg) "),
    "protected zeros": CLEAN.replace("0071", '="0071"'),
    "trailing separators": CLEAN.replace("5\n", "5,,\n"),
    "a null byte": CLEAN + "\nPrinted by the \0 stock system\n",
    "gzip": gzip.compress(CLEAN.encode()),
    "footnotes": CLEAN + "\n* Quantities are net.\n(1) Lots are as picked; not as planned.\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_ordinary_files_give_the_result_of_the_clean_one(write, form):
    path = write("orders.dat", FORMS[form])
    before = path.read_bytes()
    assert read(path) == EXPECTED
    assert path.read_bytes() == before


def test_aligned_columns_need_their_separator_named(write):
    path = write("orders.txt", ALIGNED)
    with pytest.raises(InputError, match="--separator spaces"):
        read(path)
    assert read(path, separator="spaces") == EXPECTED


def test_a_separator_or_an_encoding_can_be_named(write):
    assert read(write("a.txt", CLEAN.replace(",", "~")), separator="~") == EXPECTED
    assert read(write("b.txt", CLEAN.encode("mac_roman")), encoding="mac_roman") == EXPECTED


def test_a_guessed_encoding_is_noted(write):
    notes = trace_orders(Source(write("a.csv", CLEAN.encode("cp1252")))).notes
    assert "If accents look wrong, name the encoding" in notes[0]
    assert "encoding" not in " ".join(trace_orders(Source(write("b.csv", CLEAN))).notes)


def test_a_pipe_is_read_once_and_kept(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=Path(pipe).write_bytes, args=[CLEAN.encode()], daemon=True).start()
    assert read(pipe) == read(pipe) == EXPECTED


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('order,qty\n"a,1\nb,2\n', 'a cell that starts with " does not end with one'),
        ("qty,date\n1,2026-02-30", "Row 2 has '2026-02-30' under 'date', which is not a date"),
        ("qty\n", "no rows below its header"),
        ("4\n6\n", "one column, '4': add a row of headers"),
        ("", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a table|encoding|not text"),
        (b"PK\x03\x04broken", "not a readable workbook"),
        (gzip.compress(CLEAN.encode())[:-12], "cut-off gzip"),
    ],
    ids=range(8),
)
def test_an_unreadable_file_is_named_with_the_cause(write, text, words):
    with pytest.raises(InputError, match=f"orders.csv.*({words})"):
        read_history(Source(write("orders.csv", text)))


def test_files_past_the_limits_are_refused(write):
    with write("big.csv", "").open("wb") as sparse:
        sparse.truncate(limits.MAX_FILE_BYTES + 1)
    write("long.csv", "qty\n" + "1\n" * (limits.MAX_ROWS + 1))
    write("bomb.gz", gzip.compress(bytes(10**6)) * (limits.MAX_FILE_BYTES // 10**6 + 1))
    for name in ("big.csv", "long.csv", "bomb.gz"):
        with pytest.raises(InputError, match="over the limit"):
            read_history(Source(name))


def test_a_file_may_have_just_the_most_rows_and_cells(write, monkeypatch):
    path = write("orders.csv", "order,qty\na,1\nb,2\n")
    monkeypatch.setattr(limits, "MAX_ROWS", 2)
    monkeypatch.setattr(limits, "MAX_CELLS", 4)
    assert read_history(Source(path)).quantity == 3
    monkeypatch.setattr(limits, "MAX_CELLS", 3)
    with pytest.raises(InputError, match="over the limit of 3 cells"):
        read_history(Source(path))


def test_a_gzip_file_may_unpack_to_just_the_limit(write, monkeypatch):
    text = "qty\n" + "1\n" * 98
    path = write("orders.gz", gzip.compress(text.encode()))
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", len(text))
    assert read_history(Source(path)).quantity == 98


def test_a_terminal_is_no_standard_input_to_wait_for(monkeypatch):
    monkeypatch.setattr("sys.stdin", SimpleNamespace(isatty=lambda: True))
    with pytest.raises(InputError, match="nothing is piped in"):
        read("-")
