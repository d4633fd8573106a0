"""The commands that answer a what-if. Their JSON keys are promises to users' scripts."""

from dataclasses import replace
from typing import Any

from core.errors import InputError, quoted
from core.model.answer import PartAnswer, calculate
from core.model.fields import FIGURES, Field
from core.model.fragments import cycle, patterns_in
from core.model.part import Input
from core.model.scenario import Scenario
from core.model.step import Step
from core.simulation.estimate import simulate as run_simulation
from core.simulation.limits import DEFAULT_SEED, DEFAULT_TRIALS, SEED, TRIALS
from core.streams import final
from core.studies.risk import Risk, assess_risk, trade_off
from core.studies.sweeps import (
    AXES,
    MAX_POINTS,
    curve,
    fine_enough,
    natural_range,
    spaced,
    value_of,
)
from core.studies.tail import bad_years
from core.studies.validation import PAPER_ERROR_PCT
from core.studies.validation import validate as run_validation
from core.values import MAX_SIZE, parse_probability, parse_size, parse_whole
from core.work import Plan
from tui.cli.answering import PLOT_ROWS, headed, picked
from tui.cli.console import Output
from tui.cli.request import Request
from tui.drawing.csv_rows import Row
from tui.drawing.look import STRONG
from tui.drawing.numbers import counted, percent
from tui.drawing.text import Lines, line, wrapped
from tui.drawing.words import Words
from tui.what_if import rows
from tui.what_if.answer.bad_batch import bad_batch_bar
from tui.what_if.answer.report import answer_report
from tui.what_if.curves import plots as curves
from tui.what_if.curves.validation import validation_report
from tui.what_if.fifo.filling import Filling
from tui.what_if.fifo.patterns import patterns_picture
from tui.what_if.fifo.picture import fifo_picture, fifo_title, has_patterns, sole_chance
from tui.what_if.fifo.scene import cycle_words
from tui.what_if.parameters.missing import examples_note
from tui.what_if.simulate.picture import simulation_picture, too_few_trials
from tui.what_if.simulate.risk import risk_picture, risk_title, too_few_for_risk

_ANSWER_KEYS = (
    *("fragments", "fragments_min", "fragments_max", "p_fragments_max", "orders_per_batch"),
    *("paper_recall", "exact_recall", "long_run_share", "mean_order_size", "bad_batch_units"),
)
_DRAWN_ORDERS = 100  # where no quantity is given
_PROBABILITY_POINTS = 21
_SLOW_POINTS = 100  # each size of uneven batches, or of large spread orders, takes a while


def _part_keys(each: PartAnswer) -> dict[str, Any]:
    return {
        "name": each.part.name,
        "batch_size": each.part.mean_size,
        **picked(each, "probability", "fragments", "recall_alone"),
        **({"share": each.part.share} if isinstance(each.part, Input) else {}),
        **picked(each.part, "uses", "unit", "carry_over", "cleaned_every", "in_step"),
        "bad_batch_units": each.bad_batch_units,
    }


def calc(request: Request) -> None:
    scenario, output = request.scenario(), request.output
    answer = calculate(scenario)
    if "save" in request.flags:
        request.save(replace(request.saved, plan=Plan.of(scenario, request.examples)))
    numbers = {
        **picked(answer, *_ANSWER_KEYS),
        "quantity": scenario.quantity,
        "riskiest_input": answer.driver.part.name,
        **request.basis(scenario),
        **picked(answer, "recall_low", "recall_high"),
    }

    def text() -> Lines:
        lines = answer_report(
            answer, final(bad_years(scenario)), output.width, request.examples_note
        )
        if request.fit:
            from tui.what_if.parameters.fitted import origins

            lines += [line(), *origins(request.fit, output.width)]
        return lines

    output.result(
        text,
        lambda: {
            **numbers,
            "inputs": list(map(_part_keys, answer.inputs)),
            "stages": list(map(_part_keys, answer.stages)),
        },
        lambda: [numbers],
    )


def _picture_of(scenario: Scenario, index: int, has_chance: bool, output: Output) -> Lines:
    scene, size = Filling(input=index).scene(scenario), (output.look, output.width)
    title = line((fifo_title(scene), STRONG))
    if has_patterns(scene):
        scene, chance = replace(scene, picked=None), sole_chance(scenario) if has_chance else None
        strip = fifo_picture(scene, chance, *size, 9, patterns=False)
        return [title, *strip, line(), *patterns_picture(scene, chance, *size, 7)]
    rows = 2 * len(scenario.stages) + 10
    strip = fifo_picture(replace(scene, bad={scene.picked or 0}), None, *size, rows)
    return [title, *strip, line(), *bad_batch_bar(scenario, scene.shown_input, output.width)]


def fifo(request: Request) -> None:
    scenario, output = request.scenario(needs=("order_size", "batch_size")), request.output
    if "quantity" in request.unknown:
        drawn = min(_DRAWN_ORDERS * scenario.grain.count(scenario.order_size), MAX_SIZE // 1000)
        scenario = replace(
            scenario, quantity=max(scenario.grain.amount(drawn), scenario.order_size)
        )
    step = scenario.grain
    size = step.amount(round(scenario.counted.long_run.mean_size))
    if scenario.has_uneven_orders and output.form != "text":
        output.warn(f"Orders are uneven: these are the patterns of the mean order, {size:,}.")

    counted_inputs = dict(zip(scenario.inputs, scenario.counted.inputs, strict=True))
    is_more = scenario.no_split or any(each.is_uneven or each.has_tail for each in scenario.inputs)
    if scenario.stages and output.form != "text":
        output.warn("Patterns leave the stages out: they are of an order straight from each input.")
    elif is_more and output.form != "text":
        output.warn("Patterns are of equal batches of the mean size, each used up by itself.")

    is_uneven = scenario.has_uneven_orders or scenario.main.is_uneven or scenario.deliveries > 1
    sizes = scenario.counted.order_size, scenario.counted.batch_size
    counts = None if is_uneven or scenario.no_split else cycle(*sizes)

    def text() -> Lines:
        lines = wrapped(request.examples_note, output.width)
        for index in range(1 if scenario.stages else len(scenario.inputs)):
            lines += [line()] if lines else []
            lines += _picture_of(scenario, index, "probability" not in request.unknown, output)
        if counts and scenario.counted.is_plain and len(scenario.parts) == 1:
            told = f"From a full batch on, {cycle_words(counts)}"
            lines += [line(), *wrapped(told, output.width)]
        return lines

    def listed(part: Input) -> list[Row]:
        supply = counted_inputs[part]
        if scenario.stages:
            supply = replace(supply, in_step_with=0)
        found = patterns_in(step.count(size), supply, step)
        if any(len(each.starts) > 1 for each in found):
            output.warn("Too many offsets to list: a pattern stands for offset to last_offset.")
        return list(rows.pattern_rows(found))

    def document() -> dict[str, Any]:
        further = {each.name: listed(each) for each in scenario.further_inputs}
        return {
            "order_size": size,
            "patterns": listed(scenario.inputs[0]),
            "further_inputs": further,
            "cycle": counts,
            **request.basis(scenario),
        }

    output.result(
        text,
        document,
        lambda: [{"input": i.name, **row} for i in scenario.inputs for row in listed(i)],
    )


def simulate(request: Request) -> None:
    trials, seed = request.value(TRIALS, DEFAULT_TRIALS), request.value(SEED, DEFAULT_SEED)
    scenario, output = request.scenario(), request.output
    estimate = output.follow(run_simulation(scenario, trials, seed))
    answer, sizes = calculate(scenario), estimate.distribution
    if estimate.trials_needed and output.form != "text":
        output.warn(too_few_trials(estimate, scenario))
    tail = (
        f"{counted(trials, 'trial')}, seed {seed}: {percent(sizes.p_no_recall)} had no recall, "
        f"and 95% recalled at most {Words.of(scenario).size(sizes.p95)}."
    )

    def text() -> Lines:
        size = output.look, output.width, 2 * PLOT_ROWS
        picture = simulation_picture(estimate, answer, "both", *size)
        return headed(request, scenario, wrapped(tail, output.width) + picture)

    output.result(
        text,
        lambda: {
            **picked(estimate, "trials", "seed", "mean", "std_error", "ci_low", "ci_high"),
            "trials_needed": estimate.trials_needed,
            **picked(sizes, "p95", "p99", "p_no_recall", "resolution"),
            **picked(answer, "exact_recall", "paper_recall"),
            **request.basis(scenario),
        },
        lambda: rows.distribution_rows(sizes, "simulated"),
    )


def sweep(request: Request) -> None:
    asked = request.flags.get("over", "batch-size")
    over = asked.replace("-", "_")
    if over not in AXES:
        raise InputError(
            f"--over {quoted(asked)} is unknown: use batch-size, order-size or probability."
        )
    needs = [name for name in FIGURES if name != over]
    if "risk_exponent" in request.flags and "reference_batch" not in request.flags:
        needs.append("batch_size")  # the size at which the chance holds
    scenario, output = request.scenario(needs), request.output
    if over == "order_size" and scenario.history:
        output.warn(
            "Sweeping the order size: even orders take the history's place, at its quantity."
        )
    parser = parse_probability if over == "probability" else parse_size
    low, high = natural_range(scenario, over)
    start = request.value(Field("from", "--from", parser), low)
    stop = request.value(Field("to", "--to", parser), max(high, start))
    points = Field(
        "points", "--points", lambda text, label: parse_whole(text, label, 2, MAX_POINTS)
    )
    has_own_unit = over == "batch_size" and scenario.main.has_recipe
    step = scenario.batch_grain if has_own_unit else scenario.written_step
    if over != "probability" and (has_own_unit or not scenario.step):
        step = Step.finest_in([step.size, start, stop])
    scenario = fine_enough(scenario, over, [start, stop])
    if over == "probability":
        most = _PROBABILITY_POINTS
    elif any(each.is_uneven for each in scenario.inputs) or (
        over == "order_size" and scenario.order_sd and scenario.grain.count(stop) > 1000
    ):
        most = _SLOW_POINTS
    else:
        most = MAX_POINTS
    values = spaced(step, over, start, stop, request.value(points, most))
    sampled = over != "probability" and len(values) <= step.count(stop - start)
    if sampled and "points" not in request.flags:
        output.warn(f"The range is sampled at {len(values):,} sizes; --points changes that.")
    found = replace(output.follow(curve(scenario, over, values)), marks_now=not request.unknown)

    def text() -> Lines:
        size = output.look, output.width
        lines = curves.recall_plot(found, *size, PLOT_ROWS)
        if over != "probability":
            lines += [line(), *curves.fragments_plot(found, *size, PLOT_ROWS - 6)]
        return headed(
            request, scenario, [*lines, line(), *curves.curve_table(found, output.width, 21)]
        )

    output.result(
        text,
        lambda: {"rows": list(rows.point_rows(found.points)), **request.basis(scenario)},
        lambda: rows.point_rows(found.points),
    )


def validate(request: Request) -> None:
    trials, seed = request.value(TRIALS, DEFAULT_TRIALS), request.value(SEED, DEFAULT_SEED)
    scenario, output = request.scenario(needs=()), request.output
    if scenario.is_extended:
        output.warn("Validation is the paper's own experiment: it takes the quantity and p alone.")
    quantity = scenario.written_step.count(scenario.quantity)
    result = output.follow(
        run_validation(quantity, value_of(scenario, "probability"), trials, seed)
    )
    not_given = {*request.examples, *request.unknown}
    note = examples_note(not_given & {"quantity", "probability"}, with_flags=True)
    errors = ("mean_abs_error_pct", "bias_pct", "noise_pct", "cut_short_error_pct")
    output.result(
        lambda: validation_report(result, output.width) + wrapped(note, output.width),
        lambda: {
            **picked(result, "cells", "trials", "seed", *errors),
            "paper_error_pct": PAPER_ERROR_PCT,
        },
        lambda: rows.validation_rows(result),
    )


def risk(request: Request) -> None:
    trials, seed = request.value(TRIALS), request.value(SEED, DEFAULT_SEED)
    scenario, output = request.scenario(), request.output
    answer = calculate(scenario)

    def text() -> Lines:
        found = output.follow(trade_off(scenario, trials, seed))
        picture = risk_picture(found, answer, output.width, PLOT_ROWS)
        return headed(request, scenario, [line((risk_title(found.own), STRONG)), *picture])

    def assessed() -> Risk:
        own = output.follow(assess_risk(scenario, trials, seed))
        if own.bad_year.units is None:
            output.warn(f"{too_few_for_risk(own)} p95 and p99 are rough.")
        return own

    def document() -> dict[str, Any]:
        own = assessed()
        sizes = own.distribution
        return {
            **picked(own, "method", "trials", "exact_recall", "p95", "p99"),
            **picked(sizes, "p_no_recall", "resolution"),
            **picked(answer, "bad_batch_units", "orders_per_batch"),
            **request.basis(scenario),
            "distribution": [
                {"units": units, "probability": chance}
                for units, chance in zip(sizes.units, sizes.probabilities, strict=True)
            ],
        }

    def listed() -> list[Row]:
        own = assessed()
        return list(rows.distribution_rows(own.distribution, own.method))

    output.result(text, document, listed)
