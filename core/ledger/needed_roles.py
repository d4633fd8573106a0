"""The roles that an answer needs. One that is missing is asked for, and never passed over."""

from collections.abc import Sequence
from typing import Literal

from core.errors import InputError, quoted
from core.ledger.columns import Columns
from core.ledger.preset import plain
from core.ledger.table import folded

Purpose = Literal["recall", "overview", "plan", "what_if"]
"""A plan picks from the stock on hand. An overview ranks lots or products, and calls no one."""


def ask_for_needed_roles(tables: Sequence[Columns], purpose: Purpose) -> None:
    has_ledger = any(each.shape == "moves" for each in tables)
    has_customers = any("customer" in each for each in tables)
    has_dates = any("date" in each and each.shape != "batches" for each in tables)
    has_lots = any(each.has_lots for each in tables)
    for columns in tables:
        _need_a_shape(columns)
        _need_a_product(columns)
        if columns.shape == "batches" and "on_hand" in columns and not has_ledger:
            _take_stock_on_hand(columns, purpose)
        if columns.shape == "links" or columns.preset is not plain():
            continue
        is_a_list_of_names = has_ledger and columns.shape != "moves"
        if not is_a_list_of_names and not any(role in columns for role in ("in", "out")):
            _need(columns, "quantity")
        if purpose == "recall" and not has_lots and (len(tables) == 1 or columns.shape != "orders"):
            _need(columns, "lot")
        if purpose == "recall" and columns.shape == "moves":
            _need(columns, "product")
        if purpose == "recall" and columns.shape != "batches":
            if not has_dates and columns.is_open("date") and (likely := columns.like_dates):
                columns.ask_for("date", likely)
            if not has_customers:
                _need(columns, "customer")
            if columns.is_open("document"):
                _need(columns, "order")


def _need(columns: Columns, role: str) -> None:
    if columns.is_open(role) and columns.unused:
        columns.ask_for(role)


def _need_a_shape(columns: Columns) -> None:
    header, *others = columns.table.headers
    is_no_header = not columns.roles or header.count(" ") > 2
    if is_no_header and not others and not columns.asker.source.columns:
        raise InputError(
            f"{columns.table.label} has one column, {quoted(header)}: add a row of headers, or "
            "say what parts the columns, as in --separator spaces."
        )
    if columns.shape == "moves" and not columns.is_read_by_places and columns.is_open("kind"):
        if columns.unused:
            columns.ask_for("kind")
        else:
            text = "It has no movement types. Is all that comes in received, and the rest shipped?"
            columns.asker.ask("columns", "kind", text, "")


def _need_a_product(columns: Columns) -> None:
    """Rows of several products must not pass as one."""
    if columns.shape == "links" or not columns.is_open("product"):
        return
    wanted, cells = columns.asker.source.product, columns.table.columns
    likely = [n for n in columns.unused if wanted and folded(wanted) in map(folded, set(cells[n]))]
    if "description" in columns:
        likely.append(columns.roles["description"])
    if likely:
        columns.ask_for("product", likely)


def _take_stock_on_hand(columns: Columns, purpose: Purpose) -> None:
    if purpose == "plan" and "quantity" not in columns.asker.source.columns:
        columns.roles["quantity"] = columns.roles.pop("on_hand")
    elif columns.is_open("quantity"):
        raise InputError(
            f"{columns.table.label} has the stock left, and a recall needs what came in",
            by_flag="export the receipts, or add --policy fewest for a pick list",
        )
