"""A table's rows as typed lines, with those that move nothing set aside and reported."""

from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from core.arrays import Ints
from core.errors import InputError, listed, near_matches, quoted
from core.records.cells import Column, Mask, as_text, blank_column, cell_text
from core.records.dates import evident_order, parse_moments
from core.records.quantities import Quantities, parse_quantities
from core.records.source import Kind, Progress, Source
from core.records.table import Table, read_table


@dataclass(frozen=True)
class Lines:
    """`ranks` count the file's data rows from 1, and stand in for missing ids."""

    table: Table
    ranks: Ints
    quantities: Quantities | None
    date_order: str | None
    set_aside: int = 0

    def __len__(self) -> int:
        return len(self.table)

    def has(self, role: str) -> bool:
        return role in self.table.columns

    def take(self, rows: Mask) -> "Lines":
        quantities = self.quantities.take(rows) if self.quantities else None
        table = self.table.take(rows)
        return replace(self, table=table, ranks=self.ranks[rows], quantities=quantities)

    def text(self, role: str) -> Column[str]:
        return as_text(self.table.columns[role]) if self.has(role) else blank_column(len(self))

    def ids(self, role: str) -> Column[str]:
        """Codes as typed. A missing one is the row's rank, marked # where others have codes."""
        given = self.text(role)
        blank = given.equals("")
        if not blank.any():
            return given
        mark = "" if blank.all() else "#"
        while any(value.startswith(mark) for value in given.values if value):
            mark += "#"
        made = [f"{mark}{rank}" for rank in self.ranks[blank].tolist()]
        codes = np.where(blank, len(given.values) + blank.cumsum() - 1, given.codes)
        return Column(given.values + made, codes).compact()

    def moments(self, role: str) -> Ints | None:
        if not self.has(role):
            return None
        with self.table.locating(role) as column:
            return parse_moments(column, self.date_order, expiry=role == "expiry")

    def units(self) -> dict[str, str]:
        """Each product's unit of measure, of which it may have one only."""
        found: dict[str, str] = {}
        if self.has("unit"):
            products, units = self.text("product"), self.text("unit")
            _, rows = np.unique(products.codes * len(units.values) + units.codes, return_index=True)
            for row in sorted(rows.tolist()):
                product, unit = products[row], units[row]
                if unit and found.setdefault(product, unit).casefold() != unit.casefold():
                    raise self.table.error(row, "unit", two_units(product, found[product], unit))
        return found


def two_units(product: str, one: str, other: str) -> str:
    owner = f"product {quoted(product)}" if product else "the product"
    return f"{owner} has two units, {quoted(one)} and {quoted(other)}: convert it to one."


def read_lines(source: Source, kind: Kind, progress: Progress) -> Lines:
    table = read_table(source, kind, progress)
    if not len(table):
        raise InputError(f"{source.name}: it has a header but no rows: export it again.")
    dated = (table.columns[role].values for role in ("date", "expiry") if role in table.columns)
    date_order = source.date_order or evident_order(chain.from_iterable(dated))
    if date_order:
        table.note(f"dates are read with the {'day' if date_order == 'dmy' else 'month'} first")
    quantities = None
    if "quantity" in table.columns:
        with table.locating("quantity") as column:
            quantities = parse_quantities(column, source.decimal_mark)
    lines = _without_bare_total(Lines(table, np.arange(1, len(table) + 1), quantities, date_order))
    # The sign is judged on the whole file: one product may well have returns only.
    outgoing = kind == "orders" and lines.quantities and not (lines.quantities.steps > 0).any()
    lines = _of_product(lines, kind)
    if lines.quantities and outgoing:
        table.note("every quantity is negative, so each is taken as an outgoing one")
        lines = replace(lines, quantities=replace(lines.quantities, steps=-lines.quantities.steps))
    return _moving(lines)


def _without_bare_total(lines: Lines) -> Lines:
    """A last row that holds nothing but the sum of the others."""
    others = [c for role, c in lines.table.columns.items() if role not in ("quantity", "unit")]
    if not lines.quantities or len(lines) < 3 or any(cell_text(column[-1]) for column in others):
        return lines
    steps = lines.quantities.steps
    if steps[-1] != steps[:-1].sum() or not any(cell_text(column[-2]) for column in others):
        return lines
    last = np.arange(len(lines)) == len(lines) - 1
    lines.table.note_rows(last, "set aside as totals")
    return lines.take(~last)


def _of_product(lines: Lines, kind: Kind) -> Lines:
    source = lines.table.source
    if source.product is None:
        return lines
    if not lines.has("product"):
        lines.table.note(f"no product column, so every row is taken as {quoted(source.product)}")
        return lines
    products, wanted = lines.text("product"), cell_text(source.product)
    if wanted not in products.values:
        near = listed(near_matches(wanted, products.values) or products.values[:5])
        raise InputError(
            f"{source.name}: its {kind} have no product {quoted(wanted)}: did you mean {near}?",
            "product",
        )
    return lines.take(products.equals(wanted))


def _moving(lines: Lines) -> Lines:
    if not lines.quantities:
        return lines
    steps = lines.quantities.steps
    moving = np.asarray(steps > 0, bool)
    lines.table.note_rows(np.asarray(steps == 0, bool), "with a zero quantity set aside")
    lines.table.note_rows(np.asarray(steps < 0, bool), "with a negative quantity set aside")
    if not moving.any():
        raise InputError(
            f"{lines.table.source.name}: no row has a quantity above 0: "
            "check the quantity column and the product."
        )
    return replace(lines.take(moving), set_aside=int((~moving).sum()))
