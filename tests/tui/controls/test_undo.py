from core import Scenario
from tests.tui.driving import BAKERY, using


async def test_undo_goes_back_over_values_options_marks_and_starting_over():
    async with using(**BAKERY) as user:
        screens = []
        for keys in (
            [*"1 to 3 t", "down", "up"],
            ["k", "enter", "enter", "f"],
            ["b"],
            ["z"],
            ["ctrl+n"],
        ):
            screens.append((user.scenario, user.app.workspace.options, "Bad batch " in user.words))
            await user.press(*keys)
        assert user.scenario == Scenario()
        for expected in screens[::-1]:
            await user.type("u")
            assert (
                user.scenario,
                user.app.workspace.options,
                "Bad batch " in user.words,
            ) == expected
        user.sees("Undone: order size is 350 kg again")
        await user.type("u")
        user.sees("nothing to undo")
        await user.press("ctrl+r")
        assert user.scenario.order_size == 2000


async def test_a_dialog_is_one_step_and_a_refused_value_goes_first():
    async with using() as user:
        await user.press("$", "3", "enter", "2", "escape", "0", "enter", "u")
        assert (user.scenario, user.app.workspace.goals.values.setup_cost) == (Scenario(), 2)
        await user.type("u")
        assert user.app.workspace.goals.values.recall_cost is None


async def test_marks_in_trace_come_back_after_clearing_and_after_starting_over():
    async with using() as user:
        await user.press("t", "enter", *"F-102", "enter", "b", "z", "u")
        user.sees("Bad F-102", "Harbour hotel")
        await user.press("ctrl+n", "u")
        user.sees("Bad F-102")
        await user.type("u")
        user.does_not_see("Bad F-102")
