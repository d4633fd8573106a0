"""From a sheet to its layout: by the user's choice, by names, by values, or else by asking."""

from dataclasses import replace

from core.errors import InputError, blaming
from core.findings import finding
from core.ledger.asked import ANYTHING, Question, column_of_lots, column_of_product
from core.ledger.by_content import SIGNS_OF_ROLES, roles_by_content
from core.ledger.evidence import Evidence
from core.ledger.layout import Layout
from core.ledger.meanings import type_key
from core.ledger.names import ingredient_of, meaning
from core.ledger.needs import missing_roles, open_production_order, open_roles, production_orders
from core.ledger.roles import assign_roles, find_column, no_such_column, unknown_columns
from core.ledger.source import Shape, Source
from core.ledger.systems import SYSTEMS, TYPES, System, matching, squeezed
from core.ledger.table_shape import shape_of, shows_places
from core.rules import Rule
from core.tables.grid import Grid
from core.tables.header import Header, Meaning, find_header
from core.tables.sheet import Sheet


def meaning_for(source: Source) -> Meaning:
    asked = {header.strip().casefold(): role for role, header in source.columns.items() if header}
    return lambda name: asked.get(name.casefold()) or meaning(name)


def lay_out(sheet: Sheet, source: Source, named_as: Shape, question: Question = ANYTHING) -> Layout:
    with blaming(sheet.label):
        header = find_header(sheet.head, meaning_for(source))
        if not header.names:
            header = Header(["quantity"], 0, (finding(Rule.NO_HEADER),))
        layout = _lay_out(Evidence(Grid(sheet, header, {})), source, named_as, question)
    problems = (
        each.prefixed(sheet.label)
        for each in layout.problems
        if question.needs(each.field) or source.columns.get(each.field or "")
    )
    return replace(layout, problems=tuple(problems))


def _lay_out(evidence: Evidence, source: Source, named_as: Shape, question: Question) -> Layout:
    flag, system = f"--{named_as}-column", system_of(evidence.names)
    shape, told = (system.shape, {}) if system else shape_of(evidence, source, named_as)
    roles = assign_roles(evidence, shape, system, source.columns, flag)
    layout = Layout(evidence, shape, system, roles.positions, (), roles.problems).showing(told)
    layout = _with_parents(layout, source)
    if shape == "moves":
        layout = _with_one_way_to_tell(layout, source)
    if shape != "links":
        layout = _with_what_is_asked(layout, source, question, flag)
    return _with_questions(_with_what_values_show(layout, source), source, flag)


def system_of(names: list[str]) -> System | None:
    present = list(map(squeezed, names))
    for system in SYSTEMS:
        if all(matching(group, present) for group in system.signature):
            return system
    return None


def _with_one_way_to_tell(layout: Layout, source: Source) -> Layout:
    """By From and To places where they show outside ones, and otherwise by the movement type."""
    positions = layout.positions
    by_places = positions.keys() >= {"from", "to"} and (
        "kind" not in positions
        or (shows_places(positions, layout.evidence, source) and not source.columns.get("kind"))
    )
    unused = {"kind", "place"} if by_places else set()
    if positions.keys() >= {"in", "out"}:
        unused |= {"in", "out"} if source.columns.get("quantity") else {"quantity"}
    return replace(
        layout, positions={role: place for role, place in positions.items() if role not in unused}
    )


def _with_parents(layout: Layout, source: Source) -> Layout:
    names, problems = layout.header.names, list(layout.problems)
    chosen = [header for header in source.parents if header]
    if layout.shape not in ("batches", "moves"):
        cause = f"{layout.shape} have no parent column: give that file with --batches or --moves."
        return (
            replace(layout, problems=(*problems, InputError(cause, "parent"))) if chosen else layout
        )
    places = [find_column(names, header) for header in chosen]
    problems += [
        no_such_column(names, header, "parent")
        for header, place in zip(chosen, places, strict=True)
        if place is None
    ]
    is_plain_list = layout.shape == "batches" and not layout.system
    if not source.parents and "lot" in layout.positions and is_plain_list:
        places = [place for place in layout.unused if ingredient_of(names[place]) is not None]
    parents = tuple(place for place in places if place is not None)
    positions = {role: place for role, place in layout.positions.items() if place not in parents}
    return replace(layout, positions=positions, parents=parents, problems=tuple(problems))


def _with_what_is_asked(layout: Layout, source: Source, question: Question, flag: str) -> Layout:
    evidence, positions = layout.evidence, layout.positions
    product = source.product or question.product
    if product and "product" not in source.columns:
        known = [positions[role] for role in ("product", "description") if role in positions]
        found = column_of_product(evidence, known, layout.unused, product, flag)
        if found is not None:
            layout = layout.showing({"product": found})
    if question.lots and "lot" not in source.columns and "lot" not in positions:
        # A column such as flour_lot holds batches, but not the row's own.
        free = [each for each in layout.unused if ingredient_of(evidence.names[each]) is None]
        if (found := column_of_lots(evidence, free, question.lots)) is not None:
            layout = layout.showing({"lot": found})
    return layout


def _with_what_values_show(layout: Layout, source: Source) -> Layout:
    if layout.system or layout.shape not in ("moves", "orders"):
        return layout
    evidence, positions = layout.evidence, dict(layout.positions)
    settled = {*positions, *source.columns, *(each.field for each in layout.problems)}
    if layout.shape == "moves":
        order = [positions["order"]] if "order" in positions and "job" not in settled else []
        if "order" not in source.columns and production_orders(
            evidence, positions, order, source.kinds
        ):
            positions["job"] = positions.pop("order")
        wanted = set(SIGNS_OF_ROLES)
        if "in" in positions:
            wanted.remove("quantity")
        if "kind" not in positions:
            wanted.remove("place")
    else:
        wanted = {"date", "unit"} if layout.by_values else set()
    free = unknown_columns(evidence.names, positions) if wanted - settled else []
    layout = replace(layout, positions=positions)
    return layout.showing(roles_by_content(evidence, free, wanted - settled))


def _is_foreign(layout: Layout) -> bool:
    """Whether the file is in a language or a jargon that we do not know, whatever was answered."""
    if layout.shape != "moves":
        return "lot" in layout.by_values
    if {"lot", "kind", "from", "quantity", "date"} & {*layout.by_values}:
        return True
    telling = layout.positions.get("kind", layout.positions.get("from"))
    if telling is None:
        return True
    keys = {type_key(value) for value in layout.evidence.first_values(telling)}
    if keys and all(map(str.isdecimal, keys)):  # SAP has the same numbers in every language
        return True
    names = layout.header.names
    has_strange_types = "kind" in layout.positions and keys.isdisjoint(TYPES)
    mostly_unknown = 2 * sum(not meaning(name) for name in names) >= len(names)
    return mostly_unknown and (has_strange_types or not meaning(names[telling]))


def _has_signs(layout: Layout) -> bool:
    if "quantity" not in layout.positions:
        return True  # it has In and Out, or that is a question of its own
    return layout.evidence.has(
        layout.positions["quantity"], lambda text: "-" in text or "(" in text
    )


def _with_questions(layout: Layout, source: Source, flag: str) -> Layout:
    evidence, positions, shape = layout.evidence, layout.positions, layout.shape
    goes_by_sign = source.columns.get("kind") == "" and _has_signs(layout)
    missing = missing_roles(evidence, positions, shape, bool(layout.parents), goes_by_sign, flag)
    unsure: list[InputError] = []
    if shape == "moves" and not {"document", "order", "job"} & {*positions, *source.columns}:
        missing += open_production_order(evidence, positions, source.kinds, flag)
    if not layout.system and (_is_foreign(layout) or (missing and shape == "moves")):
        unsure = open_roles(evidence, positions, shape, source.columns, source.kinds, flag)
    problems = {each.field: each for each in (*missing, *unsure)}
    for each in layout.problems:
        problems.pop(each.field, None)
    # Where the user has named the columns that matter, the rest may well not be there.
    is_guessed = bool({"lot", "kind", "from", "quantity"} & {*layout.by_values})
    doubtful = set() if is_guessed else {each.field for each in unsure} - {"job"}
    return replace(
        layout,
        problems=(*layout.problems, *problems.values()),
        only_doubtful=frozenset(doubtful - {each.field for each in (*layout.problems, *missing)}),
    )
