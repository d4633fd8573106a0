"""Which column plays which role."""

import pytest

from core.errors import InputError
from core.ledger.sheets import layouts, open_source, stock_column
from core.ledger.source import Source
from tests.core.tracing import source


def laid_out(text, named_as="orders", **options):
    file = source("file.csv", text, **options)
    return layouts(open_source(file), file, named_as)[0]


def roles(text, named_as="orders", **options):
    layout = laid_out(text, named_as, **options)
    assert not layout.problems
    return {role: layout.header.names[place] for role, place in layout.positions.items()}


def problems(text, named_as="orders", **options):
    return [str(each) for each in laid_out(text, named_as, **options).problems]


@pytest.mark.parametrize(
    ("text", "role", "header"),
    [
        ("Qty,Shipped Qty|5,4", "quantity", "Shipped Qty"),
        ("Qty,Done|5,4", "quantity", "Done"),
        ("Qty,Done|5,-4", "quantity", "Done"),
        ("Qty,Done|5,yes", "quantity", "Qty"),
        ("Qty,Accepted|5,4", "quantity", "Accepted"),
        ("Units,Accepted|5,yes", "quantity", "Units"),
        ("Units,Received|5,4", "quantity", "Units"),
        ("Order,Shipped|A,4", "quantity", "Shipped"),
        ("Units,Qty On Hand|5,4", "quantity", "Units"),
        ("Qty,Closing Date|5,2026-01-02", "date", "Closing Date"),
        ("Qty,Customer/Supplier|5,Inn", "customer", "Customer/Supplier"),
        ("Qty,Out|5,4", "quantity", "Qty"),
        ("Order,Out|A,4", "quantity", "Out"),
        ("Qty,Shipped|5,2026-01-02", "date", "Shipped"),
        ("Qty,Time|5,2026-01-02 08:00", "date", "Time"),
        ("Qty,Time|5,08:00", "time", "Time"),
        ("Qty,State|5,done", "status", "State"),
        ("Qty,State|5,Texas", "status", None),
        ("Qty,Invoice,Order|5,A,B", "order", "Order"),
        ("Qty,Job,Id|5,A,B", "order", "Id"),
        ("Qty,Job|5,A", "order", "Job"),
        ("Qty,Product Name,SKU|5,Tea,T1", "product", "SKU"),
        ("Qty,Product Name,SKU|5,Tea,T1", "description", "Product Name"),
        ("Qty,Material,SKU|5,Steel,T1", "description", None),
        ("Qty,Customer Name,SKU|5,Ann,T1", "customer", "Customer Name"),
        ("Qty,Phone,Mobile|5,1,2", "phone", "Phone"),
    ],
)
def test_names_and_values_give_an_orders_column_its_role(text, role, header):
    assert roles(text).get(role) == header


def test_the_suppliers_code_is_the_lot_only_failing_our_own():
    both = roles("Qty,Vendor Lot,Lot|5,V,A", "batches")
    assert both == {"quantity": "Qty", "lot": "Lot", "supplier_lot": "Vendor Lot"}
    assert roles("Qty,Vendor Lot|5,V", "batches") == {"quantity": "Qty", "lot": "Vendor Lot"}
    assert "lot" not in roles("Qty,Vendor Lot|5,V", "batches", columns={"supplier_lot": ""})


def test_plain_names_serve_in_a_table_of_links():
    assert roles("Input Lot,Output Lot,Product,Qty,Job|A,B,Tea,5,M", "moves") == {
        "input_lot": "Input Lot",
        "output_lot": "Output Lot",
        "output_product": "Product",
        "input_quantity": "Qty",
        "document": "Job",
    }


@pytest.mark.parametrize(
    ("columns", "found"),
    [
        ({"quantity": "Weight"}, {"quantity": "Weight", "order": "Order"}),
        ({"quantity": "weight"}, {"quantity": "Weight", "order": "Order"}),
        ({"quantity": "Weight (kg)"}, {"quantity": "Weight", "order": "Order"}),
        ({"order": ""}, {"quantity": "Qty"}),
        ({"customer": "Order"}, {"quantity": "Qty", "customer": "Order"}),
    ],
)
def test_the_users_choice_comes_first(columns, found):
    assert roles("Order,Qty,Weight|A,5,6", columns=columns) == found


@pytest.mark.parametrize(
    ("text", "columns", "words"),
    [
        ("Order,Qty|A,5", {"quantity": "Qtty"}, "no column is called 'Qtty': choose from 'Qty'."),
        ("Order,Qty|A,5", {"lot": "zzz"}, "choose from 'Order', 'Qty'."),
        ("Order,Qty,#|A,5,1", {"lot": "?"}, "no column is called '?'"),
        ("Qty,Net (kg),Net (lb)|1,5,6", {"quantity": "Net"}, "no column is called 'Net'"),
        ("Order,Qty|A,5", {"expiry": "Order"}, "orders have no expiry column"),
        ("Order,Qty|A,5", {"order": "Order", "lot": "Order"}, "'Order' has two roles"),
        ("Qty,Quantity|4,5", {}, "'Qty', 'Quantity' could each be the quantity"),
        ("Order,On Hand|A,5", {}, "'On Hand' is stock left"),
        ("Order,Weight|A,5", {}, "none of 'Order', 'Weight' is a usual name for the quantity"),
    ],
)
def test_what_cannot_be_settled_is_one_question(text, columns, words):
    (problem,) = problems(text, columns=columns)
    assert words in problem


@pytest.mark.parametrize(
    ("header", "named_as", "stock"),
    [
        ("On Hand,Available", "batches", "Available"),
        ("Closing Value,Balance", "batches", "Balance"),
        ("Reserved,Weight", "batches", None),
        ("On Hand,Qty", "batches", None),
        ("On Hand,Weight", "orders", None),
    ],
)
def test_the_stock_on_hand_is_offered_for_a_pick_list(header, named_as, stock):
    layout = laid_out(f"Product,{header}|Tea,4,5", named_as)
    assert stock_column([layout]) == stock
    assert any("--policy fewest" in str(each) for each in layout.problems) == bool(stock)


SAP = "Material,Movement Type,Order,{}|T1,101,M,5,5,EA"


def test_a_known_system_beats_the_usual_names_and_the_user_beats_both():
    text = SAP.format("Quantity,Delivery,BUn")
    assert roles(text)["job"] == "Order"
    assert roles(text, columns={"job": "Delivery"})["job"] == "Delivery"
    assert "job" not in roles(text, columns={"customer": "Order"})
    assert "order" not in roles(SAP.format("Quantity,Sales Order,BUn"))
    assert roles(SAP.format("Quantity,Invoice,BUn"))["document"] == "Invoice"


@pytest.mark.parametrize(
    ("header", "quantity", "unit"),
    [
        ("Qty in UnE,Quantity,BUn", "Quantity", "BUn"),
        ("Qty in UnE,Quantity,EUn", "Qty in UnE", "EUn"),
        ("Qty in UnE,Quantity,Unit", "Quantity", None),
    ],
)
def test_a_systems_quantity_goes_with_its_own_unit(header, quantity, unit):
    found = roles(SAP.format(header))
    assert (found["quantity"], found.get("unit")) == (quantity, unit)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"date_order": "dym"}, "The date order 'dym' is unknown: use dmy, mdy, ymd."),
        ({"columns": {"colour": "A"}}, "The column role 'colour' is unknown"),
        ({"kinds": {"X": "steal"}}, "The kind of movement 'steal' is unknown"),
        ({"skip": ("Status",)}, "'Status' has no '='"),
    ],
)
def test_a_choice_that_means_nothing_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        Source("file.csv", **options)


@pytest.mark.parametrize(
    ("header", "cell", "is_expiry"),
    [
        ("Shelf Life", "12 months", False),
        ("Days to Expiry", "200", False),
        ("Shelf Life", "2027-01-31", True),
        ("Shelf Life", "04/2027", True),
        ("Expiry", "2027", True),
    ],
)
def test_a_span_of_time_is_no_expiry_date(header, cell, is_expiry):
    assert ("expiry" in roles(f"Lot,Qty,{header}|A,5,{cell}", "batches")) == is_expiry
