"""The answer: in a few rows for the app, and in full."""

from collections.abc import Collection

from core.model.answer import Answer, recalls_alone
from core.model.inputs import Input
from core.model.scenario import Scenario
from core.model.stages import widening
from core.model.step import ONE
from core.studies.tail import BadYear
from core.values import spell_percent
from tui.drawing.look import EXACT, MUTED, STRONG
from tui.drawing.numbers import amount, counted, percent, size, told_apart
from tui.drawing.text import Lines, Part, clipped, fitting, line, table, wrapped
from tui.drawing.words import Words, and_joined, capitalised
from tui.what_if.answer import bad_year

_STEADY = 10  # in a run of so many recalls' length, its two ends cut few of them short


def history_name(scenario: Scenario) -> str:
    """The orders that take the place of order size and quantity, if any do."""
    if not (history := scenario.history):
        return ""
    product = f" of {history.product}" if history.product else ""
    file = f" from {history.source.name}" if history.source else ""
    return counted(history.order_count, "order") + product + file


def describe(scenario: Scenario, unknown: Collection[str] = ()) -> str:
    """Without the values of the `unknown` figures, such as the one that a curve varies."""
    further = "".join(f"; {_describe_input(each)}" for each in scenario.further_inputs)
    step = ""
    if scenario.history and scenario.history.basis:
        step = f" {scenario.history.basis}"
    if scenario.grain != ONE:
        step += f" Counted in steps of {Words.of(scenario).size(scenario.grain.size)}."
    return f"{describe_main(scenario, unknown)}{further}{describe_stages(scenario)}.{step}"


def describe_stages(scenario: Scenario) -> str:
    """As a clause to follow the inputs."""
    told = [
        f"{each.name} in batches of {size(each.batch_size)}"
        + (f", {spell_percent(each.probability)} bad" if each.probability else "")
        for each in scenario.stages
    ]
    return f"; made into {', then '.join(told)}" if told else ""


def what_stages_add(answer: Answer) -> str:
    """In steady running, where the parts add up. Of poured goods, no step is lost at an edge."""
    scenario, words, step = answer.scenario, Words.of(answer.scenario), answer.scenario.grain
    lost = 0 if scenario.is_poured and not scenario.step else 1
    adds = [step.amount(each.batch_size - lost) for each in scenario.counted.stages]
    in_steps = answer.bad_batch_units / step.size - scenario.counted.batch_size
    in_steps -= widening(scenario.counted.stages) + lost - 1
    by_orders = float(amount(step.scaled(in_steps)).replace(",", "")) if in_steps > 1e-6 else 0
    parts = [
        f"{clipped(stage.name, 14)} adds {size(added)}"
        for stage, added in zip(scenario.stages, adds, strict=True)
    ]
    orders = (
        "the orders, large ones most," if scenario.history or scenario.order_sd else "the orders"
    )
    total = float(f"{scenario.batch_size + sum(adds) + by_orders:.12g}")
    lead = "On average" if total * _STEADY <= scenario.quantity else "In a longer run than this,"
    return (
        f"{lead} a bad batch of {words.size(scenario.batch_size)} recalls {size(total)}: "
        f"{and_joined([*parts, f'{orders} {size(by_orders)}'])}."
    )


def describe_main(scenario: Scenario, unknown: Collection[str] = ()) -> str:
    """The orders and the main input, as a phrase."""
    words = Words.of(scenario)
    unit = f" {words.own_unit}" if words.own_unit else ""
    orders = f"orders of {size(scenario.order_range or scenario.order_size)}{unit}"
    if scenario.order_sd and not scenario.order_range:
        orders += f" (give or take {size(scenario.order_sd)})"
    chance = spell_percent(scenario.probability)
    if scenario.risk_exponent and scenario.reference_batch:
        chance = (
            f"{percent(scenario.inputs[0].probability)} ({chance} at a size of "
            f"{size(scenario.reference_batch)}, growing with size to the power "
            f"{scenario.risk_exponent:g})"
        )
    if "order_size" in unknown:
        orders = "orders of several sizes"
    batch = "several sizes" if "batch_size" in unknown else f"{size(scenario.batch_size)}{unit}"
    risk = "" if "probability" in unknown else f", each bad with a chance of {chance}"
    return (
        f"{words.size(scenario.quantity)}{words.per} in {history_name(scenario) or orders}; "
        f"{scenario.name + ' in ' if scenario.name else ''}batches of {batch}{risk}"
    )


def _describe_input(each: Input) -> str:
    share = "" if each.share == 1 else f" ({spell_percent(each.share)} of the product)"
    chance = spell_percent(each.probability)
    return f"{each.name}{share} in batches of {size(each.batch_size)}, {chance} bad"


def meaning(answer: Answer) -> str:
    """Why the recall is what it is, in about a hundred characters."""
    scenario, words = answer.scenario, Words.of(answer.scenario)
    mixes = counted(answer.mixing.mean, "batch")
    if scenario.order_size > scenario.quantity:
        return (
            "The order is larger than the quantity, so it is cut short at "
            f"{words.size(scenario.quantity, 9)}."
        )
    if not answer.exact_recall:
        return f"An order holds {mixes} on average, but none goes bad."
    if scenario.further_inputs:
        return ranking(answer, longest=14)
    share, least = percent(answer.share), percent(answer.best_case_share)
    if share == least:
        return f"{share} comes back. Mixing batches adds next to nothing here."
    if scenario.stages:
        return f"{share} comes back, not {least}, because batches mix at every stage."
    # The recall counts an order by its size, so this is the mean that explains it.
    mixed = f"{_beyond_whole(answer.weighted_fragments)} batches"
    opening = f"{share} comes back, not {least}"
    if not _weight_matters(answer):
        return f"{opening}, because an order mixes {mixed} on average."
    if answer.weighted_fragments > answer.mixing.mean:
        return f"{opening}: orders mix {mixed}, as large ones mix more and weigh more."
    return f"{opening}: orders mix {mixed}, allowing for a last one that is cut short."


def _weight_matters(answer: Answer) -> bool:
    return abs(answer.weighted_fragments / answer.mixing.mean - 1) > 0.003


def _beyond_whole(mean: float) -> str:
    return told_apart(mean, 1)[0] if amount(mean) == "1" else amount(mean)


def ranking(answer: Answer, longest: int = 99, brief: bool = False) -> str:
    """Which of several inputs, and of the stages, matters most."""
    alone = recalls_alone(answer)
    first, second, *_ = alone
    one, other = clipped(first, longest), clipped(second, longest)
    most, next_most = amount(alone[first], 9), amount(alone[second], 9)
    if brief and most == next_most:
        return f"{capitalised(one)} and {other} matter alike."
    if brief:
        return f"{capitalised(one)} matters most: {most}, {other} {next_most}."
    if most == next_most:
        return f"{capitalised(one)} and {other} matter alike: each alone recalls {most}."
    unit = answer.scenario.own_unit
    if 0 < len(unit) <= 5:
        most += f" {unit}"
    return (
        f"{capitalised(one)} matters most: alone it recalls {most}, against {next_most} for "
        f"{other}."
    )


def headline(answer: Answer, year: BadYear | None, width: int) -> Lines:
    """The average and the bad year, which is None while it is being worked out."""
    scenario, words = answer.scenario, Words.of(answer.scenario)
    labels = ["Recalled", capitalised(f"a {words.bad_time}")]
    room = width - max(map(len, labels)) - 2
    recall, total = words.amount(answer.exact_recall, 11), size(scenario.quantity, 11)
    tails = [f" of {total}{words.per}, on average", f" of {total}, on average", " on average"]
    rows = [(recall, f"bold {EXACT}", tails)]
    if year is None:
        rows.append(("working...", MUTED, []))
    elif year.units is None:
        rows.append(("unknown", STRONG, [": too large to simulate enough", ": too large"]))
    elif not year.units:
        rows.append(("none", STRONG, [", at least 99 times in 100", ", 99 times in 100"]))
    else:
        tails = ["; 99 times in 100 it is no worse", "; 99 in 100 are no worse", " (1 in 100)"]
        worst = fitting(room, bad_year.with_unit(year, words), bad_year.figure(year, 7))
        rows.append((worst, STRONG, tails))
    lines = []
    for label, (text, style, tails) in zip(labels, rows, strict=True):
        value = line((clipped(text, room), style))
        tail = fitting(room - value.cell_len, *tails, "")
        lines.append(line(label.ljust(width - room), value, tail))
    return lines


def one_bad_batch(answer: Answer) -> str:
    scenario = answer.scenario
    name = f" of {scenario.inputs[0].name}" if scenario.further_inputs else ""
    reach = Words.of(scenario).amount(answer.bad_batch_recall)
    sentence = f"One bad batch{name} pulls back {reach} on average"
    if answer.bad_batch_recall < scenario.batch_size:
        sentence += ", as some ship only in part"
    return f"{sentence}."


def _mixing_words(answer: Answer) -> str:
    mixing = answer.mixing
    if mixing.most is None or mixing.chance_of_most is None:
        return "on average"
    if mixing.fewest == mixing.most:
        return "always"
    if mixing.fewest == mixing.most - 1:
        often = percent(mixing.chance_of_most)
        return f"on average: {mixing.most:,} in {often} of orders, else {mixing.fewest:,}"
    if answer.scenario.stages:
        return f"on average; from {mixing.fewest:,} to {mixing.most:,}"
    return (
        f"on average; at least {mixing.fewest:,}, and {mixing.most:,} in "
        f"{percent(mixing.chance_of_most)} of orders"
    )


def answer_report(answer: Answer, year: BadYear | None, width: int, note: str = "") -> Lines:
    """The `note` follows the description of the plant."""
    scenario, words = answer.scenario, Words.of(answer.scenario)
    named = (
        f"{capitalised(clipped(scenario.inputs[0].name, 8))} batches"
        if scenario.further_inputs or scenario.stages
        else "Batches"
    )
    rows: list[tuple[Part, Part, Part]] = [
        (
            "Recalled",
            (amount(answer.exact_recall), f"bold {EXACT}"),
            f"{words.unit_after(amount(answer.exact_recall))}{words.per} on average, "
            f"{percent(answer.share)} of all shipped",
        )
    ]
    if year:
        how = "99 times in 100 it is no worse" + (" (simulated)" if year.trials else "")
        told = bad_year.UNKNOWN if year.units is None else how
        rows.append((f"A {words.bad_time}", bad_year.figure(year), told))
    mixed = answer.mixing.mean
    rows += [
        ("With no mixing", amount(answer.best_case), "if each order held one batch"),
        (f"{named} in an order", told_apart(mixed, round(mixed))[0], _mixing_words(answer)),
    ]
    if scenario.is_uneven and _weight_matters(answer):
        weighted = _beyond_whole(answer.weighted_fragments)
        rows.append(("  counted by size", weighted, "on average, as the recall counts them"))
    if scenario.is_uneven:
        rows.append(
            (
                "Mean order",
                amount(answer.mean_order_size),
                words.unit_after(amount(answer.mean_order_size)),
            )
        )
    told = f"{describe(scenario)} {note}".strip()
    lines = [*wrapped(told, width), line(), *table(rows, "<><", 200, False), line()]
    if scenario.further_inputs:
        lines += [*inputs_table(answer, width), line()]
    if scenario.stages:
        lines += [*stages_table(answer, width), line()]
    reach = what_stages_add(answer) if scenario.stages else one_bad_batch(answer)
    return lines + wrapped(" ".join([meaning(answer), reach, *_fine_print(answer)]), width)


def stages_table(answer: Answer, width: int) -> Lines:
    unit = Words.of(answer.scenario).unit
    header = ("stage", "batch size", "in an order", "bad", f"recalls alone, {unit}")
    rows = [
        (
            each.stage.name,
            size(each.stage.batch_size, 11),
            amount(each.fragments, 11),
            fitting(10, spell_percent(each.stage.probability), percent(each.stage.probability)),
            amount(each.recall_alone, 11),
        )
        for each in answer.stages
    ]
    return table([header, *rows], "<>>>>", width)


def inputs_table(answer: Answer, width: int, most: int = 99) -> Lines:
    """Of more than `most` inputs, those that matter the most."""
    unit = Words.of(answer.scenario).unit
    header = ("ingredient", "batch size", "goes into", "bad", f"recalls alone, {unit}")
    shown = answer.inputs
    if len(shown) > most:
        shown = tuple(sorted(shown, key=lambda each: -each.recall_alone)[:most])
    rows = [
        (
            each.input.name,
            size(each.input.batch_size, 11),
            amount(each.input.serves, 11),
            fitting(10, spell_percent(each.input.probability), percent(each.input.probability)),
            amount(each.recall_alone, 11),
        )
        for each in shown
    ]
    return table([header, *rows], "<>>>>", width)


def _fine_print(answer: Answer) -> list[str]:
    findings, scenario = [], answer.scenario
    if percent(answer.long_run_share) != percent(answer.share):
        findings.append(
            f"If no order were cut short, {percent(answer.long_run_share)} would come back."
        )
    paper, exact = told_apart(answer.paper_recall, answer.exact_recall)
    if paper != exact:
        whole = scenario.is_uneven or scenario.counted.quantity % scenario.counted.order_size
        assuming = ", which assumes whole and equal orders," if whole else ""
        findings.append(f"The paper's formula{assuming} gives {paper} for the true {exact}.")
    return findings
