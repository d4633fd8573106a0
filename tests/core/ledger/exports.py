"""A plant's movements as each of four systems would export them."""

from collections import Counter
from dataclasses import replace

_ODOO_PLACES = {
    "receive": "Partners/Vendors",
    "send_back": "Partners/Vendors",
    "ship": "Partners/Customers",
    "return": "Partners/Customers",
    "use": "Virtual Locations/Production",
    "make": "Virtual Locations/Production",
    "scrap": "Virtual Locations/Scrap",
    "count": "Virtual Locations/Inventory adjustment",
}
_KINDS = ("receive", "send_back", "ship", "return", "use", "make", "scrap", "transfer", "count")
_VOUCHERS = (
    ["Purchase Receipt"] * 2
    + ["Delivery Note"] * 2
    + ["Stock Entry"] * 4
    + ["Stock Reconciliation"]
)
_SAP_TYPES = (101, 122, 601, 653, 261, 101, 551, 311, 701)
_ENTRY_TYPES = (
    "Purchase",
    "Purchase",
    "Sale",
    "Sale",
    "Consumption",
    "Output",
    "Negative Adjmt.",
    "Transfer",
    "Positive Adjmt.",
)


def _legs(moves):
    for move in moves:
        yield move
        if move.to:
            yield replace(move, place=move.to, change=-move.change)


def odoo(moves):
    yield "Date,Reference,Contact,Product,Lot/Serial Number,From,To,Quantity,Unit,Status,Notes"
    for m in reversed(moves):
        ends = [m.place, m.to or _ODOO_PLACES[m.kind]][:: -1 if m.change > 0 else 1]
        row = f"{m.when},{m.document},{m.customer},{m.product},{m.lot},{','.join(ends)}"
        yield f"{row},{abs(m.booked)}.00,Units,{m.status or 'Done'},{m.note}"
        if m.kind == "ship":
            yield f"{row},3.00,Units,Cancelled,"


def erpnext(moves):
    yield (
        "Date,Item,Item Name,Stock UOM,In Qty,Out Qty,Balance Qty,Warehouse,Voucher Type,Voucher "
        "#,Batch,Status,Notes"
    )
    balances = Counter()
    for m in _legs(replace(m, to="Scrap - TW") if m.kind == "scrap" else m for m in moves):
        balances[m.product] += m.change
        amounts = f"{max(m.booked, 0)},{min(m.booked, 0)},{balances[m.product]}"
        voucher = f"{_VOUCHERS[_KINDS.index(m.kind)]},{m.document}"
        yield (
            f"{m.when},{m.product},Our {m.product},Nos,{amounts},{m.place},{voucher},{m.lot},"
            f"{m.status},{m.note}"
        )


def sap(moves):
    yield (
        "Material;Batch;Storage Location;Movement Type;Posting Date;Material Document;Order;"
        "Customer;Qty in Un. of Entry;Unit of Entry;Status;Text"
    )
    for m in _legs(moves):
        order = f"PO{m.document}" if m.document and m.kind in ("use", "make") else ""
        document = f"{m.document}G" if m.document and m.kind == "make" else m.document
        amount = f"{abs(m.booked)},0{'-' * (m.change < 0)}"
        # With no order, a 101 would be a purchase.
        kind = 131 if m.kind == "make" and not order else _SAP_TYPES[_KINDS.index(m.kind)]
        yield (
            f"{m.product};{m.lot};{m.place};{kind};{m.when:%d.%m.%Y};"
            f"{document};{order};{m.customer};{amount};EA;{m.status};{m.note}"
        )


def business_central(moves):
    yield (
        "Posting Date,Entry Type,Document No.,Item No.,Lot No.,Location Code,Quantity,Remaining "
        "Quantity,Entry No.,Status,Notes"
    )
    for number, m in reversed(list(enumerate(_legs(moves), 1))):
        yield (
            f"{m.when:%m/%d/%Y},{_ENTRY_TYPES[_KINDS.index(m.kind)]},{m.document},{m.product},"
            f"{m.lot},{m.place},{m.booked},0,{number},{m.status},{m.note}"
        )


KINDS = {"Negative Adjmt.": "scrap"}
"""The plant adjusts only what it destroys, which Business Central's export does not show."""

EXPORTS = (odoo, erpnext, sap, business_central)
