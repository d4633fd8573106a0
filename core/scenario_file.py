"""Scenarios as small TOML files. Every released format version must stay readable."""

import os
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core.disk import check_not_an_input, decoded, read_bytes, write_atomically
from core.errors import InputError, near_matches, quoted
from core.model.chance import parse_chance
from core.model.fields import FIGURES, SCENARIO_FIELDS, Field, essential_texts, with_typed
from core.model.part_text import PART_KEYS, Texts, share_as_recipe, spelled_part
from core.model.scenario import Scenario
from core.studies.comparison import checked_names
from core.studies.goals import GOAL_FIELDS, Goals
from core.values import parse_probability
from core.work import MAX_AGE, SETTINGS, TOLERANCE, OptionPlan, Plan, TracePlan, Work

if TYPE_CHECKING:
    from core.ledger.source import Rule, Source
    from core.trace.doubts import Settlement
    from core.trace.selection import Selection
    from core.trace.since_saved import Seen

FORMAT_VERSION = 4
"""Each version only adds keys and spellings to the one before, so one reader serves all."""

SOURCE_SETTINGS = (
    "product",
    "sheet",
    "date_order",
    "decimal_mark",
    "encoding",
    "separator",
    "outgoing",
)
SOURCE_LISTS = ("parents", "only", "skip", "convert", "mixes")
_MAX_BYTES = 50 * 10**6  # a trace lists its bad lots and recalled orders
_TYPED_KEYS = tuple(dict.fromkeys([*SCENARIO_FIELDS, *PART_KEYS]))
_PLAN_KEYS = (*_TYPED_KEYS, "inputs", "stages", "orders")
_SELECTION_KEYS = ("bad_where", "bad_from", "bad_to")
_Table = dict[str, Any]


def save_scenario(scenario: Scenario, path: str | Path, overwrite: bool = False) -> None:
    """Write the scenario. A history is saved as the place of its file and how to read it."""
    save_work(Work(Plan.of(scenario)), Path(path), overwrite)


def load_scenario(path: str | Path) -> Scenario:
    """Read a scenario, and its order history if it names one."""
    return load_work(Path(path)).plan.read()


def save_work(work: Work, path: Path, overwrite: bool) -> None:
    check_not_an_input(path, (source.path for source in work.sources))
    if piped := [source for source in work.sources if source.is_pipe]:
        raise InputError(f"{piped[0].name} is a pipe, whose place cannot be saved: use a file.")
    write_atomically(path, work_text(work, _folder_of(path)), overwrite)


def work_text(work: Work, folder: Path | None = None) -> str:
    """The file's content, with the places of other files relative to `folder` if there is one."""
    import tomli_w

    top = _plan_table(work.plan, folder) | _given({"view": work.view})
    rest: _Table = {name: _settings_table(each, work.settings) for name, each in SETTINGS.items()}
    rest["options"] = [
        {"option": each.name}
        | _settings_table(GOAL_FIELDS, each.own.given)
        | _plan_table(each.plan, folder)
        for each in work.options
    ]
    if work.trace:
        rest["trace"] = _trace_table(work.trace, folder)
    return tomli_w.dumps({"format_version": FORMAT_VERSION, **top, **_given(rest)})


def _settings_table(fields: Iterable[Field], values: Mapping[str, Any]) -> _Table:
    return {each.name: _written(each, values[each.name]) for each in fields if each.name in values}


def _plan_table(plan: Plan, folder: Path | None) -> _Table:
    scenario = plan.scenario
    table = _as_values(essential_texts(scenario, bool(plan.source), plan.examples))
    inputs = [_as_values(spelled_part(each)) for each in scenario.further_inputs]
    stages = [_as_values(spelled_part(each)) for each in scenario.stages]
    orders = plan.source and _source_table(plan.source, folder)
    return table | _given({"inputs": inputs, "stages": stages, "orders": orders})


def _as_values(texts: Texts) -> _Table:
    """Turn whole numbers and switches into TOML numbers and booleans. The rest stays text."""
    table: _Table = dict(texts)
    for key, text in texts.items():
        if key in ("in_step", "no_split"):
            table[key] = True
        elif text.isdecimal() and key not in ("name", "unit", "period"):
            table[key] = int(text)
    return table


def _trace_table(trace: TracePlan, folder: Path | None) -> _Table:
    table: _Table = {"policy": trace.policy, "bad": list(trace.bad)}
    if selection := trace.selection:
        table["bad_where"] = list(selection.where)
        table |= {"bad_from": selection.first_day, "bad_to": selection.last_day}
    table["complaints"] = list(trace.complaints)
    for kind, source in (("orders", trace.orders), ("batches", trace.batches)):
        table[kind] = source and _source_table(source, folder)
    table["moves"] = [_source_table(source, folder) for source in trace.moves]
    table["tolerance"] = trace.tolerance and TOLERANCE.spell(trace.tolerance)
    table["settled"] = [_given(asdict(each)) for each in trace.settled]
    table = _given(table)
    if trace.max_age is not None:
        table["max_age"] = trace.max_age
    if seen := trace.seen:
        table["seen"] = {"checksums": dict(seen.checksums)}
        if seen.orders is not None:
            table["seen"]["orders"] = dict(seen.orders)
    return table


def _source_table(source: "Source", folder: Path | None) -> _Table:
    file = os.path.realpath(source.path)
    return _given(
        {
            "file": os.path.relpath(file, folder) if folder else file,
            **{key: getattr(source, key) for key in SOURCE_SETTINGS},
            **{key: list(getattr(source, key)) for key in SOURCE_LISTS},
            "columns": dict(source.columns),
            "kinds": dict(source.kinds),
            "rules": [_given(asdict(rule)) for rule in source.rules],
        }
    )


def _given(table: _Table) -> _Table:
    return {key: value for key, value in table.items() if value or (key, value) == ("product", "")}


def _written(field: Field, value: Any) -> Any:
    """A TOML number if that reads back as the same value, and otherwise text."""
    text = field.spell(value)
    return value if text == repr(value) and value < 2**63 else text


def load_work(path: Path) -> Work:
    import tomllib

    content = read_bytes(path, _MAX_BYTES, "is it really a scenario file?")
    try:
        text = decoded(content)[0].replace("\r\n", "\n").replace("\r", "\n")
        # Floats stay text, so that they follow the rules of typed values.
        return _work(tomllib.loads(text, parse_float=str), _folder_of(path))
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f"{path} is not valid TOML: {error}. Write one `key = value` a line, "
            'with quotes around values such as "15%".'
        ) from None
    except InputError as error:
        raise InputError(f"{path}: {error.without_flags}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: {error}") from None


def _folder_of(path: Path) -> Path:
    return Path(os.path.realpath(path)).parent


def _work(document: _Table, folder: Path) -> Work:
    version = str(document.get("format_version", FORMAT_VERSION))
    if not version.isdecimal() or not 1 <= int(version) <= FORMAT_VERSION:
        newer = version.isdecimal() and int(version) > FORMAT_VERSION
        raise InputError(
            f"format_version {quoted(version)} is {'newer than' if newer else 'unknown to'} this "
            f"batchfrag, which reads up to version {FORMAT_VERSION}: "
            + ("upgrade batchfrag." if newer else f"write format_version = {FORMAT_VERSION}.")
        )
    tables = ["view", "options", "pinned", "trace", *SETTINGS]
    _table(document, "the file", ["format_version", *_PLAN_KEYS, *tables])
    if not document:
        raise InputError("it holds no values: write lines such as `order_size = 10`.")
    settings: _Table = {}
    for section, fields in SETTINGS.items():
        table = _table(document.get(section, {}), f"[{section}]", [each.name for each in fields])
        settings |= _settings(table, fields)
    return Work(
        plan=_plan(document, folder),
        options=_options(document, folder),
        settings=settings,
        trace=_trace(document["trace"], folder) if "trace" in document else None,
        view=str(document.get("view", "")),
    )


def _settings(table: _Table, fields: Iterable[Field]) -> _Table:
    given = (each for each in fields if each.name in table)
    return {each.name: each.parse(_text_of(table[each.name], each)) for each in given}


def _options(document: _Table, folder: Path) -> tuple[OptionPlan, ...]:
    """The `[[options]]`, after the single `[pinned]` plant of a file up to version 3."""
    keys = ["option", *_PLAN_KEYS, *(each.name for each in GOAL_FIELDS)]
    tables = [_table(each, "[[options]]", keys, keys[:1]) for each in _listed(document, "options")]
    if "pinned" in document:
        tables.insert(0, {"option": "Pinned", **_table(document["pinned"], "[pinned]", _PLAN_KEYS)})
    names = checked_names([str(each["option"]) for each in tables])
    return tuple(
        OptionPlan(name, _plan(table, folder), Goals(**_settings(table, GOAL_FIELDS)))
        for name, table in zip(names, tables, strict=True)
    )


def _plan(table: _Table, folder: Path) -> Plan:
    inputs = _texts_of_each(table, "inputs", ("name", "batch_size", "probability"))
    stages = _texts_of_each(table, "stages", ("name", "batch_size"))
    texts = _texts(table, _TYPED_KEYS)
    source = _source(table["orders"], "orders", folder) if "orders" in table else None
    scenario = with_typed(Scenario(), texts, bool(source), inputs, stages)
    return Plan(scenario, source, examples=frozenset(FIGURES).difference(table))


def _text_of(value: object, field: Field | None) -> str:
    """The value as typed text. A chance of 1 is 100% in a file, though a flag refuses it."""
    is_fraction = field and field.parser in (parse_probability, parse_chance)
    return "100%" if is_fraction and re.fullmatch(r"1([.,]0*)?", str(value)) else str(value)


def _texts(table: _Table, keys: Collection[str]) -> dict[str, str]:
    texts = {key: _text_of(table[key], SCENARIO_FIELDS.get(key)) for key in keys if key in table}
    if "share" in table and "uses" not in table:
        share = _text_of(table["share"], SCENARIO_FIELDS["probability"])
        texts["uses"] = share_as_recipe(share, f"Input {quoted(table['name'])}: share")
    return texts


def _texts_of_each(table: _Table, key: str, needed: Collection[str]) -> list[dict[str, str]]:
    entries = table.get(key, [])
    if not isinstance(entries, list):
        raise InputError(f"{key} must be a list: start each one with [[{key}]].")
    known = (*PART_KEYS, "share") if key == "inputs" else PART_KEYS
    return [_texts(_table(each, f"[[{key}]]", known, needed), PART_KEYS) for each in entries]


def _trace(entry: object, folder: Path) -> TracePlan:
    keys = ["orders", "batches", "moves", "policy", "max_age", "bad", "complaints"]
    table = _table(entry, "[trace]", [*keys, *_SELECTION_KEYS, "tolerance", "settled", "seen"])
    orders, batches = (
        _source(table[key], f"trace.{key}", folder) if key in table else None for key in keys[:2]
    )
    return TracePlan(
        orders=orders,
        batches=batches,
        moves=tuple(_source(each, "trace.moves", folder) for each in _listed(table, "moves")),
        policy=str(table.get("policy", "fifo")),
        max_age=MAX_AGE.parse(str(table["max_age"])) if "max_age" in table else None,
        bad=tuple(map(str, _listed(table, "bad"))),
        complaints=tuple(map(str, _listed(table, "complaints"))),
        selection=_selection(table),
        seen=_seen(table["seen"]) if "seen" in table else None,
        tolerance=TOLERANCE.parse(str(table.get("tolerance", 0))),
        settled=tuple(map(_settlement, _listed(table, "settled"))),
    )


def _settlement(entry: object) -> "Settlement":
    from core.ledger.dates import typed_day
    from core.trace.doubts import Settlement

    keys = ["id", "reason", "date", "by", "confirmed", "bad"]
    table = _table(entry, "[[trace.settled]]", keys, needed=keys[:3])
    return Settlement(
        id=str(table["id"]),
        reason=str(table["reason"]),
        by=str(table.get("by", "")),
        date=typed_day(str(table["date"])),
        confirmed=table.get("confirmed") is True,
        bad=tuple(map(str, _listed(table, "bad"))) or None,
    )


def _selection(table: _Table) -> "Selection | None":
    if not any(table.get(key) for key in _SELECTION_KEYS):
        return None
    from core.ledger.dates import typed_day
    from core.trace.selection import Selection

    first, last = (
        typed_day(str(table[key])) if key in table else None for key in ("bad_from", "bad_to")
    )
    return Selection(tuple(map(str, _listed(table, "bad_where"))), first, last)


def _seen(entry: object) -> "Seen":
    from core.trace.since_saved import Seen

    table = _table(entry, "[trace.seen]", ["checksums", "orders"], ["checksums"])
    if not all(isinstance(each, dict) for each in table.values()):
        raise InputError("[trace.seen] is not as batchfrag wrote it: delete it.")
    checksums = {name: str(checksum) for name, checksum in table["checksums"].items()}
    if (orders := table.get("orders")) is None:
        return Seen(checksums)
    return Seen(checksums, {name: tuple(map(str, _listed(orders, name))) for name in orders})


def _listed(table: _Table, key: str) -> list[object]:
    """The list under `key`. A single value may be written without brackets."""
    value = table.get(key, [])
    return value if isinstance(value, list) else [value]


def _source(entry: object, name: str, folder: Path) -> "Source":
    from core.ledger.source import ROLES, Source

    keys = ["file", *SOURCE_SETTINGS, *SOURCE_LISTS, "columns", "kinds", "rules"]
    table = _table(entry, f"[{name}]", keys, ["file"])
    settings: _Table = {key: str(table[key]) for key in SOURCE_SETTINGS if key in table}
    settings |= {key: tuple(map(str, _listed(table, key))) for key in SOURCE_LISTS}
    columns = _table(table.get("columns", {}), f"[{name}.columns]", ROLES)
    return Source(
        Path(os.path.normpath(folder / str(table["file"]))),
        columns={role: str(header) for role, header in columns.items()},
        kinds=_kinds(table.get("kinds", {}), f"[{name}.kinds]"),
        rules=tuple(_rule(each, f"[[{name}.rules]]") for each in _listed(table, "rules")),
        **settings,
    )


def _kinds(entry: object, place: str) -> dict[str, str]:
    """Either `Z61 = "ship"` or, as in a preset, `ship = ["Z61", "Z62"]`."""
    kinds: dict[str, str] = {}
    for key, value in _table(entry, place, entry if isinstance(entry, dict) else ["VALUE"]).items():
        kinds |= (
            dict.fromkeys(map(str, value), key) if isinstance(value, list) else {key: str(value)}
        )
    return kinds


def _rule(entry: object, place: str) -> "Rule":
    from core.ledger.source import Rule

    table = _table(entry, place, ["when", "kind", "sign"], ["when", "kind"])
    when = _table(
        table["when"], "when", table["when"] if isinstance(table["when"], dict) else ["ROLE"]
    )
    conditions = {name: list(map(str, _listed(when, name))) for name in when}
    return Rule(conditions, str(table["kind"]), table.get("sign"))


def _table(
    entry: object, place: str, known: Collection[str], needed: Collection[str] = ()
) -> dict[str, Any]:
    if not isinstance(entry, dict):
        raise InputError(f"{place} must be a table with the keys {', '.join(known)}.")
    for key in entry:
        if key not in known:
            near = near_matches(key, known, 1)
            mend = f"did you mean {near[0]}?" if near else f"use {', '.join(known)}."
            raise InputError(f"unknown key {quoted(key)} in {place}: {mend}")
    for key in needed:
        if key not in entry:
            raise InputError(f"{place} has no {key}: add it.")
    return entry
