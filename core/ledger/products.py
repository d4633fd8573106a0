"""Which rows are of the same product: across spellings, across files, and where none is named."""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.arrays import Mask, any_by, first_seen, unroll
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
    if len(words.values) == 1 and not words.values[0]:
        return {}
    firsts, pair = first_seen(products.codes * len(words.values) + words.codes)
    rows = firsts[np.bincount(pair).argsort(kind="stable")].tolist()
    return {products[row]: words[row] for row in rows if words[row]}


def rows_of_product(wanted: str, products: Column[str], words: Column[str]) -> Mask:
    """By its code or name or, failing that, by words of its description."""
    key = product_key(cell_text(wanted))
    if (rows := products.where(lambda name: product_key(name) == key)).any():
        return rows
    described, parts = descriptions(products, words), key.split()
    found = [code for code, text in described.items() if product_key(text) == key] or [
        code for code, text in described.items() if all(part in product_key(text) for part in parts)
    ]
    if len(found) == 1:
        return products.equals(found[0])
    names = products.compact().values
    near = ", ".join(
        quoted(code) + (f" ({described[code]})" if code in described else "")
        for code in found[:8] or near_matches(wanted, names) or names[:5]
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
    unnamed, is_parent = moves.product.codes == 0, moves.flagged(Flag.LINK) & moves.are(Kind.USE)
    named = moves.product.take(~unnamed & ~is_parent).compact().values
    has_column = any_by(moves.file[~unnamed & ~is_parent], len(files))[moves.file]
    open_ = (
        unnamed
        & ~has_column
        & ~is_parent
        & ~(
            moves.flagged(Flag.LINK)
            & (moves.lot.codes > 0)
            & moves.are(Kind.MAKE)
            & moves.flagged(Flag.UNCOUNTED)
        )
    )
    if len(named) == 1:
        product = Column(
            moves.product.values,
            np.where(open_, moves.product.values.index(named[0]), moves.product.codes),
        )
        return replace(moves, product=product), findings
    ships, arrives = moves.are(Kind.SHIP), moves.are(Kind.RECEIVE, Kind.MAKE)
    # Lots can be inferred only within one product, so both sides must name it, or neither.
    for lacking, other in ((ships, arrives), (arrives, ships)):
        to_infer = ships.any() and not moves.lot.codes[ships].any()
        if (
            to_infer
            and lacking.any()
            and (unnamed & ~has_column)[lacking].all()
            and other.any()
            and not unnamed[other].any()
        ):
            raise InputError(
                f"{files[moves.file[lacking][0]]} has no product column, but the other file has "
                f"{len(named):,} products, such as {listed(named[:3])}",
                "product",
                by_flag="choose one with --product NAME",
            )
    return moves, findings


def _by_lot_code(moves: Movements, files: Sequence[str]) -> tuple[Movements, Findings]:
    """Where several products have the code, a link counts for each; other rows stay unnamed."""
    product, code, count = moves.product.codes, moves.lot.codes, len(moves.lot.values)
    # A batch record with no product column keeps its lots apart from those of its ingredients.
    is_header = moves.flagged(Flag.LINK) & moves.are(Kind.USE) & (product > 0)
    named = (product > 0) & (code > 0)
    made_unnamed = any_by(code[(product == 0) & moves.are(Kind.MAKE)], count)
    named &= ~(is_header & made_unnamed[code])
    pairs = np.unique(code[named] * len(moves.product.values) + product[named])
    owners = np.bincount(pairs // len(moves.product.values), minlength=count)
    options = np.where(product == 0, owners[code], 0)
    options[(options > 1) & ~moves.flagged(Flag.LINK)] = 0
    if not options.any():
        return moves, ()
    rows, which = unroll(np.maximum(options, 1))
    found = pairs[np.minimum((owners.cumsum() - owners)[code[rows]] + which, len(pairs) - 1)] % len(
        moves.product.values
    )
    filled = Column(moves.product.values, np.where(options[rows] > 0, found, product[rows]))
    doubts = moves.findings_on(options > 1, files, Rule.CODE_OF_SEVERAL_PRODUCTS)
    return replace(moves.take(rows), product=filled), doubts
