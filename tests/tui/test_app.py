import asyncio
import threading

import pytest

from core import Input, Scenario
from tests.tui.driving import BAKERY, User, using
from tui.app import BatchfragApp
from tui.drawing.look import Look
from tui.widgets.prompts import Waiting


async def test_the_fifo_picture_leads_from_the_patterns_to_their_mean():
    async with using() as user:
        user.sees("3 batches 4 batches 3 batches", "(3 + 3 + 3 + 4) ÷ 4 = 3.25")
        user.sees("Order 2 of 5 mixes 1 unit of C, 4 of D, 4 of E and 1 of F")
        await user.type("b")
        user.sees("Bad batch F recalls 2 orders, 20 units: 4 bad █ and 16 good ░", "░9 good░")
        await user.type("]]]b")
        user.sees("Bad F and I recall 3 orders, 30 units")
        await user.type("z:", *"elsewhere", "enter")
        user.sees("Order 2 of 5 mixes 4 units of D, 4 of E and 2 of F")
        user.does_not_see("Bad F")


def empty_cells(user):
    """In the row of batches, and in that of orders."""
    rows = [row for row in user.screen.splitlines() if row.startswith((" batches  ", " orders   "))]
    return [row.count("·") for row in rows]


async def test_stepping_drains_batches_and_fills_orders_both_ways():
    async with using(**BAKERY) as user:
        assert empty_cells(user) == [0, 0]
        await user.type("n")
        user.sees("Order 5 of 258", "so far: 1 of 5")
        await user.press("home")
        seen = []
        for _ in range(4):
            await user.type("n")
            seen.append(empty_cells(user))
        drained, waiting = zip(*seen, strict=True)
        assert (list(drained), list(waiting)) == (sorted({*drained}), sorted({*waiting})[::-1])
        user.sees("holds A A A A+B ▸ Order 4 of 258 mixes 150 kg of A", "so far: 1 of 4")
        await user.type("p")
        assert empty_cells(user) == seen[2]
        user.sees("so far: 0 of 3")
        await user.press("home")
        user.sees("Order 1 of 258 waits for its 350 kg")
        assert empty_cells(user)[0] == 0
        await user.press("end")
        user.sees("Order 258 of 258 takes all its 50 kg", "so far: 64 of 258")


async def test_playing_pours_an_order_bit_by_bit():
    async with using(**BAKERY) as user:
        await user.press("space", wait=False)
        await user.wait_for("of its 350 kg so far")
        await user.wait_for("Order 2 of 258")
        await user.press("space", "z", *"]" * 8)
        user.sees("What if batch J is bad?", "│ J")


async def test_a_bad_batch_shows_the_good_stock_that_comes_back_with_it():
    async with using(**BAKERY) as user:
        await user.type("b")
        user.sees("150 good ░░░███", "█░ 50 good", "1,400 kg: 1,200 bad █ and 200 good ░")


async def test_the_fifo_view_shows_uneven_orders_and_each_ingredient():
    async with using(order_sd=4, further_inputs=[Input("egg", 3, 0.3)]) as user:
        run = user.app.area.current.scene.run
        assert len({run.size_of(order) for order in range(run.orders - 1)}) > 1
        await user.type("v")
        user.sees("Uneven orders from egg batches of 3", "Orders vary by 4 units")


async def test_more_holds_the_extensions():
    async with using() as user:
        await user.press(">", *"kg", "down", *"a week", "down", "3")
        user.sees("21.7 kg of 50 a week", "standard deviation")
        await user.press("ctrl+u", "0", "down", "down", *"0.25", "down", *"10", "escape")
        user.sees("18 kg", "At this size 12.1% of batches are bad")


async def test_the_reference_batch_stays_put_once_risk_grows_with_size():
    async with using() as user:
        await user.press(">", *["down"] * 4, "1", "escape", "down", "8")
        assert (user.scenario.batch_size, user.scenario.reference_batch) == (8, 4)


async def test_curves_switch_axes_and_can_be_checked():
    async with using() as user:
        await user.type("c", "space")
        user.sees("Recall against batch size", "7.5┤", "x 10,000 trials", "the paper's formula")
        for heading in ("against order size", "against chance", "Batches in an order against"):
            await user.type("v")
            user.sees(heading)


async def test_space_pauses_a_long_simulation_and_goes_on_from_there():
    async with using() as user:
        await user.type("s")
        user.sees("Simulated 20.3 Exact 20.4 The paper's formula 20.5", "After 10,000 trials")
        await user.press("up", "up", *"1e9", "enter", "space", wait=False)
        await user.wait_for("trials/s")
        await user.press("space")
        job = user.app.area.current.state.run.job
        done = job.value.trials
        user.sees("Paused", "Space go on", f"After {done:,} trials")
        await user.press("v")
        user.sees("the average so far", f"After {done:,} trials")
        await user.press("space", wait=False)
        while job.value.trials == done:
            await user.pilot.pause()
        assert (user.app.area.current.state.run.job, job.value.trials > done) == (job, True)
        await user.press("space", "down", "7")
        user.sees("Press Space to run")
        assert job.stopped


async def test_space_runs_a_finished_simulation_again_with_the_next_seed():
    async with using() as user:
        await user.press("s", "space")
        user.sees("Seed 2", "After 10,000 trials")


async def test_a_hidden_simulation_stops_with_its_scenario():
    async with using() as user:
        await user.press("s", "up", "up", *"1e9", "enter", "space", "f", wait=False)
        assert user.app.workspace.jobs.busy
        await user.press("7", wait=False)
        assert user.app.area.views["s"].state.run.job.stopped


async def test_the_simulation_says_what_it_cannot_know_or_do():
    async with using(probability=1e-12) as user:
        await user.type("s")
        user.sees("No recall in 10,000 trials", "0 to 0.0102")
        await user.press("down", "down", "down", *"1e12")
        user.sees("over the simulation's limit")


async def test_the_map_reads_and_applies_a_cell():
    async with using() as user:
        await user.press(*"cvvvv", "up", "home")
        user.sees("Orders of 12, batches of 1", "15% of batches bad")
        await user.press("enter")
        assert user.scenario == Scenario(order_size=12, batch_size=1)


async def test_validation_runs_from_the_palette_and_can_be_cancelled():
    async with using(quantity=400) as user:
        await user.press(":", *"validation", "enter", wait=False)
        user.sees("Simulating every cell")
        await user.press("escape", "tab", "tab", "tab", *"50", "enter", ":", *"validation", "enter")
        user.sees("5,000 cells", "1.463%", "0.741%")


async def test_simulate_has_the_tail_and_advise_the_batch_sizes():
    async with using(**BAKERY) as user:
        await user.type("s")
        user.sees("a recall 31.7% of the time, and then it averages 1,831 kg")
        await user.type("av")
        user.sees("1,200 580 3,500 68.3%", "2,400 515 5,600 82.5%")


@pytest.mark.parametrize(
    ("old", "words"), [("map", "Recall at all sizes"), ("risk", "How bad can")]
)
async def test_saved_work_that_names_an_old_view_opens(write, old, words):
    write("old.toml", f'format_version = 2\nview = "{old}"')
    async with using() as user:
        await user.press("o", "enter", "enter")
        user.sees(words)


async def test_advice_is_one_answer_in_money_once_costs_are_given():
    async with using() as user:
        await user.type("a")
        user.sees("Best: batches of 5, in step. That saves 6.5 units")
        await user.type("$3", "enter", "2", "enter", *"0.5", "escape")
        user.sees("Best: batches of 33. That cuts your costs by 48.3")
        await user.type("$", *["down"] * 6, *"20", "down", *"30", "escape")
        user.sees("Best: batches of 30", "the plant breaks the recall target")
        user.does_not_see("of 33")


async def test_help_palette_and_theme():
    async with using(probability=0.5) as user:
        await user.type("?")
        user.sees("Fill the next order")
        seen = user.words
        for _ in range(7):
            await user.press("space")
            seen += user.words
        assert "huge orders 50 50 50 37.5" in seen
        await user.press("escape", "ctrl+p", *"light", "enter")
        assert user.app.theme == "light"
        await user.press(":", *"advise costs", "enter")
        user.sees("Your costs and your limits")


async def test_the_layout_follows_the_terminal():
    async with using(size=(160, 48), **BAKERY) as user:
        user.sees(
            "┏━╸┏━┓┏━┓", "kg of 90,000", "Best change: batches of 1,400 kg, in step", "│ 30 │"
        )
        await user.type("s")
        user.sees("the average so far", "kg recalled, and how often")
        await user.type("f")
        await user.pilot.resize_terminal(60, 15)
        await user.settle()
        user.sees("needs 80x22", "q quit")
        await user.pilot.resize_terminal(80, 24)
        await user.settle()
        user.sees("Recalled 580 kg")
        user.does_not_see("│ 30 │")


async def test_what_looks_clickable_is(write):
    write("a.txt", "")
    write("z.toml", "batch_size = 77")
    async with using(**BAKERY) as user:
        await user.click("   B   ")
        user.sees("Bad batch B")
        await user.click("Batch size")
        await user.type("9 k")
        await user.click("Esc cancel")
        await user.click("s Simulate")
        await user.click("Seed")
        await user.type("5", "tab")
        assert user.app.area.current.state.seed.value == 5
        await user.click("c Curves")
        await user.type("vvvv")
        await user.pilot.click(offset=(9, 7))
        user.sees("Orders of 1,000, batches of 1:")
        for words in ("o open", "Saved work", "z.toml"):
            await user.click(words)
        assert user.scenario == Scenario(batch_size=77)
        for words in ("t Trace", "Try a recall", " Orders ", "S-03"):
            await user.click(words)
        user.sees("Order S-03")


def test_slow_work_that_begins_before_the_screen_is_up_is_shown_when_it_ends():
    app, may_end = BatchfragApp(Scenario(), Look()), threading.Event()
    workspace = app.workspace

    def tell(_):
        workspace.notice = "It has ended."

    Waiting(workspace, "Reading", lambda _: may_end.wait(30), tell, tell).open()

    async def watch():
        async with app.run_test() as pilot:
            user = User(app, pilot)
            await user.wait_for("Starting")
            await asyncio.sleep(0.3)  # past the redraws that starting brings
            may_end.set()
            await user.wait_for("It has ended.")

    asyncio.run(watch())
