"""Drive the installed app on a pseudo-terminal, and save a picture of each view and a film."""

from pathlib import Path

from screenshots.paint import paint
from tests.terminal import Terminal

FOLDER = Path(__file__).parent
BAKERY = "--example bakery"
TWO_OPTIONS = [
    "k",
    "Small",
    "enter",
    "enter",
    "down",
    "2400",
    "enter",
    "k",
    "Large",
    "enter",
    "enter",
]
# By name: the flags, the keys, and the kind of terminal.
SHOTS: dict[str, tuple[str, list[str], dict[str, object]]] = {
    "fifo": (BAKERY, ["b"], {}),
    "stages": ("--example brewery", ["b"], {}),
    "line": ("--example brewery", ["i"], {}),
    "cleaning": ("--example dairy", ["b"], {}),
    "compare": (BAKERY, TWO_OPTIONS, {}),
    "figure": ("", [":", "figure 9", "enter"], {}),
    "simulate": (BAKERY, ["s", "v"], {}),
    "advise": (BAKERY, ["a"], {}),
    "trace": ("", ["t", "enter", "/", "F-102", "enter", "b"], {}),
    "demo": ("", ["d", "enter", "enter"], {}),
    "large": (BAKERY, ["b"], {"size": (160, 48)}),
    "light": (BAKERY, ["l", "a", "v"], {}),
    "ascii": (BAKERY, list("np"), {"LC_ALL": "C", "NO_COLOR": "1"}),
}
# The keys of each frame of the film, and for how many milliseconds it stays.
FILM = [
    ([], 1200),
    *(([text, "enter"], 900) for text in ("350 kg", "1200", "0.5", "90 t a year")),
    (["\x1b[H"], 500),
    *((["n"], 350) for _ in range(4)),
    (["b"], 3500),
    (["a"], 4500),
]


def main() -> None:
    for name, (flags, keys, options) in SHOTS.items():
        with Terminal(*flags.split(), **options) as terminal:
            terminal.wait_for("quit")
            _press(terminal, keys)
            paint(terminal.screen).save(FOLDER / f"{name}.png", optimize=True)
        print(f"screenshots/{name}.png")
    with Terminal() as terminal:
        terminal.wait_for("quit")
        frames = []
        for keys, _ in FILM:
            _press(terminal, keys)
            frames.append(paint(terminal.screen).convert("RGB"))
    first, *rest = frames
    durations = [milliseconds for _, milliseconds in FILM]
    first.save(FOLDER / "tour.gif", save_all=True, append_images=rest, duration=durations, loop=0)
    print("screenshots/tour.gif")


def _press(terminal: Terminal, keys: list[str]) -> None:
    for key in keys:
        terminal.settle(0.3)
        terminal.send(key)
    terminal.settle(1.2)


if __name__ == "__main__":
    main()
