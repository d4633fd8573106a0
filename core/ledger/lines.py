"""Rows that stand for several movements: two places, several lots, or a lot and its inputs."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from operator import attrgetter
from typing import TYPE_CHECKING

from core.ledger.codes import lots_by_cell, lots_in
from core.ledger.movements import IGNORE, Amount, Kind, Movement, Problem, magnitude, spelled
from core.ledger.preset import plain
from core.ledger.quantities import exact

if TYPE_CHECKING:
    from core.ledger.reading import Reading

_AT_THE_BORDER = {
    Kind.SEND_BACK: Kind.RECEIVE,
    Kind.SHIP: Kind.SHIP,
    Kind.USE: Kind.PRODUCTION,
    Kind.SCRAP: Kind.SCRAP,
    Kind.COUNT: Kind.COUNT,
}
"""By the meaning of an outside place, one kind for both directions, so that reversals match."""
_NO_INGREDIENT = re.compile(r"(?i)(parent|input|source|ingredient|component|raw|made from)?s?\d*")


def movements_of_lines(
    reading: "Reading", lines: list[Movement], problems: list[Problem]
) -> list[Movement]:
    columns = reading.columns
    if reading.shape == "links":
        lines = list(_of_links(reading, lines))
    elif "from" in columns or "to" in columns:
        lines = list(_between_places(reading, lines))
    elif reading.shape == "moves" and "place" in columns:
        lines = _with_outside_places(reading, lines)
    if columns.parents:
        lines = list(_with_parents(reading, lines))
    if "supplier" in columns:
        for line in lines:
            if line.kind in (Kind.RECEIVE, Kind.SEND_BACK, Kind.MAKE):
                line.party = reading.cell(line, "supplier") or line.party
    if "lot" in columns and "serial" in columns:
        _give_serials_their_lots(reading, lines)
    return _with_one_lot_each(lines, problems)


def _between_places(reading: "Reading", lines: list[Movement]) -> Iterator[Movement]:
    starts, ends = reading.rows.text("from"), reading.rows.text("to")
    is_typed = not reading.columns.is_read_by_places
    meanings = {} if is_typed else reading.meanings.of_places(starts, ends)
    for line in lines:
        start, end = starts[reading.position(line)], ends[reading.position(line)]
        if is_typed and (line.kind != Kind.TRANSFER or not start or not end):
            line.place = (end or start if line.is_inward else start or end) or line.place
            yield line
            continue
        if is_typed and line.change < 0:
            line.quantity = -line.change
        left, reached = meanings.get(start, Kind.TRANSFER), meanings.get(end, Kind.TRANSFER)
        if IGNORE in (left, reached):
            reading.rows.leave_out([reading.position(line)], "by their place")
            continue
        # Stock that goes from one outside place to another passes through ours, at no place.
        if left != Kind.TRANSFER or reached == Kind.TRANSFER:
            place = end if reached == Kind.TRANSFER else ""
            yield _leg(line, left, start, place, line.quantity)
        if left == Kind.TRANSFER or reached != Kind.TRANSFER:
            place = start if left == Kind.TRANSFER else ""
            yield _leg(line, reached, end, place, line.quantity and -line.quantity)


def _leg(line: Movement, meaning: str, far_end: str, place: str, change: Amount | None) -> Movement:
    leg = line.part(line.lot, change)
    leg.kind, leg.place = _AT_THE_BORDER.get(meaning, Kind.TRANSFER), place
    if meaning in (Kind.SHIP, Kind.SEND_BACK) and not _is_collective(far_end):
        leg.party = leg.party or far_end
    return leg


def _is_collective(place: str) -> bool:
    """ "Partners/Customers" is no one to call, and "Hotel Roma" is."""
    return plain().place_meaning(place) is not None


def _with_outside_places(reading: "Reading", lines: list[Movement]) -> list[Movement]:
    """What is moved to a scrap store is scrapped there, and what is moved out of it comes back."""
    meanings = {place: reading.meanings.of_place(place) for place in {line.place for line in lines}}
    outside = {place: kind for place, kind in meanings.items() if kind in _AT_THE_BORDER}
    found = []
    for line in lines if outside else ():
        found.append(line)
        if meaning := outside.get(line.place):
            change = line.quantity and -line.quantity
            found.append(_leg(line, meaning, line.place, line.place, change))
    return found or lines


def _of_links(reading: "Reading", lines: list[Movement]) -> Iterator[Movement]:
    """An output counts once, however many of its production's rows repeat it, and so do inputs."""
    made: dict[tuple[str, str, str], list[Amount | None]] = {}
    first_output: dict[tuple[str, str, str], str] = {}
    inputs = _one_side(reading, lines, "input", Kind.USE)
    for use, make in zip(inputs, _one_side(reading, lines, "output", Kind.MAKE), strict=True):
        name = f"{make.lot or f'row {make.row}'} of {make.product} on {make.time:%Y-%m-%d}"
        job = use.job = make.job = make.job or name
        if first_output.setdefault((job, use.product, use.lot), make.lot) == make.lot:
            use.quantity = use.quantity and -magnitude(use.quantity)
            yield use
        amounts = made.setdefault((job, make.product, make.lot), [])
        if not amounts or (make.quantity and make.quantity not in amounts):
            amounts.append(make.quantity)
            yield make


def _one_side(
    reading: "Reading", lines: list[Movement], side: str, kind: str
) -> Iterator[Movement]:
    products, lots = reading.rows.text(f"{side}_product"), reading.rows.text(f"{side}_lot")
    amounts = reading.rows.amounts(f"{side}_quantity")
    units = reading.units(f"{side}_quantity", f"{side}_unit")
    for line in lines:
        position = reading.position(line)
        each = line.part(lots[position], amounts[position])
        each.kind, each.product, each.unit = kind, products[position], units[position]
        yield each


def _with_parents(reading: "Reading", lines: list[Movement]) -> Iterator[Movement]:
    """A blank under "Flour lot" is an unknown lot, if the product's other batches have flour."""
    table = reading.table
    parents = [(ingredient_of(table.headers[n]), table.columns[n]) for n in reading.columns.parents]
    recipes = {
        (line.product, ingredient)
        for line in lines
        for ingredient, column in parents
        if ingredient and column[reading.position(line)]
    }
    for line in lines:
        cells = [(ingredient, column[reading.position(line)]) for ingredient, column in parents]
        used = [(name, cell) for name, cell in cells if cell or (line.product, name) in recipes]
        if used and line.kind in (Kind.RECEIVE, Kind.MAKE, Kind.PRODUCTION) and line.is_inward:
            line.kind, line.job = Kind.MAKE, line.job or f"row {line.row} of {reading.label}"
            use = replace(line, kind=Kind.USE, quantity=None, unit="", place="", party="")
            yield from (replace(use, product=name, lot=cell) for name, cell in used)
        yield line


def ingredient_of(header: str) -> str:
    """ "Flour" of "Flour lot" and of "flour_lot", and nothing of "Parent Batch"."""
    name = re.sub(r"(?i)[\s_]*(lot|batch)(es|s)?([\s_]*(no|nr|number|id|code|#))?\.?$", "", header)
    return "" if _NO_INGREDIENT.fullmatch(name) else name.replace("_", " ")


def _give_serials_their_lots(reading: "Reading", lines: list[Movement]) -> None:
    """A row with only a serial number moves the lot that other rows give that number."""
    both = ((m, reading.cell(m, "serial")) for m in lines if reading.cell(m, "lot"))
    lot_of = {(m.product, serial): m.lot for m, cell in both for serial in lots_in(cell)}
    for line in lines if lot_of else ():
        if not reading.cell(line, "lot"):
            lots = (lot_of.get((line.product, each), each) for each in lots_in(line.lot))
            line.lot = "; ".join(lots)


def _with_one_lot_each(lines: list[Movement], problems: list[Problem]) -> list[Movement]:
    """The lots of one cell share its quantity evenly."""
    several = lots_by_cell(map(attrgetter("lot"), lines))
    if not several:
        return lines
    found = []
    for line in lines:
        lots = several.get(line.lot, [line.lot])
        shares = _shares(line.quantity, len(lots))
        parts = list(map(line.part, lots, shares))
        found += parts
        if len(lots) > 1 and line.quantity and magnitude(line.quantity) != len(lots):
            total = spelled(magnitude(line.quantity), line.unit)
            text = f"lists {len(lots)} lots for {total}, which were shared evenly"
            problems += [Problem(m, "readable", text, "Count the stock of each.") for m in parts]
    return found


def _shares(quantity: Amount | None, count: int) -> list[Amount | None]:
    if quantity is None or count == 1:
        return [quantity] * count
    share = exact(round(Decimal(quantity) / count, 6))
    return [*[share] * (count - 1), quantity - share * (count - 1)]
