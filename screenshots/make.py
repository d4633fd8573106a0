"""Drive the installed app on a pseudo-terminal and save a picture of each view."""

from pathlib import Path

from screenshots.paint import paint
from tests.terminal import Terminal

LARGE = (140, 40)
SHOTS: dict[str, tuple[list[str], dict[str, object]]] = {
    "fifo": (["b", "n", "n"], {}),
    "curves": (["c", "enter"], {}),
    "map": (["m"], {}),
    "simulate": (["s"], {}),
    "risk": (["r"], {}),
    "advise": (["a"], {}),
    "trace": (["t", "enter", "b", "v"], {}),
    "compare": (["c", "k", "down", "down", "5%", "enter"], {}),
    "help": (["?"], {}),
    "demo": (["d", "nnn"], {}),
    "light": (["l", "b", "n", "n"], {}),
    "dashboard": (["b", "n", "n"], {"size": LARGE}),
    "fifo-large": (["=", "b", "n", "n"], {"size": LARGE}),
    "ascii": (["c"], {"LC_ALL": "C", "NO_COLOR": "1"}),
}


def main() -> None:
    for name, (keys, options) in SHOTS.items():
        with Terminal(**options) as terminal:
            terminal.wait_for("20.45")
            for key in keys:
                terminal.settle(0.3)
                terminal.send(key)
            terminal.settle()
            paint(terminal.screen).save(Path(__file__).with_name(f"{name}.png"), optimize=True)
        print(f"screenshots/{name}.png")


if __name__ == "__main__":
    main()
