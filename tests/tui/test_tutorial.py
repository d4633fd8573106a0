"""The keys of docs/tutorial.md give what the page says."""

from pathlib import Path

from tests.tui.driving import using


async def test_the_tutorial():
    async with using() as user:
        for text in ("350 kg", "1200", "1 in 200", "90 t a year"):
            await user.type(text, "enter")
        user.sees("580 kg", "3,500 kg")
        await user.press("b")
        user.sees("Bad batch B recalls 4 orders, 1,400 kg")
        await user.press("a", "enter")
        user.sees("Recalled 450 kg")
        await user.press("u", "f", "k", *"Old mill", "enter", *"0.60", "enter", "down")
        await user.type("5 t", "enter", *"3 of 400", "enter")
        await user.press("k", *"New mill", "enter", *"0.58", "enter", "$", *"30", "escape")
        user.sees(
            "Old mill wins: it costs 2,447 a year less",
            "batch size 1,200 5,000",
            "That is not sure",
        )
        await user.press("x", "enter", "enter", "w", "enter")
    assert "Old mill wins" in Path("plan.html").read_text("utf-8")
    assert Path("scenario.toml").exists()
