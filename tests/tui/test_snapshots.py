"""Each view at 80x24, as text. After a change, run `make snapshots` and read the diff."""

import os
from pathlib import Path

import pytest

from tests.tui.driving import using

VIEWS = {
    "fifo": "bnn",
    "curves": "c",
    "map": "m",
    "simulate": "s",
    "risk": "r",
    "advise": "a",
    "trace": ["t", "enter", "b", "v"],
    "help": "?",
    "ascii": "c",
}


@pytest.mark.parametrize("name", VIEWS)
async def test_snapshot(name):
    path = Path(__file__).parent / "snapshots" / f"{name}.txt"
    async with using(ascii_only=name == "ascii") as user:
        await user.press(*VIEWS[name])
        screen = user.screen + "\n"
    if os.environ.get("UPDATE_SNAPSHOTS"):
        path.write_text(screen, encoding="utf-8")
    assert screen == path.read_text(encoding="utf-8")
