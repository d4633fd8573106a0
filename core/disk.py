"""Reading and writing whole files, with the system's errors put in plain words."""

import os
import stat
from collections.abc import Iterable
from pathlib import Path

from core.errors import InputError, quoted


def check_not_an_input(path: Path, inputs: Iterable[str | Path]) -> None:
    if os.path.realpath(path) in map(os.path.realpath, inputs):
        raise InputError(f"{path} is one of your input files: choose another name.")


def read_bytes(path: Path, most: int, mend: str) -> bytes:
    """A file's content, refused at once if it has over `most` bytes."""
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder: name a file in it.")
        with path.open("rb") as file:
            too_large = os.fstat(file.fileno()).st_size > most
            content = b"" if too_large else file.read(most + 1)  # a pipe states no size
    except FileNotFoundError:
        raise InputError(f"{path} does not exist: check the name and the folder.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check its rights.") from None
    if too_large or len(content) > most:
        raise InputError(f"{path} is over the limit of {most // 10**6:,} MB: {mend}.")
    return content


def decoded(content: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, and the encoding that it was read with."""
    import chardet

    encoding = encoding or chardet.detect(content, max_bytes=len(content) or 1)["encoding"]
    try:
        return content.decode(encoding or "utf-8").removeprefix("\ufeff"), encoding or "utf-8"
    except (LookupError, UnicodeError):
        raise InputError(
            f"it cannot be read as {quoted(encoding or 'text')}",
            "encoding",
            by_flag="save it as UTF-8, or name its encoding, as in --encoding cp1252",
        ) from None


def write_atomically(
    path: Path, content: str | bytes, overwrite: bool, encoding: str = "utf-8"
) -> None:
    """Replace the file in one step, so that a failure leaves the old one whole."""
    target = Path(os.path.realpath(path))
    scratch = target.parent / f".batchfrag-{os.urandom(6).hex()}.tmp"
    try:
        exists = target.exists()
        if exists and not target.is_file():
            raise InputError(f"{path} is not an ordinary file: choose another name.")
        if exists and not overwrite:
            raise InputError(
                f"{path} already exists", by_flag="choose another name, or add --force"
            )
        try:
            with scratch.open("xb") as file:
                file.write(
                    content.encode(encoding, "replace") if isinstance(content, str) else content
                )
                file.flush()
                os.fsync(file.fileno())
            if exists:
                scratch.chmod(stat.S_IMODE(target.stat().st_mode))
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"{path} cannot be written: {error.strerror}. Choose another folder."
        ) from None
