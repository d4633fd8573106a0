"""A table's rows as typed lines, with those that move nothing set aside and reported."""

import re
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from core.arrays import Ints
from core.errors import InputError, near_matches, quoted
from core.ledger.source import Kind, Progress, Source
from core.tables.cells import Column, Mask, blank_column, cell_text
from core.tables.dates import FIRST_PART, evident_order, parse_moments
from core.tables.quantities import Quantities, parse_quantities
from core.tables.table import FIRST_COLUMN, Table, read_table
from core.tables.totals import labelled_totals, summing_rows

_UNIT_IN_HEADER = re.compile(r"[(\[](mg|g|kg|t|ml|cl|l|lb|oz)[)\]]", re.IGNORECASE)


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
        return self.table.columns[role].texts if self.has(role) else blank_column(len(self))

    def ids(self, role: str) -> Column[str]:
        """Codes as typed. A missing one is the row's rank, marked # where others have codes."""
        given = self.text(role)
        blank = given.equals("")
        if not blank.any():
            return given
        mark = "" if blank.all() else "#"
        if mark:
            self.table.note_rows(blank, f"with no {role} code, numbered with a #")
        else:
            self.table.note(f"no {role} column, so data rows are numbered from 1")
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

    def descriptions(self) -> dict[str, str]:
        """Each product's commonest description: the others are often a clerk's remarks."""
        if not self.has("description"):
            return {}
        products, words = self.text("product"), self.text("description")
        pairs, counts = np.unique(
            products.codes * len(words.values) + words.codes, return_counts=True
        )
        ranked = (divmod(pair, len(words.values)) for pair in pairs[counts.argsort()].tolist())
        return {products.values[p]: words.values[w] for p, w in ranked if words.values[w]}

    def units(self) -> dict[str, str]:
        """Each product's unit of measure, of which it may have one only."""
        found: dict[str, str] = {}
        if not self.has("unit"):
            if stated := _UNIT_IN_HEADER.search(self.table.headers.get("quantity", "")):
                found = dict.fromkeys(self.text("product").values, stated[1])
        else:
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
    table, quantities = _without_totals(read_table(source, kind, progress))
    table = _with_continuations_filled(_without_empty_columns(table))
    dated = (table.columns[role].values for role in ("date", "expiry") if role in table.columns)
    date_order = source.date_order or evident_order(chain.from_iterable(dated))
    if date_order:
        table.note(f"dates are read with the {FIRST_PART[date_order]} first")
    if quantities and kind == "orders" and _ships_as_negative(table, quantities):
        table.note("negative quantities are taken as outgoing, and any others as returns")
        quantities = replace(quantities, steps=-quantities.steps)
    lines = Lines(table, np.arange(1, len(table) + 1), quantities, date_order)
    return _moving(_of_product(lines, kind))


def _without_totals(table: Table) -> tuple[Table, Quantities | None]:
    totals, quantities = labelled_totals(table), None
    if totals.all():
        raise InputError(f"{table.source.name}: it has a header but no rows: export it again.")
    if "quantity" in table.columns:
        rest = table.take(~totals)
        with rest.locating("quantity") as column:
            quantities = parse_quantities(column, table.source.decimal_mark)
        sums = summing_rows(rest, quantities.steps)
        totals[~totals], quantities = sums, quantities.take(~sums)
    table.note_rows(totals, "set aside as totals")
    table.columns.pop(FIRST_COLUMN, None)
    return table.take(~totals), quantities


def _without_empty_columns(table: Table) -> Table:
    """An export often has a heading with nothing under it, which is as good as no column."""
    for role, column in list(table.columns.items()):
        if not any(map(cell_text, column.values)):
            table.note(f"{quoted(table.headers[role])} is empty, so there is no {role}")
            del table.columns[role]
    return table


def _with_continuations_filled(table: Table) -> Table:
    """Merged cells and many exports name an order, its date and customer on its first line only."""
    heads: list[str] = [role for role in ("order", "date", "customer") if role in table.columns]
    if "order" not in heads or len(heads) < 2 or not {"lot", "product"} & set(table.columns):
        return table
    continued = np.ones(len(table), bool)
    for role in sorted(heads, key=lambda role: len(table.columns[role].values)):
        continued &= table.columns[role].texts.equals("")
        if not continued[1:].any():
            return table
    continued[0] = False
    table.note_rows(continued, "with no order, date or customer, taken as part of the order above")
    above = np.maximum.accumulate(np.where(continued, 0, np.arange(len(table))))
    filled = {role: table.columns[role].take(above).compact() for role in heads}
    return replace(table, columns={**table.columns, **filled})


def _ships_as_negative(table: Table, quantities: Quantities) -> bool:
    """Judged on the whole file, since one product may well have returns only."""
    if table.source.outgoing:
        return table.source.outgoing == "negative"
    negative, positive = int((quantities.steps < 0).sum()), int((quantities.steps > 0).sum())
    if positive and negative > max(positive, 2):
        raise InputError(
            f"{table.source.name}: {negative:,} quantities are negative and {positive:,} positive",
            "outgoing",
            by_flag="say which are shipments, with --outgoing negative or --outgoing positive",
        )
    return negative > 0 and not positive


def _of_product(lines: Lines, kind: Kind) -> Lines:
    source = lines.table.source
    if source.product is None:
        return lines
    if not lines.has("product"):
        lines.table.note(f"no product column, so every row is taken as {quoted(source.product)}")
        return lines
    products, wanted = lines.text("product"), cell_text(source.product)
    if wanted not in products.values:
        wanted = _described(lines, wanted, kind)
    return lines.take(products.equals(wanted))


def _described(lines: Lines, wanted: str, kind: Kind) -> str:
    """The one product whose description is these words, or holds them all."""
    described, words = lines.descriptions(), wanted.casefold().split()
    found = [code for code, text in described.items() if text.casefold().split() == words] or [
        code for code, text in described.items() if all(w in text.casefold() for w in words)
    ]
    if len(found) == 1:
        lines.table.note(f"{quoted(wanted)} is taken as {found[0]}, {described[found[0]]}")
        return found[0]
    codes = lines.text("product").values
    near = ", ".join(
        quoted(code) + (f" ({described[code]})" if code in described else "")
        for code in found[:8] or near_matches(wanted, codes) or codes[:5]
    )
    cause = f"{len(found):,} products like" if found else "no product"
    problem = f"its {kind} have {cause} {quoted(wanted)}: did you mean {near}?"
    raise InputError(problem, "product").prefixed(lines.table.source.name)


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
