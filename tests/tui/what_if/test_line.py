"""Real plants, typed into the app."""

from dataclasses import replace

import pytest

from core import Count, Input, OnceIn, Range, Stage, load_scenario
from core.model.examples import BREWERY, ELECTRONICS, EXAMPLES
from tests.tui.driving import BAKERY, using, values_of


async def fill(user, *texts):
    for text in texts:
        await user.type(text, "enter")


async def test_the_brewery_is_typed_in_with_no_arithmetic():
    async with using() as user:
        await fill(user, "20 hL", "25 t")
        user.sees("How much goes into 1 hL?")
        await fill(user, "17 kg", "0.5", "30000 hL a year")
        await user.press("i", "enter")
        await fill(user, "malt", "", "", "", "5 t")
        user.sees("One batch makes 1,471 hL")
        await user.press("escape", "down", "enter")
        await fill(user, "hops", "50 kg", "0.3 kg a hL", "0.5", "", "", "")
        await user.press("down", "down", "enter")
        await fill(user, "brew", "100")
        await user.press("escape", "down", "enter")
        await fill(user, "tank", "300 hL")
        await user.press("escape", "escape")
        user.sees("743 hL", "Are brew batches in step with tank? Press j: 98 hL less")
        await user.press("j", "b")
        assert user.scenario == BREWERY
        user.sees("645 hL", "spoils the next 5 t ▓", "itself 1,471", "carry-over 294", "tank 200")
        await user.press("w", "enter", "u", "u")
        assert load_scenario("malt.toml") == BREWERY
        assert not user.scenario.stages[0].in_step


async def test_twelve_capacitors_are_twelve_pieces():
    async with using() as user:
        await fill(user, "200 boards", "4000", "1", "40000")
        await user.press("i", "enter")
        await fill(user, "capacitor", "", "12")
        await user.press("escape", "down", "enter")
        await fill(user, "chip", "250", "1", "0.2")
        await user.press("escape")
        assert user.scenario == ELECTRONICS
        user.sees("778 boards", "4,000, 1% bad, 12 a board")


async def test_the_four_fields_take_a_range_a_count_and_an_amount():
    async with using(**BAKERY) as user:
        await user.press("down", "down")
        await fill(user, "2 of 900")
        user.sees("258 kg", "and could be 46 to 809")
        await user.press("up")
        await fill(user, "0 of 300")
        user.sees("counts as half a one")
        await user.press("up", "up")
        await fill(user, "800 to 1400", "1")
        assert user.scenario.batch_size == Range(800, 1400)
        user.sees("Uneven batches hardly change the average")
        await user.press("up")
        await fill(user, "once in 12000 t")
        assert user.scenario.probability == OnceIn(12_000, "t")
        user.sees("once in 12,000 t")
        user.sees_nothing_cut()
        await user.press("u", "u", "u", "u")
        assert (user.scenario.batch_size, user.scenario.probability) == (1200, Count(2, 900))


async def test_an_unfinished_part_is_dropped_only_after_a_warning():
    async with using(**BAKERY) as user:
        await user.press("i", "down", "enter")
        await fill(user, "yeast", "25 kg")
        await user.press("escape")
        user.sees("It still needs: In 1 kg, Bad batches")
        await fill(user, "2", "1")
        user.sees("write 2% for a share of the product")
        await user.press("up", "up")
        await fill(user, "2%")
        assert user.scenario.further_inputs == (Input("yeast", 25, 0.01, 0.02),)
        await user.press("escape", "down", "enter", "x", "escape", "escape")
        assert len(user.scenario.inputs) == 2


async def test_a_batch_that_lacks_its_recipe_is_not_taken_in_the_unit_of_the_orders():
    async with using(order_size=20, unit="hL") as user:
        await user.press("i")
        user.sees("(50) are the paper's example")
        await user.press("enter", "enter")
        await fill(user, "25 t")
        assert user.scenario.batch_size == 4
        user.sees("say how much goes into 1 hL")
        await fill(user, "17 kg")
        assert (user.scenario.batch_size, user.scenario.batch_unit) == (25, "t")


async def test_parts_are_removed_and_the_next_ingredient_becomes_the_main_one():
    async with using(**values_of(BREWERY)) as user:
        await user.press("i", "ctrl+d")
        assert user.scenario.main == BREWERY.further_inputs[0]
        await user.press("ctrl+d")
        user.sees("A plant needs one ingredient")
        await user.press("down", "down", "ctrl+d", "escape")
        assert user.scenario.stages == (Stage("tank", 300),)
        await user.press("u")
        assert user.scenario == BREWERY


async def test_what_cannot_be_in_step_says_why_wherever_it_is_typed():
    async with using(**BAKERY, in_step=True) as user:
        await fill(user, "300 to 400")
        user.sees("No answer until 'Order size' is mended", "as the orders are uneven")
        await user.press("escape", "i", "j", "escape")
        await fill(user, "300 to 400")
        await user.press("i", "j")
        user.sees("as the orders are uneven")


async def test_the_orders_take_deliveries_and_the_rule_of_never_splitting():
    async with using(**BAKERY) as user:
        await user.press("i", "end", "enter")
        await fill(user, "", "", "2", "y")
        assert (user.scenario.deliveries, user.scenario.no_split) == (2, True)
        user.sees("each in 2 deliveries", "never split")


async def test_a_ready_plant_opens_under_o_and_shows_its_cleanings():
    async with using(**BAKERY) as user:
        await user.press("o")
        await user.click("A ready plant")
        await user.press("end", "enter", "b")
        assert user.scenario == EXAMPLES["dairy"][0]
        user.sees("║", "A cleaning", "carry-over 36,000")
        await user.press("u", "u")
        assert user.scenario.name == "flour"


@pytest.mark.parametrize("size", [(80, 22), (160, 48)])
async def test_the_longest_line_scrolls_to_each_part(size):
    inputs = [
        Input(f"ingredient number {n}", 50, Count(n, 900), uses=0.3, unit="kg") for n in range(20)
    ]
    stages = [Stage(f"stage {n}", 100 * n + 100, 0.001, cleaned_every=3) for n in range(4)]
    plant = replace(BREWERY, further_inputs=inputs, stages=stages)
    async with using(size, **values_of(plant)) as user:
        await user.press("i", "pagedown", "pagedown", "enter")
        user.sees("19 of 900")
        user.sees_nothing_cut(but_names=True)
        await user.press("escape", "end")
        user.sees("▸ ▼ orders")
        user.sees_nothing_cut(but_names=True)
