"""The user's answers on how to read a file, kept for the next export with the same headers.

Only the app uses them: a command must give the same result on any machine.
"""

import hashlib
import json
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from core.disk import write_atomically
from core.errors import InputError
from core.ledger.columns import header_row
from core.ledger.needed_roles import Purpose
from core.ledger.sheets import Sheet, read_sheets
from core.ledger.source import Source
from tui.session.recent import state_folder, writable_folder

_FILE, _MOST = "answers.json", 200
_USES = ("orders", "batches", "moves", "stock")
# Row filters (product, `only`, `skip`) are not kept: they could hide rows from the next recall.
_ANSWERS: dict[str, type] = {
    "columns": dict,
    "kinds": dict,
    **dict.fromkeys(
        ("sheet", "date_order", "decimal_mark", "encoding", "separator", "outgoing"), str
    ),
    **dict.fromkeys(("parents", "convert", "mixes"), list),
}


@dataclass(frozen=True)
class Remembered:
    """`headers` is a `fingerprint`, and `answers` has fields of a `Source`, by name."""

    headers: str
    use: str
    answers: dict[str, Any]

    def under(self, source: Source) -> Source:
        """The source, with remembered answers wherever it has none of its own."""
        answers = {name: getattr(source, name) or value for name, value in self.answers.items()}
        taken = set(source.columns.values()) - {""}
        columns = self.answers.get("columns", {})
        free = {role: header for role, header in columns.items() if header not in taken}
        answers["columns"] = {**free, **source.columns}
        answers["kinds"] = {**self.answers.get("kinds", {}), **source.kinds}
        return replace(source, **answers)

    @property
    def given_as(self) -> str:
        return "batches" if self.use == "stock" else self.use

    def serves(self, use: str) -> bool:
        """Whether the answers apply to a file opened as `use`. A ledger's answers always do."""
        return self.use in (use, "moves") if use else self.use != "stock"


def use_for(given_as: str, purpose: Purpose) -> str:
    """A pick list's stock is remembered apart: its quantity is what is left, not what came in."""
    return "stock" if (given_as, purpose) == ("batches", "plan") else given_as


def fingerprint(sheets: list[Sheet]) -> str:
    """A hash of the headers in any order, or "" if there are none.

    Read the sheets with no mapping, since a mapping could change which row is the header.
    """
    headers = (sheet.head[header_row(sheet.head, Source(""))] for sheet in sheets)
    names = {name.casefold() for header in headers for name in header if name}
    return hashlib.sha256(json.dumps(sorted(names)).encode()).hexdigest() if names else ""


def look_up(headers: str, given_as: str, purpose: Purpose) -> Remembered | None:
    use = use_for(given_as, purpose)
    return next((each for each in _kept() if each.headers == headers and each.serves(use)), None)


def with_remembered(source: Source, given_as: str, purpose: Purpose) -> Source:
    """Add the remembered answers. If the file cannot be opened, reading it reports that later."""
    if _kept():
        with suppress(InputError):
            if found := look_up(fingerprint(read_sheets(Source(source.path))), given_as, purpose):
                return found.under(source)
    return source


def remember(headers: str, use: str, source: Source) -> None:
    """Replace the answers for these headers. A source with no answers erases them."""
    answers = {name: value for name in _ANSWERS if (value := getattr(source, name))}
    others = [each for each in _kept() if each.headers != headers or not each.serves(use)]
    _keep([Remembered(headers, use, answers), *others] if headers and answers else others)


def _keep(entries: list[Remembered]) -> None:
    """Remembering is only a convenience, so a state folder that cannot be written is no error."""
    text = json.dumps([vars(each) for each in entries[:_MOST]], indent=1)
    with suppress(OSError, InputError):
        write_atomically(writable_folder() / _FILE, text, overwrite=True)


def _kept() -> list[Remembered]:
    """The stored entries, newest first. Damaged entries are skipped."""
    try:
        entries = json.loads((state_folder() / _FILE).read_bytes())
    except (OSError, ValueError, RecursionError):
        return []
    if not isinstance(entries, list):
        return []
    return [found for entry in entries if (found := _if_sound(entry))]


def _if_sound(entry: Any) -> Remembered | None:
    if not isinstance(entry, dict) or entry.get("use") not in _USES:
        return None
    if not isinstance(entry.get("answers"), dict):
        return None
    answers: dict[str, Any] = {}
    for name, value in entry["answers"].items():
        if type(value) is not _ANSWERS.get(name):
            return None
        texts: Any = value.values() if isinstance(value, dict) else value
        if not all(isinstance(text, str) for text in texts):
            return None
        answers[name] = tuple(value) if isinstance(value, list) else value
    try:
        Source("", **answers)  # refuses unknown roles and kinds
    except InputError:
        return None
    return Remembered(str(entry.get("headers")), entry["use"], answers)
