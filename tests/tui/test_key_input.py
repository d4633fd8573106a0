import pytest
from textual import events

from tui.key_input import KeyInput


def keys_of(*bursts, pause=True):
    keys = KeyInput()
    found = [event for burst in bursts for event in keys.feed(burst)]
    found += keys.pause() if pause else []
    return [each.text if isinstance(each, events.Paste) else each.key for each in found]


@pytest.mark.parametrize("code", sorted({*range(1, 128)} - {27}))
def test_escape_and_any_key_together_are_those_two_keys(code):
    assert keys_of(f"\x1b{chr(code)}") == ["escape", *keys_of(chr(code))]


@pytest.mark.parametrize(
    ("bursts", "expected"),
    [
        (["\x1b"], ["escape"]),
        (["\x1b\x1b"], ["escape", "escape"]),
        (["\x1b\x1b[A"], ["escape", "up"]),
        (["\x1b", "[", "1;5", "C7"], ["ctrl+right", "7"]),
        (["\x1bOP\x1b[[A"], ["f1", "f1"]),
        (["\x1bOzc"], ["c"]),
        (["\x1bO", "Xc"], ["c"]),
        (["\x1b[99;99qc"], ["c"]),
        (["\x1b[200~1\t", "\x1bq\x1b[2", "01~c"], ["1\t\x1bq", "c"]),
    ],
)
def test_sequences_are_one_key_or_none(bursts, expected):
    assert keys_of(*bursts) == expected


def test_an_escape_waits_for_the_rest_of_a_sequence():
    assert keys_of("\x1b", pause=False) == []
