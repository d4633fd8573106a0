"""Each view at 80x24, as text, and whole at other sizes too.

After a change, run `make snapshots` and read the diff.
"""

import os
from pathlib import Path

import pytest

from tests.tui.driving import BAKERY, using

SCENARIOS = {"paper": {}, "bakery": BAKERY}
VIEWS = {
    "fifo": "b",
    "curves": "c",
    "compare": ["k", "down", *"2400", "enter", "c"],
    "map": "cvvvv",
    "simulate": "s",
    "sizes": "av",
    "filling": ["home", *"nnnn"],
    "remedies": "a",
    "remedy": ["a", "end", "enter", "home", "n", "n", "n", "b"],
    "advise": ["a", "$", *"30", "down", *"200", "down", *"0.5", "escape"],
    "ingredients": ["i", "down", *"yeast", "tab", *"25", "tab", "2", "tab", *"0.2", "tab"],
    "stages": ["i", "down", "down", *"dough", "tab", "6", "escape", "b"],
    "ascii": "c",
}
ONCE = {
    "trace": ["t", "enter", "b"],
    "tree": ["t", "enter", "b", *["right"] * 2],
    "policies": ["t", "enter", "left", "left"],
    "products": ["t", "enter", "right", "right"],
    "fitted": ["t", "enter", "right", "right", "enter", *"0.5", "enter"],
    "demo": ["d", "enter"],
    "help": "?",
    "more": ">",
    "open": "o",
}
CASES = [(scenario, view) for scenario in SCENARIOS for view in VIEWS] + [
    ("paper", view) for view in ONCE
]


def keys_for(scenario, view):
    keys = (VIEWS | ONCE)[view]
    # A main ingredient that has its name already is skipped.
    return [keys[0], *keys[2:]] if scenario == "bakery" and keys[0] == "i" else keys


@pytest.mark.parametrize(("scenario", "view"), CASES)
async def test_snapshot(scenario, view):
    path = Path(__file__).parent / "snapshots" / f"{scenario}-{view}.txt"
    async with using(ascii_only=view == "ascii", **SCENARIOS[scenario]) as user:
        await user.press(*keys_for(scenario, view))
        screen = user.screen + "\n"
        user.sees_nothing_cut()
        for size in [(80, 22), (100, 30), (100, 35), (138, 35), (200, 60)]:
            await user.pilot.resize_terminal(*size)
            await user.settle()
            user.sees_nothing_cut()
    if os.environ.get("UPDATE_SNAPSHOTS"):
        path.write_text(screen, encoding="utf-8")
    assert screen == path.read_text(encoding="utf-8")
