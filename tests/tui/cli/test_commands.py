import csv
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

from core import load_scenario
from tests.files import DAIRY
from tests.terminal import BATCHFRAG
from tui.session.command_line import command_line, scenario_flags

ORDERS, BATCHES = map(shlex.quote, DAIRY)
TRACE = f"trace --orders {ORDERS} --batches {BATCHES}"
COSTS = "--setup-cost 2 --holding-cost 0.5 --recall-cost 3"
PROMISED_KEYS = {
    "calc": "fragments fragments_min fragments_max p_fragments_max orders_per_batch paper_recall "
    "exact_recall long_run_share",
    "fifo": "patterns",
    "simulate --trials 500 --seed 2": "trials seed mean std_error ci_low ci_high p95 p_no_recall "
    "exact_recall paper_recall",
    "sweep --over order-size --from 1 --to 9": "rows",
    "sweep --over probability": "rows",
    "risk --trials 500": "distribution p95 p_no_recall method",
    "remedies": "rows",
    "advise --max-share 20%": "min_batch_size max_order_size",
    f"advise {COSTS}": "best_batch_size best_cost eoq_batch_size",
}
FIXED_SCENARIO = {
    TRACE.replace("trace", "policies", 1): "rows least_recall",
    "validate --trials 50 -q 8": "cells trials mean_abs_error_pct",
    f"{TRACE} --bad Y104": "orders fragments_total fragments_max shipped_units short_units "
    "exact_recall allocation recalled_orders recalled_units",
}
SCENARIOS = [
    "",
    "--order-sd 3 --input é:25:2% --risk-exponent 0.5 --reference-batch 10",
    f"--orders {ORDERS} --product Yogurt -b 4 -p 15%",
    "-o 2.5 -b 1.1250 -p 15% -q 40 --unit kg --period year --name flour --input yeast:7.5:1%",
    "-o '5 to 10 cases' -b 4 -q 50 -p '1 in 30' --input lid:1:7:2%:50%",
    "-p 0 -o 1 -b 1 -q 1",
    "-p 100% -o 1e12 -b 1e12 -q 99",
]


@pytest.mark.parametrize(
    ("command", "keys"),
    [(f"{c} {s}", keys) for c, keys in PROMISED_KEYS.items() for s in SCENARIOS]
    + [*FIXED_SCENARIO.items()],
)
def test_every_command_has_its_keys_and_every_form(run, answer, command, keys):
    assert set(keys.split()) <= set(answer(command))
    code, text, _ = run(f"--ascii {command}")
    assert (code, text.isascii(), "\x1b" in text) == (0, True, False)
    assert len(text) > 60
    assert list(csv.DictReader(run(f"{command} --csv")[1].splitlines()))


def test_results(answer):
    assert answer("calc -q 1,000 -o 24 -b 250 -p '0,2 %'")["exact_recall"] == approx(2.182610)
    assert [(p["pieces"], p["probability"]) for p in answer("fifo")["patterns"]][3] == (
        [1, 4, 4, 1],
        0.25,
    )
    rows = answer("sweep --over batch-size --from 4 --to 10")["rows"]
    assert [row["batch_size"] for row in rows] == [4, 5, 6, 7, 8, 9, 10]
    assert rows[-1] == approx(
        {"batch_size": 10, "order_size": 10, "probability": 0.15, "fragments": 1.9}
        | {"paper_recall": 13.283104, "exact_recall": 13.2375}
    )
    assert answer("risk -b 100")["distribution"][0] == approx({"units": 0, "probability": 0.787525})
    assert answer("advise --max-share 10%")["min_batch_size"] is None
    assert answer(f"advise {COSTS}")["best_batch_size"] == 33
    traced = answer(f"{TRACE} --bad Y104 --bad Y102 --order S-07")
    assert (traced["recalled_orders"], traced["recalled_units"]) == (["S-03", "S-06"], 46)
    assert [row["lot"] for row in traced["order_lots"]] == ["B201", "B202"]


def test_huge_patterns_are_grouped(answer):
    patterns = answer("fifo -o 1e12 -b 50000")["patterns"]
    assert [(p["fragments"], p["pieces"]) for p in patterns] == [(20000000, None), (20000001, None)]
    assert sum(p["probability"] for p in patterns) == 1


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("", "calc"),
        ("calc -o 2.5 --step 1", "multiple of the step"),
        ("calc -o ''", "empty"),
        ("calc -p 15", "write 15% or 0.15"),
        ("calc -p -5%", "negative"),
        ("calc -b 1.000", "ambiguous"),
        ("calc -q '1\n\x1b2'", "not a number"),
        ("calc --input x:1", "NAME:BATCH:PROBABILITY"),
        ("calc --nope", "--nope"),
        ("clac", "calc"),
        ("calc --json --csv", "choose one"),
        ("calc --product tea", "--orders"),
        ("calc --scenario none.toml", "does not exist"),
        (f"calc --orders {ORDERS} -b 4 -p 1%", "'Yogurt' (111 units)"),
        (f"calc --orders {ORDERS} --orders-column qty=x", "role 'qty'"),
        ("simulate -q 1e12", "lower the quantity"),
        ("sweep --from 9 --to 2", "swap"),
        ("sweep --over colour", "batch-size"),
        ("validate -q 1e6", "at most 500"),
        ("advise", "--max-share"),
        ("advise --setup-cost 1", "--holding-cost and --recall-cost"),
        ("trace", "--orders"),
        (f"{TRACE} --bad y104", "'Y104'"),
        (f"{TRACE} --policy lifo", "fefo"),
    ],
)
def test_bad_input_gets_one_line(run, command, words):
    code, text, error = run(command)
    assert (code, text) == (2, "")
    assert words in error
    assert error[:-1].partition("\nThe easy way is the app")[0].isprintable()


@pytest.mark.parametrize("flags", SCENARIOS)
def test_a_saved_file_and_the_printed_command_both_reproduce_the_answer(run, answer, flags):
    expected = answer(f"calc {flags} --save plan.toml")
    assert answer("calc --scenario plan.toml") == expected
    again = command_line(["calc", *scenario_flags(load_scenario("plan.toml"))])
    assert answer(again.removeprefix("batchfrag ")) == expected
    assert run("calc --save plan.toml")[0] == 2


def test_flags_override_a_scenario_file(answer, write):
    write("plan.toml", "order_size = 37\nbatch_size = 99")
    assert answer("calc --scenario plan.toml -b 8")["exact_recall"] == approx(26.126123)


def test_commands_take_their_question_from_saved_work_and_keep_the_rest(run, answer):
    shutil.copytree(Path(__file__).parents[2] / "core" / "scenario_files", "saved")
    run("calc saved/version-2.toml -b 2400 --save saved/version-2.toml --force")
    assert answer("calc saved/version-2.toml")["step"] == 0.5
    assert answer("simulate saved/version-2.toml -q 900")["trials"] == 500
    assert answer("advise saved/version-2.toml")["best_batch_size"] <= 5000
    assert answer("trace saved/version-2.toml")["recalled_units"] == 1200
    assert answer("trace saved/version-2.toml --bad K2")["recalled_units"] == 7


def test_bash_completes_commands_flags_and_values(run, write):
    write("completion", run("--completion bash")[1])

    def offered(*words):
        script = f"""source completion; COMP_WORDS=(batchfrag {shlex.join(words)})
            COMP_CWORD={len(words)}; _shtab_batchfrag; echo "${{COMPREPLY[@]}}" """
        return subprocess.check_output(["bash", "-c", script], text=True).split()

    assert offered("sim") == ["simulate"]
    assert offered("trace", "--pol") == ["--policy"]
    assert offered("trace", "--policy", "fi") == ["fifo"]
    assert offered("calc", "--orders", "comp") == ["completion"]


def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    for command in (["calc"], ["sweep", "-o7", "-p1%", "-q50", "--to", "9000", "--csv"]):
        done = subprocess.run([*BATCHFRAG, *command], stdout=writer, stderr=subprocess.PIPE)
        assert (done.returncode, done.stderr) == (0, b"")
    os.close(writer)


def test_calc_loads_neither_the_app_nor_the_plotter():
    script = "import sys, tui.cli.main as m; m.main(['calc']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "numpy" in loaded
    assert not {"textual", "plotext", "core.records"} & set(loaded)


def test_sizes_take_units_ranges_and_shares(answer):
    dairy = answer("calc -o '1 to 3 t' -b 5000kg -p '1 in 300' -q '2400 t a year'")
    assert dairy == answer(f"calc -o 2 --order-sd 0.5 -b 5 -p {1 / 300} -q 2400 --unit t")
    inputs = answer("calc -o 350 -b 1200 -p 0.5% -q 90000 --input yeast:25:0.2%:2%")["inputs"]
    assert [(each["batch_size"], each["share"]) for each in inputs] == [(1200, 1), (25, 0.02)]


def test_poured_goods_keep_the_rows_of_a_sweep_and_the_grid_of_the_validation(answer):
    swept = answer("sweep -o 1 -q 100 -p 1% --unit t --from 1 --to 2")
    assert [row["exact_recall"] for row in swept["rows"]] == approx([1.9801, 1.49005])
    assert answer("validate --trials 5 -q 8 --unit kg")["cells"] == 128


def test_the_bad_year_is_given_or_the_reason_is(run):
    assert "20,016" in run("calc -o 24 -b 20000 -p 0.1% -q 250000")[1]
    assert "unknown  too many orders and batches" in run("calc -q 1e10")[1]
    assert "too few to tell" in " ".join(run("risk --order-sd 2 --trials 100")[1].split())
    assert "too few to tell" in run("risk --order-sd 2 --trials 100 --json")[2]


def test_numpy_loads_only_after_the_entry_point_has_limited_its_threads():
    script = "import sys, tui.cli.main; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
