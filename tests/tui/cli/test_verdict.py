import csv
from pathlib import Path

import pytest

from tui.render.tracing.doubts import share_in_words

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


def test_a_complete_recall_says_what_was_shown_and_what_it_rests_on(verdict, answer):
    text = verdict(CLEAN, "--bad F-1 --report r.txt")
    assert text.startswith("COMPLETE, by the books")
    for each in text, " ".join(Path("r.txt").read_text().split()):
        assert "Every unit of this batch and every mention" in each
        assert "rests on the books until the stock is counted" in each
    found = answer("trace --moves m.csv --bad F-1")
    assert (found["complete"], found["accounted_share"]) == (True, 1)


def test_an_open_recall_leads_with_how_much_is_open_and_what_would_settle_it(verdict, answer):
    text = verdict([*CLEAN, LOST], "--bad F-1 --report r.txt")
    assert text.startswith("NOT COMPLETE")
    for each in text, " ".join(Path("r.txt").read_text().split()):
        lead = each[: each.index("Bad F-1")]
        assert "Unaccounted: 0.1 kg of Flour. 99.9% is accounted for." in lead
        assert "Find out what it went into" in lead
    found = answer("trace --moves m.csv --bad F-1")
    assert (found["complete"], found["affected_lots"][0]["unaccounted"]) == (False, 0.1)
    assert found["doubts"][0]["rule"] == "nothing_made"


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
        "2026-03-04,Receipt,G2,Flour,F1,7,kg,",
    ]
    assert "Possible, too: " in verdict([*CLEAN, *rows])
    assert "7 kg of Flour F1 in stock" in verdict([*CLEAN, *rows])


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
    assert text.count("nothing was made") <= 16
    assert "- m.csv: 1 row shipped or used with no batch" in text
    assert "--report and --json have them all" in text
    command = "trace --moves m.csv --bad-where Product=Flour"
    assert len(answer(command)["doubts"]) > 2000
    first = next(csv.DictReader(run(f"{command} --csv")[1].splitlines()))
    assert len(first["reason"]) < 32_767  # the most that a spreadsheet's cell holds


def test_an_order_that_was_set_aside_is_only_possible_and_owes_no_known_amount(run, answer, write):
    rows = ["Receipt,G,A,9,,Posted", "Shipment,S1,A,-4,Inn,Posted", "Shipment,S2,A,-3,Spa,Draft"]
    write("m.csv", "\n".join(["Type,Document,Lot,Qty,Customer,Status", *rows]))
    for form in ("", "--csv"):
        assert "S2" not in run(f"trace --moves m.csv {form}")[1]
    assert "S2 Spa unknown possible" in " ".join(run("trace --moves m.csv --bad A")[1].split())
    assert answer("trace --moves m.csv --bad A")["possible_customers"][0]["recalled_units"] is None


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
    assert "F-l Flour possible unknown 4" in text
    assert "0 received = 4 shipped + -4 in stock" in text
