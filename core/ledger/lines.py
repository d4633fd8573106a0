"""A table's rows as lines that moved something, with all the others set aside and reported."""

import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Ints, Mask
from core.errors import InputError, listed, quoted
from core.ledger.completing import with_continuations_filled
from core.ledger.headings import without_headings
from core.ledger.layout import Layout
from core.ledger.loading import AMOUNTS, load_table
from core.ledger.movements import Flag, either
from core.ledger.purposes import purpose_flags
from core.ledger.source import Progress, Source, split_pair
from core.ledger.statuses import called_off, other_statuses, read_statuses
from core.ledger.two_steps import used_and_never_consigned
from core.rules import Rule
from core.tables.cells import cell_text, constant
from core.tables.quantities import NOT_A_QUANTITY, Quantities, parse_quantities, times
from core.tables.table import FIRST_COLUMN, Table
from core.tables.totals import labelled_totals, summing_rows

_NAMING_NOTHING = (*AMOUNTS, "unit", "description", "next", "last")
_UNIT_IN_HEADER = re.compile(r"[(\[ _](mg|g|kg|t|ml|cl|l|lb|oz)[)\]]?$", re.IGNORECASE)


@dataclass(frozen=True)
class Lines:
    """`ranks` count the table's data rows from 1. Parent columns are named `parent N`.

    Of the rows that were set aside, those `dismissed` (by their numbers) surely moved nothing that
    counts, and those in the `unsure` tables may have.
    """

    table: Table
    ranks: Ints
    quantities: Quantities | None
    dismissed: tuple[Ints, ...] = ()
    unsure: tuple[Table, ...] = ()

    @property
    def set_aside(self) -> int:
        return sum(map(len, self.dismissed)) + sum(map(len, self.unsure))

    def dismissing(self, rows: Mask, rule: Rule, **words: object) -> "Lines":
        dismissed = (*self.dismissed, self.table.row_numbers[rows])
        return replace(self._dropping(rows, rule, **words), dismissed=dismissed)

    def setting_aside(self, rows: Mask, rule: Rule, **words: object) -> "Lines":
        if not rows.any():
            return self
        unsure = (*self.unsure, self.table.take(rows))
        return replace(self._dropping(rows, rule, **words), unsure=unsure)

    def _dropping(self, rows: Mask, rule: Rule, **words: object) -> "Lines":
        return replace(
            self,
            table=self.table.dropping(rows, rule, **words),
            ranks=self.ranks[~rows],
            quantities=self.quantities.take(~rows) if self.quantities else None,
        )


def read_rows(layout: Layout, source: Source, progress: Progress) -> Table:
    """Without those that only lay the others out."""
    table = load_table(layout, source, progress)
    labelled = labelled_totals(table, _naming(table, layout))
    if labelled.all():
        raise InputError(f"{table.label}: it has a header but no rows: export it again.")
    table = without_headings(table.dropping(labelled, Rule.TOTALS), _naming(table, layout))
    return with_continuations_filled(table)


def lines_of(table: Table, layout: Layout, source: Source) -> Lines:
    lines = None
    with suppress(InputError):  # unlabelled totals show only among all rows
        lines = _without_sums(table, _naming(table, layout), source)
    if lines is None:  # the cell that cannot be read may be in a row that does not count
        chosen = uncounted_lines(table, layout, source)
        lines = replace(chosen, quantities=quantities_of(chosen.table, source))
    else:
        lines = _chosen(lines, layout, source)
    return _moving(_without_empty_columns(lines), layout, source)


def uncounted_lines(table: Table, layout: Layout, source: Source) -> Lines:
    return _chosen(Lines(table, np.arange(1, len(table) + 1), None), layout, source)


def _naming(table: Table, layout: Layout) -> list[str]:
    """The columns that say what a row is about."""
    naming = [name for name in table.columns if name not in _NAMING_NOTHING and "=" not in name]
    if 0 in (layout.positions.get(role) for role in AMOUNTS):
        naming.remove(FIRST_COLUMN)
    return naming


def quantities_of(table: Table, source: Source, role: str = "quantity") -> Quantities | None:
    """With the unit of each row, from its cell, its unit column or the header."""
    if role == "quantity" and role not in table and "in" in table and "out" in table:
        inward, outward = (quantities_of(table, source, side) for side in ("in", "out"))
        assert inward
        assert outward
        decimals = max(inward.decimals, outward.decimals)
        steps = times(inward.in_decimals(decimals) - abs(outward.in_decimals(decimals)))
        return Quantities(
            steps, decimals, either(inward.units, outward.units), np.zeros(len(table), bool)
        )
    if role not in table:
        return None
    with table.locating(role) as column:
        found = parse_quantities(column, source.decimal_mark)
    stated = _UNIT_IN_HEADER.search(table.headers[role])
    units = either(
        found.units, table.text(role.replace("quantity", "unit") if "quantity" in role else "unit")
    )
    return replace(found, units=either(units, constant(stated[1], len(table))) if stated else units)


def _without_sums(table: Table, naming: list[str], source: Source) -> Lines:
    quantities = quantities_of(table, source)
    if quantities:
        ids = [role for role in ("order", "document", "lot") if role in table]
        sums = summing_rows(table, naming, ids, quantities.steps, quantities.units.codes)
        table, quantities = table.dropping(sums, Rule.TOTALS), quantities.take(~sums)
    return Lines(table, np.arange(1, len(table) + 1), quantities)


def _chosen(lines: Lines, layout: Layout, source: Source) -> Lines:
    """Without the rows that the user leaves out, and those whose status says that nothing moved."""
    for choices, wanted in ((source.only, True), (source.skip, False)):
        values: dict[str, set[str]] = defaultdict(set)
        for header, value in (split_pair(choice, "") for choice in choices):
            values[header].add(value.strip().casefold())
        for header in (header for header in values if f"{header}=" in lines.table):
            texts = lines.table.text(f"{header}=")
            matches = texts.mapped(str.casefold).where(values[header].__contains__)
            if wanted and not matches.any():
                problem = f"no row has {listed(sorted(values[header]))} under {quoted(header)}"
                raise InputError(
                    f"{lines.table.label}: {problem}: choose from {listed(texts.values, 8)}.",
                    "only",
                )
            lines = lines.dismissing(
                matches != wanted, Rule.LEFT_OUT_BY_USER, column=quoted(header)
            )
    statuses = read_statuses(lines.table, layout.shape)
    lines = lines.dismissing(statuses.cancelled, Rule.CANCELLED)
    lines = lines.setting_aside(statuses.not_done[~statuses.cancelled], Rule.NOT_DONE)
    for header, marked in called_off(layout):
        rows = marked[lines.table.row_numbers - lines.table.grid.first_row]
        lines = lines.setting_aside(rows, Rule.CALLED_OFF, column=quoted(header))
        if rows.any() and (unknown := other_statuses(lines.table, header)):
            words = {"column": quoted(header), "statuses": listed(unknown, 4)}
            lines = replace(lines, table=lines.table.noting(Rule.OTHER_STATUSES, **words))
    unexplained = used_and_never_consigned(lines.table, source.kinds)
    return lines.setting_aside(unexplained, Rule.NO_STOCK_MOVED)


def _without_empty_columns(lines: Lines) -> Lines:
    """An export often has a heading with nothing under it, which is as good as no column."""
    table = lines.table.without(FIRST_COLUMN)
    if not len(table):
        return replace(lines, table=table)
    empty = [
        role
        for role, column in table.columns.items()
        if role not in (*AMOUNTS, "kind", "from", "to") and not any(map(cell_text, column.values))
    ]
    for role in empty:
        if role == "status" and lines.set_aside:  # all the rows that had one are gone
            continue
        column = quoted(table.headers[role])
        table = table.noting(Rule.EMPTY_COLUMN, column=column, role=role.split()[0])
    return replace(lines, table=table.without(*empty))


def _moving(lines: Lines, layout: Layout, source: Source) -> Lines:
    table, quantities = lines.table, lines.quantities
    if not quantities:
        return lines
    blank = (
        quantities.blank & ~table.text("kind").equals("") if "kind" in table else quantities.blank
    )
    if blank.any() and not layout.parents:
        raise table.error(int(blank.argmax()), "quantity", f"a blank cell {NOT_A_QUANTITY}")
    zero = np.asarray(quantities.steps == 0, bool) & ~(quantities.blank & bool(layout.parents))
    if not zero.any():
        return lines
    purposes = purpose_flags(table, source.kinds)
    zero &= ~np.isin(purposes, (Flag.OPENING, Flag.CLOSING))  # that is held against the books
    # Any other zero may be an amount that was lost, but this one says that the books were right.
    agrees = zero & (purposes == Flag.COUNT)
    lines = lines.dismissing(agrees, Rule.COUNT_AGREES)
    return lines.setting_aside(zero[~agrees], Rule.ZERO_QUANTITY)
