"""Textual's POSIX driver, mended for rough connections.

Textual 8.2.8 decodes input strictly, so one invalid byte ends its input thread and leaves the
app deaf (its issues 6456 and 6668). It leaves the terminal raw on SIGTERM and SIGHUP. And after a
SIGSTOP it starts a second time on top of the first, so that it cannot restore the terminal or end.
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

from textual.drivers.linux_driver import LinuxDriver

from tui.key_input import ESCAPE_SECONDS, KeyInput

# Its three coordinate bytes are not text, and could swallow the next key if decoded as such.
_OLD_MOUSE_REPORT = re.compile(rb"\x1b\[M...", re.DOTALL)
_GRACE_SECONDS = 0.7


class SturdyDriver(LinuxDriver):
    _on_screen = False

    def _sigtstp_application(self, *_: object) -> None:
        self._main_loop.call_soon_threadsafe(self._suspend)

    def _sigcont_application(self, *_: object) -> None:
        self._main_loop.call_soon_threadsafe(self._resume)

    def _suspend(self) -> None:
        if self._on_screen:
            self.suspend_application_mode()
        # As the terminal would: it stops the whole job, and nothing if no shell could resume it.
        handler = signal.signal(signal.SIGTSTP, signal.SIG_DFL)
        resumed = signal.signal(signal.SIGCONT, signal.SIG_DFL)
        os.killpg(0, signal.SIGTSTP)
        signal.signal(signal.SIGTSTP, handler)
        signal.signal(signal.SIGCONT, resumed)
        self._resume()

    def _resume(self) -> None:
        """Once the job has the terminal again: after `bg`, it stops and waits for `fg`."""
        with contextlib.suppress(OSError):
            while os.tcgetpgrp(self.fileno) != os.getpgrp():
                os.killpg(0, signal.SIGSTOP)
        if self._on_screen:
            self.suspend_application_mode()
        self._must_signal_resume = True
        self.resume_application_mode()

    def stop_application_mode(self) -> None:
        self._on_screen = False
        super().stop_application_mode()

    def start_application_mode(self) -> None:
        self._on_screen = True
        self._main_loop = asyncio.get_running_loop()
        for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGINT):
            signal.signal(number, lambda caught, _: self._end(caught))
        super().start_application_mode()  # type: ignore[no-untyped-call]

    def run_input_thread(self) -> None:
        keys = KeyInput()
        decode = codecs.getincrementaldecoder("utf-8")("ignore").decode
        while not self.exit_event.is_set():
            if select.select([self.fileno], [], [], ESCAPE_SECONDS)[0]:
                try:
                    data = os.read(self.fileno, 4096)
                except OSError:
                    data = b""
                if not data:
                    self._end(signal.SIGHUP)
                    return
                found = keys.feed(decode(_OLD_MOUSE_REPORT.sub(b"", data)))
            else:
                found = keys.pause()
            for event in found:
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
