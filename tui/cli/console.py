"""Results to standard output; notes and progress to standard error."""

import json
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import Any, Protocol, TypeVar

from rich.console import Console
from rich.segment import Segment, Segments

from tui.drawing.csv_rows import Row, csv_text
from tui.drawing.look import Look, to_ascii
from tui.drawing.progress import progress_bar
from tui.drawing.text import Lines, harmless, line

_REPAINT_SECONDS = 0.1


class _Running(Protocol):
    @property
    def progress(self) -> float: ...


Running = TypeVar("Running", bound=_Running)


class Output:
    def __init__(self, look: Look, form: str = "text") -> None:
        self.look, self.form = look, form
        self.width = max(60, min(shutil.get_terminal_size().columns, 110))
        self._started = self._painted = time.monotonic()
        self._showing_progress = False

    def result(
        self,
        text: Callable[[], Lines],
        document: Callable[[], Mapping[str, Any]],
        rows: Callable[[], Iterable[Row]],
    ) -> None:
        """Print a result in the form that was asked for; the others are never built."""
        self.clear_progress()
        if self.form == "json":
            print(json.dumps(document(), indent=2, allow_nan=False, default=_for_json))
        elif self.form == "csv":
            # Data, not drawing: a name must keep its letters whatever the terminal can show.
            sys.stdout.buffer.write(csv_text(rows()).encode(errors="replace"))
        else:
            self.show(text())

    def show(self, lines: Lines) -> None:
        console = Console(no_color=not self.look.colours)
        segments: list[Segment] = []
        for each in lines:
            if not console.is_terminal:
                each.rstrip()
            segments += (
                part._replace(text=self._drawn(part.text)) for part in each.render(console)
            )
            segments.append(Segment.line())
        with console.capture() as captured:  # Rich would turn a closed pipe into exit code 1
            console.print(Segments(segments), crop=False)
        sys.stdout.write(captured.get())

    def warn(self, *notes: str) -> None:
        self.clear_progress()
        for note in notes:
            print(self._drawn(harmless(note)), file=sys.stderr)

    def follow(self, results: Iterable[Running]) -> Running:
        """Show progress while the results come in, and return the last."""
        for result in results:
            self.stage("Running", result.progress)
        self.clear_progress()
        return result

    def stage(self, name: str, done: float) -> None:
        now = time.monotonic()
        if now - self._painted >= _REPAINT_SECONDS and sys.stderr.isatty():
            self._painted, self._showing_progress = now, True
            shown = line(name[:30], " ", progress_bar(done, now - self._started, 46))
            sys.stderr.write(f"\r{self._drawn(shown.plain)[: self.width - 1]}\x1b[K")
            sys.stderr.flush()

    def clear_progress(self) -> None:
        if self._showing_progress:
            self._showing_progress = False
            sys.stderr.write("\r\x1b[K")
            sys.stderr.flush()

    def _drawn(self, text: str) -> str:
        return to_ascii(text) if self.look.ascii else text


def _for_json(value: object) -> object:
    if isinstance(value, Decimal):
        return int(value) if value == int(value) else float(value)
    if isinstance(value, date):
        return value.isoformat()
    raise TypeError(f"{value!r} has no JSON form")
