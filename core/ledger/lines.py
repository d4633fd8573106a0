"""A table's rows as lines that moved something, with all the others set aside and reported."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Ints, Mask, first_seen
from core.errors import InputError, listed, quoted
from core.ledger.layout import Layout
from core.ledger.movements import either
from core.ledger.names import FURTHER_LOT, ingredient_of, usual_role
from core.ledger.roles import find_column, values_at
from core.ledger.source import Progress, Source, split_pair
from core.ledger.statuses import read_statuses
from core.ledger.systems import squeezed
from core.tables.cells import Cell, Column, cell_text, constant
from core.tables.quantities import NOT_A_QUANTITY, Quantities, parse_quantities, times
from core.tables.table import FIRST_COLUMN, Table, read_table, rows_where_all
from core.tables.totals import labelled_totals, summing_rows

_AMOUNTS = ("quantity", "in", "out", "input_quantity", "output_quantity")
_NAMING_NOTHING = (*_AMOUNTS, "unit", "description", "next", "last")
_UNIT_IN_HEADER = re.compile(r"[(\[ _](mg|g|kg|t|ml|cl|l|lb|oz)[)\]]?$", re.IGNORECASE)


@dataclass(frozen=True)
class Lines:
    """`ranks` count the table's data rows from 1. Parent columns are named `parent N`."""

    table: Table
    ranks: Ints
    quantities: Quantities | None
    set_aside: int = 0

    def take(self, rows: Mask) -> "Lines":
        quantities = self.quantities.take(rows) if self.quantities else None
        return replace(
            self, table=self.table.take(rows), ranks=self.ranks[rows], quantities=quantities
        )

    def dropping(self, rows: Mask, what: str) -> "Lines":
        noted = replace(
            self,
            table=self.table.noting_rows(rows, what),
            set_aside=self.set_aside + int(rows.sum()),
        )
        return noted.take(~rows)


def read_lines(layout: Layout, source: Source, progress: Progress) -> Lines:
    table = _read(layout, source, progress)
    naming = [name for name in table.columns if name not in _NAMING_NOTHING and "=" not in name]
    if 0 in (layout.positions.get(role) for role in _AMOUNTS):
        naming.remove(FIRST_COLUMN)
    labelled = labelled_totals(table, naming)
    if labelled.all():
        raise InputError(f"{table.label}: it has a header but no rows: export it again.")
    table = _with_continuations_filled(table.dropping(labelled, "set aside as totals"))
    lines = None
    with suppress(InputError):  # unlabelled totals show only among all rows
        lines = _without_sums(table, naming, source)
    if lines is None:  # the cell that cannot be read may be in a row that does not count
        chosen = _chosen(Lines(table, np.arange(1, len(table) + 1), None), layout, source)
        lines = replace(chosen, quantities=quantities_of(chosen.table, source))
    else:
        lines = _chosen(lines, layout, source)
    return _moving(_without_empty_columns(lines), layout)


def _read(layout: Layout, source: Source, progress: Progress) -> Table:
    names, label = layout.header.names, layout.sheet.label
    places = layout.positions | {f"parent {place}": place for place in layout.parents}
    lists_lots = layout.shape == "orders" and "lot" in places
    further = {
        f"lot {place}": place
        for place, name in enumerate(names)
        if lists_lots and place not in places.values() and FURTHER_LOT.fullmatch(squeezed(name))
    }
    places |= further
    took = ", ".join(
        f"{quoted(names[place])} as {role.split()[0]}" for role, place in places.items()
    )
    unused = [place for place in range(len(names)) if place not in places.values()]
    for choice in (*source.only, *source.skip):
        if (place := find_column(names, header := split_pair(choice, "")[0])) is not None:
            places[f"{header}="] = place
    if layout.sheet.separator == "," and places.get("quantity", len(names)) < len(names) - 1:
        # A thousands comma outside quotes shifts the rest of its row, into an empty last column.
        last = values_at(layout.sample, len(names) - 1)
        if len(last) < len(layout.sample) or len(layout.sample) == 1:
            places |= {"next": places["quantity"] + 1, "last": len(names) - 1}
    amounts = [role for role in _AMOUNTS if role in places]
    progress(f"Reading {label}", 0.0)
    table = read_table(
        layout.sheet,
        layout.header,
        places,
        amounts,
        lambda done: progress(f"Reading {label}", done),
    )
    table = _with_lots_listed(table, list(further))
    system = [f"read as an export of {layout.system.name}"] if layout.system else []
    unused_names = [f"did not use {listed((names[place] for place in unused), 12)}"] * bool(unused)
    table = table.noting(*system, f"took {took}", *unused_names)
    table = _checked_for_spills(table, source) if "next" in table else table
    return table.noting(*_unread_columns(layout, unused), is_doubt=True)


def _with_lots_listed(table: Table, further: list[str]) -> Table:
    """Columns such as Lot 1 and Lot 2 are as good as a list in one cell."""
    for name in further:
        one, other = table.text("lot"), table.text(name)
        firsts, pair = first_seen(one.codes * len(other.values) + other.codes)
        lists: list[Cell] = [
            "; ".join(filter(None, (one[row], other[row]))) for row in firsts.tolist()
        ]
        table = replace(table, columns={**table.columns, "lot": Column(lists, pair)}).without(name)
    return table


def _unread_columns(layout: Layout, unused: Sequence[int]) -> list[str]:
    """Doubts about filled columns that could tell of lots or movements."""
    doubts, hidden = [], layout.system.hidden_lots if layout.system else {}
    for place in (place for place in unused if values_at(layout.sample, place)):
        name = layout.header.names[place]
        role = (usual_role(name) or ("", 0))[0]
        if squeezed(name) in hidden:
            lots = (
                values_at(layout.sample, layout.positions["lot"])
                if "lot" in layout.positions
                else []
            )
            if len(lots) < len(values_at(layout.sample, place)):
                doubts.append(f"{quoted(name)} hides the batches: {hidden[squeezed(name)]}")
        elif not layout.system and (
            ingredient_of(name) is not None or role in ("lot", "output_lot")
        ):
            doubts.append(
                f"the column {quoted(name)} looks as if it holds batches, and was not read"
            )
        elif layout.shape != "moves" and usual_role(name) == ("kind", 0):
            doubts.append(
                f"the column {quoted(name)} looks as if it holds movement types, and was not read"
            )
    return doubts


def _checked_for_spills(table: Table, source: Source) -> Table:
    spilled = table.text("quantity").where(re.compile(r"-?[1-9]\d{0,2}").fullmatch) & ~table.text(
        "last"
    ).equals("")
    spilled &= table.text("next").where(re.compile(r"\d{3}(\.\d+)?").fullmatch)
    numbers = table.text("next").where(re.compile(r"[\d.]+").fullmatch)
    is_remark = re.search("note|comment|finding|column", table.headers["next"], re.IGNORECASE)
    if spilled.any() and not (numbers & ~spilled).any() and (is_remark or not spilled.all()):
        row = int(spilled.argmax())
        both = f"{table.text('quantity')[row]},{table.text('next')[row]}"
        if not source.columns.get("quantity"):
            problem = (
                f"{quoted(both)} looks like one number that spills into "
                f"{quoted(table.headers['next'])}"
            )
            mend = "put quotes around it or, if it is two, confirm the column with quantity=HEADER"
            raise table.error(row, "quantity", problem, "quantity", mend)
        table = table.noting_rows(
            spilled, f"where a number such as {both} may spill into the next column", True
        )
    return table.without("next", "last")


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
        table, quantities = table.dropping(sums, "set aside as totals"), quantities.take(~sums)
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
            lines = lines.dropping(matches != wanted, f"left out by their {quoted(header)}")
    return lines.dropping(
        read_statuses(lines.table, layout.shape).still,
        "set aside as cancelled, void or not yet done",
    )


def _without_empty_columns(lines: Lines) -> Lines:
    """An export often has a heading with nothing under it, which is as good as no column."""
    table = lines.table.without(FIRST_COLUMN)
    empty = [
        role
        for role, column in table.columns.items()
        if role not in (*_AMOUNTS, "kind", "from", "to") and not any(map(cell_text, column.values))
    ]
    notes = (
        f"{quoted(table.headers[role])} is empty, so there is no {role.split()[0]}"
        for role in empty
    )
    return replace(lines, table=table.noting(*notes).without(*empty) if len(table) else table)


def _with_continuations_filled(table: Table) -> Table:
    """Many exports name an order, its date and its customer on its first line only."""
    ids = [role for role in ("order", "document") if role in table]
    heads = [*ids, *(role for role in ("date", "customer", "kind") if role in table)]
    if not ids or len(heads) < 2 or not ("lot" in table or "product" in table):
        return table
    rows = rows_where_all(table, heads, lambda _, text: not text)
    continued = np.zeros(len(table), bool)
    continued[rows[rows > 0]] = True
    if continued.any():
        continued &= ~(table.text("lot").equals("") & table.text("product").equals(""))
    if not continued.any():
        return table
    above = np.maximum.accumulate(np.where(continued, 0, np.arange(len(table))))
    blank_too = [
        role
        for role in ("status", "time", "place", "phone", "email")
        if role in table and table.text(role).equals("")[continued].all()
    ]
    filled = {role: table.columns[role].take(above).compact() for role in (*heads, *blank_too)}
    table = table.noting_rows(
        continued, "with no order, date or customer, taken as part of the order above"
    )
    return replace(table, columns={**table.columns, **filled})


def _moving(lines: Lines, layout: Layout) -> Lines:
    table, quantities = lines.table, lines.quantities
    if not quantities:
        return lines
    blank = (
        quantities.blank & ~table.text("kind").equals("") if "kind" in table else quantities.blank
    )
    if blank.any() and not layout.parents:
        raise table.error(int(blank.argmax()), "quantity", f"a blank cell {NOT_A_QUANTITY}")
    zero = np.asarray(quantities.steps == 0, bool) & ~(quantities.blank & bool(layout.parents))
    return lines.dropping(zero, "with a zero quantity set aside")
