import pytest
from textual.events import Paste

from core import Input, Scenario
from tests.tui.driving import using
from tui.controls.demo import STEPS


async def test_answers_follow_each_keystroke():
    async with using() as user:
        user.sees("20.45", "20.52", "3.25", "40.9%", "Batches smaller than orders")
        await user.type("37", "down", "8")
        user.sees("26.13", "29.55", "An order of 37 from batches of 8")
        await user.press("right", "tab", "left")
        assert user.scenario == Scenario(order_size=37, batch_size=9, probability=0.14)


@pytest.mark.parametrize(
    ("keys", "value"),
    [("1e-4", 1e-4), ("2,5 %", 0.025), (["backspace", "backspace", "%"], 0.01)],
)
async def test_fields_take_the_typed_spellings(keys, value):
    async with using() as user:
        await user.press("down", "down", *keys)
        assert user.scenario.probability == value


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (["delete"], "is empty"),
        ("0", "write 1 or more"),
        ("-4", "write 1 or more"),
        ("2.5", "smaller unit"),
        (["down", "down", "1", "5"], "write 15% or 0.15"),
        (["down", "down", *"120%"], "over 100%"),
    ],
)
async def test_a_wrong_value_is_explained_and_can_be_taken_back(keys, words):
    async with using() as user:
        await user.press(*keys)
        user.sees(words, "Last good answer", "20.45")
        await user.press("escape")
        user.does_not_see("Last good answer")
        assert user.scenario == Scenario()


async def test_a_chance_without_its_sign_is_spelled_out():
    async with using() as user:
        await user.press("down", "down", *"0.2")
        user.sees("0.2 means 20%")
        await user.press("down")
        user.sees("Bad batches 20%")


async def test_the_marker_returns_from_trace_to_where_it_was():
    async with using() as user:
        await user.press("down", "t", "f", "9")
        assert user.scenario == Scenario(batch_size=9)


async def test_pasted_text_goes_to_the_field_and_runs_no_command():
    async with using() as user:
        user.app.post_message(Paste("nan[red]\x1b[2Jq"))
        await user.settle()
        user.sees(r"'nan[red]\x1b[2Jq' is not a number", "20.45")


async def test_a_limit_between_two_fields_is_explained():
    async with using(order_sd=2) as user:
        await user.type("200000")
        user.sees("limit for uneven orders", "Last good answer")


async def test_the_fifo_run_steps_and_recalls():
    async with using() as user:
        user.sees("75% × 3 + 25% × 4 = 3.25", "Order 1 takes 4 of a, 4 of b and 2 of c", "42 left")
        await user.type("bn")
        user.sees("Order 2 takes 2 of c", "32 left", "2 orders, 20 units: 4 bad, and 16 good")
        await user.type("]b")
        user.sees("Bad C, F recall 3 orders, 30 units")
        await user.type("pvvv")
        user.sees("Order 1 takes 1 of a, 4 of b, 4 of c and 1 of d")
        await user.type("z")
        user.sees("Nothing has shipped yet")
        user.does_not_see("RECALLED")
        await user.press("space")
        await user.wait_for("Order 1 takes")


async def test_the_fifo_view_shows_uneven_orders_and_each_input():
    async with using(order_sd=4, further_inputs=[Input("egg", 3, 0.3)]) as user:
        run = user.app.stage.current.run
        assert len({run.size_of(order) for order in range(run.orders - 1)}) > 1
        await user.type("i")
        user.sees(
            f"egg: This order of {run.size_of(0)} from batches of 3", "'egg' input drives the risk"
        )


async def test_more_holds_the_extensions():
    async with using() as user:
        user.does_not_see("Order spread")
        await user.press(*["down"] * 4, "enter", "down", "3")
        user.sees("20.71", "10.01")
        await user.press("enter", "0", "down", *"0.25", "down", *"10")
        user.sees("17.10")
        await user.press("up", "0", "u", *"lid:25:2%", "enter")
        user.sees("21.24")
        await user.press("u", "down", "down", "enter")
        assert not user.scenario.further_inputs


async def test_the_reference_batch_stays_put_once_risk_grows_with_size():
    async with using() as user:
        await user.press(">", *["down"] * 6, "1", *["up"] * 5, "8")
        assert (user.scenario.batch_size, user.scenario.reference_batch) == (8, 4)


async def test_curves_switch_axes_and_take_simulated_points():
    async with using() as user:
        await user.type("c", "enter")
        user.sees("Recall against batch size", "no mixing (Q×p = 7.50)", "all (Q)", "x simulated")
        await user.type("vg")
        user.sees("Fragments against order size")
        await user.type("vg")
        user.sees("Recall against chance of a bad batch")


async def test_a_long_simulation_shows_progress_and_keeps_a_partial_result():
    async with using() as user:
        await user.type("s")
        user.sees("Done: 10,000 trials", "is inside")
        await user.press("up", "up", *"1e9", "enter", wait=False)
        await user.wait_for("trials/s")
        user.sees("left")
        await user.press("escape")
        user.sees("a partial result", "Simulated")
        await user.press("down", "down", "7")
        user.does_not_see("Simulated")
        user.sees("Press Enter to run")


async def test_a_hidden_simulation_stops_with_its_scenario():
    async with using() as user:
        await user.press("s", "up", "up", *"1e9", "enter", "f", wait=False)
        assert user.app.workspace.jobs.busy
        await user.press("7", wait=False)
        assert not user.app.workspace.jobs.busy


async def test_the_simulation_says_what_it_cannot_know_or_do():
    async with using(probability=1e-12) as user:
        await user.type("s")
        user.sees("No recall in 10,000 trials", "0 to 0.023")
        await user.press("down", "down", "down", *"1e12")
        user.sees("over the simulation's limit")


async def test_the_map_reads_and_applies_a_cell():
    async with using() as user:
        await user.press("m", "up", "home", "n")
        user.sees("Orders of 15, batches of 1", "25% of batches bad")
        await user.type("vv")
        user.sees("Simulated recall", "10,000 trials a cell")
        await user.press("enter")
        assert user.scenario == Scenario(order_size=15, batch_size=1, probability=0.25)


async def test_validation_runs_from_the_map_and_can_be_cancelled():
    async with using(quantity=400) as user:
        await user.press("m", "g", wait=False)
        user.sees("Simulating every cell")
        await user.press("escape", "tab", "tab", "tab", *"50", "g")
        user.sees("5,000 cells", "1.463%", "0.741%")


async def test_risk_shows_the_trade_off():
    async with using() as user:
        await user.type("r")
        user.sees(
            "(exact)",
            "4 20.45 40 50 11.6%",
            "it averages 23.14 units",
            "100 8.07 50 50 78.8%",
            "13 units",
        )
        await user.press(">", *["down"] * 5, "2")
        user.sees("(simulated, 100,000 trials)")


async def test_one_key_applies_advice():
    async with using() as user:
        await user.type("a")
        user.sees("Smallest batch: 23", "Cheapest batch: 33", "(EOQ): 20")
        await user.type("b")
        assert user.scenario.batch_size == 23
        await user.press(*["up"] * 4, *"10%", "enter")
        user.sees("No batch size meets it")
        assert user.scenario.batch_size == 23
        await user.press("enter")
        assert user.scenario.batch_size == 33


async def test_a_pinned_scenario_is_compared():
    async with using() as user:
        await user.press("k", "down", *"100", "c")
        user.sees("20.45 8.07 -12.37", "batch size 4 → 100", "P pinned")
        await user.type("k")
        user.does_not_see("pinned")


async def test_the_demo_goes_both_ways_and_gives_everything_back():
    async with using(order_size=7) as user:
        await user.press("b", "k", "down", *"2.5", "c", "v")
        await user.type("f")
        before = user.screen
        await user.type("db")
        user.sees("Bad batch B")
        for number, step in enumerate(STEPS, 1):
            user.sees(f"Step {number} of {len(STEPS)}", user.app.workspace.narrator.narration()[1])
            assert user.scenario == step.scenario
            await user.press("n" if step is not STEPS[-1] else "p")
        user.sees("falls from 20.45 to 8.07")
        await user.press("escape")
        assert user.screen == before


async def test_help_palette_and_theme():
    async with using(probability=0.5) as user:
        await user.type("?")
        user.sees("Ship the next order")
        seen = user.words
        for _ in range(6):
            await user.press("space")
            seen += user.words
        assert "huge orders 50 50 50 37.50" in seen
        await user.press("escape", "ctrl+p", *"light", "enter")
        assert user.app.theme == "light"
        await user.press(":", *"use smallest", "enter")
        user.sees("Which size should I choose?")


async def test_the_layout_follows_the_terminal():
    async with using(size=(140, 40)) as user:
        user.sees("An order of 10", "Recall against batch size", "Simulated")
        await user.pilot.resize_terminal(60, 15)
        await user.settle()
        user.sees("needs 80x22", "q quit")
        await user.pilot.resize_terminal(80, 24)
        await user.settle()
        user.sees("An order of 10")
        user.does_not_see("Simulated")


async def test_the_mouse_works_too():
    async with using() as user:
        await user.pilot.click(offset=(6, 3))
        await user.pilot.click(offset=(24, 0))
        await user.type("9")
        user.sees("Recall against batch size")
        assert user.scenario.batch_size == 9
