"""No answer rests on a figure that the user never gave, unless it says so."""

import csv
import re
import shlex
from pathlib import Path

import pytest
from pytest import approx

from tests.files import DAIRY

ORDERS, BATCHES = map(shlex.quote, DAIRY)
FILES = f"--orders {ORDERS} --batches {BATCHES}"
WHAT_IFS = ["calc", "simulate", "risk", "remedies", "advise --max-share 1%"]


def words(text):
    return " ".join(text.split())


@pytest.mark.parametrize("command", WHAT_IFS)
@pytest.mark.parametrize(
    ("flags", "missing"),
    [
        ("-o 350kg -b 1200", ["-p", "-q"]),
        ("--unit kg", ["-o", "-b", "-p", "-q"]),
        ("-o 7 -b 9 -q '900 a year'", ["-p"]),
        (f"--orders {ORDERS} --product Yogurt -p 1%", ["-b"]),
        (f"{FILES} --product Yogurt --fit", ["-p"]),
    ],
)
def test_a_real_plant_gets_no_figure_of_the_papers(run, command, flags, missing):
    code, text, error = run(f"{command} {flags}")
    assert (code, text, re.findall(r"\((-\w)\)", error)) == (2, "", missing)


def test_a_command_asks_only_for_what_it_needs(run, answer):
    assert answer("fifo -o 350kg -b 1200")["order_size"] == 350
    assert "recalled" not in run("fifo -o 350kg -b 1200")[1]
    swept = "sweep -o 350kg -b 1200 -q 90000 --over probability --to 1%"
    assert answer(swept)["rows"][10]["exact_recall"] == approx(580.158437)
    assert "chance of 15%" not in words(run(swept)[1])
    assert "now, " not in run("sweep -o 350kg -p 1% -q 90000")[1]
    assert "(-b)" in run("sweep -o 350kg -p 1% -q 90000 --risk-exponent 1")[2]


@pytest.mark.parametrize("command", [*WHAT_IFS, "fifo", "sweep"])
def test_the_text_marks_the_papers_figures(run, command):
    note = "The batch size (4) and the quantity (50) are the paper's example"
    assert note in words(run(f"{command} -o 7 -p 15%")[1])
    assert "paper's example" not in words(run(f"{command} -o 10 -b 4 -p 15% -q 50")[1])


def test_json_and_the_page_mark_them_too(run):
    assert "The quantity (50) is the paper's example" in run("calc -o 7 -b 5 -p 1% --json")[2]
    run("remedies -o 7 -b 5 -q 70 --report plan.txt")
    assert "(15%) is the paper's example" in words(Path("plan.txt").read_text())


def test_a_scenario_file_keeps_its_meaning_and_its_gaps(run, answer, write):
    write("plan.toml", 'order_size = 350\nunit = "kg"\nprobability = 1')
    assert answer("calc plan.toml --save again.toml")["exact_recall"] == 50
    note = "The batch size (4) and the quantity (50) are the paper's example"
    assert note in words(run("calc again.toml")[1])


def test_commands_on_files_give_null_without_a_chance(run, answer):
    assert answer(f"trace {FILES} --save work.toml")["exact_recall"] is None
    assert answer("trace work.toml")["exact_recall"] is None
    assert answer("trace work.toml -p 100%")["exact_recall"] > 0
    assert answer(f"policies {FILES}")["least_recall"] is None
    for command, keys in (("policies", ["exact_recall"]), ("products", ["recall_share"])):
        for key in ["exact_recall", *keys]:
            assert {row[key] for row in answer(f"{command} {FILES}")["rows"]} == {None}
            rows = csv.DictReader(run(f"{command} {FILES} --csv")[1].splitlines())
            assert {row[key] for row in rows} == {""}


@pytest.mark.parametrize(
    "flags",
    ["-p 1", "-p 1.0", "--input y:25:1", "--input y:25:1:2%", "--stage d:6:1", "-b 500,1000"],
)
def test_a_value_with_two_readings_is_refused(run, flags):
    code, _, error = run(f"calc {flags}")
    assert (code, "is ambiguous" in error) == (2, True)


@pytest.mark.parametrize("ending", ["ods", "xls", "xlsx"])
def test_a_workbook_of_orders_answers_with_a_batch_size_and_a_chance(answer, ending):
    book = Path(DAIRY[0]).parent / "workbooks" / f"dairy.{ending}"
    assert answer(f"calc --orders {book} -b 48 -p 1%")["quantity"] > 0
