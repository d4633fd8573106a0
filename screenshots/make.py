"""Drive the installed app on a pseudo-terminal and save a picture of each view."""

from pathlib import Path

from screenshots.paint import paint
from tests.terminal import Terminal

BAKERY = "-o 350kg -b 1200 -p 0.5% -q 90000/year --name flour"
DAIRY = "-o 1-3t -b 5 -p 1/300 -q 2400/year"
# By name: the flags, the keys, and the kind of terminal.
SHOTS: dict[str, tuple[str, list[str], dict[str, object]]] = {
    "fifo": (BAKERY, ["b"], {}),
    "stages": ("--example brewery", ["b"], {}),
    "line": ("--example brewery", ["i"], {}),
    "cleaning": ("--example dairy", ["b"], {}),
    "compare": (BAKERY, ["k", "enter", "enter", "down", "2400", "enter"], {}),
    "map": ("", list("cvvvv"), {}),
    "simulate": (BAKERY, ["s"], {}),
    "advise": (DAIRY, ["a"], {}),
    "trace": ("", ["t", "enter", "/", "F-102", "enter", "b"], {}),
    "demo": (DAIRY, ["d", "enter"], {}),
    "dashboard": (BAKERY, ["b"], {"size": (140, 40)}),
    "ascii": (BAKERY, list("np"), {"LC_ALL": "C", "NO_COLOR": "1"}),
}


def main() -> None:
    for name, (flags, keys, options) in SHOTS.items():
        with Terminal(*flags.split(), **options) as terminal:
            terminal.wait_for("quit")
            for key in keys:
                terminal.settle(0.3)
                terminal.send(key)
            terminal.settle(1.5)
            paint(terminal.screen).save(Path(__file__).with_name(f"{name}.png"), optimize=True)
        print(f"screenshots/{name}.png")


if __name__ == "__main__":
    main()
