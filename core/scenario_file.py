"""Scenarios as small TOML files. Every released format version must stay readable."""

import os
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core.disk import read_bytes, write_atomically
from core.errors import InputError, near_matches, quoted
from core.model.fields import SCENARIO_FIELDS, essential_values, typed_input, with_typed
from core.model.scenario import Scenario
from core.values import spell_probability

if TYPE_CHECKING:
    from core.records.source import Source

FORMAT_VERSION = 1
_MAX_BYTES = 10**6
_INPUT_KEYS = ("name", "batch_size", "probability")
SOURCE_SETTINGS = ("product", "sheet", "date_order", "decimal_mark", "encoding", "outgoing")


def save_scenario(scenario: Scenario, path: str | Path, overwrite: bool = False) -> None:
    """Write the scenario. A history is saved as the place of its file and how to read it."""
    import tomli_w

    document: dict[str, Any] = {"format_version": FORMAT_VERSION, **essential_values(scenario)}
    document["probability"] = spell_probability(scenario.probability)
    if scenario.further_inputs:
        document["inputs"] = [
            {
                "name": each.name,
                "batch_size": each.batch_size,
                "probability": spell_probability(each.probability),
            }
            for each in scenario.further_inputs
        ]
    if scenario.history:
        source = scenario.history.source
        if source is None:
            raise InputError("This history came from no file: read it with read_history first.")
        if os.path.realpath(source.path) == os.path.realpath(path):
            raise InputError(f"{path} is the orders file: choose another name.")
        file = os.path.relpath(os.path.realpath(source.path), _folder_of(path))
        settings = {key: getattr(source, key) for key in SOURCE_SETTINGS} | {
            "columns": dict(source.columns) or None
        }
        document["orders"] = {"file": file} | {k: v for k, v in settings.items() if v is not None}
    write_atomically(Path(path), tomli_w.dumps(document), overwrite)


def load_scenario(path: str | Path) -> Scenario:
    """Read a scenario, and its order history if it names one."""
    scenario, source = read_scenario_file(Path(path))
    if source is None:
        return scenario
    from core.records import read_history

    return replace(scenario, history=read_history(source))


def read_scenario_file(path: Path) -> "tuple[Scenario, Source | None]":
    """The scenario without its history, and where that history is to be read."""
    import tomllib

    from core.records.decoding import decode

    content = read_bytes(path, _MAX_BYTES, "is it really a scenario file?")
    try:
        text = decode(content, None)[0].replace("\r\n", "\n").replace("\r", "\n")
        # Floats stay text, so that they follow the rules of typed values.
        return _interpret(tomllib.loads(text, parse_float=str), path)
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f"{path} is not valid TOML: {error}. Write one `key = value` a line, "
            'with quotes around values such as "15%".'
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: {error}") from None


def _folder_of(path: str | Path) -> Path:
    return Path(os.path.realpath(path)).parent


def _interpret(document: dict[str, Any], path: Path) -> "tuple[Scenario, Source | None]":
    version = str(document.get("format_version", FORMAT_VERSION))
    if version != str(FORMAT_VERSION):
        newer = version.isdecimal() and int(version) > FORMAT_VERSION
        raise InputError(
            f"format_version {quoted(version)} is {'newer than' if newer else 'unknown to'} this "
            f"batchfrag, which reads version {FORMAT_VERSION}: "
            + ("upgrade batchfrag." if newer else f"write format_version = {FORMAT_VERSION}.")
        )
    _table(document, "the file", ["format_version", *SCENARIO_FIELDS, "inputs", "orders"])
    if not document:
        raise InputError("it holds no values: write lines such as `order_size = 10`.")
    entries = document.get("inputs", [])
    if not isinstance(entries, list):
        raise InputError("inputs must be a list: start each one with [[inputs]].")
    inputs = [
        typed_input(*(str(table[key]) for key in _INPUT_KEYS))
        for table in (_table(entry, "[[inputs]]", _INPUT_KEYS, _INPUT_KEYS) for entry in entries)
    ]
    texts = {name: str(document[name]) for name in SCENARIO_FIELDS if name in document}
    scenario = with_typed(Scenario(), texts, further_inputs=tuple(inputs))
    return scenario, _source(document["orders"], path) if "orders" in document else None


def _source(entry: object, path: Path) -> "Source":
    from core.records.source import ROLES, Source

    table = _table(entry, "[orders]", ["file", *SOURCE_SETTINGS, "columns"], ["file"])
    columns = _table(table.get("columns", {}), "[orders.columns]", ROLES)
    return Source(
        _folder_of(path) / str(table["file"]),
        columns={role: str(header) for role, header in columns.items()},
        **{key: str(table[key]) for key in SOURCE_SETTINGS if key in table},
    )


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
