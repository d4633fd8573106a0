"""Start-up, key to repaint, traffic and quitting, on a real pseudo-terminal."""

import signal
import subprocess
import sys
import time
from functools import partial
from itertools import product
from pathlib import Path
from statistics import median

from tests.benchmarks.measuring import best_in_turns, report, seconds
from tests.terminal import BATCHFRAG, Terminal

EMPTY_APP = """
from textual.app import App
from textual.widgets import Static
class Empty(App):
    def compose(self):
        yield Static("ready")
Empty().run()
"""
SCENARIOS = {
    "paper": "",
    "bakery": "-o 350 -b 1200 -p 0.5% -q 90000",
    "brewery": "--example brewery",
}
# Keys that open each view, and keys that make it compute and draw something new.
VIEWS = {
    "FIFO": ("f", ["right"] * 8),
    "FIFO, filling": ("f", list("nnnpppnn")),
    "The line": ("i", ["j", "down", "up", "j"] * 2),
    "Curves": ("c", ["right"] * 8),
    "Map": ("cvvvv", ["\x7f", "5"] * 4),
    "Simulate": ("s", ["right"] * 8),
    "Batch sizes": ("av", ["right"] * 8),
    "Advise": ("a", ["right"] * 8),
    "Advise on costs": ("a$3\r2\r0.5" + "\r" * 7, ["right"] * 8),
    "Compare": ("k\r\r", ["right"] * 8),
    "Trace": ("t\r", list("vvvvvvvv")),
}


def first_paint(words, **options):
    start = time.perf_counter()
    with Terminal(**options) as terminal:
        terminal.wait_for(words)
        return terminal.arrivals[-1] - start


def timed(*command):
    """In a bare environment, so that bytecode is cached as it is for a user."""
    return partial(
        seconds, partial(subprocess.run, command, check=True, capture_output=True, env={})
    )


def processor_ticks(terminal):
    fields = Path(f"/proc/{terminal.process.pid}/stat").read_text().rpartition(")")[2].split()
    return int(fields[11]) + int(fields[12])


def until_idle(terminal):
    """Silence alone does not tell, since a long job can go a second with nothing new to show."""
    for _ in range(50):
        before = processor_ticks(terminal)
        terminal.settle(0.6)
        if processor_ticks(terminal) - before <= 1:
            return
    raise AssertionError("the app never came to rest")


def repaint(terminal, key):
    """Milliseconds until the first frame that the key causes, and until the last."""
    start, before = time.perf_counter(), len(terminal.arrivals)
    terminal.send(key)
    until_idle(terminal)
    assert len(terminal.arrivals) > before, f"{key} changed nothing"
    return [1000 * (terminal.arrivals[place] - start) for place in (before, -1)]


def ready(*flags):
    terminal = Terminal(*flags)
    terminal.wait_for("Recalled")
    terminal.settle(1)
    return terminal


def advice_for_the_brewery():
    with ready("--example", "brewery") as terminal:
        until_idle(terminal)
        start = time.perf_counter()
        terminal.send("a")
        terminal.wait_for("Best: ")
        return terminal.arrivals[-1] - start


def in_mid_run():
    terminal = ready()
    terminal.send("s", "up", "up", "1e9", "enter", "space")
    terminal.wait_for("trials/s")
    return terminal


def run():
    empty_app = partial(first_paint, "ready", program=[sys.executable, "-c", EMPTY_APP])
    empty, ours = best_in_turns(7, empty_app, partial(first_paint, "Recalled"))
    report("first answer on screen", ours, "s")
    report("  against an empty Textual app", ours / empty, "x", most=1.5)

    calc, numpy = best_in_turns(
        10, timed(*BATCHFRAG, "calc"), timed(sys.executable, "-c", "import numpy")
    )
    report("calc", calc, "s")
    report("  against importing NumPy", calc / numpy, "x", most=2.5)

    advice = median(advice_for_the_brewery() for _ in range(5))
    report("advice for the brewery, median", advice, "s", most=0.5)

    idle = 0
    for (name, (opening, keys)), (scenario, flags) in product(VIEWS.items(), SCENARIOS.items()):
        with ready(*flags.split()) as terminal:
            terminal.send(opening)
            until_idle(terminal)
            first, last = map(median, zip(*(repaint(terminal, key) for key in keys), strict=True))
            if scenario == "paper":
                report(f"key to the last repaint in {name}, median", last, "ms", most=50)
            else:  # the bad year, and long runs, follow the first answer
                report(f"  for the {scenario}, to the first", first, "ms", most=100)
                report(f"  for the {scenario}, to the last", last, "ms")
            before = len(terminal.received)
            terminal.settle(1.5)
            idle += len(terminal.received) - before
    report("sent while idle, in all views", idle, "bytes", most=0)

    with in_mid_run() as terminal:
        start, before = time.perf_counter(), len(terminal.arrivals)
        while time.perf_counter() < start + 4:
            terminal.read(0.1)
        report("progress repaints", (len(terminal.arrivals) - before) / 4, "a s", most=10)

    endings = {
        "q": lambda terminal: terminal.send("q"),
        "Ctrl+C": lambda terminal: terminal.send("\x03"),
        "SIGTERM": lambda terminal: terminal.process.send_signal(signal.SIGTERM),
        "a hang-up": Terminal.hang_up,
    }
    for name, end in endings.items():
        with in_mid_run() as terminal:
            start = time.perf_counter()
            end(terminal)
            terminal.wait_for_exit()
            report(f"exit on {name} in mid-run", time.perf_counter() - start, "s", most=1)
