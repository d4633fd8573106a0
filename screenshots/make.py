"""Drive the installed app on a pseudo-terminal and save a picture of each view."""

from pathlib import Path

from screenshots.paint import paint
from tests.files import DAIRY
from tests.terminal import Terminal

LARGE = {"size": (140, 40)}
BAKERY = "-o 350 -b 1200 -p 0.5% -q 90000 --unit kg --period year --name flour"
COSTS = ["down", "down", "20", "down", "0.5", "down", "30", "enter"]
# By name: the flags, the keys, and the kind of terminal.
SHOTS: dict[str, tuple[str, list[str], dict[str, object]]] = {
    **{
        f"{scenario}-{view}": (flags, keys, {})
        for scenario, flags in (("paper", ""), ("bakery", BAKERY))
        for view, keys in (
            ("fifo", []),
            ("curves", ["c"]),
            ("map", ["m"]),
            ("simulate", ["s"]),
            ("risk", ["r"]),
        )
    },
    "paper-check": ("", ["c", "enter"], {}),
    "paper-advise": (
        "",
        ["a", "v", "20", "down", "down", "2", "down", "0.5", "down", "3", "enter"],
        {},
    ),
    "paper-dashboard": ("", ["b"], LARGE),
    "bakery-advise": (BAKERY, ["a", "v", "0.6", *COSTS], {}),
    "bakery-compare": (BAKERY, ["k", "down", "2400", "enter", "c"], {}),
    "bakery-ingredients": (BAKERY, ["i", "yeast", "tab", "20000", "tab", "1", "tab"], {}),
    "bakery-dashboard": (BAKERY, ["b"], LARGE),
    "bakery-light": (BAKERY, ["l", "b"], {}),
    "bakery-ascii": (BAKERY, ["b"], {"LC_ALL": "C", "NO_COLOR": "1"}),
    "bakery-remedies": (BAKERY, ["a"], {}),
    "bakery-set-aside": (BAKERY, ["a", "down", "enter", " ", "n", "n"], {}),
    "trace": ("", ["t", "enter", "F-102", "enter", "b"], {}),
    "trace-tree": ("", ["t", "enter", "F-102", "enter", "b", *["right"] * 3], {}),
    "trace-policies": (f"--orders {DAIRY[0]} --batches {DAIRY[1]}", ["left", "left"], {}),
    "help": ("", ["?"], {}),
    "demo": ("", ["d", "enter", "enter"], {}),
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
