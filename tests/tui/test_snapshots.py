"""Each view at 80x24, as text, and whole at other sizes too.

After a change, run `make snapshots` and read the diff.
"""

import os
from itertools import product
from pathlib import Path

import pytest

from core.model.examples import BREWERY, DAIRY
from tests.tui.driving import BAKERY, using, values_of

SCENARIOS = {"paper": {}, "bakery": BAKERY}
VIEWS = {
    "fifo": "b",
    "curves": "c",
    "compare": ["k", "enter", "enter", "down", *"2400", "enter"],
    "map": "cvvvv",
    "simulate": "s",
    "average": "sv",
    "sizes": "av",
    "filling": ["home", *"nnnn"],
    "remedies": "a",
    "remedy": ["a", "end", "up", "space", "space", "home", "n", "n", "n", "b"],
    "advise": ["a", "$", *"30", "down", *"200", "down", *"0.5", "escape"],
    "costs": ["a", "$", *"30", "down", *"200", "down", *"0.5", "escape", "v", "v"],
    "ingredients": [
        "i",
        "down",
        "enter",
        *"yeast",
        "tab",
        *"25",
        "tab",
        *"2%",
        "tab",
        *"0.2",
        "tab",
    ],
    "stages": ["i", "down", "down", "enter", *"dough", "tab", "6", "escape", "escape", "b"],
    "ascii": "c",
}
ONCE = {
    "trace": ["t", "enter", "b"],
    "tree": ["t", "enter", "b", *["right"] * 2],
    "policies": ["t", "enter", "left", "left"],
    "products": ["t", "enter", "right", "right"],
    "fitted": ["t", "enter", "right", "right", "enter", *"0.5", "enter"],
    "demo": ["d", "enter", "enter"],
    "courses": "d",
    "welcome": "t",
    "no-options": "m",
    "help": "?",
    "more": ">",
    "open": "o",
}
LINES = {"brewery": values_of(BREWERY), "dairy": values_of(DAIRY)}
OF_A_LINE = {"fifo": "b", "line": "i", "remedies": "a"}
CASES = [
    *product(SCENARIOS, VIEWS),
    *product(["paper"], ONCE),
    *product(LINES, OF_A_LINE),
]


@pytest.mark.parametrize(("scenario", "view"), CASES)
async def test_snapshot(scenario, view):
    path = Path(__file__).parent / "snapshots" / f"{scenario}-{view}.txt"
    async with using(ascii_only=view == "ascii", **(SCENARIOS | LINES)[scenario]) as user:
        await user.press(*(VIEWS | ONCE | OF_A_LINE)[view])
        screen = user.screen + "\n"
        user.sees_nothing_cut()
        for size in [(80, 22), (100, 30), (100, 35), (200, 60), (160, 48)]:
            await user.pilot.resize_terminal(*size)
            await user.settle()
            user.sees_nothing_cut()
        if not user.app.workspace.dialogs:
            user.sees_a_full_screen()
    if os.environ.get("UPDATE_SNAPSHOTS"):
        path.write_text(screen, encoding="utf-8")
    assert screen == path.read_text(encoding="utf-8")
