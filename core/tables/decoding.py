"""From bytes to text, in whatever encoding a file was saved."""

import codecs
import re

from core.errors import InputError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NAME_IT = "name its encoding with --encoding, or save it as UTF-8"
_WESTERN = ["cp1252", "mac_roman", "cp850"]
_OTHERS = ["cp1251", "cp1250", "cp1253", "cp1254", "gb18030", "cp932", "cp949", "big5"]
_LOWER, _UPPER = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ", "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜŒ"
_SIGNS = "€£¥§©®°±²³¼½¾×·™"
_NOT_WESTERN = re.compile(
    rf"[^\x00-\x7f{_LOWER}{_UPPER}{_SIGNS}\xa0µºª«»‘’“”–—…]|[^\x00-\x7f]{{4}}"
    rf"|[a-z][{_UPPER}]|[A-Z][{_UPPER}][a-z]|[{_SIGNS}][a-z{_LOWER}{_UPPER}]|[a-z]”[a-z]"
)


def decode(content: bytes, encoding: str | None) -> tuple[str, str, bool]:
    """The text, its encoding, and whether that was a guess."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    stated = marked or encoding or _unmarked_utf16(content)
    try:
        return content.decode(stated or "utf-8"), stated or "utf-8", False
    except LookupError:
        raise InputError(
            f"the encoding {quoted(encoding)} is unknown: use a name such as utf-8 or cp1252."
        ) from None
    except UnicodeError:
        if stated:
            raise InputError(f"it is not valid {stated}", "encoding", by_flag=_NAME_IT) from None
    _refuse_damaged_utf8(content)
    for guess in _guesses(content):
        try:
            return content.decode(guess), guess, True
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


def _guesses(content: bytes) -> list[str]:
    """Detection is weak on a few accented letters, so a Western code page that reads well wins."""
    from charset_normalizer import from_bytes

    first = re.search(rb"[\x80-\xff]", content)
    start = content.rfind(b"\n", 0, first.start()) + 1 if first else 0
    lines = content[start : start + 10**6].splitlines()
    sample = b"\n".join([line for line in lines if not line.isascii()][:500])
    for name in _WESTERN:
        if not _NOT_WESTERN.search(sample.decode(name, "replace")):
            return [name, "latin-1"]
    matches = from_bytes(sample, cp_isolation=_WESTERN + _OTHERS)
    # On a few words many encodings fit equally well; then the more common one goes first.
    ranked = [
        (round(match.chaos, 1), -round(match.coherence * 2), (_OTHERS + _WESTERN).index(name), name)
        for match in matches
        for name in match.could_be_from_charset
        if name in _OTHERS + _WESTERN
    ]
    return [name for *_, name in sorted(ranked)] + ["cp1252"]
