"""From bytes to text, in whatever encoding a file was saved."""

import codecs
from typing import NamedTuple

from core.errors import InputError, quoted
from core.tables.code_pages import likely_encodings

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NAME_IT = "name its encoding with --encoding, or save it as UTF-8"


class Decoded(NamedTuple):
    text: str
    encoding: str
    is_guess: bool


def decode(content: bytes, encoding: str | None) -> Decoded:
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    stated = marked or encoding or _unmarked_utf16(content)
    try:
        return Decoded(content.decode(stated or "utf-8"), stated or "utf-8", is_guess=False)
    except LookupError:
        raise InputError(
            f"the encoding {quoted(encoding)} is unknown: use a name such as utf-8 or cp1252."
        ) from None
    except UnicodeError:
        if stated:
            raise InputError(f"it is not valid {stated}", "encoding", by_flag=_NAME_IT) from None
    _refuse_damaged_utf8(content)
    for guess in likely_encodings(content):
        try:
            return Decoded(content.decode(guess), guess, is_guess=True)
        except UnicodeError:
            continue
    raise InputError("its encoding is unknown", "encoding", by_flag=_NAME_IT)


def _refuse_damaged_utf8(content: bytes) -> None:
    """Read in a code page, every accent of such a file would be garbled for one stray byte."""
    text = content.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) >= 2.5 * broken:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(
            f"line {line} has a byte that is not UTF-8, though the rest is",
            "encoding",
            by_flag="retype its accented letters, or name the encoding with --encoding",
        )


def _unmarked_utf16(content: bytes) -> str | None:
    head = content[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
