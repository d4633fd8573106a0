"""The names that exports usually give their columns."""

import re
from functools import lru_cache
from typing import NamedTuple

from core.ledger.systems import SYSTEMS, squeezed

_NUMBER = r"(no|nr|nbr|num|number|id|code|ref|reference)?"
_EXPIRY = r".*(expir|bestbefore|useby|sellby|shelflife|retest|endoflife"
_EXPIRY += r"|verfall|ablauf|haltbar|peremption|scadenza|caducidad|validade|vencimi?ento).*"
_EXPIRY += r"|(exp|bb|bbd|bbe|mhd|dlc|dluo|sled|sledbbd|validuntil|validto)(date|dt)?"
STOCK_LEFT = re.compile(
    r"onhand|balance|available|remaining|instock|left|reserved|bestand|after|closing|opening"
    r"|current|unrestricted|(qty|quantity)oh$"
)
# On Hand or Counted, but not Available or Opening.
STOCK_NOW = re.compile(
    r"(total)?(qty|quantity|stock|units)?"
    r"(onhand|instock|remaining|left|balance|closing|current|count|counted|physical|actual)"
    r"(stock|balance|count)?(qty|quantity|units)?"
)
ROW_ID = re.compile(r"id|row|(external|database|transaction|record|entry|row)(id|no|nr|number)")
FURTHER_LOT = re.compile(
    rf"(lot|batch){_NUMBER}([2-9]|1\d)|(second|third|2nd|3rd|other|additional)(lot|batch){_NUMBER}"
)
NAMING = re.compile("name|description|product$|item$")
# Either the day or the amount; the values tell which.
EVENT = re.compile(r"accepted|received|ordered|shipped|delivered|arrived|created")
# In a list of lots, the day if its values are dates.
MAKING = re.compile(r"made|produced|packed|baked|manufactured|mfg|mfd")
_INPUT = "(input|parent|source|ingredient|component|consumed|used|raw|from|old)"
_OUTPUT = "(output|child|produced|finished|made|result|to|new)"
_LINKED = {
    "lot": f"(lot|batch){_NUMBER}",
    "product": f"(product|item|material|sku){_NUMBER}(name)?",
    "quantity": "(quantity|qty|amount)",
    "unit": "(unit|uom)",
}
_TYPE = "(type|kind|typ|tipo|art|categ(ory|oria|orie)?)"
_OF = "(of|de|do|di|du|d)?"
_MOVEMENT = (
    "(movements?|move|mvt|mov|movimi?ento|mouvement|bewegungs|entry|voucher|transactions?"
    "|transacc?ion|transacao|operation|operacion|operacao|operazione|buchungs|vorgangs)"
)
_DOCUMENT = "(?!ref).*(document|doc|documento|order|invoice|billing|beleg|auftrags)"
DOCUMENT_TYPE = re.compile(f"{_DOCUMENT}{_TYPE}|{_TYPE}{_OF}{_DOCUMENT}")
# Odoo leads the fields of an order's lines with the name of their list.
_LIST_OF_LINES = re.compile(r"[^/]*(lines?|moves?|items|operations|ids)/(?=.)", re.IGNORECASE)
_CONTACT_OF = "(customer|client|contact|partner|shipto)?"


def _link_names() -> dict[str, tuple[str, ...]]:
    """Input Lot, Lot Used and so on. A bare Input or Parent is a lot."""
    names: dict[str, tuple[str, ...]] = {}
    for side, word, bare in (
        ("input", _INPUT, "input|parent"),
        ("output", _OUTPUT, "output|child"),
    ):
        for what, name in _LINKED.items():
            pattern = f"{word}{name}|{name}{word}"
            names[f"{side}_{what}"] = (f"{pattern}|{bare}" if what == "lot" else pattern,)
    return names


# Patterns over lower-case letters and digits; a role's earlier pattern beats its later ones.
_NAMES = {
    **_link_names(),
    "in": (r"(in|inwards?)(quantity|qty)?|(quantity|qty)in",),
    "out": (r"(out|outwards?)(quantity|qty)?|(quantity|qty)out",),
    "quantity": (
        r"(accepted|done|shipped|delivered)(quantity|qty)|(quantity|qty)(accepted|done|shipped|delivered)|done",
        r"(batch|order|ordered|received|total)?(quantity|qty)(ordered|received|kg|g|l|pcs|units|uom)?"
        r"|menge|quantite|qte|quantita|cantidad|quantidade|qtde?|qta|aantal|anzahl",
        r"units|(order|batch|lot)?size|pieces|pcs|demand|.*(quantity|qty)(?!per).*",
    ),
    "job": (
        rf"(production|prod|work|manufacturing|process)order{_NUMBER}|(job|run|mo|wo){_NUMBER}"
        "|production",
    ),
    "order": (
        rf"(sales|customer)?order{_NUMBER}|(auftrag|bestell)(ung)?s?(nr|nummer)?|commande|ordine|pedido",
    ),
    "document": (
        rf"(invoice|voucher|delivery|deliverynote|shipment|(sales|billing|material)?doc(ument)?|so|po){_NUMBER}"
        r"|reference|ref|factura|facture|fattura|documento|(verkaufs|material)?beleg(nr|nummer)?",
        r"id|transactionid|.*orderid",
    ),
    "supplier_lot": (rf"(supplier|vendor|manufacturer)s?(lot|batch){_NUMBER}",),
    "lot": (
        rf"(lot|batch)s?(lot|batch|serial)?{_NUMBER}s?(name)?|chargen?(nr|nummer)?|(n|no|num|numero)?(de|di|do)?(lotto|lote|lot)",
        rf"(production|internal|our)(lot|batch){_NUMBER}|tlc(batch)?|traceabilitylotcode",
        rf"(lot|batch){_NUMBER}1",
    ),
    "serial": (rf"serial{_NUMBER}s?|seriennummer|numerodeserie",),
    "product": (
        r"(product|item|stock|article|material|part)(no|nr|number|id|code)|(item|product)?sku"
        r"|(product)?internalreference|artikel(nr|nummer)",
        r"product|item|article|material|matl|artikel|produkt|produit|prodotto|producto|produto",
        r"(product|item|article)name|materialdescription",
        r"(product|item|article)(ref|reference)",
    ),
    "expiry": (_EXPIRY,),
    "time": (
        r"(order|ship|shipping|delivery|dispatch|posting|receipt)?time(ofday|ofentry)?|uhrzeit|heure|ora|hora",
    ),
    "date": (
        r"(?!.*update).*(date|datum)(time)?|date.+|data|data(ordine|consegna)|fecha|day|timestamp"
        rf"|({EVENT.pattern})(on|at)?|arrival|(made|produced|packed|baked|posted)(on|at)",
    ),
    "customer": (
        r"(customer|client)(name)?|kunde|cliente",
        rf"(customer|client){_NUMBER}|kunden(nr|nummer)",
        r"partner|contact|buyer|(ship|sold)to(party|location|name)?|party",
        r"customer(or)?(supplier|vendor)|(supplier|vendor)(or)?customer",
        r"(shipping|billing|recipient|buyer)(name|company)|(transfer|picking)(contact|partner)",
    ),
    "supplier": (rf"(supplier|vendor)(name)?{_NUMBER}|lieferant|fournisseur",),
    "phone": (rf"{_CONTACT_OF}(phone|telephone|tel|mobile|telefon|telefono){_NUMBER}",),
    "email": (rf"{_CONTACT_OF}e?mail(address)?",),
    "description": (r"(product|item|article)?(description|desc)|bezeichnung|libelle|designation",),
    "unit": (r"unit|(stock)?uom|units?ofmeasure|einheit|unite|unita|unidad",),
    "status": (
        r"(line|delivery|shipment|shipping|fulfil+ment|lot|batch|qc|qa|quality|stock)status",
        r"(order|document)?status|statut|stato|estado",
        r"state|(is)?(cancell?ed|void(ed)?|onhold|blocked)",
    ),
    "kind": (
        rf"{_MOVEMENT}{_TYPE}|{_TYPE}{_OF}{_MOVEMENT}|mvt",
        rf"(event)?{_TYPE}|{DOCUMENT_TYPE.pattern}|{_MOVEMENT}|event|action|direction",
    ),
    "from": (r"from(location|warehouse|place)?|source(location|warehouse)|locationfrom",),
    "to": (
        r"to(location|warehouse|place)?|(destination|dest|target)(location|warehouse)|locationto",
    ),
    "place": (
        r"(ship(ped)?from|from|source)?(warehouse|depot)(name|code|id|no)?|storagelocation|lager(ort)?|magazzino",
        r"(stock)?location(name|code|id)?|place|shipfrom(location)?",
        r"site",
    ),
    "site": (r"plant|werk",),
    "sequence": (r"entryno|sequence|seq(no)?",),
}
_PATTERNS = {role: [re.compile(name) for name in names] for role, names in _NAMES.items()}
_LOT_OF_SOMETHING = re.compile(rf"(.{{2,}}?)(lot|batch){_NUMBER}s?\d?")
_MADE_FROM = re.compile(r"(made|rework(ed)?)from|rework(lot|batch)(es|s)?(no)?")
_PARENT = re.compile(rf"{_INPUT}s?((lot|batch)(es|s)?{_NUMBER})?\d*")
_NO_INGREDIENT = re.compile("per$|size|of$|previous|next|sub")  # as in Units per Batch
_SYSTEM_HEADERS = {
    name: role for each in SYSTEMS for role, names in each.roles.items() for name in names.split()
}


class Suggestion(NamedTuple):
    """Of two columns that suggest one role, that with the lower `rank` takes it."""

    role: str
    rank: int


@lru_cache(maxsize=4096)
def usual_role(header: str) -> Suggestion | None:
    lines = _LIST_OF_LINES.match(header)
    name = squeezed(header[lines.end() :] if lines else header).replace("lineitem", "item")
    for role, patterns in _PATTERNS.items():
        for rank, pattern in enumerate(patterns):
            if pattern.fullmatch(name) and not (role == "quantity" and STOCK_LEFT.search(name)):
                return Suggestion(role, rank)
    return None


def meaning(header: str) -> str | None:
    """What marks a row as the header: a usual role, or a name that some ERP has."""
    usual = usual_role(header)
    return _SYSTEM_HEADERS.get(squeezed(header)) or (usual.role if usual else None)


def ingredient_of(header: str) -> str | None:
    """For a column of parent lots: "flour" of flour_lot, and "" of Parent Batch. Else None."""
    name, usual = squeezed(header), usual_role(header)
    if _MADE_FROM.fullmatch(name):
        return ""
    if usual:
        return "" if usual.role == "input_lot" and _PARENT.fullmatch(name) else None
    if not (named := _LOT_OF_SOMETHING.fullmatch(name)):
        return None
    if _PARENT.fullmatch(name):
        return ""
    return None if _NO_INGREDIENT.search(named[1]) else named[1]
