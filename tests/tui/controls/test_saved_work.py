"""Nothing is lost: not by saving, opening, starting over or quitting."""

import os
import shutil
from pathlib import Path

from core import Scenario, load_scenario
from core.scenario_file import load_work
from tests.files import DAIRY
from tests.tui.driving import BAKERY, using

ALL_KINDS_OF_WORK = ["k", "enter", "enter", "down", *"2400", "$", *["down"] * 6, *"0.6", "escape"]
ALL_KINDS_OF_WORK += ["t", "enter", "b"]
START_OVER = ["o", "home", *["down"] * 9, "enter"]


async def sees_all_kinds_of_work(user):
    user.sees("F-101 (Flour)")
    await user.press("m")
    user.sees("batch size 1,200 2,400", "breaks recall target")


async def test_saving_keeps_all_the_work():
    async with using(**BAKERY) as user:
        await user.press(*ALL_KINDS_OF_WORK, "w", "enter")
        user.sees("Wrote flour.toml")
    async with using() as user:
        await user.press("o", "enter", "enter")
        await sees_all_kinds_of_work(user)


async def test_saving_offers_the_name_last_used_and_never_other_work(write):
    write("scenario.toml", "order_size = 3")
    async with using() as user:
        await user.press("w")
        user.sees("scenario-2.toml")
        await user.type("plan", "enter", "7", "tab", "w")
        user.sees("> plan.toml")
        await user.press("enter")
        assert load_scenario("plan.toml") == Scenario(order_size=7)
        await user.type("wscenario", "enter")
        user.sees("scenario.toml already exists")
        await user.press("enter", "escape")
        os.utime(write("plan.toml", "order_size = 4"), (0, 0))
        await user.press("w", "enter")
        user.sees("plan.toml already exists")
    assert load_scenario("scenario.toml") == Scenario(order_size=3)


async def test_a_failed_save_or_open_keeps_the_dialog(write):
    write("bad.toml", "colour = 1")
    async with using() as user:
        await user.type("wno/such/q.toml", "enter")
        user.sees("cannot be written", "> no/such/q.toml")
        await user.press("escape", "o", "enter", "enter")
        user.sees("unknown key 'colour'")
        assert user.scenario == Scenario()


async def test_starting_over_leaves_the_work_among_the_recent_files():
    async with using(**BAKERY) as user:
        await user.press(*ALL_KINDS_OF_WORK, *START_OVER)
        assert (user.scenario, user.app.workspace.options) == (Scenario(), ())
        user.sees("▸Order size")
        await user.press("o", "end")
        user.sees("▸ Unsaved: example-bakery.csv, batches of 2,400")
        await user.press("enter")
        await sees_all_kinds_of_work(user)


async def test_quitting_names_what_brings_the_work_back():
    for keys, expected in [
        (["7", "tab"], "-o 7"),
        (["7", "tab", "w", "enter"], "scenario.toml"),
    ]:
        async with using() as user:
            await user.press(*keys)
            await user.pilot.press("q")
        assert " ".join(user.app.way_back) == expected
    async with using(**BAKERY) as user:
        await user.press(*ALL_KINDS_OF_WORK)
        await user.pilot.press("ctrl+q")
    work = load_work(Path(*user.app.way_back))
    assert (work.options[0].plan.scenario, work.trace.bad) == (Scenario(**BAKERY), ("F-101",))


async def test_a_trace_whose_files_are_away_is_not_dropped_by_saving(write):
    write(
        "plan.toml",
        'order_size = 3\n[trace]\nbad = ["Y105"]\norders.file = "away.csv"\nbatches.file = "b.csv"',
    )
    async with using() as user:
        await user.press("o", "enter", "enter")
        user.sees("Trace stays closed", "does not exist")
        await user.press("8", "tab", "w", "enter")
        for source, name in zip(DAIRY, ("away.csv", "b.csv"), strict=True):
            shutil.copy(source, name)
        await user.press("o", "end", "enter", "t")
        user.sees("Y105 (Yogurt)")
        assert user.scenario.order_size == 8


async def test_a_user_with_no_home_folder_can_open_save_and_quit(monkeypatch):
    def unknown(user_id):
        raise KeyError(user_id)

    monkeypatch.delenv("HOME", raising=False)
    monkeypatch.delenv("XDG_STATE_HOME")
    monkeypatch.setattr("pwd.getpwuid", unknown)
    async with using() as user:
        await user.press("t", "o", "enter")
        user.sees("type a path")
        await user.press("escape", "f", "7", "enter", "w", "enter", "8", "enter")
        await user.pilot.press("q")
    assert (os.listdir(), user.app.way_back[:4]) == (["scenario.toml"], ["-o", "7", "-b", "8"])
