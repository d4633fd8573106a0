"""An action with its key. One list of these feeds the keys, the footer, help and the palette."""

from collections.abc import Callable
from dataclasses import dataclass

_KEY_NAMES = {
    "enter": "Enter",
    "escape": "Esc",
    "tab": "Tab",
    "space": "Space",
    "ctrl+d": "^D",
    "ctrl+n": "Ctrl+N",
    "ctrl+r": "Ctrl+R",
    "backspace": "Bksp",
    "left": "←",
    "right": "→",
}


@dataclass(frozen=True)
class Command:
    """`label` is the word in the footer; a command without one stays out of it.

    A command with no `key` is only in the palette.
    `pair` is the key of the opposite command, which the footer shows too, as in "p/n".
    """

    key: str
    label: str
    description: str
    run: Callable[[], object]
    pair: str = ""

    @property
    def key_name(self) -> str:
        return _KEY_NAMES.get(self.key, self.key)


def command_for(key: str, commands: list[Command]) -> Command | None:
    """The first command with this key, whether or not Caps Lock is on."""
    return next((command for command in commands if command.key == key.lower()), None)
