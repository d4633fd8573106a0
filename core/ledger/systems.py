"""What is known of each ERP's exports, and of movement types, places and statuses in general.

This is data. Names are in the form that `squeezed` gives them.
"""

import fnmatch
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from core.ledger.source import Shape

BY_ROWS = "by_rows"
"""A transfer, production, a write-off or a receipt, as the document's other rows show."""


@lru_cache(maxsize=4096)
def squeezed(name: str) -> str:
    """`Quantité (kg)` becomes `quantite`, and `(a)(1) TLC - Batch` becomes `tlcbatch`."""
    return bare(re.sub(r"(?<=\S)\s*[(\[].*", "", re.sub(r"^(\s*\(\w\d?\))+", "", name[:200])))


@lru_cache(maxsize=4096)
def bare(value: str) -> str:
    """Its letters and digits. Unlike a header's, a value's brackets are part of what it says."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", value[:200].casefold())))


def place_parts(place: str) -> list[str]:
    """Without a code or a company in front, as in `[CUS] Customer` and `My Co: Scrap`."""
    named = re.sub(r"^\[\w+\] ", "", place)
    return [squeezed(part.rpartition(":")[2]) for part in named.split("/")]


def matching(patterns: str, names: Sequence[str]) -> list[str]:
    """The names that these stand for, those of the first pattern first. A * is any text."""
    found = (name for pattern in patterns.split() for name in fnmatch.filter(names, pattern))
    return list(dict.fromkeys(found))


class Measure(NamedTuple):
    """The headers of a quantity and of its unit."""

    quantity: str
    unit: str


@dataclass(frozen=True)
class System:
    """Known by having one header of each group in `signature`.

    `roles` lists each role's headers, the best first; an empty list means that it has none.
    `if_missing` says how to get a role's column into the export.
    """

    name: str
    shape: Shape
    signature: tuple[str, ...]
    roles: Mapping[str, str]
    measures: tuple[Measure, ...] = ()
    hidden_lots: Mapping[str, str] = field(default_factory=dict)
    if_missing: Mapping[str, str] = field(default_factory=dict)


_FSMA = {
    "lot": "tlcbatch tlc traceabilitylotcode",
    "product": "productdescription productdescriptionproductname",
    "description": "",
    "site": "",
}
_TICK_BUNDLES = (
    "export it again with 'Segregate Serial / Batch Bundle' ticked, which some versions call "
    "'Enable Serial / Batch Bundle'"
)
_RECEIVED, _SHIPPED = "receivedate receivingdate datereceived", "shipdate shippingdate dateshipped"
_FSMA_LOT = _FSMA["lot"]
SYSTEMS = (
    System(
        "SAP MB51",
        "moves",
        ("movementtype mvt mvtype", "material"),
        {
            "kind": "movementtype mvt mvtype",
            "product": "material",
            "description": "materialdescription",
            "lot": "batch",
            "place": "storagelocation sloc",
            "site": "plant plnt",
            "date": "postingdate pstngdate",
            "time": "timeofentry time",
            "document": "materialdocument matdoc",
            "job": "order",
            "order": "",
            "supplier": "supplier vendor",
            "expiry": "sledbbd",
            "sequence": "",
        },
        (
            Measure("quantity", "baseunitofmeasure"),
            Measure("quantity", "bun"),
            Measure("qtyinunofentry", "unitofentry"),
            Measure("qtyinunitofentry", "unitofentry"),
            Measure("qtyinune", "eun"),
            Measure("quantityinune", "eun"),
        ),
        if_missing={
            "lot": "add Batch to the list's layout",
            "job": "add Order to the list's layout",
            "customer": "add Customer to the list's layout",
        },
    ),
    System(
        "ERPNext",
        "moves",
        ("vouchertype", "inqty", "outqty"),
        {
            "product": "item itemcode",
            "description": "itemname",
            "lot": "batch batchno serialno",
            "serial": "serialno",
            "document": "voucher voucherno",
            "quantity": "",
        },
        hidden_lots={"serialandbatchbundle": _TICK_BUNDLES},
        if_missing={"lot": _TICK_BUNDLES},
    ),
    System(
        "Business Central",
        "moves",
        ("entrytype", "itemno"),
        # Its quantity is in the item's base unit, whatever the document's unit was.
        {
            "kind": "entrytype",
            "product": "itemno",
            "lot": "lotno serialno",
            "serial": "serialno",
            "date": "postingdate",
            "document": "documentno",
            "job": "orderno prodorderno",
            "order": "",
            "quantity": "quantity",
            "unit": "",
            "customer": "sourcename sourcedescription customername sourceno",
            "sequence": "entryno",
        },
        if_missing={
            "lot": "show 'Lot No.', 'Order No.' and 'Source No.' on the page, and export it again",
            "customer": "show 'Source No.' on the page, and export it again",
        },
    ),
    System(
        "FSMA 204 transformation",
        "links",
        ("ftlfoodusedtlcbatch ftlfoodusedtlc", "ftlfoodproducedtlcbatch ftlfoodproducednewtlc"),
        {
            "input_lot": "ftlfoodusedtlcbatch ftlfoodusedtlc",
            "input_product": "ftlfoodusedproductdescription",
            "input_quantity": "ftlfoodusedqty ftlfoodusedquantity ftlfoodusedqtyuom",
            "input_unit": "ftlfooduseduom",
            "output_lot": "ftlfoodproducedtlcbatch ftlfoodproducednewtlc",
            "output_product": "ftlfoodproducedproductdescription",
            "output_quantity": "ftlfoodproducedqty ftlfoodproducedquantity ftlfoodproducedqtyuom",
            "output_unit": "ftlfoodproduceduom",
            "date": "datetransformed",
            "document": "referencedocumentnumberfortransformationevent referencedocumentnumber",
        },
    ),
    System(
        "FSMA 204 receiving",
        "batches",
        (_FSMA_LOT, _RECEIVED),
        {
            **_FSMA,
            "date": _RECEIVED,
            "place": "receivelocation",
            "supplier": "*previoussource*name *previoussource shipfromlocation tlcsourcename",
        },
    ),
    System(
        "FSMA 204 shipping",
        "orders",
        (_FSMA_LOT, _SHIPPED),
        {
            **_FSMA,
            "date": _SHIPPED,
            "place": "shipfromlocation",
            "customer": "shiptolocation *recipient*name *recipient *recipient*description",
            "order": "refdoctypeandnumber refdoc referencedocumentnumber",
            "phone": "shiptophone* *subsequentrecipient*phone*",
        },
    ),
)

# SAP's standard movement types. A reversal is the type plus 1.
_SAP_TYPES = {
    "receive": "101 105 109 501 503 505 511 561 563 565",
    "send_back": "122 161 661",
    "ship": "231 251 601 621 631 643 645",
    "return": "451 651 653 655 657",
    "use": "261 281 543",
    "make": "131 521 523 525 531 545 581",
    "scrap": "201 221 241 291 331 333 335 551 553 555",
    "transfer": (
        "301 303 305 311 313 315 321 323 325 341 343 349 351 411 413 415 453 455 457 459 541 "
        "603 605 641 647"
    ),
    BY_ROWS: "309",
    # These book what is not yet stock, or what has reached its consignee already.
    "ignore": "103 107 124 623 633",
}
_SAP_COUNTS = {1: "701 703 707 712 714 716 718", -1: "702 704 708 711 713 715 717"}
SAP_MADE_IF_ORDER = ("101", "102")
SAP_SENT_FOR_A_RECEIPT = ("351", "352", "641", "642", "647", "648")
"""The other plant books these in as it does a purchase."""
SAP_OUR_SIDE = {
    str(number + reversal): side * way
    for side, numbers in {-1: (303, 313, 351, 603, 621, 631, 641, 647), 1: (305, 315, 605)}.items()
    for number in numbers
    for reversal, way in ((0, 1), (1, -1))
}
"""The sign of the row for the stock on our shelves, where a type may show a second row."""

SAP_TO_CONSIGNEE, SAP_USED_BY_CONSIGNEE = ("621", "631"), ("623", "633")
SAP_AT_SUBCONTRACTOR = {"541": 1, "542": -1, "543": 0, "544": 0, "545": 0, "546": 0}
"""The sign of the row for the stock that a subcontractor holds, or 0 if every row is."""

DIRECTIONS = {
    "receive": 1,
    "send_back": -1,
    "ship": -1,
    "return": 1,
    "use": -1,
    "make": 1,
    "scrap": -1,
}
_OPENING_NAMES = (
    "opening openingstock openingbalance beginningbalance startingbalance broughtforward "
    "balancebroughtforward balancebf"
)
_CLOSING_NAMES = (
    "closingstock closingbalance endingbalance carriedforward balancecarriedforward balancecf"
)
_TYPE_NAMES = {
    "receive": (
        "receive received receipt receipts receiving purchase purchasereceipt purchaseinvoice "
        f"goodsreceipt goodsin inbound incoming in materialreceipt {_OPENING_NAMES} "
        f"{_CLOSING_NAMES}"
    ),
    "send_back": (
        "sendback sentback purchasereturn supplierreturn vendorreturn returntosupplier "
        "returntovendor"
    ),
    "ship": (
        "ship shipped shipment shipping sale sales sold delivery deliverynote salesinvoice "
        "posinvoice salesshipment dispatch despatch outbound outgoing"
    ),
    "return": "return returned salesreturn customerreturn creditnote",
    "use": "use used usage consume consumed consumption assemblyconsumption issuetoproduction",
    "make": "make made output produce produced assemblyoutput byproduct coproduct",
    "scrap": (
        "scrap scrapped waste writeoff writtenoff disposal destroyed negativeadjmt "
        "negativeadjustment"
    ),
    "transfer": "transfer internaltransfer internal materialtransfer move relocation",
    BY_ROWS: "stockentry subcontractingreceipt assetcapitalization manufacture repack production",
}
_COUNT_NAMES = (
    "positiveadjmt positiveadjustment adjustment inventoryadjustment stockreconciliation count "
    "stockcount stocktake"
)

TYPES: dict[str, tuple[str, int]] = {
    **{
        name: (kind, DIRECTIONS.get(kind, 0))
        for kind, names in _TYPE_NAMES.items()
        for name in names.split()
    },
    **dict.fromkeys(_COUNT_NAMES.split(), ("scrap", 1)),
    **{
        str(number + reversal): (kind, DIRECTIONS.get(kind, 0) * way)
        for kind, numbers in _SAP_TYPES.items()
        for number in map(int, numbers.split())
        for reversal, way in ((0, 1), (1, -1))
    },
    **{
        number: ("scrap", way) for way, numbers in _SAP_COUNTS.items() for number in numbers.split()
    },
}
"""By movement type: its kind, and the direction of its stock where the quantity has no sign."""

# BF may as well be a backflush, so it is asked about first.
OPENING_TYPES = frozenset(f"{_OPENING_NAMES} bf".split())
CLOSING_TYPES = frozenset(f"{_CLOSING_NAMES} cf".split())
COUNT_TYPES = frozenset(
    f"{_COUNT_NAMES} negativeadjmt negativeadjustment {' '.join(_SAP_COUNTS.values())}".split()
)
ISSUE_TYPES = frozenset(
    str(number + reversal) for number in (201, 221, 241, 291, 331, 333, 335) for reversal in (0, 1)
)
"""SAP's issues to a cost centre, a project, an asset or a sample, which destroy nothing."""

# Places outside our stock, as Odoo names them, and what going there means.
OUTSIDE_PLACES = (
    (
        re.compile(r"vendors?|suppliers?|lieferanten|fournisseurs|proveedores|fornitori"),
        "send_back",
    ),
    (re.compile(r"customers?|kunden|clients|clientes|clienti"), "ship"),
    (re.compile(r"production|produktion|produccion|produzione"), "use"),
    (re.compile(r"scrap(ped)?|inventory(adjustments?|loss)|lostandfound|ausschuss|rebut"), "scrap"),
)
SCRAP_PLACE = re.compile(r"scrap(ped)?|ausschuss|rebut")
COUNT_PLACE = re.compile(r"inventory(adjustments?|loss)|lostandfound")
OWN_PLACE = re.compile(r"stock|(storage|input|output)zone")
OUTSIDE_ROOT = re.compile(r"partners?(locations)?|virtuallocations")

_STATUS_NAMES = {
    "moved": (
        "done shipped delivered dispatched despatched fulfilled complete completed posted closed "
        "invoiced paid sent submitted received accepted released approved passed ok active "
        "unrestricted instock returned fait erledigt hecho realizado"
    ),
    "cancelled": (
        "cancelled canceled cancel void voided deleted storniert abgebrochen annule annulee "
        "annullato annullata anulado anulada cancelado cancelada"
    ),
    "not_done": "draft brouillon entwurf borrador rascunho bozza quotation quotationsent quote",
    "failed": "failed",
    "held": (
        "onhold hold held blocked quarantine quarantined rejected restricted qchold qahold gesperrt"
    ),
    # A ledger's line that is only planned; on a batch, "available" means free to use.
    "planned": (
        "new waiting waitinganothermove waitinganotheroperation waitingavailability ready "
        "assigned partiallyavailable available confirmed planned scheduled"
    ),
}
STATUSES = {name: status for status, names in _STATUS_NAMES.items() for name in names.split()}
