"""All the files of a trace or a what-if, as one ledger."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date, datetime

from core.errors import InputError, blaming, listed, quoted
from core.garbage import without_collecting
from core.grouping import distinct, grouped
from core.ledger import documents, further_files, products
from core.ledger.further_files import Joined
from core.ledger.movements import Movement
from core.ledger.needed_roles import Purpose, ask_for_needed_roles
from core.ledger.opening import open_tables
from core.ledger.questions import Asker, Unanswered
from core.ledger.reading import Reading
from core.ledger.sheets import Sheet, read_sheets
from core.ledger.source import Progress, Source, split_pair
from core.ledger.units import convert_units, parse_rules

_Sheets = list[tuple[Source, Sheet]]


class Ledger(Joined):
    """Each movement's `file` is its place in `readings`.

    `unread_sheets` are only searched for affected codes. `unit_clashes` has an error for each
    product whose units do not convert.
    """

    def __init__(self, readings: list[Reading], sheets: _Sheets) -> None:
        super().__init__()
        self.readings, self.unread_sheets = readings, _unread(sheets, readings)
        self.numbered: Collection[Movement] = ()
        """The arrivals that name no lot, and were given their row's number as a code."""
        products.name_products(readings)
        self.descriptions = products.descriptions(readings)
        products.keep_chosen_products(readings, self.descriptions)
        products.refuse_unnamed_products(readings)
        rules = parse_rules(rule for reading in readings for rule in reading.source.convert)
        rows = [each for reading in readings for each in reading.movements]
        self.unit_clashes, on_units = convert_units(rows, rules)
        self._join()
        on_rows = (note for reading in readings for note in reading.notes())
        self.notes = (*_notes_on_sheets(sheets, self.unread_sheets), *on_rows, *on_units)

    def cell(self, movement: Movement, role: str) -> str:
        return self.readings[movement.file].cell(movement, role)

    def turn(self, movement: Movement) -> tuple[datetime, int, int]:
        return self.readings[movement.file].turn(movement)

    def rows_on(self, arrival: Movement) -> tuple[Movement, ...]:
        """The arrival itself, and its lot's rows in a list of lots."""
        return arrival, *self.listed.get((arrival.product, arrival.lot), ())

    def expiry_of(self, arrival: Movement) -> date | None:
        expiries = (self.readings[each.file].expiry_of(each) for each in self.rows_on(arrival))
        return next(filter(None, expiries), None)

    def is_held(self, arrival: Movement) -> bool:
        return any(self.readings[each.file].is_held(each) for each in self.rows_on(arrival))

    def has_role(self, role: str) -> bool:
        return any(role in reading.columns for reading in self.readings)

    def refuse_unit_clashes(self, names: Iterable[str]) -> None:
        for product in self.unit_clashes.keys() & names:
            raise self.unit_clashes[product]

    def product_name(self, product: str) -> str:
        """A description says more than a number."""
        return self.descriptions.get(product, product) if product.isdecimal() else product

    def _join(self) -> None:
        of_shape = grouped(self.readings, lambda reading: reading.shape)
        for reading in of_shape["moves"]:
            further_files.append_ledger(self, reading)
        self.movements = self._without_reversals(self.movements)
        for reading in (*of_shape["batches"], *of_shape["orders"]):
            reading.movements = self._without_reversals(reading.movements)
        for reading in (*of_shape["batches"], *of_shape["links"]):
            further_files.add_lots_or_links(self, reading)
        for reading in of_shape["orders"]:
            further_files.add_deliveries(self, reading, self.readings)
        for reading in self.readings:
            documents.name_by_direction(reading.unposted)
        self.problems[:0] = [each for reading in self.readings for each in reading.problems]
        if of_shape["moves"]:
            self.problems += documents.read_documents(self.movements)

    def _without_reversals(self, movements: list[Movement]) -> list[Movement]:
        unusual = documents.unusual_rows(movements)
        if cancelled := documents.reversed_postings(movements, unusual):
            for reading in self.readings:
                own = {each for each in cancelled if each.file == reading.number}
                reading.leave_out(own, "as reversed")
            movements = [each for each in movements if each not in cancelled]
            self.problems += documents.inputs_not_replaced(cancelled, movements)
        documents.name_by_direction(each for each in unusual if each not in cancelled)
        return movements


def _unread(sheets: _Sheets, readings: Sequence[Reading]) -> _Sheets:
    """One workbook may be given twice, for its orders and for its batches."""
    seen = {(each.table.sheet.sha256, each.table.sheet.name) for each in readings}
    unread = []
    for source, sheet in sheets:
        if (sheet.sha256, sheet.name) not in seen:
            seen.add((sheet.sha256, sheet.name))
            unread.append((source, sheet))
    return unread


def _notes_on_sheets(sheets: _Sheets, unread: _Sheets) -> Iterator[str]:
    for source, sheet in sheets:
        encoding = sheet.encoding.lower()
        if encoding and not source.encoding and not encoding.startswith(("utf", "ascii")):
            yield f"{source.name}: read as {encoding}. If accents look wrong, name the encoding."
    for file, own in grouped(unread, lambda pair: pair[0].name).items():
        yield f"{file}: did not read {listed(sheet.name for _, sheet in own)}."


@without_collecting()
def read_ledger(
    given: Sequence[tuple[Source, str]], purpose: Purpose, progress: Progress
) -> Ledger:
    """Each source comes with what it was given as. Raises `Unanswered` with all the questions."""
    askers = [Asker(source, use) for source, use in given]
    try:
        files = [(asker, read_sheets(asker.source)) for asker in askers]
        tables = [each for asker, sheets in files for each in open_tables(sheets, asker, progress)]
        ask_for_needed_roles(tables, purpose)
        readings = []
        for number, columns in enumerate(tables):
            with blaming(columns.table.label):
                readings.append(Reading(columns, number))
        _refuse_choices_of_no_column(readings)
        progress("Joining the rows", 0.0)
        ledger = Ledger(readings, [(asker.source, each) for asker, own in files for each in own])
    except InputError:
        _raise_questions(askers)  # a wrong proposal may be the cause
        raise
    _raise_questions(askers)
    return ledger


def _raise_questions(askers: Sequence[Asker]) -> None:
    if questions := [question for asker in askers for question in asker.questions]:
        raise Unanswered(questions) from None


def _refuse_choices_of_no_column(readings: Sequence[Reading]) -> None:
    for choice in {each for r in readings for each in (*r.source.only, *r.source.skip)}:
        header, _ = split_pair(choice, "Site=North")
        if all(reading.table.find(header) is None for reading in readings):
            headers = listed(distinct(name for each in readings for name in each.table.headers))
            raise InputError(f"No file has a column {quoted(header)}: choose from {headers}.")
