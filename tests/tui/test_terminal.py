"""The installed command on a real pseudo-terminal. How fast it is belongs to the benchmarks."""

import base64
import os
import re
import signal
import termios
from pathlib import Path

import pytest

from core import load_scenario
from tests.core.ledger.exports import odoo
from tests.core.ledger.plant import Plant
from tests.files import DAIRY
from tests.terminal import BATCHFRAG, Terminal
from tui.cli.main import main
from tui.session.recent import unsaved_files

TOUR = [
    ("c", "with no mixing"),
    ("vvvv", "at all sizes"),
    ("s", "98% sure"),
    ("av", "other batch sizes do"),
    ("v", "No extra batch"),
    (" ", "Remedy: "),
    ("a$", "Recall target"),
    ("\x1b[27ut\r", "F-101"),
    ("b", "customers"),
    ("d", "Three puzzles"),
    ("5\x1b[C\x1b[C\x1b[C\x1b[C", "10,000 trials for each"),
    ("\x1b[27u?", "Keys anywhere"),
    ("?:", "Commands"),
    ("\x1b[27ufo\r", "type a path"),
]
LONG_RUN = ["s", "up", "up", "1e9", "enter", "space"]


def started(*arguments, **options):
    terminal = Terminal(*arguments, **options)
    terminal.wait_for("quit")
    return terminal


def tour(terminal):
    for keys, words in TOUR:
        terminal.send(keys)
        terminal.wait_for(words)
        terminal.wait_for("quit")
        cells = [cell for row in terminal.screen.buffer.values() for cell in row.values()]
        assert not [c for c in cells if c.data.strip() and c.fg == c.bg != "default"]
    terminal.send("\x11")
    assert terminal.wait_for_exit() == 0
    return {
        code
        for codes in re.findall(rb"\x1b\[([\d;]*)m", terminal.received)
        for code in codes.split(b";")
    }


def assert_restored(terminal):
    assert termios.tcgetattr(terminal.slave) == terminal.modes_before
    for mode in (b"1049", b"1000", b"2004"):
        assert terminal.received.rfind(b"?%bl" % mode) > terminal.received.rfind(b"?%bh" % mode)
    assert not terminal.screen.cursor.hidden
    assert b"Traceback" not in terminal.received


@pytest.mark.parametrize(
    ("arguments", "variables"),
    [(["--ascii"], {}), ([], {"LC_ALL": "C"}), ([], {"LC_ALL": None, "LANG": "POSIX"})],
)
def test_ascii_mode_draws_ascii_alone(arguments, variables):
    with started(*arguments, "--input", "crème:9:1%", **variables) as terminal:
        tour(terminal)
        assert terminal.received.isascii()


def test_no_color_sends_no_colour():
    with started(NO_COLOR="1") as terminal:
        assert tour(terminal) <= {b"", b"0", b"1", b"4", b"7", b"39", b"49"}


def test_sixteen_colours_are_enough():
    with started(TERM="xterm") as terminal:
        codes = tour(terminal)
        assert b"36" in codes
        assert not codes & {b"38", b"48"}


def test_256_colours_are_enough():
    with started() as terminal:
        tour(terminal)
        assert b"38;5;" in terminal.received
        assert b"38;2;" not in terminal.received
        assert "┌".encode() in terminal.received


@pytest.mark.parametrize(
    "noise", [b"\xe9\xff", b"\xe9", b"\x1b[M \xc3\xa9", b"\x1b[200~caf\xe9\x1b[201~"]
)
def test_invalid_bytes_leave_the_app_listening(noise):
    with started() as terminal:
        terminal.send(noise, "c")
        terminal.wait_for("by order size")
        terminal.send("q")
        assert terminal.wait_for_exit() == 0


@pytest.mark.parametrize(
    ("ending", "code"), [("q", 0), ("\x03", 130), (signal.SIGTERM, 143), (signal.SIGHUP, 129)]
)
def test_every_ending_in_mid_run_restores_the_terminal(ending, code):
    with started() as terminal:
        terminal.send(*LONG_RUN)
        terminal.wait_for("trials/s")
        (terminal.send if isinstance(ending, str) else terminal.process.send_signal)(ending)
        assert terminal.wait_for_exit() == code
        assert_restored(terminal)


def test_a_dropped_connection_ends_the_process():
    with started() as terminal:
        terminal.send(*LONG_RUN)
        terminal.wait_for("trials/s")
        terminal.hang_up()
        assert terminal.wait_for_exit() == 129


def test_quitting_leaves_the_answer_and_its_command():
    with started("-p", "2%") as terminal:
        terminal.send("24\t250\t\t1000\rq")
        terminal.wait_for_exit()
        left = terminal.received.rpartition(b"?1049l")[2].decode()
        assert "batchfrag -o 24 -b 250 -p 2% -q 1000" in left
        assert "21.8" in left


def test_copying_uses_osc_52():
    with started() as terminal:
        terminal.send("y")
        terminal.wait_for("clipboard")
        assert b"20.4" in base64.b64decode(re.search(rb"\x1b]52;c;(.*?)\a", terminal.received)[1])


def test_resizing_reflows():
    with started() as terminal:
        for size, words in [
            ((140, 40), "Best change"),
            ((50, 10), "needs 80x22"),
            ((80, 24), "20.4"),
        ]:
            terminal.resize(*size)
            terminal.wait_for(words)


def test_files_and_the_demo_open_from_the_command_line():
    orders, batches = DAIRY
    with started("--orders", orders) as terminal:
        terminal.wait_for("Which product?")
        terminal.send("enter")
        terminal.wait_for("9 orders of Yogurt")
    with started("--orders", orders, "--batches", batches) as terminal:
        terminal.wait_for("INFERRED")
        terminal.send("bq")
        terminal.wait_for_exit()
        command = re.search(r"batchfrag (/.*toml)", terminal.received.decode())[1]
    with started(command) as terminal:
        terminal.wait_for("Y105 (Yogurt)")
    with started("demo") as terminal:
        terminal.wait_for("How batches mix")


def test_a_dropped_connection_loses_no_work():
    with started() as terminal:
        terminal.send("777")
        terminal.wait_for("Orders of 777")
        terminal.hang_up()
        terminal.wait_for_exit()
    with started() as terminal:
        terminal.send("o", "\x1b[F", "enter")
        terminal.wait_for("Orders of 777")


def kept_order_sizes():
    return {load_scenario(path).order_size for path in unsaved_files()}


def test_two_copies_that_are_hung_up_together_both_keep_their_work():
    with started() as one, started() as other:
        for terminal, size in ((one, "777"), (other, "888")):
            terminal.send(size)
            terminal.wait_for(f"Orders of {size}")
        one.hang_up()
        other.hang_up()
        assert (one.wait_for_exit(), other.wait_for_exit()) == (129, 129)
    with started() as terminal:
        terminal.send("o", "\x1b[F")
        terminal.wait_for("Unsaved: orders of 777")
        terminal.wait_for("Unsaved: orders of 888")


def test_work_is_kept_in_one_file_while_the_app_runs_until_it_is_saved():
    def wait_until_kept(sizes):
        for _ in range(300):
            terminal.read(0.1)
            if kept_order_sizes() == sizes:
                break
        assert kept_order_sizes() == sizes

    with started() as terminal:
        terminal.send("777\r")
        wait_until_kept({777})
        terminal.send("w\r")
        wait_until_kept(set())
        terminal.send("up", "888")
        wait_until_kept({888})
        terminal.send("9")
        wait_until_kept({8889})
        terminal.process.kill()
    assert kept_order_sizes() == {8889}


def test_escape_cancels_when_the_next_key_comes_with_it():
    with started() as terminal:
        terminal.send(b"99\x1b\r", b"8\x1b5\r", b"w\x1b\r", b"?\x1bf", b"\x1bOz", b"c")
        terminal.wait_for("Recall against")
        terminal.send("q")
        terminal.wait_for_exit()
        assert b"batchfrag -b 5\r\n" in terminal.received
        assert not os.listdir()


def test_a_french_keyboard_under_the_kitty_protocol():
    shift = "\x1b[57441;2u"
    two, five, zero, dot, percent = (
        f"{shift}\x1b[{key};2;{ord(text)}u"
        for key, text in zip((233, 40, 224, 59, 249), "250.%", strict=True)
    )
    with started() as terminal:
        terminal.send(two, five, "down", "down", zero, dot, five, percent, "enter", "q")
        terminal.wait_for_exit()
        assert b"batchfrag -o 25 -p 0.5%\r\n" in terminal.received


@pytest.mark.parametrize("stop", ["Ctrl+Z", "bg", "SIGSTOP"])
def test_a_stopped_app_comes_back_with_fg(stop):
    with Terminal("--norc", "-i", program=["bash"], PS1="ready>") as terminal:
        terminal.wait_for("ready>")
        terminal.send("stty -g > before; ", BATCHFRAG[0], "\r")
        terminal.wait_for("quit")
        terminal.send("77", "enter")
        terminal.wait_for("Orders of 77")
        if stop == "SIGSTOP":
            os.killpg(os.tcgetpgrp(terminal.master), signal.SIGSTOP)
        else:
            terminal.send("\x1a")
        terminal.wait_for("Stopped")
        if stop != "SIGSTOP":
            assert terminal.received.rfind(b"?1049l") > terminal.received.rfind(b"?1049h")
        terminal.send("bg; sleep 0.5; " * (stop == "bg"), "clear; echo cle''ared\r")
        terminal.wait_for("cleared")
        assert "Orders of 77" not in terminal.text
        terminal.send("fg\r")
        terminal.wait_for("Orders of 77")
        terminal.send("c")
        terminal.wait_for("Recall against")
        terminal.send("q")
        terminal.wait_for("To go on from here")
        terminal.settle(0.3)
        terminal.send("stty -g > after; echo do''ne $?\r")
        terminal.wait_for("done 0")
        assert Path("after").read_text() == Path("before").read_text()
        assert b"Traceback" not in terminal.received


def test_progress_is_wiped_before_the_result(monkeypatch, capfd):
    monkeypatch.setattr("tui.cli.console._REPAINT_SECONDS", 0)
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    assert main(["risk", "--order-sd", "2", "--trials", "100"]) == 0
    error = capfd.readouterr().err
    assert "Running" in error
    assert error.endswith("\r\x1b[K")


def test_a_command_shows_progress_and_stops_on_ctrl_c():
    with Terminal("simulate", "--trials", "1e9") as terminal:
        terminal.wait_for("left")
        terminal.send("\x03")
        assert terminal.wait_for_exit() == 130
        assert b"Traceback" not in terminal.received


def test_a_file_shows_as_soon_as_it_is_read(write):
    write("ledger.csv", "\n".join(odoo(Plant(1).moves)))
    with started() as terminal:
        for key in "to\r\r\r":
            terminal.settle(0.7)  # each screen is painted before the next key
            terminal.send(key)
        terminal.wait_for("would recall")
