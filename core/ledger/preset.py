"""The mappings that come with batchfrag, in `presets/`. Each adds to the plain one."""

import re
import tomllib
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from core.ledger.source import Rule

_NUMBER_WORD = re.compile(r"(?<=.)(nr|nbr|num|number|nummer|id|code|ref)$")
_LONGEST = 200
Names = Sequence[str]


def bare(value: str) -> str:
    """Its letters and digits, in lower case and without accents."""
    letters = unicodedata.normalize("NFKD", value[:_LONGEST].casefold())
    return "".join(filter(str.isalnum, letters))


@lru_cache(maxsize=4096)
def header_key(header: str) -> str:
    """ "Lot Number (from label)" and "LOT_ID" both become "lotno". A preset's * is kept."""
    unnumbered = re.sub(r"^(\s*\(\w\d?\))+", "", header[:_LONGEST])
    parts = re.sub(r"(?<=\S)\s*[(\[].*", "", unnumbered, flags=re.DOTALL).split("*")
    return _NUMBER_WORD.sub("no", "*".join(map(bare, parts)))


def matching(names: Names, headers: Sequence[str]) -> list[int]:
    """The columns that have one of the names or, failing that, one of them followed by "No"."""
    keys = [header_key(header.replace("*", "")) for header in headers]
    for ending in ("", "no"):
        pattern = _pattern(tuple(names), ending)
        if found := [number for number, key in enumerate(keys) if key and pattern.fullmatch(key)]:
            return found
    return []


@cache
def _pattern(names: tuple[str, ...], ending: str) -> re.Pattern[str]:
    return re.compile("|".join(header_key(name).replace("*", ".*") + ending for name in names))


@dataclass(frozen=True)
class Preset:
    """A file fits if it has one header of each group in `known_by`. See `presets/plain.toml`."""

    name: str
    shape: str = ""
    known_by: Sequence[Names] = ()
    columns: Mapping[str, Sequence[Names]] = field(default_factory=dict)
    kinds: Mapping[str, str] = field(default_factory=dict)
    reversals: Mapping[str, str] = field(default_factory=dict)
    statuses: Mapping[str, str] = field(default_factory=dict)
    places: Sequence[tuple[str, str]] = ()
    rules: tuple[Rule, ...] = ()
    if_missing: Mapping[str, str] = field(default_factory=dict)
    hints: Mapping[str, Names] = field(default_factory=dict)

    def columns_for(self, role: str, headers: Sequence[str]) -> list[int]:
        """Those of the role's first group of names that any header has."""
        found = (matching(names, headers) for names in self.columns.get(role, ()))
        return next(filter(None, found), [])

    def place_meaning(self, place: str) -> str | None:
        name = re.sub(r"^\[\w+\] ", "", place).casefold()
        return next((kind for pattern, kind in self.places if fnmatchcase(name, pattern)), None)


def preset_for(headers: Sequence[str]) -> Preset:
    for system in _systems():
        if all(matching(names, headers) for names in system.known_by):
            return system
    return plain()


@cache
def plain() -> Preset:
    return _loaded(Path(__file__).with_name("presets") / "plain.toml", Preset(""))


@cache
def _systems() -> list[Preset]:
    paths = sorted(Path(__file__).with_name("presets").glob("*.toml"))
    return [_loaded(path, plain()) for path in paths if path.stem != "plain"]


def _loaded(path: Path, base: Preset) -> Preset:
    table: dict[str, Any] = tomllib.loads(path.read_text("utf-8"))

    def by_value(key: str) -> dict[str, str]:
        own = table.get(key, {})
        return {**getattr(base, key)} | {bare(value): kind for kind in own for value in own[kind]}

    places = table.get("places", {})
    return replace(
        base,
        name=table["name"],
        shape=table.get("shape", ""),
        known_by=table.get("known_by", ()),
        columns={**base.columns, **table.get("columns", {})},
        kinds=by_value("kinds"),
        reversals=by_value("reversals"),
        statuses=by_value("statuses"),
        places=[*((pattern, kind) for kind in places for pattern in places[kind]), *base.places],
        rules=tuple(Rule(**rule) for rule in table.get("rules", ())),
        if_missing=table.get("if_missing", {}),
        hints=table.get("hints", base.hints),
    )
