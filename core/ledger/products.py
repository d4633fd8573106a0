"""Which rows are of the same product: across spellings, across files, and where none is named."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, Mask, among, any_by, first_seen_pairs, unroll
from core.errors import InputError, listed, near_matches, quoted
from core.findings import Findings, finding
from core.ledger.movements import Flag, Kind, Movements
from core.ledger.names import ingredient_of
from core.ledger.systems import squeezed
from core.rules import Rule
from core.tables.cells import Column, cell_text


def product_key(name: str) -> str:
    """Letter case and character width make no other product."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def bare_key(name: str) -> str:
    """Without punctuation and invisible characters, which may or may not make another."""
    return "".join(filter(str.isalnum, product_key(name)))


def descriptions(products: Column[str], words: Column[str]) -> dict[str, str]:
    """Each product's commonest description: the others are often a clerk's findings."""
    if not any(words.values):
        return {}
    firsts, pair = first_seen_pairs(products.codes, words.codes)
    rows = firsts[np.bincount(pair).argsort(kind="stable")].tolist()
    return {products[row]: words[row] for row in rows if words[row]}


def rows_of_product(wanted: str, products: Column[str], words: Column[str]) -> Mask:
    """By its code or name or, failing that, by words of its description or its name."""
    key = product_key(cell_text(wanted))
    if (rows := products.where(lambda name: product_key(name) == key)).any():
        return rows
    described, parts = descriptions(products, words), key.split()
    found = [code for code, text in described.items() if product_key(text) == key] or [
        code for code, text in described.items() if all(part in product_key(text) for part in parts)
    ]
    names = products.compact().values
    found = found or [
        name for name in names if {*parts} <= {*re.split(r"[\s,;|()\[\]]+", product_key(name))}
    ]
    if len(found) == 1:
        return products.equals(found[0])
    likely = found[:8] or near_matches(wanted, names) or names[:5]
    near = ", ".join(
        f"{quoted(code)} ({described[code]})" if code in described else quoted(code)
        for code in likely
    )
    cause = f"{len(found):,} products are like" if found else "there is no product"
    raise InputError(f"{cause} {quoted(wanted)}: did you mean {near}?", "product")


def with_spellings_joined(moves: Movements) -> tuple[Movements, Findings]:
    """A column such as flour_lot names the product Flour, if the files have one."""
    names = moves.product.values
    first: dict[str, str] = {}
    for name in names:
        first.setdefault(product_key(name), name)
    headers = any_by(moves.product.codes[moves.flagged(Flag.LINK)], len(names)).tolist()
    stocked = {
        squeezed(name): first[product_key(name)]
        for name, is_header in zip(names, headers, strict=True)
        if name and not is_header
    }
    same = {name: first[product_key(name)] for name in names}
    for name in (name for name, is_header in zip(names, headers, strict=True) if is_header):
        same[name] = stocked.get(ingredient_of(name) or "", same[name])
    if not (changed := [name for name in names if same[name] != name]):
        return moves, ()
    pairs = ", ".join(f"{quoted(name)} as {quoted(same[name])}" for name in changed[:5])
    note = finding(Rule.SPELLINGS_JOINED, pairs=f"{pairs}, ..." if len(changed) > 5 else pairs)
    return replace(moves, product=moves.product.mapped(same.__getitem__)), (note,)


def with_products_filled(moves: Movements, files: Sequence[str]) -> tuple[Movements, Findings]:
    """A row with no product takes that of its lot code or, failing that, the only one there is."""
    if len(moves.product.values) == 1 or moves.product.codes.all():
        return moves, ()
    moves, findings = _by_lot_code(moves, files)
    named, is_parent = moves.product.codes > 0, _are_parents(moves)
    products = moves.product.take(named & ~is_parent).compact().values
    has_column = among(moves.file, named & ~is_parent)
    lacks_column = ~named & ~has_column
    if len(products) != 1:
        _check_both_sides_name_products(moves, lacks_column, products, files)
        return moves, findings
    # Ingredients, and the lots of a link with no quantity, may be of any earlier stage.
    is_bare_link = moves.flagged(Flag.LINK) & moves.flagged(Flag.UNCOUNTED) & (moves.lot.codes > 0)
    codes = moves.product.codes.copy()
    codes[lacks_column & ~is_parent & ~is_bare_link] = moves.product.values.index(products[0])
    return replace(moves, product=Column(moves.product.values, codes)), findings


def _are_parents(moves: Movements) -> Mask:
    return moves.flagged(Flag.LINK) & moves.are(Kind.USE)


def _check_both_sides_name_products(
    moves: Movements, lacks_column: Mask, products: list[str], files: Sequence[str]
) -> None:
    """Lots can be inferred only within one product, so both sides must name it, or neither."""
    ships, arrives = moves.are(Kind.SHIP), moves.are(Kind.RECEIVE, Kind.MAKE)
    if not ships.any() or not arrives.any() or moves.lot.codes[ships].any():
        return
    for lacking, other in ((ships, arrives), (arrives, ships)):
        if lacks_column[lacking].all() and moves.product.codes[other].all():
            raise InputError(
                f"{files[moves.file[lacking][0]]} has no product column, but the other file has "
                f"{len(products):,} products, such as {listed(products[:3])}",
                "product",
                by_flag="choose one with --product NAME",
            )


class _Owners(NamedTuple):
    """The `products` that have each lot code: `counts` of them, from `starts` on."""

    products: Ints
    starts: Ints
    counts: Ints


def _owners_of_codes(moves: Movements) -> _Owners:
    product, code, codes = moves.product.codes, moves.lot.codes, len(moves.lot.values)
    # A batch record with no product column keeps its lots apart from those of its ingredients.
    is_made_unnamed = among(code, (product == 0) & moves.are(Kind.MAKE))
    owns = (product > 0) & (code > 0) & ~(_are_parents(moves) & is_made_unnamed)
    pairs = np.unique(code[owns] * len(moves.product.values) + product[owns])
    owned, products = np.divmod(pairs, len(moves.product.values))
    counts = np.bincount(owned, minlength=codes)
    return _Owners(products, counts.cumsum() - counts, counts)


def _by_lot_code(moves: Movements, files: Sequence[str]) -> tuple[Movements, Findings]:
    """Where several products have the code, a link counts for each; other rows stay unnamed."""
    owners, code = _owners_of_codes(moves), moves.lot.codes
    choices = np.where(moves.product.codes == 0, owners.counts[code], 0)
    choices[(choices > 1) & ~moves.flagged(Flag.LINK)] = 0
    if not choices.any():
        return moves, ()
    rows, choice = unroll(np.maximum(choices, 1))
    products, filled = moves.product.codes[rows], choices[rows] > 0
    products[filled] = owners.products[(owners.starts[code[rows]] + choice)[filled]]
    doubts = moves.findings_on(choices > 1, files, Rule.CODE_OF_SEVERAL_PRODUCTS)
    return replace(moves.take(rows), product=Column(moves.product.values, products)), doubts
