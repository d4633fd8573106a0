"""A program on a real pseudo-terminal, with an emulated screen.

The tests, the benchmarks and the screenshots all drive the app through this.
"""

import fcntl
import os
import pty
import re
import select
import signal
import struct
import subprocess
import sys
import tempfile
import termios
import time
from pathlib import Path

import pyte

BATCHFRAG = [str(Path(sys.executable).with_name("batchfrag"))]
KEYS = {
    "up": "\x1b[A",
    "down": "\x1b[B",
    "right": "\x1b[C",
    "left": "\x1b[D",
    "enter": "\r",
    "tab": "\t",
    "escape": "\x1b[27u",
    "space": " ",
}
_UNKNOWN_TO_PYTE = re.compile(rb"\x1b\[[<>]\d*u|\x1b\[\?\d+\$p")


class Terminal:
    def __init__(self, *arguments, program=BATCHFRAG, size=(80, 24), **variables):
        self.master, self.slave = pty.openpty()
        self.screen = pyte.Screen(*size)
        self._stream = pyte.ByteStream(self.screen)
        self.received = b""
        self.arrivals = []
        self.resize(*size)
        self.modes_before = termios.tcgetattr(self.slave)
        environment = {"PATH": os.environ["PATH"], "TERM": "xterm-256color", "LC_ALL": "C.UTF-8"}
        self._home = tempfile.TemporaryDirectory()
        environment["XDG_STATE_HOME"] = os.environ.get("XDG_STATE_HOME", self._home.name)
        environment = {k: v for k, v in {**environment, **variables}.items() if v is not None}
        self.process = subprocess.Popen(
            [*program, *arguments], env=environment, preexec_fn=self._log_in
        )

    def _log_in(self):
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background job inherits it ignored
        os.login_tty(self.slave)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.hang_up()
        os.close(self.slave)
        self._home.cleanup()

    @property
    def text(self):
        return "\n".join(self.screen.display)

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def hang_up(self):
        if self.master is not None:
            os.close(self.master)
            self.master = None

    def send(self, *keys):
        for key in keys:
            os.write(self.master, key if isinstance(key, bytes) else KEYS.get(key, key).encode())

    def read(self, seconds):
        """Take in one burst of output, and say whether there was any."""
        data, wait = b"", seconds
        while self.master is not None and select.select([self.master], [], [], wait)[0]:
            data += os.read(self.master, 1 << 16)
            arrived, wait = time.perf_counter(), 0.004
        if data:
            self.arrivals.append(arrived)
            self.received += data
            self._stream.feed(_UNKNOWN_TO_PYTE.sub(b"", data))
        return bool(data)

    def wait_for(self, words, patience=30):
        deadline = time.monotonic() + patience
        while words not in self.text:
            assert time.monotonic() < deadline, f"{words!r} never appeared in\n{self.text}"
            self.read(0.05)

    def settle(self, quiet=0.5):
        while self.read(quiet):
            pass

    def wait_for_exit(self, patience=30):
        deadline = time.monotonic() + patience
        while self.process.poll() is None:
            assert time.monotonic() < deadline, f"still running:\n{self.text}"
            if not self.read(0.005) and self.master is None:
                time.sleep(0.005)
        self.settle(0)
        return self.process.returncode
