"""What a table's movement types, places and statuses mean, and which way each row moves stock."""

from collections import Counter
from collections.abc import Iterable, Sequence

from core.errors import listed, quoted
from core.ledger.columns import Columns
from core.ledger.movements import DIRECTIONS, IGNORE, KINDS, Amount, Kind
from core.ledger.preset import bare
from core.ledger.source import HELD, MOVED, Rule
from core.ledger.table import folded, positions_of

DRAFT, UNKNOWN = "draft", "unknown"
_GOING_THERE = {Kind.RECEIVE: Kind.SEND_BACK, Kind.RETURN: Kind.SHIP, Kind.MAKE: Kind.USE}
"""A place is a supplier, a customer or production, whichever direction the user named."""


class Meanings:
    """The user's words come first, and then the preset's."""

    def __init__(self, columns: Columns) -> None:
        self._columns, self._preset, self._asker = columns, columns.preset, columns.asker
        self._given = {_key(value): kind for value, kind in self._asker.source.kinds.items()}

    def of_type(self, value: str) -> str | None:
        key, preset = _key(value), self._preset
        given = self._given.get(key)
        if given not in (None, MOVED, HELD):
            return given
        return preset.kinds.get(key) or preset.reversals.get(key)

    def direction_of_type(self, value: str, kind: str) -> int:
        """The sign to give a quantity, in a file without signs. A count keeps its own."""
        key = _key(value)
        is_reversal = self._preset.reversals.get(key) == kind
        return DIRECTIONS.get(kind, 1) * (-1 if is_reversal else 1)

    def of_place(self, place: str) -> str | None:
        """The kind of a movement that takes stock there. `TRANSFER` is a place of ours."""
        given = self._given.get(_key(place))
        if "kind" not in self._columns:
            meaning = given or self._preset.place_meaning(place)
        elif given and self.of_type(place) and place in (self._columns.get("kind") or ()):
            meaning = None  # the user spoke of the type with that name
        else:  # where types say what happens, a store may well be called "Production"
            usual = self._preset.place_meaning(place)
            meaning = given or (usual if usual in (Kind.SCRAP, Kind.TRANSFER) else None)
        return _GOING_THERE.get(meaning, meaning) if meaning else None

    def of_status(self, value: str) -> str:
        """`MOVED`, `HELD`, `IGNORE`, `DRAFT` or `UNKNOWN`."""
        key, shape = _key(value), self._columns.shape
        if given := self._given.get(key):
            return given if given in (IGNORE, HELD) else MOVED
        meaning = self._preset.statuses.get(key, UNKNOWN) if value else MOVED
        if meaning == "planned":
            return {"batches": MOVED, "orders": UNKNOWN}.get(shape, DRAFT)
        return UNKNOWN if meaning == HELD and shape != "batches" else meaning

    def kinds_of_rows(self, quantities: Sequence[Amount | None], rows: Iterable[int]) -> list[str]:
        """By each row's type. An unknown one is a question, if it stands on any of the `rows`."""
        types = self._columns.get("kind") or []
        known = {value: self.of_type(value) or "" for value in set(types)}
        if unknown := {value for value, kind in known.items() if value and not kind}:
            signs: dict[str, Counter[bool]] = {}
            for position in rows:
                if types[position] in unknown:
                    is_negative = (quantities[position] or 0) < 0
                    signs.setdefault(types[position], Counter())[is_negative] += 1
            has_signs = any((each or 0) < 0 for each in quantities)
            for value, seen in signs.items():
                by_sign = Kind.RECEIVE if has_signs and seen[False] > seen[True] else Kind.SHIP
                known[value] = self._ask_about_type(value, by_sign)
        return list(map(known.__getitem__, types))

    def _ask_about_type(self, value: str, by_sign: str) -> str:
        hints = ((kind, words) for kind, words in self._preset.hints.items() if kind in KINDS)
        hinted = (kind for kind, words in hints for word in words if bare(word) in bare(value))
        text = f"What does {quoted(value)} under {quoted(self._columns.header_of('kind'))} mean?"
        return self._asker.ask("kinds", value, text, next(hinted, by_sign))

    def of_places(self, starts: list[str], ends: list[str]) -> dict[str, str]:
        """For a ledger of From and To places. One that is unknown is taken as a store.

        That cannot be so if nothing would ever be sold or used, so then it is a question.
        """
        known = {place: self.of_place(place) for place in {*starts, *ends}}
        if not {Kind.SHIP, Kind.USE} & set(known.values()):
            for place in sorted(place for place in known if place and not known[place]):
                ways = {(True, False): Kind.SEND_BACK, (False, True): Kind.SHIP}
                proposal = ways.get((place in starts, place in ends), Kind.TRANSFER)
                text = f"What is the place {quoted(place)}? A store of ours is '{Kind.TRANSFER}'."
                known[place] = self._asker.ask("kinds", place, text, proposal)
        return {place: meaning or Kind.TRANSFER for place, meaning in known.items()}

    def apply_rules(
        self, kinds: list[str], quantities: Sequence[Amount | None], has_signs: bool
    ) -> None:
        """The last rule first, so that the first one that matches a row has the last word."""
        for rule in reversed((*self._asker.source.rules, *self._preset.rules)):
            if has_signs or not rule.sign:
                for position in self._rows_of(rule):
                    sign = "negative" if (quantities[position] or 0) < 0 else "positive"
                    if rule.sign in (None, sign):
                        kinds[position] = rule.kind

    def _rows_of(self, rule: Rule) -> set[int]:
        table, rows = self._columns.table, set(range(len(self._columns.table)))
        for name, values in rule.when.items():
            column = self._columns.get(name)
            if column is None and rule in self._preset.rules:
                return set()
            column, wanted = column or table.columns[table.number_of(name)], {*map(folded, values)}
            cells = {
                cell for cell in set(column) if folded(cell) in wanted or (cell and "*" in wanted)
            }
            rows.intersection_update(positions_of(column, cells))
        return rows

    def outgoing_is_negative(self, outgoing: Sequence[Amount]) -> bool:
        """More is shipped than returned, so the sum and most rows have a shipment's sign."""
        if setting := self._asker.source.outgoing:
            return setting == "negative"
        total, negatives = sum(outgoing), sum(each < 0 for each in outgoing)
        surplus = negatives - sum(each > 0 for each in outgoing)
        if total * surplus > 0:
            both = listed([max(outgoing), min(outgoing)])
            text = f"Quantities have both signs, as {both}. Which sign does a shipment have?"
            proposal = "negative" if surplus > 0 else "positive"
            return self._asker.ask("outgoing", "", text, proposal) == "negative"
        return (total or -surplus or next(filter(None, outgoing), 0)) < 0


def _key(value: str) -> str:
    """A type such as + has no letters."""
    return bare(value) or value.strip()
