"""From the lines of one table to movements, for each shape that a table can have."""

from collections.abc import Callable
from functools import reduce

import numpy as np

from core.arrays import Ints, Mask, among, any_by, first_seen_pairs, stable_order
from core.errors import Asking, InputError, quoted
from core.findings import Findings, about_rows, finding
from core.ledger.ends import legs_by_places
from core.ledger.kinds import Legs, has_transfer_type, legs_by_type
from core.ledger.layout import Layout
from core.ledger.lines import Lines
from core.ledger.links import from_batch_record, from_link_table
from core.ledger.movements import Flag, Kind, Movements, either, only_where
from core.ledger.outside_places import with_outside_places
from core.ledger.production import with_renames_apart, with_subcontracting
from core.ledger.purposes import purpose_flags
from core.ledger.source import Source
from core.ledger.statuses import read_statuses
from core.ledger.two_steps import with_arrivals_from_transit, with_subcontractors_as_places
from core.rules import Rule
from core.tables.cells import Column, constant
from core.tables.dates import (
    DAY,
    FIRST_PART,
    MIDNIGHT,
    NEVER,
    evident_order,
    parse_clocks,
    parse_moments,
    stated_order,
)
from core.tables.table import Table


def movements_of(lines: Lines, layout: Layout, source: Source) -> tuple[Movements, Findings]:
    asking = Asking()
    with asking.step():
        moments, expiries, findings = _times(lines.table, source, late=layout.shape == "orders")
    with asking.step():
        legs = _legs(lines, layout, source)
    asking.ask()
    table, rows, statuses = lines.table, legs.rows, read_statuses(lines.table, layout.shape)
    ignored = table.row_numbers[~any_by(rows, len(table))]
    findings += about_rows(Rule.NO_STOCK_MOVED, table.label, ignored)
    if layout.shape == "moves" and _is_newest_first(table, moments):
        turned = stable_order(-rows)
        outside = legs.outside.take(turned) if legs.outside else None
        legs = Legs(
            rows[turned], legs.kind[turned], legs.amount[turned], legs.place.take(turned), outside
        )
        rows, findings = legs.rows, (*findings, finding(Rule.NEWEST_FIRST, table.label))

    def text(role: str) -> Column[str]:
        return table.text(role).take(rows) if role in table else constant("", len(rows))

    kind = _by_direction(
        legs.kind, np.asarray(legs.amount > 0, bool), np.asarray(legs.amount < 0, bool)
    )
    sold = (kind == Kind.SHIP) | (kind == Kind.RETURN)
    # The one contact of a row that goes from a supplier straight to a customer may be either.
    is_direct = sold & among(rows, kind == Kind.RECEIVE)
    is_direct &= "supplier" not in table
    party = either(only_where(text("supplier"), ~sold), only_where(text("customer"), ~is_direct))
    counted = ~lines.quantities.blank if lines.quantities else np.zeros(len(table), bool)
    flags = (
        np.where(statuses.held, Flag.HELD, 0)
        | np.where(counted, 0, Flag.UNCOUNTED)
        | purpose_flags(table, source.kinds)
        | (Flag.FROM_LEDGER if layout.shape == "moves" else 0)
    )
    moves = Movements.of(
        len(rows),
        lines.quantities.decimals if lines.quantities else 0,
        kind=kind,
        amount=legs.amount,
        moment=moments[rows],
        expiry=expiries[rows],
        flags=flags[rows],
        row=table.row_numbers[rows],
        rank=lines.ranks[rows],
        unit=lines.quantities.units.take(rows) if lines.quantities else None,
        place=legs.place,
        order=only_where(either(text("order"), text("document")), sold),
        document=either(text("document"), text("order")) if layout.shape == "moves" else None,
        job=_jobs(text, (kind == Kind.USE) | (kind == Kind.MAKE)),
        party=either(party, legs.outside) if legs.outside else party,
        status=statuses.unknown.take(rows),
        **{
            role: text(role)
            for role in ("product", "description", "lot", "supplier_lot", "phone", "email")
        },
    )
    if layout.shape == "moves":
        moves = with_renames_apart(moves, has_transfer_type(table, source.kinds)[rows])
        moves = with_subcontracting(moves)
        if "kind" in table:
            moves = with_arrivals_from_transit(moves, text("kind"))
            moves = with_subcontractors_as_places(moves, text("kind"), text("place"))
            moves = with_outside_places(moves, source.kinds)
    if layout.shape == "links":
        moves = from_link_table(moves, table, source)
    elif layout.parents:
        moves = from_batch_record(moves, table)
    if (
        layout.shape == "orders"
        and lines.quantities
        and (legs.amount == lines.quantities.steps).all()
    ):
        findings += (finding(Rule.NEGATIVE_IS_OUTGOING, table.label),)
    return moves, findings


def _jobs(text: Callable[[str], Column[str]], in_production: Mask) -> Column[str]:
    if not in_production.any():
        return constant("", len(in_production))
    named = (only_where(text(role), in_production) for role in ("job", "order", "document"))
    return reduce(either, named)


def _times(table: Table, source: Source, late: bool) -> tuple[Ints, Ints, Findings]:
    """Each row's moment and expiry. Undated orders come `late`, after all dates; others before."""
    dated = [role for role in ("date", "expiry") if role in table]
    order = (
        source.date_order
        or evident_order(table.columns[role] for role in dated)
        or stated_order(table.headers[role] for role in dated)
    )
    notes = [finding(Rule.DATE_ORDER, table.label, part=FIRST_PART[order])] if order else []
    moments, expiries = np.arange(len(table)) + (NEVER if late else 0), np.full(len(table), NEVER)
    if "date" in table:
        with table.locating("date") as column:
            moments = parse_moments(column, order, expiry=False)
    else:
        notes.append(finding(Rule.NO_DATES, table.label))
    if "time" in table:
        clocks = parse_clocks(table.columns["time"])
        if "date" in table:
            moments = np.where(clocks < 0, moments, moments // DAY * DAY + MIDNIGHT + clocks)
        elif late and clocks.min() >= 0:
            moments, notes[-1] = NEVER + clocks, finding(Rule.ONE_DAY, table.label)
        if (clocks < 0).any():
            cells, header = f"{(clocks < 0).sum():,}", quoted(table.headers["time"])
            notes.append(finding(Rule.NO_TIME_OF_DAY, table.label, cells=cells, column=header))
    if "expiry" in table:
        with table.locating("expiry") as column:
            expiries = parse_moments(column, order, expiry=True)
    return moments, expiries, tuple(notes)


def _is_newest_first(table: Table, moments: Ints) -> bool:
    """That decides the order of rows with the same date."""
    if "sequence" in table:
        first, last = (table.text("sequence")[row] for row in (0, -1))
        if first.isdecimal() and last.isdecimal():
            return int(first) > int(last)
    steps = np.diff(moments)
    return "date" in table and int((steps < 0).sum()) > 4 * int((steps > 0).sum())


def places_of(table: Table) -> Column[str]:
    """With the site in front, where there is one."""
    place, site = table.text("place"), table.text("site")
    if "site" not in table:
        return place
    firsts, pair = first_seen_pairs(site.codes, place.codes)
    return Column([f"{site[row]} {place[row]}".strip() for row in firsts.tolist()], pair).mapped(
        str
    )


def _legs(lines: Lines, layout: Layout, source: Source) -> Legs:
    table, count = lines.table, len(lines.table)
    steps = lines.quantities.steps if lines.quantities else np.zeros(count, np.int64)
    place = places_of(table)
    if layout.shape == "moves":
        if "kind" in table:
            return legs_by_type(table, steps, place, source.kinds)
        if "from" in table and "to" in table:
            return legs_by_places(table, steps, source.kinds)
        kind = np.where(np.asarray(steps < 0, bool), Kind.SHIP, Kind.RECEIVE)
        return Legs(np.arange(count), kind, steps, place)
    if layout.shape == "orders":
        steps = steps if _ships_as_negative(table, steps, source) else -steps
    return Legs(
        np.arange(count),
        np.full(count, Kind.SHIP if layout.shape == "orders" else Kind.RECEIVE),
        steps,
        place,
    )


def _by_direction(kind: Ints, inward: Mask, outward: Mask) -> Ints:
    """A shipment that comes in is a return, a receipt that goes out is sent back, and so on."""
    kind = kind.copy()
    for comes, goes in ((Kind.RETURN, Kind.SHIP), (Kind.RECEIVE, Kind.SEND_BACK)):
        either_way = (kind == comes) | (kind == goes)
        kind[either_way & inward], kind[either_way & outward] = comes, goes
    return kind


def _ships_as_negative(table: Table, steps: Ints, source: Source) -> bool:
    """Judged on the whole file, since one product may well have returns only."""
    if source.outgoing:
        return source.outgoing == "negative"
    negative, positive = int((steps < 0).sum()), int((steps > 0).sum())
    if positive and negative > max(positive, 2):
        raise InputError(
            f"{table.label}: {negative:,} quantities are negative and {positive:,} positive",
            "outgoing",
            by_flag="say which are shipments, with --outgoing negative or --outgoing positive",
        )
    return negative > 0 and not positive
