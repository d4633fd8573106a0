import random

import pytest
from textual.events import Key, Paste

from core import History, Input, OnceIn
from core.model.examples import BREWERY, DAIRY
from core.records import Source
from tests.tui.driving import using, values_of

KEYS = [*"fcsamt" * 4, *"npbzvvugrehiij[]kdL$>*?:/oxyl0159.%-", " ", "enter", "enter", "backspace"]
KEYS += ["up", "down", "left", "right", "tab", "tab", "pagedown", "end", *["escape"] * 6]
VALUES = [
    "0",
    "1",
    "2",
    "7",
    "26",
    "999",
    "1e6",
    "1e12",
    "0%",
    "100%",
    "1e-12",
    "0.5",
    "99.99%",
    "é",
    "2 of 900",
    "2 to 9",
    "3 kg",
]
SIZES = [(80, 24), (80, 24), (80, 22), (100, 30), (140, 40), (200, 60), (30, 8)]
STARTS = [
    {},
    {"order_size": 5000, "batch_size": 300, "probability": 0.002, "quantity": 10**6},
    {"probability": 0, "order_size": 1, "batch_size": 1, "quantity": 1},
    {"probability": 1, "order_size": 10**12, "batch_size": 1, "quantity": 10**12},
    {"probability": 1e-12, "order_size": 1, "batch_size": 10**12, "quantity": 10**12},
    {"order_size": 10**12 - 7, "batch_size": 10**11 + 3, "quantity": 10**12},
    {"order_sd": 6, "risk_exponent": 1, "further_inputs": [Input("[b]\x1b漢字" * 5, 3, 0.5)]},
    {
        "order_size": 0.125,
        "batch_size": 2.5,
        "quantity": 99.5,
        "unit": "hectolitres",
        "period": "fortnight",
    },
    {"history": History([1, 900, 40, 40, 10**9], Source("orders.csv")), "batch_size": 48},
    values_of(BREWERY),
    values_of(DAIRY),
    {"no_split": True, "deliveries": 3, "probability": OnceIn(30)},
]


def assert_whole(user):
    lines = user.screen.splitlines()
    assert "quit" in lines[-1]
    assert all(each.isprintable() for each in lines)
    if user.app.workspace.look.ascii:
        assert user.screen.isascii()


@pytest.mark.parametrize("start", range(len(STARTS)))
async def test_no_view_clips_an_extreme_scenario(start):
    async with using(**STARTS[start]) as user:
        for key in [*"fncvvvvsav", "k", "enter", "enter", "right", "d", *["enter"] * 7]:
            await user.press(key)
            user.sees_nothing_cut(but_names="further_inputs" in STARTS[start])


@pytest.mark.parametrize("seed", range(len(STARTS)))
async def test_a_random_walk_never_crashes(seed):
    rng = random.Random(seed)
    async with using(ascii_only=seed % 2 == 1, **STARTS[seed % len(STARTS)]) as user:
        for _ in range(60):
            for key in rng.choices(KEYS, k=6):
                user.app.post_message(Key(key, key if len(key) == 1 else None))
            if rng.random() < 0.5:
                user.app.post_message(Paste(rng.choice(VALUES)))
            if rng.random() < 0.2:
                await user.pilot.resize_terminal(*rng.choice(SIZES))
            await user.pilot.pause()
            await user.pilot.pause()
            assert user.app.return_code is None
            assert_whole(user)
