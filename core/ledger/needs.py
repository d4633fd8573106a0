"""The roles that a table cannot be read without, as questions with their likeliest answers."""

from collections.abc import Collection, Mapping

import numpy as np

from core.errors import InputError, listed
from core.ledger.by_content import is_amount, is_date
from core.ledger.evidence import Evidence
from core.ledger.meanings import OPPOSITE, outside_kind, type_meaning
from core.ledger.movements import either
from core.ledger.roles import missing_quantity, unknown_columns
from core.ledger.source import Shape
from core.tables.cells import Column, constant

_FOR_A_RECALL: dict[Shape, tuple[str, ...]] = {
    "moves": ("date", "lot", "product", "document", "customer"),
    "orders": ("order", "product", "customer"),
    "batches": ("date", "product"),
    "links": (),
}
_FIRST_ROWS = 200
_LEAST_FILLED = {"kind": 0.5, "product": 0.5, "order": 0.2, "document": 0.2}
_WORDS = {"lot": "batch", "job": "production order", "document": "order or document number"}


def missing_roles(
    evidence: Evidence,
    positions: Mapping[str, int],
    shape: Shape,
    has_parents: bool,
    goes_by_sign: bool,
    flag: str,
) -> list[InputError]:
    if shape == "links":
        return [
            InputError(
                f"it has no column for the {role}",
                role,
                by_flag=f"name it with {flag} {role}=HEADER",
            )
            for role in ("input_lot", "output_lot")
            if role not in positions
        ]
    missing, has = [], positions.keys()
    is_uncounted = (shape == "orders" and "lot" in has) or (shape == "batches" and has_parents)
    if "quantity" not in has and not is_uncounted and not has >= {"in", "out"}:
        missing.append(missing_quantity(evidence.names, flag))
    if shape == "moves" and "kind" not in has and not has >= {"from", "to"} and not goes_by_sign:
        mend = (
            f"name it with {flag} kind=HEADER, or two places with from=HEADER and to=HEADER. "
            "Say kind= if every minus is shipped and the rest is received. Give a plain list with "
            "--orders or --batches, but a list of returns needs a column Type that says Return"
        )
        cause = "no column tells what kind of movement each row is"
        likely = _likeliest("kind", evidence, unknown_columns(evidence.names, positions))
        missing.append(InputError(cause, "kind", likely, mend))
    return missing


def open_roles(
    evidence: Evidence,
    positions: Mapping[str, int],
    shape: Shape,
    settled: Collection[str],
    kinds: Mapping[str, str],
    flag: str,
) -> list[InputError]:
    """Where we do not know the headers, a column that we lack may be there under any of them."""
    free = [
        position
        for position in unknown_columns(evidence.names, positions)
        if not evidence.is_blank(position)
    ]
    has = {*positions, *settled}
    if "order" in settled or (
        "order" in has and _is_on_shipments(evidence, positions, "order", kinds)
    ):
        has.add("document")
    choices = {
        role: _likeliest(role, evidence, free) for role in _FOR_A_RECALL[shape] if role not in has
    }
    if shape == "moves" and "job" not in has:
        choices["job"] = [
            evidence.names[p] for p in production_orders(evidence, positions, free, kinds)
        ]
    return [
        InputError(
            f"the {_WORDS.get(role, role)} may be under {listed(headers, 8)}",
            role,
            headers,
            f"say which with {flag} {role}=HEADER, or {role}= if none",
        )
        for role, headers in choices.items()
        if headers
    ]


def _is_on_shipments(
    evidence: Evidence, positions: Mapping[str, int], role: str, kinds: Mapping[str, str]
) -> bool:
    """A purchase order is not."""
    ships = _kinds_of_rows(evidence, positions, kinds).equals("ship")
    return not ships.any() or not evidence.column(positions[role]).equals("")[ships].all()


def open_production_order(
    evidence: Evidence, positions: Mapping[str, int], kinds: Mapping[str, str], flag: str
) -> list[InputError]:
    """Rather than guess what went into what by the day, where some column may say."""
    settled = [role for role in _FOR_A_RECALL["moves"] if role != "document"]
    free = unknown_columns(evidence.names, positions)
    if not any(_joins_production(evidence, positions, each, kinds) for each in free):
        return []
    return open_roles(evidence, positions, "moves", settled, kinds, flag)


def production_orders(
    evidence: Evidence, positions: Mapping[str, int], among: list[int], kinds: Mapping[str, str]
) -> list[int]:
    """The columns that join uses to what comes in, where the documents do not."""
    if not among:
        return []
    if "document" in positions and _joins_production(
        evidence, positions, positions["document"], kinds
    ):
        return []
    ships = _kinds_of_rows(evidence, positions, kinds).equals("ship")
    return [
        position
        for position in among
        if _joins_production(evidence, positions, position, kinds)
        and evidence.column(position).equals("")[ships].all()
    ]


def _joins_production(
    evidence: Evidence, positions: Mapping[str, int], position: int, kinds: Mapping[str, str]
) -> bool:
    """Whether most uses share their value in this column with something that comes in."""
    meant, column = _kinds_of_rows(evidence, positions, kinds), evidence.column(position)
    uses, comes_in = meant.equals("use"), meant.equals("make") | meant.equals("receive")
    joined = uses & ~column.equals("") & np.isin(column.codes, column.codes[comes_in])
    return bool(2 * joined.sum() > uses.sum())


def _kinds_of_rows(
    evidence: Evidence, positions: Mapping[str, int], kinds: Mapping[str, str]
) -> Column[str]:
    """Roughly, and blank where that is not yet known."""
    if "kind" in positions:
        types = evidence.column(positions["kind"])
        return types.mapped(lambda value: (type_meaning(value, kinds) or ("", 0))[0])
    if "from" not in positions or "to" not in positions:
        return constant("", len(evidence.column(0)))
    going, coming = (
        evidence.column(positions[end]).mapped(lambda place: outside_kind(place, kinds) or "")
        for end in ("to", "from")
    )
    return either(going, coming.mapped(lambda kind: OPPOSITE.get(kind, "")))


def _follows_a_code(evidence: Evidence, position: int, free: list[int]) -> bool:
    """Whether, in the first rows, it goes with the column of codes that repeat the most."""
    codes = [each for each in free if not is_amount(evidence, each) and not is_date(evidence, each)]
    codes = [each for each in codes if all(map(_has_digit, evidence.first_values(each)))]
    lots = min(
        (each for each in codes if each != position),
        key=lambda each: len(set(evidence.first_values(each))),
        default=None,
    )
    if lots is None:
        return False
    own, other = (evidence.column(each).codes[:_FIRST_ROWS].tolist() for each in (position, lots))
    return len(set(zip(own, other, strict=True))) == len(set(other))


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _likeliest(role: str, evidence: Evidence, free: list[int]) -> list[str]:
    """The headers that could have the role, the likeliest first."""
    evidence.grid.load(free)
    if role == "date":
        return [evidence.names[each] for each in free if is_date(evidence, each)]

    def unlikeliness(position: int) -> tuple[object, ...]:
        distinct = len(evidence.all_values(position))
        has_gaps = evidence.filled_share(position) < 0.9
        are_codes = evidence.share(position, _has_digit) > 0.5
        common = is_amount(evidence, position), distinct == 1
        if role in ("document", "order"):
            return *common, not are_codes, -distinct
        if role == "lot":
            return *common, not are_codes, distinct == most_distinct, -distinct
        if role == "customer":
            return *common, not has_gaps, are_codes, -distinct
        # A lot has one product, and many types of movement.
        follows = _follows_a_code(evidence, position, free)
        return *common, has_gaps, follows == (role == "kind"), distinct

    least_filled = _LEAST_FILLED.get(role, 0)
    columns = [
        each
        for each in free
        if not is_date(evidence, each) and evidence.filled_share(each) >= least_filled
    ]
    most_distinct = max((len(evidence.all_values(each)) for each in columns), default=0)
    return [evidence.names[each] for each in sorted(columns, key=unlikeliness)]
