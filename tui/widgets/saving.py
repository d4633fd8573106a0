"""Asking for a file name and writing the file, with a question before any overwrite."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

from core.disk import check_not_an_input, write_atomically
from core.errors import InputError
from tui.drawing.csv_rows import Row, csv_text
from tui.session.editor import LineEditor
from tui.session.workspace import Workspace
from tui.widgets.file_picker import typed_path
from tui.widgets.prompts import Menu, Option, Prompt, Waiting

Progress = Callable[[str, float], None]
Writer = Callable[[Path, bool, Progress], None]
"""Writes to a path, and overwrites only if told to."""


def ask_and_write(
    workspace: Workspace,
    title: str,
    name: str,
    writer: Callable[[], Writer],
    inputs: Sequence[str | Path],
    on_written: Callable[[Path], None] = lambda _: None,
    own: Callable[[Path], bool] = lambda _: False,
) -> None:
    """For each attempt, `writer` is called on the screen's thread, and its result runs as a job.

    `inputs` are the user's own files that are in use, which are never overwritten.
    A file for which `own` is true is replaced without a question.
    """

    def accept(text: str) -> None:
        path = typed_path(text)
        if not text.strip() or os.path.isdir(path):
            raise InputError(f"A file needs a name: write one such as {name}.")
        if not path.suffix:
            path = path.with_suffix(Path(name).suffix)
            if re.search(r"\d", path.name):  # it may be the tail of a batch code such as wf-2402
                prompt.editor = LineEditor(str(path))
                raise InputError(f"Press Enter again to write {path}, or Esc if you meant no file.")
        check_not_an_input(path, inputs)
        if not os.path.exists(path) or own(path):
            start(path, os.path.exists(path))
            return
        options = [
            Option("No, choose another name", lambda: None),
            Option("Yes, replace it", lambda: start(path, True)),
        ]
        Menu(workspace, "Replace the file?", options, f"{path} already exists.").open()

    def start(path: Path, overwrite: bool) -> None:
        def succeed(_: None) -> None:
            workspace.dialogs.clear()
            where = "" if path.is_absolute() else f", in {Path.cwd()}"
            workspace.notice = f"Wrote {path}{where}."
            on_written(path)

        def fail(error: InputError) -> None:
            prompt.error = error.without_flags

        Waiting(workspace, title, partial(writer(), path, overwrite), succeed, fail).open()

    prompt = Prompt(workspace, title, "File name or path:", name, accept)
    prompt.open()


def csv_writer(rows: Iterable[Row]) -> Writer:
    def write(path: Path, overwrite: bool, progress: Progress) -> None:
        def watched() -> Iterator[Row]:
            for count, row in enumerate(rows):
                if count % 1000 == 0:
                    progress(f"{count:,} rows so far", 0)
                yield row

        text = csv_text(watched())
        # Spreadsheets read accents rightly only behind a byte-order mark.
        write_atomically(path, text, overwrite, "utf-8" if text.isascii() else "utf-8-sig")

    return write
