"""What the flags ask for, as `core` values."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core.errors import InputError, quoted
from core.model.chance import Chance, OnceIn, rate_of
from core.model.conversion import in_unit
from core.model.examples import example
from core.model.fields import DEMAND_FIELDS, FIGURES, SCENARIO_FIELDS, Field, with_typed
from core.model.measures import parse_measure
from core.model.part import Input, Stage
from core.model.part_text import split_part
from core.model.scenario import Scenario
from core.scenario_file import load_work, save_work
from core.studies.goals import GOAL_FIELDS, MAX_BATCH, MAX_RECALL, PER_BATCH, Goals
from core.units import ratio
from core.work import LOT_CHANCE, MAX_AGE, TOLERANCE, Plan, TracePlan, Work
from tui.cli.console import Output
from tui.cli.file_flags import (
    on_newer_files,
    refuse_columns_of_no_file,
    refuse_stray_flags,
    source_of,
)
from tui.session.command_line import PART_FLAGS, long_flag
from tui.what_if.parameters.missing import examples_note, missing_figures

if TYPE_CHECKING:
    from core.trace.doubts import Settlement
    from core.trace.fit.fit import Fit
    from core.trace.selection import Selection


@dataclass(frozen=True)
class Request:
    flags: dict[str, Any]
    output: Output
    base: Work | None = None

    @cached_property
    def saved(self) -> Work:
        """What the flags are laid over: the `base`, an example or a scenario file."""
        if self.base:
            return self.base
        if "example" in self.flags:
            if "scenario" in self.flags:
                raise InputError("--example and a scenario file are two plants: choose one.")
            return Work(Plan(example(self.flags["example"])))
        if "scenario" in self.flags:
            return load_work(Path(self.flags["scenario"]))
        return Work()

    @property
    def _given_chance(self) -> Chance | None:
        """The chance that a lot is bad, in a trace or a fit. None if the user gave none."""
        saved = self.saved.plan
        given: Chance | None = self.saved.settings.get(LOT_CHANCE.name)
        if "probability" in self.flags:
            given = SCENARIO_FIELDS["probability"].parse(self.flags["probability"])
        elif given is None and "probability" not in saved.examples:
            is_by_amount = isinstance(saved.scenario.probability, OnceIn)
            given = None if is_by_amount else saved.scenario.probability
        return given

    @property
    def lot_chance(self) -> float | None:
        return None if (given := self._given_chance) is None else float(rate_of(given))

    @property
    def settings(self) -> dict[str, Any]:
        """The saved settings, without the saved chance for lots if -p gives a new one."""
        settings = dict(self.saved.settings)
        if "probability" in self.flags:
            settings.pop(LOT_CHANCE.name, None)
        return settings

    def value(self, field: Field, default: Any = None) -> Any:
        if field.name in self.flags:
            return field.parse(self.flags[field.name])
        return self.saved.settings.get(field.name, default)

    def goals(self, plant: Scenario) -> Goals:
        """An amount may be in any unit that converts to the plant's."""
        units = {MAX_RECALL.name: plant.own_unit, MAX_BATCH.name: plant.unit_of(plant.main)}
        values = {}
        for field in GOAL_FIELDS:
            if field.name in units and field.name in self.flags:
                typed = self.flags[field.name]
                values[field.name] = parse_measure(typed, field.label, units[field.name]).value
            else:
                values[field.name] = self.value(field)
        if "risk_exponent" in self.flags and not plant.risk_exponent:
            values[PER_BATCH.name] = True
        return Goals(**values)

    def plan(self, tracing: bool = False) -> Plan:
        """The plan of the what-if. While `tracing`, the file flags belong to the trace instead."""
        flags, base, source = self.flags, self.saved.plan.scenario, self.saved.plan.source
        replaced = any(name in flags for name in DEMAND_FIELDS)
        files = [*flags.get("moves", ()), *([flags["orders"]] if "orders" in flags else [])]
        of_batches = [name for name in flags if name.startswith(("batches", "policy", "max_age"))]
        if of_batches and not tracing and flags.get("command") not in (None, "demo"):
            raise InputError(f"A what-if takes {long_flag(of_batches[0])} only with --fit: add it.")
        if files and not tracing:
            if len(files) > 1:
                raise InputError("A what-if takes its orders from one file: leave the others out.")
            newer = replace(source, path=files[0]) if source else files[0]
            source = source_of(flags, "orders" if "orders" in flags else "moves", newer)
        elif replaced or not source:
            source = None
            if not tracing:
                refuse_stray_flags(flags)
        elif not tracing:
            source = source_of(flags, "orders", source)
        examples = self.saved.plan.examples.difference(flags)
        return Plan(self._typed_over(base, bool(source)), source, "moves" in flags, examples)

    def _typed_over(self, base: Scenario, awaits_history: bool) -> Scenario:
        flags = self.flags
        typed = {name: str(flags[name]) for name in SCENARIO_FIELDS if name in flags}
        if "fit" in flags:  # the fit takes that chance for every lot
            typed.pop("probability", None)
        inputs = [split_part(Input, each) for each in flags.get("input", ())]
        stages = [split_part(Stage, each) for each in flags.get("stage", ())]
        changes = []
        for key in PART_FLAGS:
            for text in flags.get(key, ()):
                name, _, value = (f"{text}=yes" if key == "in_step" else text).rpartition("=")
                changes.append((name, {key: value}))
        return with_typed(base, typed, awaits_history, inputs, stages, changes)

    @cached_property
    def _not_given(self) -> list[str]:
        return [] if "fit" in self.flags else self.plan().examples_in_use

    @property
    def unknown(self) -> list[str]:
        """The figures that a real plant lacks, and that the paper's example must not fill in."""
        is_new = self._not_given and not self.saved.plan.is_a_real_plant
        return self._not_given if is_new and self.plan().is_a_real_plant else []

    @property
    def examples(self) -> list[str]:
        """The figures that neither flags nor saved work give, and the paper's example fills."""
        return [] if self.unknown else self._not_given

    @property
    def examples_note(self) -> str:
        return examples_note(self.examples, with_flags=True)

    def scenario(self, needs: Collection[str] = FIGURES) -> Scenario:
        """`needs` names the figures that the command's answer rests on."""
        if missing := [name for name in self.unknown if name in needs]:
            raise InputError(missing_figures(missing))
        if self.output.form != "text":
            used = [name for name in self.examples if name in needs]
            self.output.warn(*filter(None, [examples_note(used, with_flags=True)]))
        if not self.fit:
            return self.read(self.plan())
        fitted = self.fit.scenario
        if any(name in self.flags for name in DEMAND_FIELDS):
            fitted = replace(fitted, history=None)
        if "unit" in self.flags:
            own, unit = fitted.own_unit, self.flags["unit"]
            if own and ratio(own, unit) is None:
                raise InputError(
                    f"The files count in {quoted(own)}, which does not convert: leave --unit out."
                )
            fitted = in_unit(fitted, unit)
        return self._typed_over(fitted, awaits_history=False)

    def of_all_products(self) -> "Request":
        """This request without --product, so that the product's ingredients are read too."""
        return replace(self, flags={k: v for k, v in self.flags.items() if k != "product"})

    def basis(self, scenario: Scenario) -> dict[str, float | None]:
        """The keys that the JSON of every what-if has."""
        keys: dict[str, float | None] = {"step": scenario.grain.size}
        if self.fit:
            keys["measured_recall"] = self.fit.measured_recall
        return keys

    @cached_property
    def fit(self) -> "Fit | None":
        """The plant that --fit takes from the files, before other flags override its values."""
        if "fit" not in self.flags:
            return None
        from core.trace.fit.fit import fit
        from core.trace.products import shipped_product
        from tui.what_if.parameters.fitted import agreement, is_off

        if (chance := self._given_chance) is None:
            raise InputError(missing_figures(["probability"]))
        wanted = self.flags.get("product")
        base = Scenario(probability=chance)
        traced = self.of_all_products().trace_plan().read(self.output.stage, "overview")
        found = fit(traced, shipped_product(traced, wanted), base)
        if not found.lots and "batch_size" not in self.flags:
            raise InputError("The files show no size of batch for this product: give it with -b.")
        self.output.warn(*traced.notes, *(f"Doubt: {doubt}" for doubt in traced.doubts))
        self.output.warn(*found.left_out)
        if is_off(found) and self.output.form != "text":
            self.output.warn(agreement(found))
        return found

    def read(self, plan: Plan) -> Scenario:
        replaced = [long_flag(name) for name in DEMAND_FIELDS if name in self.flags]
        if plan.source and replaced:
            self.output.warn(f"The file's orders replace {' and '.join(replaced)}.")
        scenario = plan.read(self.output.stage)
        self.output.warn(*(scenario.history.notes if scenario.history else ()))
        return scenario

    def save(self, work: Work, settings: Mapping[str, Any] | None = None) -> None:
        work = replace(work, settings={**self.settings, **(settings or {})})
        save_work(work, Path(self.flags["save"]), overwrite="force" in self.flags)
        self.output.warn(f"Saved {self.flags['save']}.")

    def trace_plan(self) -> TracePlan:
        """The files that the flags name, or else those of the scenario file."""
        flags = self.flags
        saved = self.saved.trace or TracePlan(self.saved.plan.source)
        saved = on_newer_files(flags, saved)
        orders, batches = (
            source_of(flags, kind, file) if (file := getattr(saved, kind)) else None
            for kind in ("orders", "batches")
        )
        if orders and batches and orders.product:
            batches = replace(batches, product=orders.product)
        plan = TracePlan(
            orders=orders,
            batches=batches,
            moves=tuple(source_of(flags, "moves", file) for file in saved.moves),
            policy=flags.get("policy", saved.policy),
            max_age=self.value(MAX_AGE, saved.max_age),
            bad=tuple(flags.get("bad", saved.bad)),
            complaints=tuple(flags.get("order", saved.complaints)),
            tolerance=self.value(TOLERANCE, saved.tolerance),
            settled=(*saved.settled, *self.settlements),
        )
        refuse_columns_of_no_file(flags, plan)
        plan = replace(plan, selection=self._selection(saved.selection, plan.date_order))
        if saved.seen and (plan.bad, plan.selection) != (saved.bad, saved.selection):
            # The orders seen in a different recall cannot tell which orders are new in this one.
            return replace(plan, seen=replace(saved.seen, orders=None))
        return replace(plan, seen=saved.seen)

    @property
    def settlements(self) -> "list[Settlement]":
        from core.ledger.source import split_pair
        from core.trace.doubts import Settlement

        by = self.flags.get("by", "")
        return [
            Settlement(*split_pair(text, '1a2b3c="counted again"'), by, confirmed=name == "confirm")
            for name in ("settle", "confirm")
            for text in self.flags.get(name, ())
        ]

    def _selection(self, saved: "Selection | None", date_order: str | None) -> "Selection | None":
        from core.ledger.dates import typed_day
        from core.trace.selection import Selection

        flags, base = self.flags, saved or Selection()
        selection = Selection(
            tuple(flags.get("bad_where", base.where)),
            typed_day(flags["bad_from"], date_order) if "bad_from" in flags else base.first_day,
            typed_day(flags["bad_to"], date_order) if "bad_to" in flags else base.last_day,
        )
        return None if selection == Selection() else selection
