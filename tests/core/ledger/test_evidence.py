"""What the user asks for, and what the columns hold, say what a file is."""

import pytest

from core import InputError
from core.errors import each_of
from core.ledger.asked import Question
from core.ledger.sheets import guess_shape, layouts, open_source
from core.ledger.terms import terms_in
from core.records import read_history, trace_orders
from tests.core.tracing import doubts, in_stock, ledger, possible, recalled, source, traced

FILLER = "|".join(["S0,,1"] * 80)


def sizes(text, is_ledger=False, **options):
    return read_history(source("file.csv", text, **options), is_ledger=is_ledger).sizes.tolist()


def laid_out(text, named_as="moves", **options):
    file = source("file.csv", text, **options)
    return layouts(open_source(file), file, named_as)[0]


def roles(text, named_as="moves", **options):
    layout = laid_out(text, named_as, **options)
    return {role: layout.header.names[position] for role, position in layout.positions.items()}


def asked(text, **options):
    with pytest.raises(InputError) as raised:
        ledger(text, **options)
    return {each.field: list(each.choices) for each in each_of(raised.value)}


@pytest.mark.parametrize(
    "text",
    [
        "Tuote,Qty|Jam,2|Tea,9",
        "SKU,Tuote,Qty|J1,Jam,2|T1,Tea,9",
        "Description,Qty|Jam,2|Tea,9",
        "SKU,Description,Qty|,Jam,2|T1,Tea,9",
        "Tuote,Nimi,Qty|Jam,Jam,2|Tea,Tea,9",
        "Product,Qty|Jam (small),2|Jammy,9",
    ],
)
def test_the_product_is_found_in_whichever_column_it_stands(text):
    assert sizes(text, product="jam") == [2]


def test_a_row_with_no_code_belongs_to_the_code_of_its_description():
    assert sizes("SKU,Description,Qty|J1,Jam,2|,Jam,3|T1,Tea,9", product="J1") == [2, 3]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Order,Qty|S1,2", "no column has the product 'Jam'"),
        ("Tuote,Qty|Tea,2", "no column has the product 'Jam'"),
        ("Yksi,Kaksi,Qty|Jam,Tea,2|Tea,Jam,3", "'Jam' stands under 'Yksi', 'Kaksi'"),
    ],
)
def test_a_product_never_becomes_a_label_for_every_row(text, words):
    with pytest.raises(InputError, match=words):
        sizes(text, product="Jam")


def test_the_column_of_the_product_stands_beside_the_answer(run):
    source("file.csv", "Tuote,Qty|Jam,2|Tea,9")
    printed = " ".join(run("calc --orders file.csv -b 4 -p 1% --product Jam")[1].split())
    assert "The product is the one under 'Tuote'." in printed


def test_a_bad_code_shows_the_column_of_batches(run):
    source("file.csv", "Order,Customer,Erä,Qty|S1,Inn,A1,2|S2,Pub,A2,3")
    printed = " ".join(run("trace --orders file.csv --bad A1")[1].split())
    assert "Read By its values, took 'Erä' as lot." in printed
    assert "Inn" in printed
    assert "Pub" not in printed


def test_once_a_header_is_foreign_the_customers_may_be_under_another():
    file = source("file.csv", "Order,Asiakas,Erä,Qty|S1,Inn,A1,2")
    with pytest.raises(InputError, match="the customer may be under 'Asiakas'"):
        trace_orders(file, question=Question(("A1",)))


def test_a_column_counts_by_all_its_rows():
    late = f"Order,SKU,Qty,Item|{FILLER.replace(',1', ',1,Tea')}|S1,J1,2,Jam"
    assert roles(late, "orders")["product"] == "SKU"
    assert roles(late.replace("J1", ""), "orders")["product"] == "Item"
    assert roles("Delivered Qty,Qty|0.0,2|0,3", "orders") == {"quantity": "Qty"}


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("Qty,Laji|1,Sale|2,Return", "moves"),
        ("Qty,Laji|1,Delivery|2,Delivery", "orders"),
        ("Qty,Shop|1,101|2,601", "orders"),
        ("Qty,Laji|9,Osto|-1,Myynti|-2,Myynti|-1,Romu", "moves"),
        ("Qty,Laji|9,Myynti|-1,Palautus|2,Myynti", "orders"),
        ("Qty,Laji|9,Osto|-1,Myynti|2,Myynti|-1,Romu|1,Osto", "orders"),
        ("Qty,Tipo de movimiento|1,Compra|2,Venta", "moves"),
        ("Qty,Tipo de movimiento|1,Venta|2,Venta", "orders"),
        ("Qty,Billing Type|1,F2|2,RE", "moves"),
        ("Qty,Type|1,A|2,B", "orders"),
        ("Qty,Order Type|1,Online|2,Retail", "orders"),
        ("Qty,Type|1,Online|1,Online|2,Return", "moves"),
        (f"Order,Type,Qty|{FILLER}|S1,Receipt,2|S2,Sale,1", "moves"),
    ],
)
def test_a_list_of_orders_is_a_ledger_if_its_rows_are_of_several_types(text, shape):
    assert laid_out(text, "orders").shape == shape


def test_rows_of_several_types_can_be_declared_alike():
    assert sizes("Qty,Billing Type|1,F2|2,F8", columns={"kind": ""}) == [1, 2]


def test_a_file_that_is_given_as_a_ledger_is_no_list_of_orders():
    with pytest.raises(InputError, match="what kind of movement"):
        sizes("Qty,Laji|9,Osto|2,Myynti", is_ledger=True)


def test_values_show_types_days_units_statuses_and_amounts():
    rows = "101,2026-01-02,kg,Done,40,4900001|601,2026-01-03,kg,Cancelled,-5,4900002"
    found = {"kind": "Aa", "date": "Bx", "unit": "Cc", "status": "Dd", "quantity": "Ee"}
    assert roles(f"Aa,Bx,Cc,Dd,Ee,Ff|{rows}") == found


def test_two_columns_that_could_have_a_role_are_a_question():
    rows = "101,2026-01-02,2027-01-02,40,80.5|601,2026-01-03,2027-01-02,-5,-9.5"
    questions = asked(f"Aa,Bx,Cc,Dd,Ee|{rows}")
    assert questions["date"] == ["Bx", "Cc"]
    assert "quantity" in questions


def test_values_tell_from_and_to_in_either_order():
    rows = "Stock,Vendors,9|Customers,Stock,2"
    assert roles(f"Aa,Bx,Qty|{rows}") == {"to": "Aa", "from": "Bx", "quantity": "Qty"}


def test_the_likeliest_column_for_each_role_comes_first():
    rows = [
        "Osto,R1,Jauho,F1,9,",
        "Osto,R2,Jauho,F2,9,",
        "Myynti,S1,Jauho,F1,2,Inn",
        "Myynti,S2,Jauho,F2,2,Pub",
        "Osto,R3,Suola,U1,9,",
        "Romu,R4,Suola,U1,1,",
    ]
    layout = laid_out("|".join(["Ee,Aa,Bx,Cc,Qty,Dd", *rows]))
    first = {each.field: each.choices[0] for each in layout.problems}
    assert first == {"document": "Aa", "product": "Bx", "lot": "Cc", "customer": "Dd", "kind": "Ee"}


def test_answering_some_questions_does_not_end_the_others():
    text = "Aa,Bx,Cc,Dd|Osto,A1,9,|Myynti,A1,2,Inn"
    answers = {"columns": {"kind": "Aa", "quantity": "Cc"}, "kinds": {"Osto": "receive"}}
    assert asked(text, **answers).keys() >= {"lot", "customer", "kinds"}


def test_a_file_of_unknown_headers_is_first_taken_for_a_ledger():
    def guessed(text):
        file = source("file.csv", text)
        return guess_shape(open_source(file), file)

    assert (guessed("Aa,Bx,Cc|Osto,A1,9"), guessed("Aa,Bx,Qty|S1,A1,9")) == ("moves", "orders")


SAP = "101,F,F1,9,D1,,|261,F,F1,-9,D2,PO1,|101,B,B1,5,D3,PO1,|601,B,B1,-5,D4,,Inn"


def test_sap_in_another_language_finds_its_production_orders():
    trace = ledger(f"Bewegungsart,Material,Charge,Menge,Document,Auftrag,Kunde|{SAP}")
    assert (recalled(trace, "F1"), trace.recall(["F1"]).complete) == (["D4"], True)
    foreign = f"Tipo de movimento,Material,Lote,Qtd.,Document,Ordem,Cliente|{SAP}"
    assert asked(foreign) == {"job": ["Ordem"]}


def test_production_is_not_linked_by_the_day_while_a_column_may_say():
    text = "Type,Lot,Qty,Tosite|Receipt,F1,9,R|Use,F1,-9,{}|Output,B1,5,M1"
    assert asked(text.format("M1"))["document"] == ["Tosite"]
    assert in_stock(ledger(text.format("M2")), "F1")["F1"] == 0


def test_a_what_if_needs_no_choice_among_dates():
    text = "Order Date,Ship Date,Qty|2026-01-01,2026-01-09,1|2026-01-02,2026-01-03,2"
    assert sizes(text) == [1, 2]
    assert sizes(text, columns={"date": "Ship Date"}) == [2, 1]
    with pytest.raises(InputError, match="could each be the date"):
        traced("Lot,Qty|A,9", text)


def test_a_header_may_state_the_order_of_a_date():
    assert sizes("Date (mm/dd/yyyy),Qty|03/04/2026,1|04/03/2026,2") == [1, 2]
    assert sizes("Date (dd/mm/yyyy),Qty|03/04/2026,1|04/03/2026,2") == [2, 1]


PLACES = "Lot,Qty,From,To|A,9,Osto,Varasto|A,2,Varasto,Myynti|A,1,Varasto,Romu"


def test_one_answer_leaves_the_other_places_open():
    assert asked(PLACES, kinds={"Myynti": "ship"}) == {"kinds": ["Osto", "Romu"]}
    assert asked(PLACES.replace("Myynti", "Customers"), kinds={"Osto": "receive"}) == {
        "kinds": ["Romu"]
    }


def test_no_message_suggests_an_answer():
    with pytest.raises(InputError) as raised:
        ledger(PLACES)
    assert "=ship" not in str(raised.value)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (PLACES, {"Varasto": (3, "transfer"), "Myynti": (1, "ship"), "Osto": (1, None)}),
        (
            "Type,Qty,Place|Osto,9,Scrap|Myynti,2,Main|Myynti,1,Main|Count,1,Main",
            {
                "Myynti": (2, "ship"),
                "Osto": (1, None),
                "Count": (1, "count"),
                "Scrap": (1, "scrap"),
            },
        ),
    ],
)
def test_the_terms_of_a_ledger(text, expected):
    file = source("file.csv", text, kinds={"Myynti": "ship"})
    terms = terms_in(layouts(open_source(file), file, "moves")[0], file)
    assert {each.value: (each.rows, each.meaning) for each in terms}.items() >= expected.items()


def test_one_column_may_hold_customers_and_suppliers():
    text = "Type,Lot,Qty,Taho|Receipt,A,9,Mill|Sale,A,2,Inn"
    recall = ledger(text, columns={"customer": "Taho", "supplier": "Taho"}).recall(["A"])
    assert (recall.customers, recall.lot(0).supplier) == (["Inn"], "Mill")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--orders-column parent=Lot", "orders have no parent column"),
        ("--kind Z61=ship", "no column has movement types"),
        ("--moves-column lot=Lot", "needs --moves FILE"),
        ("--orders-column other.csv:lot=Lot", "needs --orders other.csv"),
    ],
)
def test_a_flag_that_cannot_work_is_refused(run, flags, words):
    source("file.csv", "Order,Lot,Qty|S1,A,2")
    code, _, message = run(f"trace --orders file.csv {flags}")
    assert (code, words in message) == (2, True)


def test_once_the_user_has_named_what_matters_an_open_role_is_a_doubt():
    text = "Laji,Lot,Qty,Document,Taho,Tuote|Osto,A1,9,R,,Oil|Myynti,A1,2,S,Inn,Oil"
    answers = {"columns": {"kind": "Laji"}, "kinds": {"Osto": "receive", "Myynti": "ship"}}
    assert "the customer may be under 'Taho'" in doubts(ledger(text, **answers), "A1")
    answers["columns"] |= {"customer": "Taho", "product": ""}
    assert ledger(text, **answers).recall(["A1"]).complete


@pytest.mark.parametrize(
    "text",
    [
        "Qty,Situação|4,Atendido|8,Atendido|9,Cancelado",
        "Qty,Status,Paid|4,Done,paid|8,Done,paid|9,Done,voided",
        "Qty,Reason for Rejection|4,|8,|9,Too dear",
        "Qty,Status|4,Done|8,Done|9,Failed",
        "Qty,Cancelled by|4,Ann|8,Bo",
    ],
)
def test_any_column_may_call_a_row_off(text):
    assert sizes(text) == [4, 8]


def test_a_row_that_another_column_calls_off_is_still_possible():
    trace = traced(None, "Order,Lot,Qty,Remark|S1,A1,1,Fine|S2,A1,1,Void")
    assert (recalled(trace, "A1"), possible(trace, "A1")) == (["S1"], ["S2"])


def test_an_unknown_status_stands_beside_the_answer(run):
    source("file.csv", "Qty,Status|4,Done|8,Odd")
    assert "the status 'Odd' count as shipped" in " ".join(
        run("calc --orders file.csv -b 4 -p 1%")[1].split()
    )


@pytest.mark.parametrize("word", ["Refund", "Nota de crédito"])
def test_goods_that_come_back_are_no_orders(word):
    with pytest.raises(InputError, match="could mean several things"):
        sizes(f"Qty,Tipo|4,Factura|8,Factura|2,{word}")


def test_a_column_with_gaps_is_not_the_type_of_every_movement():
    text = "Postenart,Belegart,Menge|Einkauf,Lieferung,9|Verbrauch,,-2|Istmeldung,,3"
    assert roles(text).get("kind") != "Belegart"


def test_the_number_of_a_line_is_no_product():
    text = "Item #,Item Name,Qty|1,Jam,4|1,Tea,9|2,Jam,3"
    assert sizes(text, product="Jam") == [4, 3]
    assert roles("Item #,Item Name,Qty|1,Jam,4|2,Tea,9", "orders")["product"] == "Item #"


def test_a_ledger_with_no_types_can_go_by_the_sign():
    text = "Ref,Lot,In,Out|R1,A1,9,|S1,A1,,4"
    assert "kind" in asked(text)
    trace = ledger(text, columns={"kind": ""})
    assert (recalled(trace, "A1"), in_stock(trace, "A1")) == (["S1"], {"A1": 5})
    assert "kind" in asked("Ref,Lot,Qty|R1,A1,9|S1,A1,4", columns={"kind": ""})


def test_a_purchase_order_does_not_stand_for_the_document():
    text = "Tipo de movimento,Material,Lote,Qtd.,Pedido,Tosite|101,F,F1,9,P1,D1|601,F,F1,-2,,D2"
    assert "may be under 'Tosite'" in doubts(ledger(text), "F1")
