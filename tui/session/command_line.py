"""The command line that brings a scenario or a trace back."""

import shlex
from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING

from core.model.fields import essential_texts
from core.model.part import Stage
from core.model.part_text import joined_part, spelled_part
from core.model.scenario import Scenario
from core.scenario_file import SOURCE_SETTINGS
from core.work import TOLERANCE, TracePlan

if TYPE_CHECKING:
    from core.ledger.source import Source

SHORT_FLAGS = {"order_size": "-o", "batch_size": "-b", "probability": "-p", "quantity": "-q"}
PART_FLAGS = ("uses", "carry_over", "cleaned_every", "in_step")
"""The flags that set one property of a named ingredient or stage."""


def long_flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def flag(name: str, value: object) -> list[str]:
    """A value that starts with a dash must be joined on, or it would read as a flag."""
    option, text = SHORT_FLAGS.get(name, long_flag(name)), str(value)
    return [f"{option}={text}"] if text.startswith("-") else [option, text]


def source_flags(source: "Source", kind: str) -> list[str]:
    words = flag(kind, source.path)
    for name in SOURCE_SETTINGS:
        has_flag = kind != "batches" or name not in ("product", "outgoing")
        if has_flag and (value := getattr(source, name)) is not None:
            words += flag(f"batches_{name}" if kind == "batches" else name, value)
    columns = [*source.columns.items(), *(("parent", header) for header in source.parents)]
    repeated = {
        f"{kind}_column": [f"{role}={header}" for role, header in columns],
        "kind": [f"{value}={meaning}" for value, meaning in source.kinds.items()],
        **{name: getattr(source, name) for name in ("only", "skip", "convert", "mixes")},
    }
    return words + [
        word for name, values in repeated.items() for value in values for word in flag(name, value)
    ]


def trace_flags(plan: TracePlan) -> list[str]:
    named = [("orders", plan.orders), ("batches", plan.batches)]
    named += [("moves", each) for each in plan.moves]
    words = [word for kind, source in named if source for word in source_flags(source, kind)]
    if plan.policy != "fifo":
        words += flag("policy", plan.policy)
    if plan.max_age is not None:
        words += flag("max_age", plan.max_age)
    if plan.tolerance:
        words += flag("tolerance", TOLERANCE.spell(plan.tolerance))
    for each in plan.settled:
        words += flag("confirm" if each.confirmed else "settle", f"{each.id}={each.reason}")
    if selection := plan.selection:
        words += [word for each in selection.where for word in flag("bad_where", each)]
        for name, day in (("bad_from", selection.first_day), ("bad_to", selection.last_day)):
            words += flag(name, day) if day else []
    marked = [*(("bad", code) for code in plan.bad), *(("order", each) for each in plan.complaints)]
    return words + [word for name, value in marked for word in flag(name, value)]


def scenario_flags(scenario: Scenario, examples: Collection[str] = ()) -> list[str]:
    words, own = [], essential_texts(scenario, bool(scenario.history), examples)
    for name, text in own.items():
        value = scenario.main.name if name == "in_step" else text
        words += ["--no-split"] if name == "no_split" else flag(name, value)
    for part in scenario.parts[1:]:
        words += flag("stage" if isinstance(part, Stage) else "input", joined_part(part))
        for key, text in spelled_part(part).items():
            is_joined = key == "uses" and part.is_a_share and not isinstance(part, Stage)
            if key in PART_FLAGS and not is_joined:
                words += flag(key, part.name if key == "in_step" else f"{part.name}={text}")
    if scenario.history and scenario.history.source:
        words += source_flags(scenario.history.source, "orders")
    return words


def command_line(words: Iterable[str]) -> str:
    return shlex.join(["batchfrag", *words])
