"""Textual's POSIX driver, mended for rough connections.

Textual 8.2.8 decodes input strictly, so one invalid byte ends its input thread and leaves the
app deaf (its issues 6456 and 6668). It also leaves the terminal raw on SIGTERM and SIGHUP.
"""

import asyncio
import codecs
import contextlib
import os
import re
import select
import signal
import termios
import threading

from textual._xterm_parser import XTermParser
from textual.drivers.linux_driver import LinuxDriver

# Its three coordinate bytes are not text, and could swallow the next key if decoded as such.
_OLD_MOUSE_REPORT = re.compile(rb"\x1b\[M...", re.DOTALL)
_POLL_SECONDS = 0.05
_GRACE_SECONDS = 0.7


class SturdyDriver(LinuxDriver):
    def start_application_mode(self) -> None:
        self._main_loop = asyncio.get_running_loop()
        for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGINT):
            signal.signal(number, lambda caught, _: self._end(caught))
        super().start_application_mode()  # type: ignore[no-untyped-call]

    def run_input_thread(self) -> None:
        parser = XTermParser()
        decode = codecs.getincrementaldecoder("utf-8")("ignore").decode
        while not self.exit_event.is_set():
            if select.select([self.fileno], [], [], _POLL_SECONDS)[0]:
                try:
                    data = os.read(self.fileno, 4096)
                except OSError:
                    data = b""
                if not data:
                    self._end(signal.SIGHUP)
                    return
                if text := decode(_OLD_MOUSE_REPORT.sub(b"", data)):
                    for event in parser.feed(text):
                        self.process_message(event)
            for event in parser.tick():
                self.process_message(event)

    def _end(self, signal_number: int) -> None:
        """Shut down in good order, and by force if a dead terminal blocks that."""
        code = 128 + signal_number

        def force() -> None:
            with contextlib.suppress(termios.error):
                if self.attrs_before:
                    termios.tcsetattr(self.fileno, termios.TCSANOW, self.attrs_before)
            os._exit(code)

        watchdog = threading.Timer(_GRACE_SECONDS, force)
        watchdog.daemon = True
        watchdog.start()
        with contextlib.suppress(RuntimeError):  # the loop has already closed
            self._main_loop.call_soon_threadsafe(lambda: self._app.exit(return_code=code))
