"""Which column plays which role, judged by the names that exports usually give them."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from core.errors import InputError, listed, near_matches, quoted
from core.ledger.source import ROLES_OF, Kind
from core.tables.cells import Row, cell_text

HEADER_SEARCH_ROWS = 60

_NUMBER = r"(no|nr|nbr|num|number|id|code|ref|reference)?"
_EXPIRY = r".*(expir|bestbefore|useby|sellby|shelflife|retest|endoflife"
_EXPIRY += r"|verfall|ablauf|haltbar|peremption|scadenza|caducidad).*"
_EXPIRY += r"|(exp|bb|bbd|bbe|mhd|dlc|dluo|sled|sledbbd|validuntil|validto)(date|dt)?"
_STOCK_LEFT = re.compile(
    r"onhand|balance|available|remaining|instock|left|reserved|bestand|after|closing|opening"
    r"|current|unrestricted|(qty|quantity)oh$"
)
_NAMING = re.compile("name|description|product$|item$")
# Either the day or the amount; the values tell which.
_EVENT = re.compile(r"received|ordered|shipped|delivered|arrived|created")
_DATE_LIKE = re.compile(r"\d+[-/.]\d+[-/.]\d\d|[^\W\d]{3}.*\d|\d.*[^\W\d]{3}|^(19|20)\d{6}$")

# Patterns over lower-case letters and digits; a role's earlier pattern beats its later ones.
_NAMES = {
    "quantity": (
        r"(batch|order|ordered|received|shipped|delivered|done|total)?(quantity|qty)"
        r"(ordered|received|shipped|delivered|done|kg|g|l|pcs|units)?"
        r"|menge|quantite|qte|quantita|cantidad|quantidade|aantal|anzahl",
        r"units|(order|batch|lot)?size|pieces|pcs|.*(quantity|qty)(?!per).*",
    ),
    "order": (
        rf"(sales|customer)?order{_NUMBER}|(auftrag|bestell)(ung)?s?(nr|nummer)?"
        r"|commande|ordine|pedido",
        rf"(invoice|voucher|delivery|deliverynote|shipment|(sales|billing)?document|so|po){_NUMBER}|reference|ref",
        r"id",
    ),
    "lot": (
        rf"(lot|batch)(lot|batch|serial)?{_NUMBER}(name)?|chargen?(nr|nummer)?|lotto|lote|numerodelot",
        rf"(supplier|vendor|production|internal)(lot|batch){_NUMBER}",
        rf"serial{_NUMBER}",
    ),
    "product": (
        r"(product|item|stock|article|material|part)(no|nr|number|id|code)|sku|internalreference"
        r"|artikel(nr|nummer)",
        r"(orderlines)?product|item|article|material(description)?|matl|artikel|produkt|produit|prodotto|producto|produto",
        r"(product|item|article)name",
    ),
    "expiry": (_EXPIRY,),
    "date": (
        r"(?!.*update).*(date|datum)(time)?|date.+|data|data(ordine|consegna)|fecha|day|timestamp"
        rf"|({_EVENT.pattern})(on|at)?|arrival",
    ),
    "customer": (
        r"(customer|client)(name)?|kunde|cliente",
        rf"(customer|client){_NUMBER}|kunden(nr|nummer)",
        r"partner|contact|buyer|(ship|sold)to(party)?|party",
    ),
    "description": (r"(product|item|article)?(description|desc)|bezeichnung|libelle|designation",),
    "unit": (r"unit|(stock)?uom|units?ofmeasure|einheit|unite|unita|unidad",),
}
_PATTERNS = {role: [re.compile(name) for name in names] for role, names in _NAMES.items()}


@lru_cache(maxsize=4096)
def _squeezed(header: str) -> str:
    """`Quantité (kg)` becomes `quantite`."""
    bare = re.sub(r"(?<=\S)\s*[(\[].*", "", header[:200])
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", bare.casefold())))


@lru_cache(maxsize=4096)
def _usual_role(header: str) -> tuple[str, int] | None:
    """The role that a header suggests, and how weakly."""
    name = _squeezed(header)
    for role, patterns in _PATTERNS.items():
        for rank, pattern in enumerate(patterns):
            if pattern.fullmatch(name) and not (role == "quantity" and _STOCK_LEFT.search(name)):
                return role, rank
    return None


def header_score(row: Row, chosen: Mapping[str, str]) -> int:
    """How many cells of this row read as column names."""
    asked = {header.strip().casefold() for header in chosen.values() if header}
    texts = {cell_text(cell) for cell in row[:500] if isinstance(cell, str)}
    return sum(bool(_usual_role(text)) or text.casefold() in asked for text in texts)


@dataclass(frozen=True)
class Roles:
    """Column positions by role, and what must be settled before the file can be read."""

    positions: dict[str, int]
    problems: tuple[InputError, ...]


def assign_roles(
    header: Sequence[str], sample: Sequence[Row], kind: Kind, chosen: Mapping[str, str]
) -> Roles:
    flag = f"--{kind}-column"
    positions: dict[str, int] = {}
    problems: list[InputError] = []

    def refuse(role: str, message: str, by_flag: str = "") -> None:
        problems.append(InputError(message, role, by_flag=by_flag))

    for role, wanted in chosen.items():
        if role not in ROLES_OF[kind]:
            refuse(role, f"{kind} have no {role} column: use {', '.join(ROLES_OF[kind])}.")
        elif wanted and (place := _find(header, wanted)) is None:
            near = listed(near_matches(wanted, header) or header[:12])
            refuse(role, f"no column is called {quoted(wanted)}: choose from {near}.")
        elif wanted and place in positions.values():
            refuse(role, f"{quoted(wanted)} has two roles: choose another column for the {role}.")
        elif wanted and place is not None:
            positions[role] = place

    free = {i: _usual_role(name) for i, name in enumerate(header) if i not in positions.values()}
    for place in (i for i in free if _EVENT.fullmatch(_squeezed(header[i]))):
        if not any(_DATE_LIKE.search(cell_text(row[place])) for row in sample if place < len(row)):
            free[place] = "quantity", len(_PATTERNS["quantity"])
    for role in (role for role in ROLES_OF[kind] if role not in chosen):
        ranked = sorted((usual[1], i) for i, usual in free.items() if usual and usual[0] == role)
        best = [i for rank, i in ranked if rank == ranked[0][0]]
        if len(best) == 1 or (best and role in ("customer", "description")):
            positions[role] = best[0]
            if role == "product":  # beside a code, the product's name describes it
                names_too = (i for _, i in ranked[1:] if _NAMING.search(_squeezed(header[i])))
                free |= dict.fromkeys(names_too, ("description", 0))
        elif best:
            names = [header[i] for i in best]
            refuse(
                role,
                f"{listed(names)} could each be the {role}",
                f"choose one with {flag} {role}=HEADER",
            )

    if "quantity" not in positions and not (kind == "orders" and "lot" in positions):
        left = [name for name in header if _STOCK_LEFT.search(_squeezed(name))]
        cause = (
            f"{listed(left)} is stock left, not a quantity that moved"
            if left
            else f"none of {listed(header, 12)} is a usual name for the quantity"
        )
        refuse("quantity", cause, f"name the right column with {flag} quantity=HEADER")
    return Roles(positions, tuple(problems))


def _find(header: Sequence[str], wanted: str) -> int | None:
    for simplify in (cell_text, str.casefold, _squeezed):
        names = list(map(simplify, header))
        if simplify(wanted) and names.count(simplify(wanted)) == 1:
            return names.index(simplify(wanted))
    return None
