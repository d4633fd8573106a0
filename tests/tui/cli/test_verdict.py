import csv
from datetime import date
from pathlib import Path

import pytest

from tui.trace.amounts import share_in_words

HEADER = "Date,Type,Document,Product,Lot,Qty,Unit,Customer"
CLEAN = [
    "2026-03-01,Receipt,G1,Flour,F-1,1000,kg,",
    "2026-03-02,Shipment,S1,Flour,F-1,-100,kg,Inn",
]
LOST = "2026-03-03,Consumption,M1,Flour,F-1,-0.1,kg,"


@pytest.fixture
def verdict(run, write):
    def text_of(rows, flags="--bad F-1"):
        write("m.csv", "\n".join([HEADER, *rows]))
        code, text, error = run(f"trace --moves m.csv {flags}")
        assert code == 0, error
        return " ".join(text.split())

    return text_of


def report():
    return " ".join(Path("r.txt").read_text().split())


def test_books_that_balance_say_what_that_rests_on(verdict, answer):
    text = verdict(CLEAN, "--bad F-1 --report r.txt")
    assert text.startswith("BOOKS BALANCE")
    assert "rests on the books until the stock is counted" in text
    assert report().count("They cannot show every slip") == 1
    found = answer("trace --moves m.csv --bad F-1")
    assert (found["complete"], found["accounted_share"]) == (True, 1)


def test_an_open_recall_leads_with_the_doubt_and_what_would_settle_it(verdict, answer):
    text = verdict([*CLEAN, LOST], "--bad F-1 --report r.txt")
    assert text.startswith("1 DOUBT OPEN")
    for each in text, report():
        lead = each[: each.index("Bad F-1")]
        assert "0.1 kg of Flour 'F-1' has no output. Find out what it went into" in lead
    found = answer("trace --moves m.csv --bad F-1")
    assert (found["complete"], found["affected_lots"][0]["unaccounted"]) == (False, 0.1)
    assert found["doubts"][0]["rule"] == "both_sides"


def test_a_tolerance_and_a_settled_doubt_are_in_the_report_and_the_saved_work(verdict, answer):
    rows = [*CLEAN, LOST, "2026-03-04,Count,K,Flour,F-1,-2,kg,"]
    assert verdict(rows).startswith("2 DOUBTS OPEN")
    (doubt,) = answer("trace --moves m.csv --bad F-1 --tolerance 0.5%")["doubts"]
    flags = f"--tolerance 0.5% --settle '{doubt['id']}=A sample for the lab' --by QA"
    assert verdict(rows, f"--bad F-1 {flags} --report r.txt --save w.toml").startswith("BOOKS BAL")
    assert f"nothing more is affected QA {date.today()}" in report()
    assert "m.csv, row 4" in report()
    assert "A sample for the lab" in report()
    assert "a tolerance of 0.5%" in report()
    found = answer("trace w.toml")
    assert (found["complete"], found["mass_balance"][0]["count_difference"]) == (True, -2)
    assert [(each["id"], each["by"]) for each in found["settled"]] == [(doubt["id"], "QA")]


def test_a_confirmed_doubt_recalls_its_possible_order(verdict, answer):
    verdict([*CLEAN, "2026-03-03,Shipment,S2,Flour,,-5,kg,Spa"])
    (doubt,) = answer("trace --moves m.csv --bad F-1")["doubts"]
    found = answer(f"trace --moves m.csv --bad F-1 --confirm {doubt['id']}=Label --by QA")
    assert (found["recalled_customers"], found["complete"]) == (["Inn", "Spa"], True)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--bad F-1 --settle abc123=Checked", "abc123"),
        ("--bad F-1 --settle abc123", "no '='"),
        ("--settle abc123=Checked", "--bad"),
        ("--bad F-1 --tolerance 120%", "100%"),
    ],
)
def test_a_settlement_that_cannot_hold_is_refused(verdict, run, flags, words):
    verdict([*CLEAN, LOST])
    code, _, error = run(f"trace --moves m.csv {flags}")
    assert (code, words in error) == (2, True), error


@pytest.mark.parametrize(
    ("share", "words"),
    [(1, "100%"), (1 - 1e-15, "99.9%"), (0.57, "57%"), (2 / 3, "66.6%"), (0, "0%")],
)
def test_a_share_is_rounded_down(share, words):
    assert share_in_words(share) == words


def test_block_never_adds_one_product_to_another(verdict):
    rows = [f"2026-03-01,Receipt,G{n},{'Yeast' if n else 'Flour'},L{n},10,kg," for n in range(5)]
    text = verdict([*rows, "2026-03-02,Shipment,S1,Flour,L0,-1,kg,Inn"], "--bad-where Unit=kg")
    assert "Block 9 kg of Flour and 40 kg of Yeast, in 5 batches." in text


def test_block_covers_the_possible_batches(verdict):
    rows = [
        "2026-03-03,Consumption,M1,Flour,F-1,-50,kg,",
        "2026-03-03,Receipt,M1,Crumbs,C-1,40,kg,",
        "2026-03-04,Receipt,G2,Flour,F7,7,kg,Inn",
    ]
    assert "Possible, too: " in verdict([*CLEAN, *rows])
    assert "7 kg of Flour F7 in stock" in verdict([*CLEAN, *rows])


def many_doubts(count):
    rows = [f"2026-03-01,Receipt,G{n},Flour,F-{n},9,kg," for n in range(count)]
    rows += [f"2026-03-02,Consumption,M{n},Flour,F-{n},-1,kg," for n in range(count)]
    return [
        *rows,
        "2026-03-03,Shipment,S1,Flour,,-1,kg,Inn",
        "2026-03-03,Shipment,S2,Flour,F-1,-1,kg,Inn",
    ]


def test_a_flood_of_one_doubt_hides_neither_another_nor_the_orders(verdict, run, answer):
    text = verdict(many_doubts(2000), "--bad-where Product=Flour")
    assert text.count("has no output") <= 16
    assert "to Inn names no lot" in text
    assert "--report and --json have them all" in text
    command = "trace --moves m.csv --bad-where Product=Flour"
    assert len(answer(command)["doubts"]) > 2000
    first = next(csv.DictReader(run(f"{command} --csv")[1].splitlines()))
    assert len(first["reason"]) < 32_767  # the most that a spreadsheet's cell holds


def test_an_order_that_was_set_aside_is_only_possible(run, answer, write):
    rows = ["Receipt,G,A,9,,Posted", "Shipment,S1,A,-4,Inn,Posted", "Shipment,S2,A,-3,Spa,Draft"]
    write("m.csv", "\n".join(["Type,Document,Lot,Qty,Customer,Status", *rows]))
    assert "S2" not in run("trace --moves m.csv --csv")[1]
    assert "S2 Spa 3 possible" in " ".join(run("trace --moves m.csv --bad A")[1].split())
    assert answer("trace --moves m.csv --bad A")["possible_customers"][0]["bad_units"] is None


def test_what_left_a_batch_before_bad_stock_was_put_back_is_not_in_the_tree(verdict):
    rows = [
        "2026-03-01,Receipt,G1,Flour,F-1,9,kg,",
        "2026-03-01,Receipt,G2,Mix,X-1,9,kg,",
        "2026-03-02,Shipment,EARLY,Mix,X-1,-1,kg,Inn",
        "2026-03-02,Consumption,M0,Mix,X-1,-1,kg,",
        "2026-03-02,Output,M0,Cake,K-1,1,kg,",
        "2026-03-04,Consumption,M1,Flour,F-1,-5,kg,",
        "2026-03-04,Output,M1,Mix,X-1,5,kg,",
        "2026-03-05,Shipment,LATE,Mix,X-1,-1,kg,Spa",
    ]
    tree = verdict(rows).partition("Where it went")[2]
    assert ("LATE" in tree, "EARLY" in tree, "K-1" in tree) == (True, False, False)


def test_no_negative_amount_is_to_be_blocked(verdict):
    text = verdict([*CLEAN, "2026-03-03,Shipment,S2,Flour,F-l,-4,kg,Pub"])
    assert "Block 900 kg of Flour F-1 in stock." in text
    overdrawn = verdict([*CLEAN, "2026-03-03,Shipment,S2,Flour,F-1,-904,kg,Pub"])
    assert "Block Whatever is left of 1 batch" in overdrawn
