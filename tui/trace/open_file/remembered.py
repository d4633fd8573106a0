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
from core.ledger.sheets import Document, open_document
from core.ledger.source import Source
from tui.session.recent import state_folder, writable_folder

_FILE, _MOST = "answers.json", 200
_USES = ("orders", "batches", "moves", "stock")
# Not the product, nor `only` and `skip`: rows that one question left out may matter to the next.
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
    """`headers` is their fingerprint, and `answers` has values of a `Source`, by name."""

    headers: str
    use: str
    answers: dict[str, Any]

    def under(self, source: Source) -> Source:
        """These answers, wherever the source has none of its own."""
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
        """A ledger is one whatever it is opened as. A file may also be opened as nothing yet."""
        return self.use in (use, "moves") if use else self.use != "stock"


def use_for(given_as: str, purpose: Purpose) -> str:
    """The quantity of a pick list's stock would be wrong for a recall, so it is kept apart."""
    return "stock" if (given_as, purpose) == ("batches", "plan") else given_as


def fingerprint(document: Document) -> str:
    """Of the headers, in any order. The document is opened with no answers, which could move them.

    It is empty for a file that has none.
    """
    names: set[str] = set()
    for sheet in document.sheets:
        with suppress(InputError):  # an empty sheet
            names.update(
                name.casefold()
                for name in filter(None, sheet.head[header_row(sheet.head, Source(""))])
            )
    return hashlib.sha256(json.dumps(sorted(names)).encode()).hexdigest() if names else ""


def look_up(headers: str, given_as: str, purpose: Purpose) -> Remembered | None:
    use = use_for(given_as, purpose)
    return next((each for each in _kept() if each.headers == headers and each.serves(use)), None)


def with_remembered(source: Source, given_as: str, purpose: Purpose) -> Source:
    """A file that cannot be opened is left for its reader to complain of."""
    if _kept():
        with suppress(InputError):
            if found := look_up(fingerprint(open_document(Source(source.path))), given_as, purpose):
                return found.under(source)
    return source


def remember(headers: str, use: str, source: Source) -> None:
    """In place of those that the file would have had. With no answers, that only forgets."""
    answers = {name: value for name in _ANSWERS if (value := getattr(source, name))}
    others = [each for each in _kept() if each.headers != headers or not each.serves(use)]
    _keep([Remembered(headers, use, answers), *others] if headers and answers else others)


def _keep(entries: list[Remembered]) -> None:
    """A convenience, so a home folder that cannot be written is no error."""
    text = json.dumps([vars(each) for each in entries[:_MOST]], indent=1)
    with suppress(OSError, InputError):
        write_atomically(writable_folder() / _FILE, text, overwrite=True)


def _kept() -> list[Remembered]:
    """The newest first. What is damaged is passed over, and so gets asked again."""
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
        Source("", **answers)  # which knows the roles and the kinds
    except InputError:
        return None
    return Remembered(str(entry.get("headers")), entry["use"], answers)
