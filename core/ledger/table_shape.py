"""What a table lists. Its columns and their values count for more than the flag that named it."""

import re
from collections.abc import Mapping

from core.ledger.by_content import ends_by_content, types_by_content, types_by_sign
from core.ledger.evidence import Evidence
from core.ledger.meanings import outside_kind, type_meaning
from core.ledger.names import DOCUMENT_TYPE, Suggestion, ingredient_of, usual_role
from core.ledger.roles import assign_roles, unknown_columns
from core.ledger.source import ROLES_OF, Shape, Source
from core.ledger.systems import bare, squeezed

_COMING_BACK = re.compile(
    "refund|retour|return|devolu|gutschrift|^avoir|credit(note|memo)|nota..credito"
)
_CODE = re.compile(r"[A-Z\d]{1,4}")


def shape_of(evidence: Evidence, source: Source, named_as: Shape) -> tuple[Shape, dict[str, int]]:
    """And the columns that tell the kind of each movement, where only their values show that."""
    names = evidence.names
    chosen = {role for role, header in source.columns.items() if header}
    usual = {found.role for name in names if (found := usual_role(name))}
    chose_a_link_role = bool(chosen - {*ROLES_OF["moves"]})
    if chose_a_link_role or {"input_lot", "output_lot"} <= usual:
        has_own_lot = "lot" in usual and not chosen & {"input_lot", "output_lot"}
        return "batches" if has_own_lot else "links", {}
    as_ledger = assign_roles(evidence, "moves", None, source.columns, "").positions
    if (
        chosen & {"kind", "from", "to"}
        or _shows_types(as_ledger, evidence, source, named_as)
        or shows_places(as_ledger, evidence, source)
    ):
        return "moves", {}
    if "kind" not in source.columns and (
        told := _by_content(as_ledger, evidence, source, named_as)
    ):
        return "moves", told
    has_parents = source.parents or any(ingredient_of(name) is not None for name in names)
    has_lots = bool(source.parents) or "lot" in as_ledger
    is_record = named_as == "moves" and has_parents and has_lots and "kind" not in as_ledger
    return "batches" if is_record else named_as, {}


def _shows_types(
    positions: Mapping[str, int], evidence: Evidence, source: Source, named_as: Shape
) -> bool:
    """Rows of several types are not all orders, even where we know none of the types."""
    if "kind" not in positions:
        return False
    position = positions["kind"]
    header = evidence.names[position]

    def kind_of(value: str) -> str:
        return (type_meaning(value, source.kinds) or ("", 0))[0]

    if usual_role(header) == Suggestion("kind", 0):
        return evidence.has(position, kind_of) or len(evidence.all_values(position)) > 1
    # A vague header such as "Type" may as well stand over types of product or of customer.
    first = evidence.first_values(position)
    if (first and all(map(kind_of, first))) or evidence.share(position, kind_of) > 0.5:
        return True
    values = evidence.all_values(position)
    if named_as != "orders" or len(values) < 2:
        return False
    are_codes = DOCUMENT_TYPE.fullmatch(squeezed(header)) and all(map(_CODE.fullmatch, values))
    words = (each for each in values if not each.isdecimal())
    some_ship_nothing = any(
        kind_of(each) not in ("", "ship") or _COMING_BACK.search(bare(each)) for each in words
    )
    return bool(are_codes) or some_ship_nothing


def shows_places(positions: Mapping[str, int], evidence: Evidence, source: Source) -> bool:
    if "from" not in positions or "to" not in positions:
        return False
    ends = positions["from"], positions["to"]
    return any(
        outside_kind(place, source.kinds)
        for values in (evidence.first_values, evidence.all_values)
        for end in ends
        for place in values(end)
    )


def _by_content(
    positions: Mapping[str, int], evidence: Evidence, source: Source, named_as: Shape
) -> dict[str, int]:
    is_ledger = named_as == "moves"
    if named_as == "batches" or (is_ledger and positions.keys() & {"kind", "from", "to"}):
        return {}
    free = unknown_columns(evidence.names, positions)
    if ends := ends_by_content(evidence, free, source.kinds):
        return ends
    types = types_by_content(evidence, free, source.kinds, is_ledger)
    if not types and "quantity" in positions:
        # Orders have two such words too: one for a sale and one for a return.
        types = types_by_sign(evidence, free, positions["quantity"], 2 if is_ledger else 3)
    return {"kind": types[0]} if len(types) == 1 else {}
