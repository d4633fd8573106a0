"""In the app, a figure that the user has not given looks like an example, and stays one."""

import re
from html import unescape
from pathlib import Path

from tests.tui.driving import using


def examples_on(user):
    return re.findall(r"(\w[\w ]*\w) +e\.g\. ", user.screen)


async def test_a_field_is_an_example_until_it_is_typed_in():
    async with using() as user:
        assert examples_on(user) == ["Order size", "Batch size", "Bad batches", "Quantity"]
        await user.type("10", "enter", "enter", "2", "escape", "down", "right")
        assert examples_on(user) == ["Batch size", "Bad batches"]
        await user.press("u")
        assert examples_on(user) == ["Batch size", "Bad batches", "Quantity"]
        await user.press("w", "enter")
    async with using() as user:
        await user.press("o", "enter", "enter")
        assert examples_on(user) == ["Batch size", "Bad batches", "Quantity"]


async def test_a_bare_chance_shows_its_percent_sign():
    async with using() as user:
        await user.press("down", "down", "1")
        user.sees("1_%")
        await user.type(" in 9")
        user.does_not_see("_%")


async def test_a_mix_is_exported_only_once_it_is_confirmed():
    async with using() as user:
        await user.type("350 kg", "enter", *"1200", "enter", "x")
        user.sees("The chance of a bad batch (15%) and the quantity (50) are the paper's")
        await user.press("enter", "y")
        user.sees("Are all these figures right for your plant?")
        await user.press("escape", "x", "down", "enter", "enter", "enter")
        assert examples_on(user) == []
    assert "s example" not in " ".join(Path("plan.html").read_text().split())


async def test_the_papers_own_page_says_whose_it_is():
    async with using() as user:
        await user.press("x", "enter", "enter")
    assert "(50) are the paper's example" in unescape(Path("plan.html").read_text())
