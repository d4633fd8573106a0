"""The movements in the order in which they run, each with its lot or the need to infer one."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.arrays import Ints, Mask, any_by, first_seen, stable_order, unroll
from core.findings import Finding, Findings
from core.ledger.links import UNNAMED_JOB
from core.ledger.movements import Flag, Kind, Movements, either
from core.ledger.reading import Ledger
from core.tables.cells import Column
from core.tables.dates import DAY, EARLIEST, NEVER


@dataclass(frozen=True, eq=False)
class Lots:
    """A lot is a product plus a code, however many rows name it. `rows` are their first."""

    codes: Column[str]
    products: Column[str]
    rows: Ints
    numbered: Mask
    """Which had no code in the files."""

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def ranks(self) -> Ints:
        """Each lot's place among those of its product."""
        ranks = np.empty(len(self), np.int64)
        ranks[stable_order(self.products.codes)] = unroll(np.bincount(self.products.codes))[1]
        return ranks


@dataclass(frozen=True, eq=False)
class Journal:
    """`lot` is -1 on a row that names none. Of those, the policy fills the ones `to_infer`."""

    moves: Movements
    lots: Lots
    lot: Ints
    to_infer: Mask
    files: list[str]

    @cached_property
    def days(self) -> Ints:
        """0 on a row with no date, for which nothing has expired."""
        moment = self.moves.moment
        return np.asarray(moment // DAY * ((moment >= EARLIEST) & (moment < NEVER)))

    @cached_property
    def arrivals(self) -> Mask:
        """The rows that bring new stock."""
        return self.moves.are(Kind.RECEIVE, Kind.MAKE) & self.moves.inward & (self.lot >= 0)

    @cached_property
    def first_days(self) -> Ints:
        """When each lot first came in, or 0 if the files do not say."""
        days, rows = np.zeros(len(self.lots), np.int64), np.flatnonzero(self.arrivals)[::-1]
        days[self.lot[rows]] = self.days[rows]
        return days

    @cached_property
    def open_rows(self) -> Mask:
        """Those that moved some lot of a product that has lots, without saying which."""
        has_lots = any_by(self.lots.products.codes, len(self.moves.product.values))
        has_lots[0] |= bool(len(self.lots))
        unplaced = (self.lot < 0) & ~self.to_infer & has_lots[self.moves.product.codes]
        return np.asarray(
            unplaced & self.moves.are(Kind.SHIP, Kind.USE, Kind.SCRAP, Kind.SEND_BACK)
        )

    def with_shipments_open(self) -> "Journal":
        """As if no shipment named its lot, so that a policy can be tried on them."""
        moves = self.moves
        stocked = any_by(moves.product.codes[self.arrivals], len(moves.product.values))
        sold = moves.are(Kind.SHIP, Kind.RETURN) & stocked[moves.product.codes]
        return replace(
            self,
            lot=np.where(sold, -1, self.lot),
            to_infer=self.to_infer | (sold & moves.are(Kind.SHIP)),
        )


def open_journal(ledger: Ledger) -> tuple[Journal, Findings]:
    moves, files = _without_repeated_links(ledger.moves), ledger.labels
    blank, product = moves.lot.codes == 0, moves.product.codes
    products, outward = len(moves.product.values), np.asarray(moves.amount < 0, bool)

    def for_product(rows: Mask) -> Mask:
        return np.asarray(any_by(product[rows], products)[product])

    # Stock that only ever arrives by transfer comes from outside the files.
    transfers = moves.are(Kind.TRANSFER) & blank
    from_outside = transfers & ~for_product(transfers & outward)
    moves = replace(moves, kind=np.where(from_outside, Kind.RECEIVE, moves.kind))
    names_lots = any_by(moves.file[~blank], len(files))[moves.file]
    drawn = moves.are(Kind.SHIP, Kind.USE) & ~blank
    recorded = any_by((moves.file * products + product)[drawn], len(files) * products)[
        moves.file * products + product
    ]
    untracked = (
        moves.flagged(Flag.FROM_LEDGER) & names_lots & ~for_product(~blank | moves.are(Kind.MAKE))
    )
    arrives = (
        moves.are(Kind.RECEIVE, Kind.SCRAP)
        & moves.inward
        & ~untracked
        & ~(for_product(drawn) & ~for_product(~blank & moves.inward))
    )
    nameless = blank & (arrives | (moves.are(Kind.MAKE) & ~outward))
    codes, lot_notes = _numbered(moves, moves.lot, nameless, files, "batch")
    ids, id_notes = _numbered(
        moves, moves.order, moves.are(Kind.SHIP) & (moves.order.codes == 0), files, "order"
    )

    comes_in = moves.inward & (codes.codes > 0) & ~moves.are(Kind.RETURN)
    stocked = for_product(comes_in)
    to_infer = (
        blank
        & ~nameless
        & (
            (moves.are(Kind.USE) & outward & stocked)
            | (
                moves.are(Kind.SHIP)
                & outward
                & ~recorded
                & (stocked | (~names_lots & comes_in.any()))
            )
            | (((moves.are(Kind.SCRAP) & outward) | moves.are(Kind.TRANSFER)) & ~recorded & stocked)
        )
    )
    moves = _with_jobs(replace(moves, lot=codes, order=ids))
    sequence = stable_order(run_keys(moves, moves.moment))
    moves, named = moves.take(sequence), np.flatnonzero(codes.codes[sequence] > 0)
    firsts, of_row = first_seen((moves.product.codes * len(codes.values) + moves.lot.codes)[named])
    lot, firsts = np.full(len(moves), -1), named[firsts]
    lot[named] = of_row
    lots = Lots(
        moves.lot.take(firsts), moves.product.take(firsts), firsts, nameless[sequence][firsts]
    )
    return Journal(moves, lots, lot, to_infer[sequence], files), (*id_notes, *lot_notes)


def run_keys(moves: Movements, moments: Ints) -> Ints:
    """New stock serves from the start of its day. Of tied rows, moves within our stock go first."""
    arrives = (
        moves.are(Kind.RECEIVE, Kind.MAKE)
        & moves.inward
        & (moments >= EARLIEST)
        & (moments < NEVER)
    )
    sold = moves.are(Kind.SHIP, Kind.RETURN) | (~moves.are(Kind.TRANSFER) & (moves.lot.codes == 0))
    return np.asarray(np.where(arrives, moments // DAY * DAY * 2, moments * 2 + sold))


def _numbered(
    moves: Movements, given: Column[str], rows: Mask, files: list[str], what: str
) -> tuple[Column[str], Findings]:
    """A missing code is the row's rank, marked # where there are real codes too."""
    if not rows.any():
        return given, ()
    places = np.unique(moves.file[rows]).tolist()
    mark = "#" * bool(given.codes.any() or len(places) > 1)
    while mark and any(value.startswith(mark) for value in given.values):
        mark += "#"
    firsts, number = first_seen((moves.file * (moves.rank.max() + 1) + moves.rank)[rows])
    pairs = zip(moves.file[rows][firsts].tolist(), moves.rank[rows][firsts].tolist(), strict=True)
    made = [
        f"{mark}{rank} of {files[file]}" if len(places) > 1 else f"{mark}{rank}"
        for file, rank in pairs
    ]
    codes, known = given.codes.copy(), given.values if mark else [""]
    codes[rows] = len(known) + number
    notes = moves.findings_on(rows, files, f"with no {what} code, numbered with a #")
    plain = (Finding(f"no {what} column, so data rows are numbered from 1", files[places[0]]),)
    return Column(known + made, codes), notes if mark else plain


def _with_jobs(moves: Movements) -> Movements:
    """Production with no order or document is taken as one run a day."""
    jobless = moves.are(Kind.USE, Kind.MAKE) & (moves.job.codes == 0)
    if not jobless.any():
        return moves
    days, day = np.unique(moves.moment[jobless] // DAY, return_inverse=True)
    codes = np.zeros(len(moves), np.int64)
    codes[jobless] = day + 1
    guessed = Column(["", *(f"{UNNAMED_JOB}{each}" for each in days.tolist())], codes)
    return replace(
        moves, job=either(moves.job, guessed), flags=moves.flags | Flag.GUESSED_JOB * jobless
    )


def _without_repeated_links(moves: Movements) -> Movements:
    """A link adds no quantity where another file already books that lot's making or its use."""
    links = moves.flagged(Flag.LINK)
    if not links.any():
        return moves
    lot = first_seen(moves.product.codes * len(moves.lot.values) + moves.lot.codes)[1]
    repeated = np.zeros(len(moves), bool)
    for kind, booked in ((Kind.USE, (Kind.USE,)), (Kind.MAKE, (Kind.MAKE, Kind.RECEIVE))):
        elsewhere = any_by(lot[moves.are(*booked) & ~links & (moves.lot.codes > 0)], len(moves))
        repeated |= links & moves.are(kind) & elsewhere[lot]
    flags = np.where(repeated, moves.flags & ~Flag.UNCOUNTED.value, moves.flags)
    return replace(moves, amount=moves.amount * ~repeated, flags=flags)
