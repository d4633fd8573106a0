"""All the files of a trace or a what-if, as one ledger."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from core.errors import InputError, blaming, listed, quoted
from core.garbage import without_collecting
from core.ledger import documents, further_files, products
from core.ledger.further_files import Joined
from core.ledger.movements import Amount, Kind, LotKey, Movement, Problem, in_time_order
from core.ledger.needed_roles import Purpose, ask_for_needed_roles
from core.ledger.opening import OpenFile, open_file
from core.ledger.questions import Asker, Unanswered
from core.ledger.reading import Reading
from core.ledger.sheets import open_document
from core.ledger.source import Progress, Source, split_pair
from core.ledger.units import convert_units, parse_rules


@dataclass(frozen=True, eq=False)
class Ledger:
    """`movements` are in the files' order, and each one's `file` is its place in `readings`.

    `listed` and `linked` are as in `Joined`, and `unit_clashes` as in `Conversion`.
    """

    files: Sequence[OpenFile]
    readings: Sequence[Reading]
    movements: list[Movement]
    problems: list[Problem]
    listed: Mapping[LotKey, list[Movement]]
    linked: Mapping[LotKey, Amount]
    descriptions: Mapping[str, str]
    unit_clashes: Mapping[str, InputError]
    notes: tuple[str, ...]
    numbered: Collection[Movement] = ()
    """The arrivals that name no lot, and were given their row's number as a code."""

    def cell(self, movement: Movement, role: str) -> str:
        return self.readings[movement.file].cell(movement, role)

    def turn(self, movement: Movement) -> tuple[datetime, int, int]:
        return self.readings[movement.file].turn(movement)

    def expiry_of(self, arrival: Movement) -> date | None:
        expiries = (self.readings[each.file].expiry_of(each) for each in self._rows_on(arrival))
        return next(filter(None, expiries), None)

    def is_held(self, arrival: Movement) -> bool:
        return any(self.readings[each.file].is_held(each) for each in self._rows_on(arrival))

    def product_name(self, product: str) -> str:
        """A description says more than a number."""
        return self.descriptions.get(product, product) if product.isdecimal() else product

    def _rows_on(self, arrival: Movement) -> tuple[Movement, ...]:
        return arrival, *self.listed.get((arrival.product, arrival.lot), ())


@without_collecting()
def read_ledger(
    given: Sequence[tuple[Source, str]], purpose: Purpose, progress: Progress
) -> Ledger:
    """Each source comes with what it was given as. Raises `Unanswered` with all the questions."""
    askers = [Asker(source, use) for source, use in given]
    try:
        files = [open_file(open_document(each.source), each, progress) for each in askers]
        _drop_sheets_that_were_read(files)
        ledger = _joined(files, read_tables(files, purpose), progress)
    except InputError:
        _raise_questions(askers)  # a wrong proposal may be the cause
        raise
    _raise_questions(askers)
    return ledger


def _drop_sheets_that_were_read(files: Sequence[OpenFile]) -> None:
    """One workbook may be given twice, for its orders and for its batches."""
    read = {(file.document.sha256, each.table.sheet.name) for file in files for each in file.tables}
    for file in files:
        unread = [s for s in file.other_sheets if (file.document.sha256, s.name) not in read]
        file.other_sheets[:] = unread
        read |= {(file.document.sha256, sheet.name) for sheet in unread}


def _raise_questions(askers: Sequence[Asker]) -> None:
    if questions := [question for asker in askers for question in asker.questions]:
        raise Unanswered(questions) from None


def read_tables(files: Sequence[OpenFile], purpose: Purpose) -> list[Reading]:
    ask_for_needed_roles([columns for file in files for columns in file.tables], purpose)
    readings: list[Reading] = []
    for file in files:
        for columns in file.tables:
            with blaming(columns.table.label):
                readings.append(Reading(columns, len(readings), file.document.sha256))
    _refuse_choices_of_no_column(readings)
    return readings


def _refuse_choices_of_no_column(readings: Sequence[Reading]) -> None:
    for choice in {each for r in readings for each in (*r.source.only, *r.source.skip)}:
        header, _ = split_pair(choice, "Site=North")
        if all(reading.table.find(header) is None for reading in readings):
            headers = dict.fromkeys(name for each in readings for name in each.table.headers)
            raise InputError(
                f"No file has a column {quoted(header)}: choose from {listed(headers)}."
            )


def _joined(files: Sequence[OpenFile], readings: list[Reading], progress: Progress) -> Ledger:
    progress("Joining the rows", 0.0)
    products.name_products(readings)
    described = products.descriptions(readings)
    products.keep_chosen_products(readings, described)
    products.refuse_unnamed_products(readings)
    rules = parse_rules(rule for reading in readings for rule in reading.source.convert)
    conversion = convert_units([each for r in readings for each in r.movements], rules)

    def of_shape(shape: str) -> list[Reading]:
        return [reading for reading in readings if reading.shape == shape]

    joined = Joined()
    for reading in of_shape("moves"):
        further_files.append_ledger(joined, reading)
    joined.movements = _without_reversals(joined.movements, readings)
    for reading in (*of_shape("batches"), *of_shape("orders")):
        reading.movements = _without_reversals(reading.movements, readings)
    for reading in (*of_shape("batches"), *of_shape("links")):
        further_files.add_lots_or_links(joined, reading)
    for reading in of_shape("orders"):
        further_files.add_deliveries(joined, reading, readings)
    for reading in readings:
        documents.name_by_direction(reading.unposted)

    movements = joined.movements
    problems = [each for reading in readings for each in reading.problems] + joined.problems
    if of_shape("moves"):
        others = in_time_order(each for each in movements if each.kind != Kind.SHIP)
        documents.read_documents(others)
        if stated := {(each.product, each.lot) for each in others if each.kind == Kind.BALANCE}:
            rows = (each for each in movements if (each.product, each.lot) in stated)
            problems += documents.settle_balances(in_time_order(rows))
    notes = [*_notes_on_files(files), *(note for each in readings for note in each.notes())]
    return Ledger(
        files,
        readings,
        movements,
        problems,
        dict(joined.listed),
        dict(joined.linked),
        described,
        conversion.clashes,
        (*notes, *conversion.notes),
    )


def _without_reversals(movements: list[Movement], readings: Sequence[Reading]) -> list[Movement]:
    if cancelled := documents.reversed_postings(movements):
        for each in cancelled:
            readings[each.file].leave_out([each], "as reversed")
        for reading in readings:
            reading.problems = [each for each in reading.problems if each.movement not in cancelled]
        movements = [each for each in movements if each not in cancelled]
        for problem in documents.inputs_not_replaced(cancelled, movements):
            readings[problem.movement.file].problems.append(problem)
    documents.name_by_direction(movements)
    return movements


def _notes_on_files(files: Sequence[OpenFile]) -> Iterator[str]:
    for file in files:
        source, encoding = file.asker.source, file.document.encoding.lower()
        if encoding and not source.encoding and not encoding.startswith(("utf", "ascii")):
            yield f"{source.name}: read as {encoding}. If accents look wrong, name the encoding."
        if file.other_sheets:
            yield f"{source.name}: did not read {listed(each.name for each in file.other_sheets)}."
