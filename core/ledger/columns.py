"""Which row is the header, and which column has which role. Values never decide a role."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from core.errors import listed
from core.ledger.preset import Preset, matching, plain, preset_for
from core.ledger.quantities import is_quantity
from core.ledger.questions import Asker
from core.ledger.source import ROLES, ROLES_OF, Source
from core.ledger.table import Table, folded

_ANY_WILL_DO = ("description", "time", "sequence", "phone", "email", "site", "on_hand")
"""Of two usual headers for such a role, the first is taken without a question."""
_LIKE_A_DATE = re.compile(r"\d{1,4}([-./])\w{1,3}\1\d{2,4}\b")
_SAMPLE_ROWS = 200
_WORDS = {
    "kind": "movement type",
    "job": "production order",
    "from": "from place",
    "to": "to place",
    "in": "quantity in",
    "out": "quantity out",
    "on_hand": "stock on hand",
    "balance": "running balance",
    "sequence": "entry number",
    "serial": "serial number",
    "supplier_lot": "supplier's lot",
    "parent": "lot that went in",
}


def role_words(role: str) -> str:
    return _WORDS.get(role, role.replace("_", " "))


def header_score(cells: Sequence[str], source: Source) -> tuple[int, int]:
    """How many of the headers that the user named a row has, and how many usual ones."""
    named = {folded(header) for header in (*source.columns.values(), *source.parents) if header}
    preset = preset_for(cells)
    usual = {number for role in ROLES for number in preset.columns_for(role, cells)}
    return len(named & set(map(folded, cells))), len(usual)


def header_row(head: Sequence[Sequence[str]], source: Source) -> int:
    """The first row that holds the most mapped names, or else the first of the widest."""
    scores = [header_score(row, source) for row in head]
    if any(map(any, scores)):
        return scores.index(max(scores))
    filled = [sum(map(bool, row)) for row in head]
    return filled.index(max(filled))


@dataclass
class Columns:
    """`shape` is what the table lists: a key of `ROLES_OF`. The rest are numbers of columns."""

    table: Table
    asker: Asker
    preset: Preset
    shape: str
    roles: dict[str, int]
    parents: list[int]

    def __contains__(self, role: str) -> bool:
        return role in self.roles

    def get(self, role: str) -> list[str] | None:
        return self.table.columns[self.roles[role]] if role in self.roles else None

    def header_of(self, role: str) -> str:
        return self.table.headers[self.roles[role]]

    @property
    def unused(self) -> list[int]:
        """The columns that have values and no role."""
        taken = {*self.roles.values(), *self.parents}
        columns = enumerate(self.table.columns)
        return [number for number, column in columns if number not in taken and _has_values(column)]

    @property
    def has_lots(self) -> bool:
        return any(role in self for role in ("lot", "serial", "output_lot"))

    @property
    def is_read_by_places(self) -> bool:
        """With From and To places and no movement type, the places say what each row is."""
        return "from" in self and "to" in self and "kind" not in self

    @property
    def like_dates(self) -> list[int]:
        firsts = {n: next(filter(None, self.table.columns[n])) for n in self.unused}
        return [number for number, cell in firsts.items() if _LIKE_A_DATE.match(cell)]

    def is_open(self, role: str) -> bool:
        """Whether no column has the role, and the user has not said that none does."""
        return role not in self.roles and role not in self.asker.source.columns

    def ask_for(self, role: str, likely: Sequence[int] | None = None) -> None:
        """Ask which column has the role, and go on with the first `likely` one."""
        headers, unused = self.table.headers, self.unused
        if likely is None:
            likely = self._hinted(role)
        choices = listed(headers[number] for number in dict.fromkeys([*likely, *unused]))
        text = f"Which column holds the {role_words(role)}, if any? It could be {choices}."
        self.asker.ask("columns", role, text, headers[likely[0]] if likely else "")
        if likely:
            self.roles[role] = likely[0]

    def _hinted(self, role: str) -> list[int]:
        if role == "quantity":
            return [number for number in self.unused if _is_numeric(self.table.columns[number])]
        hints, headers = self.preset.hints.get(role, ()), self.table.headers
        return [n for hint in hints for n in self.unused if matching([hint], [headers[n]])]


def columns_of(table: Table, asker: Asker) -> Columns:
    source, preset = asker.source, preset_for(table.headers)
    given = {role: table.number_of(header) for role, header in source.columns.items() if header}
    parents = list(map(table.number_of, source.parents))
    columns = Columns(table, asker, preset, "", given, parents)
    columns.shape = _shape(columns)
    for role in ROLES_OF[columns.shape]:
        _take_usual(columns, role, role)
    if columns.shape == "links":  # beside "Lot used", a plain "Lot" is the one that was made
        for role in ("lot", "product", "quantity", "unit"):
            _take_usual(columns, f"output_{role}", role)
    if columns.shape == "batches" and not parents and preset is plain():
        columns.parents = _ingredient_lots(columns)
    return columns


def _ingredient_lots(columns: Columns) -> list[int]:
    """The columns of lots that went in: "Flour lot", but not "Cases per lot"."""
    headers = columns.table.headers
    found = [n for n in columns.unused if columns.preset.columns_for("parent", [headers[n]])]
    return [number for number in found if not re.search(r"(?i)\bper\b", headers[number])]


def _usual(columns: Columns, role: str) -> list[int]:
    unused = set(columns.unused)
    headers = [header if n in unused else "" for n, header in enumerate(columns.table.headers)]
    return columns.preset.columns_for(role, headers)


def _take_usual(columns: Columns, role: str, named_as: str) -> None:
    found = _usual(columns, named_as) if columns.is_open(role) else []
    if len(found) > 1 and role not in _ANY_WILL_DO:
        columns.ask_for(role, found)
    elif found:
        columns.roles[role] = found[0]


def _shape(columns: Columns) -> str:
    """A file with movement types, or From and To places, is a ledger however it was given."""

    def has(*roles: str) -> bool:
        missing = (role for role in roles if role not in columns)
        return all(columns.is_open(role) and _usual(columns, role) for role in missing)

    use = columns.asker.use
    if has("input_lot", "output_lot"):
        return "links"
    if has("kind") or has("from", "to") or has("in", "out"):
        return "moves"
    if use == "moves" and has("input_lot"):
        return "links"
    if columns.preset.shape in ("orders", "batches"):
        return columns.preset.shape
    if use == "moves" and len({*_usual(columns, "lot"), *_ingredient_lots(columns)}) > 1:
        return "batches"
    if use:
        return use
    is_of_sales = has("order") or has("customer") or not (has("lot") or has("expiry"))
    return "orders" if is_of_sales else "batches"


def _has_values(column: list[str]) -> bool:
    """An empty or all-zero column takes no role."""
    return any(cell.strip("0.,") for cell in filter(None, column))


def _is_numeric(column: list[str]) -> bool:
    cells = list(filter(None, column[:_SAMPLE_ROWS]))
    return sum(map(is_quantity, cells)) > len(cells) / 2
