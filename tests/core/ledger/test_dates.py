from datetime import date, datetime

import pytest

from core import InputError
from core.ledger.dates import last_day_of_month, read_dates, typed_day
from core.ledger.questions import Asker
from core.records import Source
from tests.core.tracing import holdings, traced

DAYS = [datetime(2026, 4, 20, 15, 5), datetime(2026, 4, 3, 0, 30)]


def read(*texts, **options):
    """The times, and the proposal if there was a question."""
    asker = Asker(Source("file.csv", **options), "orders")
    return read_dates(texts, asker), [each.proposal for each in asker.questions]


@pytest.mark.parametrize(
    "spelling",
    [
        "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%Y/%m/%d", "%Y%m%d", "%d-%b-%y", "%B %d, %Y",
        "%a, %d %b %Y", "%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%d %H:%M:%S.%f+02:00", "%m/%d/%Y %I:%M %p",
        "%d.%m.%Y %H:%M",
    ],
)  # fmt: skip
def test_spellings(spelling):
    expected = DAYS if "%M" in spelling else [day.replace(hour=0, minute=0) for day in DAYS]
    assert read(*(f"{day:{spelling}}" for day in DAYS)) == (expected, [])


@pytest.mark.parametrize(
    "text", ["3. März 2026", "3 de marzo de 2026", "3rd March 2026", "2026年3月3日", "46084"]
)
def test_other_languages_and_a_spreadsheets_day_number(text):
    assert read(text) == ([datetime(2026, 3, 3)], [])


@pytest.mark.parametrize("text", ["soon", "2026-02-30", "3 ju 2026", "1/2/345", "12", "123/1/2026"])
def test_what_is_no_date(text):
    assert read(text, "2026-01-01")[0] == [None, datetime(2026, 1, 1)]


def test_two_orders_that_differ_are_a_question_and_the_shortest_span_is_proposed():
    assert read("03/04/2026", "03/05/2026")[1] == ["mdy"]
    assert read("04/03/2026", "05/03/2026")[1] == ["dmy"]
    assert read("03/04/2026", date_order="mdy") == ([datetime(2026, 3, 4)], [])
    assert read("03/03/2026") == ([datetime(2026, 3, 3)], [])
    assert read("03.04.26") == ([datetime(2026, 4, 3)], [])
    assert read("26-04-13", "25-12-30")[1] == ["ymd"]


@pytest.mark.parametrize("text", ["04/2026", "2026-04", "Apr 2026", "Apr-26"])
def test_an_expiry_month_lasts_to_its_end(text):
    assert last_day_of_month(text) == datetime(2026, 4, 30)


def test_a_typed_day_must_be_clear():
    assert typed_day("3.4.2026") == typed_day("3/4/2026", "dmy") == date(2026, 4, 3)
    with pytest.raises(InputError, match="not clearly a date"):
        typed_day("3/4/2026")


def test_a_column_of_times_orders_the_rows_of_a_day():
    rows = "late,A,2026-01-01,1:00 PM|early,A,2026-01-01,09:30|next,A,2026-01-02,"
    trace = traced(None, f"Order,Lot,Date,Time|{rows}")
    assert [order.id for order in trace.orders] == ["early", "late", "next"]


@pytest.mark.parametrize("text", ["2026", "n/a", "13/2026", "4/5/6/2026", "April May"])
def test_what_is_no_expiry_month(text):
    assert last_day_of_month(text) is None


def test_a_month_with_four_letters_is_no_year():
    assert last_day_of_month("2026 June") == datetime(2026, 6, 30)


def test_seconds_count():
    assert read("20.04.2026 15:05:09")[0] == [datetime(2026, 4, 20, 15, 5, 9)]


@pytest.mark.parametrize("text", ["3 ap 2026", "20/4/026", "020/4/2026"])
def test_a_part_that_is_too_short_or_too_long_is_no_date(text):
    assert read(text, "2026-01-01")[0][0] is None


def test_a_year_in_front_is_read_under_any_order():
    assert read("2026/4/3", date_order="dmy")[0] == [datetime(2026, 4, 3)]


def test_a_column_of_expiry_months_is_read():
    trace = traced("Lot,Qty,Expiry|A,1,03/2026|B,1,04/2026", "Order,Date,Qty|S,2026-04-30,1")
    assert holdings(trace) == {"S": [("B", 1)]}
