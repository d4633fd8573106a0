"""One file as its mapping reads it now, with the questions that are still open."""

from contextlib import suppress
from dataclasses import dataclass, field, replace

from core.errors import InputError, blaming
from core.ledger.columns import Columns
from core.ledger.needed_roles import Purpose, ask_for_needed_roles
from core.ledger.opening import open_tables
from core.ledger.questions import Asker, Question
from core.ledger.reading import Reading
from core.ledger.sheets import Sheet, read_sheets
from core.ledger.source import Source, ignore_progress
from tui.trace.open_file import remembered


@dataclass(frozen=True)
class Preview:
    """`use` is "moves", "orders" or "batches". `columns` is None if no table was found."""

    source: Source
    use: str
    columns: Columns | None = None
    sheets: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    problem: InputError | None = None


class Previewer:
    """Makes previews. It keeps the parsed file until the encoding or the separator changes."""

    def __init__(self, purpose: Purpose) -> None:
        self._purpose = purpose
        self._read: dict[tuple[str | None, str | None], list[Sheet]] = {}
        self.headers = ""
        """The fingerprint under which answers are remembered."""
        self.is_remembered = False

    def first(self, source: Source, use: str, is_new: bool) -> Preview:
        """The first preview. A newly chosen file gets the answers remembered for its headers."""
        with suppress(InputError):
            self.headers = remembered.fingerprint(self._sheets(Source(source.path)))
        if is_new and (earlier := remembered.look_up(self.headers, use, self._purpose)):
            source, use, self.is_remembered = earlier.under(source), earlier.given_as, True
        return self.preview(source, use)

    def preview(self, source: Source, use: str) -> Preview:
        asker, found = Asker(source, use), Preview(source, use or "orders")
        try:
            sheets = self._sheets(source)
            found = replace(found, sheets=[sheet.name for sheet in sheets if sheet.name])
            tables = list(open_tables(sheets, asker, ignore_progress))
            shape = "moves" if tables[0].shape == "links" or tables[1:] else tables[0].shape
            found = replace(found, use=shape, columns=tables[0])
            with suppress(InputError):  # another file may yet give what this one lacks
                ask_for_needed_roles(tables, self._purpose)
            for columns in tables:
                with blaming(columns.table.label):
                    Reading(columns, 0)
        except InputError as error:
            found = replace(found, problem=error)
        return replace(found, questions=asker.questions)

    def _sheets(self, source: Source) -> list[Sheet]:
        key = source.encoding, source.separator
        if key not in self._read:
            self._read = {key: read_sheets(source)}
        return self._read[key]
