import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.model.fragments import cycle
from tests.core.enumeration import batches_by_order


def test_the_four_figures_work_without_flags(answer):
    flagged = answer("calc -o 350kg -b 1200 -p 0.5% -q 90t")
    assert answer("calc 350kg 1200 0.5% 90t") == flagged
    assert answer("350kg 1200 calc '1 in 200' -q 90t") == flagged
    options = answer("compare 350kg 1200 0.5% 90t --option Now --option Large -b 2400")["rows"]
    assert options[0]["exact_recall"] == flagged["exact_recall"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("calc --batch 500", "did you mean --batch-size?"),
        ("--batch 500", "did you mean --batch-size?"),
        ("calc --order 7", "did you mean --order-size?"),
        ("calc --batch_size=500", "did you mean --batch-size?"),
        ("calc --chance 1%", "did you mean --probability?"),
        ("calc --trials 5", "use it with simulate, validate, risk"),
        ("calc 350 kg 1200", "'kg' is none of the four figures"),
        ("calc 1 2 3% 4 5", "'5' is none of the four figures"),
        ("calc 350 -o 400", "order size is given twice"),
        ("calc -5", "more than 0"),
        ("clac 350", "try calc"),
    ],
)
def test_a_slip_is_told_its_mend(run, words, message):
    code, _, error = run(words)
    assert code == 2
    assert message in error


def help_of(run, capfd, words):
    with pytest.raises(SystemExit):
        run(f"{words} --help")
    return capfd.readouterr().out


def test_help_fits_a_screen_and_opens_with_examples(run, capfd):
    lines = help_of(run, capfd, "").splitlines()
    assert len(lines) < 24
    assert max(map(len, lines)) <= 80
    assert all(each.startswith("  batchfrag") for each in lines[1:4])
    assert "--encoding" in help_of(run, capfd, "trace")
    assert "--encoding" not in help_of(run, capfd, "calc")


def test_fifo_names_the_cycle(answer, run):
    assert answer("fifo -o 7 -b 5")["cycle"] == [2, 2, 3, 2, 2]
    assert "hold 2, 2, 3, 2, 2 batches: it repeats every 5" in run("fifo 7 5")[1].replace("\n", " ")
    for flags in ("-o '5 to 9'", "-b '3 to 9'", "-o 1 -b 1001", "--deliveries 3", "--no-split"):
        assert answer(f"fifo {flags}")["cycle"] is None


@given(st.integers(1, 30), st.integers(1, 30))
def test_a_cycle_is_what_the_orders_hold_again_and_again(order, batch):
    counts = cycle(order, batch)
    held = batches_by_order([order] * 3 * len(counts), batch, 0)
    assert [len(set(each)) for each in held] == 3 * counts
