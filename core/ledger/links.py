"""Link tables and batch records, as the uses and outputs of one production order for each lot."""

from dataclasses import replace

import numpy as np

from core.arrays import among, any_by, first_seen_pairs, first_seen_together, ranks
from core.ledger.lines import quantities_of
from core.ledger.movements import Flag, Kind, Movements, blank_first, either, joined, only_where
from core.ledger.names import ingredient_of
from core.ledger.source import Source
from core.tables.cells import Column, constant
from core.tables.dates import days_of
from core.tables.table import Table

UNNAMED_JOB = "\0"


def job_name(job: str) -> str:
    """As the files have it, and blank for a job that we made up."""
    return job.partition(UNNAMED_JOB)[0]


def _job_for_each(products: Column[str], lots: Column[str]) -> Column[str]:
    firsts, job = first_seen_pairs(products.codes, lots.codes)
    names = [f"{UNNAMED_JOB}{products[row]}{UNNAMED_JOB}{lots[row]}" for row in firsts.tolist()]
    return blank_first(Column(names, job))


def from_link_table(rows: Movements, table: Table, source: Source) -> Movements:
    """`rows` has the time and origin of each row. A quantity that rows repeat counts once."""
    job = _job_for_each(table.text("output_product"), table.text("output_lot"))
    has_output = ~table.text("output_lot").equals("")  # then a blank input could be any lot
    sides = []
    for side, kind, sign in (("input", Kind.USE, -1), ("output", Kind.MAKE, 1)):
        product, lot = (blank_first(table.text(f"{side}_{role}")) for role in ("product", "lot"))
        moves = replace(
            rows,
            kind=np.full(len(rows), kind),
            product=product,
            lot=lot,
            job=job,
            flags=rows.flags | Flag.LINK,
        )
        if quantities := quantities_of(table, source, f"{side}_quantity"):
            moves = replace(
                moves,
                amount=sign * abs(quantities.steps),
                decimals=quantities.decimals,
                unit=blank_first(quantities.units),
                flags=moves.flags & ~Flag.UNCOUNTED.value,
            ).flagging(quantities.blank, Flag.UNCOUNTED)
            if side == "output" or "document" in table:
                moves = _with_repeats_counted_once(moves, table.text("document"))
        sides.append(moves.take(has_output | (lot.codes > 0) | (product.codes > 0)))
    return joined(sides)


def _with_repeats_counted_once(ends: Movements, document: Column[str]) -> Movements:
    """An output's amount stands beside each of its inputs, and an input's beside each output.

    On another day it may be a further run, but for an order's output, whose inputs take days.
    """
    keys = document.codes, ends.product.codes, ends.lot.codes, ranks(ends.amount)
    firsts, group = first_seen_together(*keys)
    days = days_of(ends.moment)
    is_of_an_order = ends.are(Kind.MAKE) & ~document.equals("")
    unsure = (days != days[firsts][group]) & ~is_of_an_order & np.asarray(ends.amount != 0, bool)
    amount = np.where(any_by(firsts, len(ends)), ends.amount, 0)
    return replace(ends, amount=amount).flagging(unsure, Flag.MAY_BE_ANOTHER_RUN)


def from_batch_record(rows: Movements, table: Table) -> Movements:
    """A lot with a parent was made, not received. A column such as flour_lot names the product.

    Left blank where other lots of the product have it filled, it stands for an unknown lot.
    """
    job = either(rows.job, _job_for_each(rows.product, rows.lot))
    count, product = len(rows), rows.product.codes
    in_table = np.searchsorted(table.row_numbers, rows.row)
    parents = {
        table.headers[name]: blank_first(table.text(name).take(in_table))
        for name in table.columns
        if name.startswith("parent ")
    }
    arrives = rows.are(Kind.RECEIVE, Kind.MAKE)
    has_parent = np.logical_or.reduce(
        [np.zeros(count, bool), *(lot.codes > 0 for lot in parents.values())]
    )
    uses, made = [], np.zeros(count, bool)
    first_headers: dict[str, str] = {}
    for header, lot in parents.items():
        # The column flour_lot_2 holds more of the product flour_lot, and may well be blank.
        name = first_headers.setdefault(ingredient_of(header) or header, header)
        named, is_ingredient = lot.codes > 0, ingredient_of(header) != ""
        usual = among(product, named) & is_ingredient & (name == header)
        filled_elsewhere = among(job.codes, named)
        used = arrives & (named | (usual & ~filled_elsewhere & (has_parent | (product > 0))))
        use = Movements.of(
            count,
            kind=np.full(count, Kind.USE),
            moment=rows.moment,
            flags=np.full(count, Flag.LINK | Flag.UNCOUNTED),
            row=rows.row,
            rank=rows.rank,
            product=constant(name if is_ingredient else "", count),
            lot=lot,
            job=job,
        )
        uses.append(use.take(used))
        made |= used
    outputs = replace(
        rows,
        kind=np.where(made, Kind.MAKE, rows.kind),
        job=either(rows.job, only_where(job, made)),
        flags=np.where(made & ~rows.flagged(Flag.FROM_LEDGER), rows.flags | Flag.LINK, rows.flags),
    )
    return joined([outputs, *uses])
