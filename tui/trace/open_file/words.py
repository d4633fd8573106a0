"""Meanings and settings, in the words of someone who works in a plant."""

from collections.abc import Mapping
from dataclasses import dataclass, field

SHAPES = {
    "moves": "stock movements",
    "orders": "orders",
    "batches": "batches",
    "links": "what went into what",
}
# The order of these entries sets their digits in the menu, the same for every file.
TYPES = {
    "receive": "bought or received",
    "ship": "sold or shipped",
    "use": "used in production",
    "make": "made in production",
    "transfer": "moved between places",
    "return": "customer's return",
    "send_back": "sent back to supplier",
    "scrap": "scrapped",
    "count": "count difference",
    "by_document": "its document decides",
    "balance": "stated balance",
}
PLACES = {
    "transfer": "our own place",
    "ship": "a customer",
    "send_back": "a supplier",
    "use": "production",
    "scrap": "scrap",
    "count": "stock counts",
}
STATUSES = {"moved": "the goods moved", "held": "the batch is on hold"}
OTHER_MEANINGS = {"ignore": "left out", "draft": "not posted", "unknown": "unknown: a doubt"}


@dataclass(frozen=True)
class Setting:
    """`choices` maps each value to its label. A setting with an `example` is typed instead."""

    label: str
    question: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    example: str = ""


_ENCODINGS = {
    "utf-8": "UTF-8",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp850": "DOS",
    "cp874": "Thai",
    "mac_roman": "old Macintosh",
}
SETTINGS = {
    "date_order": Setting(
        "dates",
        "What comes first in a date?",
        {"dmy": "day first", "mdy": "month first", "ymd": "year first"},
    ),
    "decimal_mark": Setting(
        "decimal mark",
        "How is one and a half written?",
        {"dot": "a dot: 1.5", "comma": "a comma: 1,5"},
    ),
    "outgoing": Setting(
        "sign of orders",
        "Which sign does a shipped quantity have?",
        {"positive": "shipped is positive", "negative": "shipped is negative"},
    ),
    "encoding": Setting("encoding", "Which letters is the file written in?", _ENCODINGS),
    "only": Setting("only rows", example="HEADER=VALUE, such as Site=North"),
    "skip": Setting("skip rows", example="HEADER=VALUE, such as Note=Sample"),
    "convert": Setting("convert units", example="a rule such as case=24 each, or Tea:case=24 each"),
    "mixes": Setting(
        "silos, tanks", example="a place where batches do not stay apart, such as Silo 1"
    ),
    "sheet": Setting("sheet", "Which sheet is to be read?"),
    "separator": Setting(
        "separator",
        "What stands between the columns?",
        {",": "a comma", ";": "a semicolon", "tab": "a tab", "|": "a bar", "spaces": "only spaces"},
    ),
}
