"""What is kept between runs: the files used last, and work that was left unsaved."""

import os
import time
from contextlib import suppress
from pathlib import Path

from core.disk import write_atomically
from core.errors import InputError
from core.scenario_file import work_text
from core.work import Work

_MOST_RECENT, _MOST_UNSAVED = 20, 200


def state_folder() -> Path:
    """The app's state folder. Raises OSError if the user has no home folder."""
    from platformdirs import user_state_path

    with suppress(RuntimeError):
        if (folder := user_state_path("batchfrag", appauthor=False)).is_absolute():
            return folder
    raise FileNotFoundError("There is no home folder.")


def writable_folder() -> Path:
    folder = state_folder()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)  # unsaved work holds private data
    return folder


def recent_files() -> list[Path]:
    """The files that were opened or saved, the latest first."""
    try:
        names = os.fsdecode((state_folder() / "recent").read_bytes()).split("\0")
    except OSError:
        return []
    return [
        Path(name) for name in names if os.path.isfile(name) and not is_unsaved_work(Path(name))
    ]


def unsaved_files() -> list[Path]:
    """The copies of unsaved work, latest first. An index would be a race between two apps."""
    try:
        return sorted(state_folder().glob("unsaved-*.toml"), key=changed_at, reverse=True)
    except OSError:
        return []


def changed_at(path: Path) -> float:
    try:
        return path.stat().st_mtime
    except OSError:
        return 0.0


def remember(path: Path) -> None:
    """Add the path to the recent files. A state folder that cannot be written is ignored."""
    paths = list(dict.fromkeys([Path(os.path.abspath(path)), *recent_files()]))[:_MOST_RECENT]
    with suppress(OSError, InputError):
        write_atomically(writable_folder() / "recent", "\0".join(map(str, paths)), overwrite=True)


def is_unsaved_work(path: Path) -> bool:
    try:
        return Path(os.path.abspath(path)).parent == state_folder()
    except OSError:
        return False


class UnsavedCopy:
    """One piece of unsaved work, in a file that no other copy of the app writes to."""

    def __init__(self) -> None:
        self.path: Path | None = None
        self._text = ""

    def keep(self, work: Work) -> Path | None:
        """Write the work if it has changed. Returns the file, or None if it cannot be written."""
        text = work_text(work)
        if self.path and text == self._text and self.path.exists():
            return self.path
        try:
            name = f"unsaved-{time.strftime('%Y%m%d-%H%M%S')}-{os.urandom(3).hex()}.toml"
            path = self.path or writable_folder() / name
            write_atomically(path, text, overwrite=True)
            self.path, self._text = path, text
            for old in unsaved_files()[_MOST_UNSAVED:]:
                old.unlink(missing_ok=True)
        except (OSError, InputError):
            return None
        return path

    def discard(self) -> None:
        if self.path:
            with suppress(OSError):
                self.path.unlink()
            self.path = None


def unused_name(path: Path) -> Path:
    """The path, or the same with the first number that makes it new."""
    free, number = path, 1
    while os.path.lexists(free):
        number += 1
        free = path.with_stem(f"{path.stem}-{number}")
    return free
