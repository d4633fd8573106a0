"""A file's bytes: from a path, a pipe or standard input, and unpacked if they are gzipped."""

import io
import os
import sys
import threading
import zlib
from collections.abc import Callable
from pathlib import Path

from core.disk import read_bytes
from core.errors import InputError
from core.ledger import limits

STANDARD_INPUT = "-"
_GZIP = b"\x1f\x8b"
# A pipe gives its bytes once, and a preview, a change of setting or a second flag needs them again.
_piped: dict[str, bytes] = {}
_reading = threading.Lock()


def is_pipe(path: str | Path) -> bool:
    if str(path) == STANDARD_INPUT or str(path) in _piped:
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def name_of(path: str | Path) -> str:
    return "standard input" if str(path) == STANDARD_INPUT else Path(path).name


def read_content(path: str | Path) -> bytes:
    """The bytes as they are stored, before any unpacking."""
    if not is_pipe(path):
        return _read(path)
    with _reading:
        if str(path) not in _piped:
            _piped[str(path)] = _read(path)
        return _piped[str(path)]


def _read(path: str | Path) -> bytes:
    if str(path) != STANDARD_INPUT:
        return read_bytes(Path(path), limits.MAX_FILE_BYTES, limits.SMALLER_EXPORT)
    if not sys.stdin or sys.stdin.isatty():
        raise InputError("'-' means standard input, and nothing is piped in: name a file instead.")
    return _within_limit(sys.stdin.buffer.read, "standard input is")


def unpacked(content: bytes) -> bytes:
    if not content.startswith(_GZIP):
        return content
    import gzip

    try:
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as file:
            return _within_limit(file.read, "it unpacks to")
    except (OSError, EOFError, zlib.error):
        raise InputError("it is a damaged or cut-off gzip file: fetch or pack it again.") from None


def _within_limit(read: Callable[[int], bytes], subject: str) -> bytes:
    most, mend = limits.MAX_FILE_BYTES, limits.SMALLER_EXPORT
    if len(content := read(most + 1)) > most:
        raise InputError(f"{subject} over the limit of {most // 10**6} MB: {mend}.")
    return content
