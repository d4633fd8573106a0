"""What the report says, apart from how it is laid out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from core.trace.lots import ENTRIES
from core.trace.orders import total_of
from core.trace.origins import Origins
from core.trace.recall import Recall
from core.values import spell_percent
from tui.drawing.csv_rows import Row
from tui.drawing.numbers import counted
from tui.drawing.printed_page import program
from tui.drawing.text import harmless
from tui.drawing.words import and_joined
from tui.trace import rows
from tui.trace.amounts import share_in_words
from tui.trace.lists.lots import may_have_stock, stock_to_block
from tui.trace.lists.mass_balance import INWARD, OUTWARD
from tui.trace.sentences import lot_in_words
from tui.trace.verdict import LIMIT, Answer, answers, is_stock_known, standing

_MOST_LOTS_IN_TITLE = 3
_BASIS = {
    "recorded": "Recorded: this list rests on the batches that the files name, and on any doubts "
    "that were confirmed.",
    "inferred": (
        "Inferred: some batches are not named in the files, and were worked out by {policy}. "
        "Check them against the shipping and production records."
    ),
    "planned": "A plan, not a record of what shipped: batches were picked so as to mix the least.",
}


@dataclass(frozen=True)
class Fact:
    """A line of the summary. One with no text is a blank to fill in by hand."""

    label: str
    text: str = ""


@dataclass(frozen=True)
class Field:
    """A table's column. With `room`, it is a blank of that width to fill in by hand.

    On a text page, a `detail` column that does not fit goes below its row.
    """

    key: str
    title: str
    detail: bool = False
    room: int = 0


@dataclass(frozen=True)
class Table:
    """`name` is for a sheet's tab, and `title` for the head of a page."""

    name: str
    title: str
    fields: list[Field]
    rows: list[Row]

    def is_number(self, field: Field) -> bool:
        return any(isinstance(row.get(field.key), Decimal | int) for row in self.rows)

    def texts(self, field: Field) -> list[str]:
        return [spelled(row.get(field.key)) for row in self.rows]


@dataclass(frozen=True)
class Report:
    title: str
    made: str
    summary: list[Fact]
    tables: list[Table]


def spelled(value: object) -> str:
    if isinstance(value, list):
        value = "; ".join(map(str, value))
    if isinstance(value, Decimal | int):
        return f"{Decimal(value):,f}"
    return "" if value is None else harmless(str(value))


def recall_report(
    recall: Recall, origins: Origins | None, remarks: Sequence[Answer], now: datetime
) -> Report:
    """Empty tables are left out, since the summary already says that there is nothing to list."""
    codes = sorted(lot.code for lot in recall.bad)
    named = and_joined(codes) if len(codes) <= _MOST_LOTS_IN_TITLE else counted(len(codes), "batch")
    tables = [
        each(recall) for each in (_customers, _stock, _mass_balance, _doubts, _checked, _orders)
    ]
    if origins:
        tables.append(_common_sources(origins))
    return Report(
        title=harmless(f"Recall of {named}"),
        made=f"{now:%Y-%m-%d %H:%M %z}, {program()}",
        summary=_summary(recall, remarks),
        tables=[table for table in tables if table.rows],
    )


def _summary(recall: Recall, remarks: Sequence[Answer]) -> list[Fact]:
    stock = recall.stock
    files = [f"{each.label}, SHA-256 {each.table.sheet.sha256}" for each in stock.ledger.readings]
    bad = sorted(lot_in_words(stock, lot) for lot in recall.bad)
    tolerance = (
        f"Count differences of up to {spell_percent(recall.tolerance)} of a batch are no doubts."
    )
    return [
        Fact("Verdict", standing(recall)),
        *(Fact(answer.label, answer.wordings[0]) for answer in (*answers(recall), *remarks)),
        Fact("Basis", _BASIS[recall.allocation].format(policy=stock.asked_policy.upper())),
        Fact("Amounts", "An order with any affected unit is taken back whole."),
        *([Fact("Tolerance", tolerance)] if recall.tolerance else []),
        Fact("Limit", f"{LIMIT} This report certifies nothing."),
        Fact("Reason for the recall"),
        Fact("Checked by, and when"),
        Fact("Bad batches", "; ".join(bad)),
        *_under_one_label("Source files", files),
        *_under_one_label("How read", stock.ledger.notes),
    ]


def _under_one_label(label: str, texts: Sequence[str]) -> list[Fact]:
    return [Fact("" if number else label, text) for number, text in enumerate(texts)]


def _table(name: str, title: str, fields: list[Field], found: Iterable[Row]) -> Table:
    """Leave out empty columns, and detail columns that are all 0."""
    listed = list(found)

    def is_needed(field: Field) -> bool:
        values = (row.get(field.key) for row in listed)
        if field.room:
            return True
        return any(values) if field.detail else any(value not in (None, "") for value in values)

    return Table(name, title, list(filter(is_needed, fields)), listed)


def _customers(recall: Recall) -> Table:
    fields = [
        Field("customer", "customer"),
        Field("orders", "orders", detail=True),
        Field("recalled_units", "to take back"),
        Field("unit", "unit"),
        Field("bad_units", "affected", detail=True),
        Field("status", "status"),
        Field("phone", "phone"),
        Field("email", "e-mail", detail=True),
        Field("reached", "who was reached", room=16),
        Field("when", "when", room=10),
        Field("came_back", "what came back", room=14),
    ]
    found = (
        {**row, "customer": row["customer"] or "(not named)"}
        for row in rows.customer_rows(rows.all_calls(recall))
    )
    return _table("Customers", "Customers to call", fields, found)


def _stock(recall: Recall) -> Table:
    """The lots that may have stock left, with a blank for the counted stock."""
    fields = [
        Field("lot", "batch"),
        Field("product", "product"),
        Field("in_stock", "in stock"),
        Field("unit", "unit"),
        Field("counted", "counted stock", room=13),
        Field("places", "where", detail=True),
        Field("path", "why", detail=True),
    ]
    stock = recall.stock
    lots = [lot for lot in stock_to_block(recall).items if may_have_stock(stock, lot)]
    found = list(rows.balance_rows(recall, lots))
    for lot, row in zip(lots, found, strict=True):
        row["product"] = stock.ledger.product_name(lot.product)
        row["in_stock"] = row["in_stock"] if is_stock_known(stock, lot) else "unknown"
        row["path"] = {None: f"possible, by {row['path']}", 0: "bad"}.get(row["stage"], row["path"])
    return _table("Stock", "Stock to block and count", fields, found)


def _mass_balance(recall: Recall) -> Table:
    fields = [
        Field("product", "product"),
        Field("unit", "unit"),
        Field("lots", "batches", detail=True),
        *(Field(name, name.replace("_", " "), detail=True) for name in ENTRIES),
        Field("came_in", "came in"),
        Field("went_out", "went out"),
        Field("count_difference", "count difference"),
        Field("in_stock", "in stock"),
        Field("unaccounted", "unaccounted", detail=True),
        Field("share", "accounted for"),
    ]
    found = list(rows.mass_balance_rows(recall))
    for row in found:
        row["product"] = recall.stock.ledger.product_name(row["product"])
        for total, names in (("came_in", INWARD), ("went_out", OUTWARD)):
            row[total] = total_of((row[name], "") for name in names)
        row["share"] = share_in_words(row["accounted_share"])
    return _table("Balance", "Mass balance", fields, found)


def _orders(recall: Recall) -> Table:
    fields = [
        Field("order", "order"),
        Field("customer", "customer"),
        Field("product", "product", detail=True),
        Field("date", "date", detail=True),
        Field("recalled_units", "to take back"),
        Field("unit", "unit"),
        Field("bad_units", "affected", detail=True),
        Field("status", "status"),
        Field("bad_lots", "batches", detail=True),
        Field("reason", "why", detail=True),
    ]
    return _table("Orders", "Recalled and possible orders", fields, rows.listed_orders(recall))


def _doubts(recall: Recall) -> Table:
    fields = [
        Field("id", "id"),
        Field("message", "doubt"),
        Field("where", "where", detail=True),
        Field("mend", "to settle it", detail=True),
    ]
    found = ({field.key: getattr(each, field.key) for field in fields} for each in recall.doubts)
    return _table("Doubts", "Open doubts", fields, found)


def _checked(recall: Recall) -> Table:
    fields = [
        Field("id", "id"),
        Field("finding", "finding"),
        Field("by", "checked by"),
        Field("date", "date"),
        Field("message", "doubt", detail=True),
        Field("where", "where", detail=True),
        Field("reason", "reason", detail=True),
    ]
    found = list(rows.settled_rows(recall))
    for row, each in zip(found, recall.settled, strict=True):
        row["finding"] = "confirmed: affected" if row["confirmed"] else "nothing more is affected"
        row["where"] = each.doubt.where
    return _table("Checked", "Doubts that were checked", fields, found)


def _common_sources(origins: Origins) -> Table:
    fields = [
        Field("lot", "batch"),
        Field("product", "product"),
        Field("complaints", "complaints"),
        Field("other_orders", "other orders"),
        Field("supplier", "supplier", detail=True),
    ]
    title = "Batches that would explain the complaints"
    return _table("Common sources", title, fields, rows.suspect_rows(origins))
