"""Where a header means nothing, the values under it may say what it is."""

import pytest

from core.ledger.asked import Question
from tests.core.ledger.small_files import laid_out, open_questions, roles


def table(**columns):
    """Each column's cells stand apart by spaces, with a dot for a blank."""
    cells = ([name.replace("_", " "), *text.split()] for name, text in columns.items())
    rows = zip(*cells, strict=True)
    return "|".join(",".join("" if cell == "." else cell for cell in row) for row in rows)


@pytest.mark.parametrize(
    ("words", "are_types"),
    [
        ("Sale Sale Sale Sale", True),
        ("Sale Sale Sale Muu", True),
        ("Sale Sale Muu Muu", False),
        ("Sale Muu Muu Muu", False),
        ("Sale Sale . .", True),
        ("Shipped Received Shipped Shipped", False),  # those are statuses
    ],
)
def test_types_are_most_of_their_column(words, are_types):
    assert ("kind" in roles(table(Qty="1 2 3 4", Aa=words))) == are_types


@pytest.mark.parametrize(
    ("amounts", "words", "are_types"),
    [
        ("9 -1 -2", "Osto Myynti Myynti", True),
        ("9 -1 -2 0", "Osto Myynti Myynti Myynti", True),
        ("9 -1 -2 x1", "Osto Myynti Myynti Myynti", True),
        ("9 -1 -2", "Osto Myynti Romu", False),
        ("-9 -1 -2", "Osto Myynti Myynti", False),
        ("9 1 2", "Osto Myynti Myynti", False),
        ("9 -1 -2", "7a 8b 8b", False),
    ],
)
def test_types_are_a_few_repeated_words_that_go_with_the_sign(amounts, words, are_types):
    assert ("kind" in roles(table(Qty=amounts, Aa=words))) == are_types


@pytest.mark.parametrize(
    ("numbers", "are_amounts"),
    [
        ("5 9 2", True),
        ("7 8", True),
        ("7 8 9", False),
        ("7 8 9 8", True),
        ("500 900 200", True),
        ("5000 9000 2000", False),
        ("5000 90 2000", True),
        ("2026-01-02 2026-01-03", False),
        ("1.2.2026 13.2.2026", False),
        ("5 9 2 4 x", False),
        ("5 9 2 4 7 x", True),
    ],
)
def test_running_numbers_long_codes_and_dates_are_no_amounts(numbers, are_amounts):
    text = table(Type="Sale " * len(numbers.split()), Aa=numbers)
    assert (roles(text).get("quantity") == "Aa") == are_amounts


@pytest.mark.parametrize(("role", "value"), [("date", "2026-01-02"), ("place", "Scrap")])
@pytest.mark.parametrize(("filled", "is_taken"), [(5, True), (4, False)])
def test_a_day_or_a_place_stands_on_nearly_every_row(role, value, filled, is_taken):
    other = "2026-01-03 " if role == "date" else "Main "
    cells = f"{value} " + other * (filled - 1) + ". " * (5 - filled)
    assert (role in roles(table(Type="Sale " * 5, Qty="1 " * 5, Aa=cells))) == is_taken


def test_a_column_that_is_blank_in_the_first_rows_counts_by_the_later_ones():
    text = table(Type="Sale " * 90, Qty="1 " * 90, Aa=". " * 88 + "kg kg")
    assert roles(text)["unit"] == "Aa"


def test_a_short_row_has_blanks_at_its_end():
    assert roles("Type,Qty,Aa|Sale,1|Sale,2,kg")["unit"] == "Aa"


@pytest.mark.parametrize(
    ("one", "other", "ends"),
    [
        ("Vendors Stock", "Stock Customers", {"from": "Aa", "to": "Bx"}),
        ("Production Stock", "Stock Production", {}),
        ("Vendors Stock", "Stock Stock", {}),
    ],
)
def test_from_and_to_show_by_their_suppliers_and_customers(one, other, ends):
    assert roles(table(Qty="9 2", Aa=one, Bx=other)) == {"quantity": "Qty", **ends}


def test_a_ledger_with_in_and_out_looks_for_no_other_amount():
    assert roles("Type,In,Out,Aa|Receipt,9,,5.5|Sale,,2,7") == {
        "kind": "Type",
        "in": "In",
        "out": "Out",
    }


def test_a_ledger_of_from_and_to_looks_for_no_other_place():
    assert "place" not in roles("From,To,Qty,Aa|Vendors,Stock,9,Scrap|Stock,Customers,2,Main")


def test_only_a_foreign_list_of_orders_has_its_days_and_units_found():
    text = "Qty,{},Aa,Bx|1,A1,2026-01-02,kg"
    about_a1 = Question(("A1",))
    assert roles(text.format("Lot"), "orders", question=about_a1) == {
        "quantity": "Qty",
        "lot": "Lot",
    }
    foreign = roles(text.format("Erä"), "orders", question=about_a1)
    assert foreign == {"quantity": "Qty", "lot": "Erä", "date": "Aa", "unit": "Bx"}
    assert "date" not in roles(text.format("Erä"), "batches", question=about_a1)


@pytest.mark.parametrize(
    ("text", "options", "lot"),
    [
        ("Qty,Aa|1,A1", {}, "Aa"),
        ("Qty,Aa|1,A1", {"columns": {"lot": ""}}, None),
        ("Qty,Lot,Aa|1,B1,A1", {}, "Lot"),
        ("Qty,Aa,Bx|1,A1,A1", {}, None),
        ("Qty,flour_lot|1,A1", {}, None),
    ],
)
def test_a_bad_code_shows_the_lots_only_where_nothing_else_does(text, options, lot):
    assert roles(text, "orders", question=Question(("A1",)), **options).get("lot") == lot


@pytest.mark.parametrize(
    ("text", "columns", "product"),
    [
        ("Qty,Product,Aa|1,Jam,Jam", {}, "Product"),
        ("Qty,Product,Aa|1,Tea,Jam", {}, "Aa"),
        ("Qty,Product,Aa|1,Tea,Jam", {"product": "Product"}, "Product"),
    ],
)
def test_the_product_is_sought_elsewhere_only_if_need_be(text, columns, product):
    assert roles(text, "orders", product="Jam", columns=columns)["product"] == product


JOBS = "Type,Document,Lot,Qty,Order|Use,D1,F1,-9,P1|Output,{},B1,5,P1|Sale,D3,B1,-5,{}"


@pytest.mark.parametrize(
    ("text", "columns", "role"),
    [
        (JOBS.format("D2", ""), {}, "job"),
        (JOBS.format("D1", ""), {}, "order"),
        (JOBS.format("D2", "S1"), {}, "order"),
        (JOBS.format("D2", ""), {"order": "Order"}, "order"),
        (JOBS.format("D2", ""), {"job": ""}, "order"),
        (JOBS.format("D2", "").replace("Output", "Receipt"), {}, "job"),
        (JOBS.format("D2", "").replace("P1", "") + "|Scrap,D4,F1,-1,P1", {}, "order"),
        (JOBS.format("D2", "") + "|Use,D4,F1,-1,P2", {}, "order"),
        (JOBS.format("D2", "") + "|Scrap,D4,F1,-1,P2", {}, "job"),
        ("From,To,Qty,Order|Stock,Production,9,P1|Production,Stock,5,P1", {}, "job"),
        ("From,Qty,Order|Stock,9,P1|Production,5,P1", {}, "order"),
        ("To,Qty,Order|Production,9,P1|Stock,5,P1", {}, "order"),
    ],
)
def test_an_order_that_joins_most_uses_to_outputs_is_a_production_order(text, columns, role):
    assert roles(text, columns=columns)[role] == "Order"


@pytest.mark.parametrize(
    ("text", "options", "asks"),
    [
        ("Type,Lot,Qty,Aa|Sale,A1,1,Inn", {}, False),
        ("Type,Qty,Aa,Bx|Sale,1,A1,Inn", {}, False),
        ("Type,Qty,Aa,Bx|Myynti,1,A1,Inn", {}, True),
        ("Type,Lot,Qty,Aa|Myynti,A1,1,Inn", {}, False),
        ("Type,Lot,Qty,Aa|601,A1,1,Inn", {}, True),
        ("Laji,Lot,Qty,Aa|Sale,A1,1,Inn", {}, True),
        ("Laji,Lot,Qty,Aa|Sale,A1,1,Inn", {"columns": {"kind": "Laji"}}, True),
        ("Laji,Lot,Qty,Item,Aa|Sale,A1,1,Oil,Inn", {"columns": {"kind": "Laji"}}, False),
        ("From,To,Qty,Aa,Bx,Cc|Stock,Customers,1,A1,Inn,Oil", {}, False),
        ("Type,Lot,Aa|Sale,A1,Inn", {}, True),
        ("Movement Type,Material,Quantity,Aa|601,Oil,1,Inn", {}, False),
    ],
)
def test_the_customer_is_asked_for_where_the_file_is_foreign(text, options, asks):
    assert ("customer" in open_questions(text, **options)) == asks


@pytest.mark.parametrize(
    ("role", "columns"),
    [
        ("document", {"Aa": "D1 D2 D3 D4", "Bx": "D1 D1 D2 D2", "Cc": "a b c d", "Dd": "D D D D"}),
        ("lot", {"Aa": "A1 A1 A2 A3", "Bx": "B1 B1 B2 B2", "Cc": "D1 D2 D3 D4", "Dd": "a a b b"}),
        ("customer", {"Aa": "a b c .", "Bx": "a b b .", "Cc": "K1 K2 K3 .", "Dd": "a b c d"}),
        ("customer", {"Aa": "a b K1 K2", "Bx": "a a b b", "Cc": "a K1 K2 K3", "Dd": "5 9 2 4"}),
        ("product", {"Aa": "a a b b", "Bx": "a b c d", "Cc": "a b b .", "Dd": "a a a a"}),
    ],
)
def test_the_choices_for_a_role_stand_the_likeliest_first(role, columns):
    text = table(Type="601 " * 4, Qty="1 " * 4, **dict(reversed(columns.items())))
    assert open_questions(text)[role] == ["Aa", "Bx", "Cc", "Dd"]


def test_a_product_goes_with_its_lots_and_a_type_does_not():
    columns = {"Aa": "x y x y", "Bx": "p p q q", "Cc": "L1 L1 L2 L2", "Dd": "D1 D2 D3 D4"}
    others = {"Ee": "5 5 5 5", "Ff": "2026-01-02 " * 4, "Gg": "z z z z"}
    for ordered in (columns, dict(reversed(columns.items()))):
        questions = open_questions(table(Qty="1 " * 4, **ordered, **others, Hh="2026-01-03 " * 4))
        assert questions["product"].index("Bx") < questions["product"].index("Aa")
        assert questions["kind"].index("Aa") < questions["kind"].index("Bx")


def test_a_column_that_is_mostly_blank_or_has_dates_is_no_choice_for_the_product():
    columns = {"Aa": "a b . .", "Bx": "a . . .", "Cc": "2026-01-02 . . .", "Dd": "0 0 0 0"}
    questions = open_questions(table(Type="601 " * 4, Qty="1 " * 4, **columns))
    assert (questions["product"], questions["customer"]) == (["Aa"], ["Aa", "Bx"])


def test_an_order_is_as_good_as_a_document():
    assert "document" not in open_questions("Type,Order,Qty,Aa|601,S1,1,D1")


@pytest.mark.parametrize(
    ("text", "named_as", "options", "shape"),
    [
        ("Input Lot,Output Lot|A,B", "moves", {}, "links"),
        ("Input Lot,Output Lot,Lot|A,B,C", "moves", {}, "batches"),
        ("Input Lot,Output Lot,Lot|A,B,C", "moves", {"columns": {"output_lot": "Lot"}}, "links"),
        ("Lot,flour_lot|B,A", "moves", {}, "batches"),
        ("Lot,flour_lot|B,A", "orders", {}, "orders"),
        ("Lot,Aa|B,A", "moves", {"parents": ("Aa",)}, "batches"),
        ("Lot,flour_lot,Type|B,A,Muu", "moves", {}, "moves"),
        ("Qty,Aa|1,Muu", "orders", {"columns": {"kind": "Aa"}}, "moves"),
        ("Qty,Aa|1,Sale|2,Return", "orders", {"columns": {"kind": ""}}, "orders"),
        ("Qty,Aa|1,Sale|2,Return", "batches", {}, "batches"),
        ("Qty,Aa,Bx|1,Sale,Sale|2,Return,Return", "orders", {}, "orders"),
        ("Qty,Aa,From|1,Sale,Inn|2,Return,Pub", "orders", {}, "moves"),
        ("Qty,From,To|1,Stock,Customers", "orders", {}, "moves"),
        ("Qty,From,To|1,North,South", "orders", {}, "orders"),
        ("Qty,To|1,Customers", "orders", {}, "orders"),
        ("Qty,From|1,Vendors", "batches", {}, "batches"),
        ("Qty,Movement Type|1,Sale", "orders", {}, "moves"),
        ("Qty,Type|1,Sale|1,Online", "orders", {}, "orders"),
        ("Qty,Type|1,Sale|1,Sale|1,Online", "orders", {}, "moves"),
        ("Qty,Type|1,Online|1,Online|2,Return", "batches", {}, "batches"),
        ("Qty,Type|1,Online|1,Online|2,101", "orders", {}, "orders"),
        ("Qty,Billing Type|1,F2|2,F2", "orders", {}, "orders"),
    ],
)
def test_what_a_table_lists(text, named_as, options, shape):
    assert laid_out(text, named_as, **options).shape == shape


@pytest.mark.parametrize("header", ["Type", "From"])
def test_a_ledger_whose_header_names_its_types_or_ends_takes_no_others(header):
    assert roles(f"{header},Qty,Aa|Muu,1,Sale|Muu,2,Return").get("kind") != "Aa"


@pytest.mark.parametrize(
    ("text", "columns", "taken"),
    [
        ("Type,From,To,Qty|Sale,Stock,Customers,1", {}, "from to quantity"),
        ("Type,From,To,Qty|Sale,Stock,Customers,1", {"kind": "Type"}, "kind from to quantity"),
        ("Type,From,To,Qty|Sale,North,South,1", {}, "kind from to quantity"),
        ("Warehouse,From,To,Qty|Main,North,South,1", {}, "from to quantity"),
        ("Type,In,Out,Qty|Sale,,1,1", {}, "kind in out"),
        ("Type,In,Out,Qty|Sale,,1,1", {"quantity": "Qty"}, "kind quantity"),
    ],
)
def test_a_ledger_is_read_in_one_way(text, columns, taken):
    assert set(roles(text, columns=columns)) == set(taken.split())


@pytest.mark.parametrize(
    ("text", "named_as", "missing"),
    [
        ("In,Out|1,2", "moves", {"kind"}),
        ("From,To|Stock,Customers", "moves", {"quantity"}),
        ("Lot,Order|A,S1", "orders", set()),
        ("Lot,Supplier|A,Mill", "batches", {"quantity"}),
        ("Lot,flour_lot|B,A", "batches", set()),
        ("Type,Lot|Sale,A", "moves", {"quantity"}),
    ],
)
def test_what_a_table_cannot_be_read_without(text, named_as, missing):
    assert set(open_questions(text, named_as)) == missing


@pytest.mark.parametrize(
    ("text", "named_as", "expected"),
    [
        ("Qty,Received|5,46360", "batches", {"quantity": "Qty", "date": "Received"}),
        ("Lot,Received|A,46360", "batches", {"lot": "Lot", "quantity": "Received"}),
        ("On Hand,Received|5,46360", "batches", {"date": "Received"}),
        ("Qty,Received|5,7", "batches", {"quantity": "Qty"}),
        ("Qty,Received|5,", "batches", {"quantity": "Qty"}),
        ("Qty,Units|5,46360", "batches", {"quantity": "Qty"}),
        ("Qty,Accepted|5,4", "batches", {"quantity": "Accepted"}),
        ("Qty,Accepted|5,yes", "batches", {"quantity": "Qty"}),
        ("Qty,Done|5,yes", "orders", {"quantity": "Qty"}),
        ("Qty,Done|5,-4", "orders", {"quantity": "Done"}),
        ("Units,Qty|5,x", "orders", {"quantity": "Qty"}),
        ("Qty,Time|5,2026-01-02 10:00", "orders", {"quantity": "Qty", "date": "Time"}),
        ("Qty,State|5,Ohio", "orders", {"quantity": "Qty"}),
        ("Qty,State|5,Done", "orders", {"quantity": "Qty", "status": "State"}),
        ("Qty,Job,Invoice|5,J,I", "orders", {"quantity": "Qty", "order": "Invoice"}),
        ("Qty,ID,Job|5,I,J", "orders", {"quantity": "Qty", "order": "ID"}),
        ("Qty,Invoice,Order|5,I,S", "orders", {"quantity": "Qty", "order": "Order"}),
        ("Qty,Phone,Mobile|5,1,2", "orders", {"quantity": "Qty", "phone": "Phone"}),
        ("Qty,SKU,Article|5,J1,Jam", "orders", {"quantity": "Qty", "product": "SKU"}),
        (
            "Qty,Customer Name,SKU,Item|5,Inn,J1,Jam",
            "orders",
            {
                "quantity": "Qty",
                "customer": "Customer Name",
                "product": "SKU",
                "description": "Item",
            },
        ),
    ],
)
def test_a_name_that_can_mean_two_things(text, named_as, expected):
    assert roles(text, named_as) == expected


@pytest.mark.parametrize(
    ("columns", "problems"),
    [
        ({"customer": "Aa", "supplier": "Bx"}, set()),
        ({"customer": "Aa", "lot": "Aa"}, {"lot"}),
        ({"lot": "Aa", "supplier": "Aa"}, {"supplier"}),
        ({"supplier_lot": "Aa"}, set()),
    ],
)
def test_a_chosen_column_has_one_role_that_its_table_can_have(columns, problems):
    text = "Type,Date,Item,Qty,Aa,Bx|Sale,2026-01-02,Oil,1,Inn,Mill"
    assert set(open_questions(text, columns=columns)) == problems
    assert problems or columns.items() <= roles(text, columns=columns).items()


def test_a_list_of_orders_has_no_suppliers_lot():
    questions = open_questions("Lot,Qty,Aa|A,1,B", "orders", columns={"supplier_lot": "Aa"})
    assert set(questions) == {"supplier_lot"}


@pytest.mark.parametrize(
    ("cells", "customer"), [("Inn,K1", "Source Name"), (",K1", "Source No."), (",", "Source Name")]
)
def test_of_a_systems_columns_the_first_filled_one_counts(cells, customer):
    text = f"Entry Type,Item No.,Quantity,Source Name,Source No.|Sale,Oil,-1,{cells}"
    assert roles(text)["customer"] == customer


def test_the_users_choice_beats_a_systems():
    text = "Entry Type,Item No.,Quantity,Lot No.,Aa|Sale,Oil,-1,A1,B1"
    assert roles(text, columns={"lot": "Aa"})["lot"] == "Aa"
    assert "lot" not in roles(text, columns={"document": "Lot No."})


@pytest.mark.parametrize(
    ("columns", "date"),
    [
        ({"Made": "2026-03-09 " * 6}, "Made"),
        ({"Made": "2026-03-09 " * 6, "Received": "2026-03-10 " * 6}, "Received"),
        ({"Made": "9-Mar-2026 " * 5 + "."}, "Made"),
        ({"Made": "46090 " * 6}, "Made"),
        ({"Made": "40 " * 6}, None),
        ({"Parasta": "2026-03-09 " * 6}, None),
    ],
)
def test_a_list_of_lots_is_dated_by_the_day_that_each_was_made(columns, date):
    text = table(Lot="A B C D E F", Qty="5 " * 6, **columns)
    assert roles(text, "batches").get("date") == date
    assert roles(text.replace("Lot", "Order"), "orders").get("date") != "Made"
