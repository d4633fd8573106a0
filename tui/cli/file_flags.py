"""The flags that name files and their mappings. They override saved work."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from core.errors import InputError, quoted
from core.ledger.source import Source, split_pair
from core.scenario_file import SOURCE_SETTINGS
from core.work import TracePlan
from tui.session.command_line import long_flag

Flags = Mapping[str, Any]
_LISTS = ("only", "skip", "convert", "mixes")


def on_newer_files(flags: Flags, saved: TracePlan) -> TracePlan:
    """Put the flags' files in place of the saved files, and keep the saved mappings."""

    def newer(path: str, older: Source | None) -> Source:
        return replace(older, path=path) if older else Source(path)

    lists = {kind: getattr(saved, kind) for kind in ("orders", "batches")}
    named = {kind: newer(flags[kind], lists[kind]) for kind in lists if kind in flags}
    if "orders" not in flags and "moves" not in flags:
        return replace(saved, **named)  # type: ignore[arg-type]
    older = [*saved.moves, *([saved.orders] if saved.orders and "orders" not in flags else [])]
    moves = tuple(newer(path, _with_same_headers(path, older)) for path in flags.get("moves", ()))
    return replace(saved, orders=named.get("orders"), batches=named.get("batches"), moves=moves)


def refuse_columns_of_no_file(flags: Flags, plan: TracePlan) -> None:
    for kind in ("orders", "batches", "moves"):
        given = getattr(plan, kind)
        sources = given if kind == "moves" else [given] if given else []
        for choice in flags.get(f"{kind}_column", ()):
            file = _split_choice(choice).file
            if not any(_is_called(source, file) for source in sources):
                which = f"--{kind} {file or 'FILE'}"
                raise InputError(f"--{kind}-column {quoted(choice)} needs {which}: add it.")


def refuse_stray_flags(flags: Flags) -> None:
    for name in (*SOURCE_SETTINGS, *_LISTS, "kind", "orders_column", "moves_column", "batches"):
        if name in flags:
            raise InputError(f"{long_flag(name)} goes with an orders file: add --orders FILE.")


def source_of(flags: Flags, kind: str, file: Source | str) -> Source:
    """Apply the mapping flags to a file. `kind` is "orders", "batches" or "moves"."""
    source = file if isinstance(file, Source) else Source(file)
    given = sorted(map(_split_choice, flags.get(f"{kind}_column", ())), key=lambda c: bool(c.file))
    choices = [(each.role, each.header) for each in given if _is_called(source, each.file)]
    kinds = (split_pair(each, "Z61=ship") for each in flags.get("kind", ()))
    settings = {
        name: flags[key]
        for name in SOURCE_SETTINGS
        for key in (name, f"{kind}_{name}")
        if key in flags
    }
    return replace(
        source,
        columns={
            **source.columns,
            **{role: header for role, header in choices if role != "parent"},
        },
        parents=tuple(header for role, header in choices if role == "parent") or source.parents,
        kinds={
            **source.kinds,
            **{value: re.sub("[- ]", "_", kind.strip().lower()) for value, kind in kinds},
        },
        **{name: tuple(flags[name]) for name in _LISTS if name in flags},  # type: ignore[arg-type]
        **settings,
    )


class _Choice(NamedTuple):
    """A parsed FILE:ROLE=HEADER. With no FILE, it applies to every file of its kind."""

    file: str
    role: str
    header: str


def _split_choice(text: str) -> _Choice:
    name, header = split_pair(text, "quantity=Cases")
    file, _, role = name.rpartition(":")
    return _Choice(file, role.lower().replace("-", "_"), header)


def _is_called(source: Source, file: str) -> bool:
    return not file or file == source.name or Path(file).resolve() == Path(source.path).resolve()


def _with_same_headers(path: str, older: Sequence[Source]) -> Source | None:
    """The saved file that a newer export is most like: by name, then by its mapping's words."""
    if len(older) < 2:
        return older[0] if older else None
    from core.ledger.sheets import read_sheets

    sheets = read_sheets(replace(older[0], path=path))
    words = {cell for sheet in sheets for row in sheet.head for cell in row}

    def likeness(source: Source) -> tuple[bool, int]:
        return source.name == Path(path).name, len(
            {*source.columns.values(), *source.kinds} & words
        )

    fitting = (each for each in older if {*each.columns.values()} <= {"", *words})
    return max(fitting, key=likeness, default=None)
