"""Which rows are of the same product: across spellings, across files, and where none is named."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from operator import attrgetter

from core.errors import InputError, listed, near_matches, quoted
from core.ledger.movements import Kind, Movement
from core.ledger.reading import Reading


def product_key(name: str) -> str:
    """Letter case, spacing and character width make no other product."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def descriptions(readings: Sequence[Reading]) -> dict[str, str]:
    """Each product's commonest description: the others are often a clerk's remarks."""
    pairs = Counter(
        (each.product, reading.cell(each, "description"))
        for reading in readings
        if "description" in reading.columns
        for each in reading.movements
    )
    return {product: text for (product, text), _ in reversed(pairs.most_common()) if text}


def find_product(wanted: str, names: Collection[str], described: Mapping[str, str]) -> str:
    """By its code or name or, failing that, by words of its description or its name."""
    key = product_key(wanted)
    words = set(key.split())

    def words_of(name: str) -> set[str]:
        return set(re.split(r"[\s,;|()\[\]]+", product_key(f"{name} {described.get(name, '')}")))

    found = (
        [name for name in names if product_key(name) == key]
        or [name for name in names if product_key(described.get(name, "")) == key]
        or [name for name in names if words <= words_of(name)]
    )
    if len(found) == 1:
        return found[0]
    likely = sorted(found)[:8] or near_matches(wanted, names) or sorted(names)[:5]
    near = ", ".join(
        f"{quoted(name)} ({described[name]})" if name in described else quoted(name)
        for name in likely
    )
    cause = f"{len(found):,} products are like" if found else "There is no product"
    raise InputError(f"{cause} {quoted(wanted)}: did you mean {near}?")


def name_products(readings: Sequence[Reading]) -> None:
    """Afterwards a product has one spelling, and a row with none has that of its lot's code."""
    first: dict[str, str] = {}
    for reading in readings:
        rows = reading.movements + reading.unposted
        names = dict.fromkeys(map(attrgetter("product"), rows))
        same = {name: first.setdefault(product_key(name), name) for name in names}
        for each in rows if list(same) != list(same.values()) else ():
            each.product = same[each.product]
    if len(first) > 1 and ("" in first or any(each.columns.parents for each in readings)):
        _name_by_other_rows(readings)


def keep_chosen_products(readings: Sequence[Reading], described: Mapping[str, str]) -> None:
    """A file that names no product is all of the one that its source chooses."""
    chosen = {each: each.source.product for each in readings if each.source.product is not None}
    names = {each.product for reading in readings if chosen for each in reading.movements}
    for reading, wanted in chosen.items():
        product = find_product(wanted, names, described) if any(names) else wanted
        for rows in (reading.movements, reading.unposted):
            if not _names_products(reading):
                for each in rows:
                    each.product = each.product or product
            # An unposted row with no product may be of any.
            kept = (product, "") if rows is reading.unposted else (product,)
            others = {each for each in rows if each.product not in kept}
            reading.leave_out(others, "as of other products")
            rows[:] = [each for each in rows if each not in others]


def refuse_unnamed_products(readings: Sequence[Reading]) -> None:
    """Lots can be inferred only within one product, so every file must name it, or none."""
    if all(map(_names_products, readings)):
        return
    moved = {(r.shape, each.kind, each.product) for r in readings for each in r.movements}
    names = {product for _, kind, product in moved if kind != Kind.USE}
    ledger_ships = any(shape == "moves" and kind == Kind.SHIP for shape, kind, _ in moved)
    for reading in readings if len(names) > 2 and "" in names and not ledger_ships else ():
        has_lots = "lot" in reading.columns and reading.shape != "batches"
        if not _names_products(reading) and not has_lots and reading.shape != "links":
            raise InputError(
                f"{reading.label} has no product column, but the other files have "
                f"{len(names) - 1:,} products, such as {listed(sorted(names - {''})[:3])}",
                "product",
                by_flag="choose one with --product NAME",
            )


def _names_products(reading: Reading) -> bool:
    return any(role in reading.columns for role in ("product", "input_product", "output_product"))


def _is_parent(movement: Movement, reading: Reading) -> bool:
    """It comes from a column such as "Flour lot", whose header only hints at its product."""
    return bool(reading.columns.parents) and movement.kind == Kind.USE and movement.quantity is None


def _name_by_other_rows(readings: Sequence[Reading]) -> None:
    """A file with no products, beside files of only one, is all of that one."""
    owners: dict[str, set[str]] = defaultdict(set)
    for reading in readings:
        for each in reading.movements:
            if each.product and not _is_parent(each, reading):
                owners[each.lot].add(each.product)
    names = set[str]().union(*owners.values())
    owners.pop("", None)
    for reading in readings:
        _name_parents(reading, owners)
        is_of_one = len(names) == 1 and not _names_products(reading) and reading.shape != "links"
        for each in (*reading.movements, *reading.unposted):
            known = names if is_of_one and not _is_parent(each, reading) else owners.get(each.lot)
            if not each.product and known and len(known) == 1:
                (each.product,) = known


def _name_parents(reading: Reading, owners: Mapping[str, Collection[str]]) -> None:
    """The column "Paste lot" is of the product Tomato paste, if that has its codes."""
    parents = [each for each in reading.movements if _is_parent(each, reading)]
    of_column: dict[str, str] = {}
    for each in parents:
        products = list(owners.get(each.lot, ()))
        if len(products) == 1 and each.product not in products:
            of_column[each.product], each.product = products[0], products[0]
    for each in parents:
        if each.product and each.product not in owners.get(each.lot, ()):
            each.product = of_column.get(each.product, each.product)
