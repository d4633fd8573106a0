"""The installed command on a real pseudo-terminal. How fast it is belongs to the benchmarks."""

import base64
import re
import shlex
import signal
import termios

import pytest

from core.records.source import example_sources
from tests.terminal import Terminal
from tui.cli.main import main

TOUR = [
    ("c", "all (Q)"),
    ("m", "B = O"),
    ("s", "is inside"),
    ("r", "p95"),
    ("a", "cheapest "),
    ("t\rb", "Bad Y105"),
    ("?", "Keys anywhere"),
    ("?:", "Commands"),
    ("\x1b[27uo\r", "type a path"),
]
LONG_RUN = ["s", "up", "up", "1e9", "enter"]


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
        assert "╭".encode() in terminal.received


@pytest.mark.parametrize(
    "noise", [b"\xe9\xff", b"\xe9", b"\x1b[M \xc3\xa9", b"\x1b[200~caf\xe9\x1b[201~"]
)
def test_invalid_bytes_leave_the_app_listening(noise):
    with started() as terminal:
        terminal.send(noise, "c")
        terminal.wait_for("Recall against")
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
        terminal.send("24\t250\t\t1000q")
        terminal.wait_for_exit()
        left = terminal.received.rpartition(b"?1049l")[2].decode()
        assert "batchfrag calc -o 24 -b 250 -p 2% -q 1000" in left
        assert "21.79" in left


def test_copying_uses_osc_52():
    with started() as terminal:
        terminal.send("y")
        terminal.wait_for("clipboard")
        assert b"20.45" in base64.b64decode(re.search(rb"\x1b]52;c;(.*?)\a", terminal.received)[1])


def test_resizing_reflows():
    with started() as terminal:
        for size, words in [
            ((140, 40), "Monte Carlo"),
            ((50, 10), "needs 80x22"),
            ((80, 24), "20.45"),
        ]:
            terminal.resize(*size)
            terminal.wait_for(words)


def test_files_and_the_demo_open_from_the_command_line():
    orders, batches = (str(source.path) for source in example_sources())
    with started("--orders", orders) as terminal:
        terminal.wait_for("Which product?")
        terminal.send("enter")
        terminal.wait_for("9 orders of 111 units")
    with started("--orders", orders, "--batches", batches) as terminal:
        terminal.wait_for("INFERRED")
        terminal.send("bq")
        terminal.wait_for_exit()
        assert b"--bad Y105" in terminal.received
    with started("demo") as terminal:
        terminal.wait_for("Step 1 of 11")


def test_the_command_left_after_a_trace_runs():
    orders, batches = (str(source.path) for source in example_sources())
    with started("--orders", orders, "--batches", batches, "--outgoing", "positive") as terminal:
        terminal.send("q")
        terminal.wait_for_exit()
        command = re.search(r"batchfrag (trace .*)", terminal.received.decode())[1]
    assert main(shlex.split(command)) == 0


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
