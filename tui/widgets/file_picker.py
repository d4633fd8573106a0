"""Choose a file, by walking folders or by typing its path."""

import os
import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from tui.session.editor import LineEditor
from tui.session.workspace import Workspace
from tui.widgets.prompts import Option, Picker

TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".xlsb", ".xlsm", ".ods", ".gz")
SCENARIOS = (".toml",)


def typed_path(text: str) -> Path:
    return Path(os.path.expanduser(text.strip().replace("\0", "")))


class FilePicker(Picker):
    """Stays open under whatever `take` opens, so that Escape comes back to it."""

    def __init__(
        self,
        workspace: Workspace,
        title: str,
        endings: tuple[str, ...],
        take: Callable[[Path], object],
        start: Path = Path(),
        unlikely: str = "",
    ) -> None:
        """Files whose names match the pattern `unlikely` come after the others of their kind."""
        super().__init__(workspace, title, [], "Choose from the list, or type a path.")
        self._endings, self._take, self._unlikely = endings, take, unlikely
        self._enter(start)

    def matching(self, text: str) -> Sequence[Option]:
        folder_text, slash, wanted = text.rpartition("/")
        folder = typed_path(folder_text + slash)
        try:
            with os.scandir(folder) as found:
                entries = [
                    (entry.name, os.path.isdir(entry))
                    for entry in found
                    if wanted.casefold() in entry.name.casefold()
                    and (wanted.startswith(".") or not entry.name.startswith("."))
                ]
        except OSError as error:
            self.error = f"{folder} cannot be listed: {error.strerror}."
            return []
        entries.sort(
            key=lambda entry: (entry[0] != wanted, self._rank(*entry), entry[0].casefold())
        )
        if "..".startswith(wanted):
            entries.append(("..", True))
        return [self._option(folder, name, is_folder) for name, is_folder in entries]

    def _option(self, folder: Path, name: str, is_folder: bool) -> Option:
        if is_folder:
            return Option(f"{name}/", partial(self._enter, folder / name))
        return Option(name, partial(self._take, folder / name))

    def _rank(self, name: str, is_folder: bool) -> int:
        """Files of the wanted kind, then folders, then the rest. A .txt may be the app's report."""
        if is_folder:
            return 2
        if not name.casefold().endswith(self._endings):
            return 3
        if self._unlikely and re.search(self._unlikely, name, re.IGNORECASE):
            return 1
        return 1 if name.casefold().endswith(".txt") else 0

    def choose(self, option: Option) -> None:
        option.choose()

    def _enter(self, folder: Path) -> None:
        text = os.path.normpath(folder)
        self.editor = LineEditor("" if text == "." else text.rstrip("/") + "/")
        self.narrow()
