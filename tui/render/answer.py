"""The answer: in a few rows for the app, against a pinned one, and in full."""

from core.model.answer import Answer
from core.model.fields import SCENARIO_FIELDS
from core.model.scenario import Scenario
from core.model.step import ONE
from core.studies.risk import Risk
from core.values import spell_percent
from tui.render.look import EXACT, MUTED, STRONG
from tui.render.numbers import amount, change, counted, percent, size, told_apart
from tui.render.text import Lines, Part, clipped, fitting, line, table, wrapped
from tui.render.words import Words, capitalised

LABELS = {
    "order_size": "Order size",
    "batch_size": "Batch size",
    "probability": "Bad batches",
    "quantity": "Quantity",
    "order_sd": "Order sizes vary by",
    "step": "Smallest amount",
    "risk_exponent": "Risk grows with size",
    "reference_batch": "Chance is for a batch of",
}
_EIGHTHS = " ▏▎▍▌▋▊▉"


def history_name(scenario: Scenario) -> str:
    """The orders that take the place of order size and quantity, if any do."""
    if not (history := scenario.history):
        return ""
    product = f" of {history.product}" if history.product else ""
    file = f" from {history.source.name}" if history.source else ""
    return counted(history.order_count, "order") + product + file


def describe(scenario: Scenario) -> str:
    words = Words.of(scenario)
    spread = f" (give or take {size(scenario.order_sd)})" if scenario.order_sd else ""
    orders = history_name(scenario) or f"orders of {size(scenario.order_size)}{spread}"
    chance = spell_percent(scenario.probability)
    if scenario.risk_exponent and scenario.reference_batch:
        chance = (
            f"{percent(scenario.inputs[0].probability)} ({chance} at a size of "
            f"{size(scenario.reference_batch)}, growing with size to the power "
            f"{scenario.risk_exponent:g})"
        )
    further = "".join(
        f"; {each.name} in batches of {size(each.batch_size)}, {spell_percent(each.probability)} "
        "bad"
        for each in scenario.further_inputs
    )
    step = (
        "" if scenario.grain == ONE else f" Counted in steps of {words.size(scenario.grain.size)}."
    )
    return (
        f"{words.size(scenario.quantity)}{words.per} in {orders}; "
        f"{scenario.name + ' in ' if scenario.name else ''}batches of {size(scenario.batch_size)}, "
        f"each bad with a chance of {chance}{further}.{step}"
    )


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
    return (
        f"{share} comes back, not {least}, because an order mixes {_more_than_one(answer)} on "
        "average."
    )


def _more_than_one(answer: Answer) -> str:
    mean = answer.mixing.mean
    return f"{told_apart(mean, 1)[0] if amount(mean) == '1' else amount(mean)} batches"


def ranking(answer: Answer, longest: int = 99) -> str:
    """Which of several inputs matters most."""
    first, second, *_ = sorted(answer.inputs, key=lambda each: -each.recall_alone)
    one, other = (clipped(each.input.name, longest) for each in (first, second))
    most, next_most = amount(first.recall_alone, 9), amount(second.recall_alone, 9)
    if most == next_most:
        return f"{capitalised(one)} and {other} matter alike: each alone recalls {most}."
    return (
        f"{capitalised(one)} matters most: alone it recalls {most}, against {next_most} for "
        f"{other}."
    )


def bad_case(risk: Risk) -> str:
    """What 99 times in 100 stay within. A simulated one is an estimate."""
    words, worst = Words.of(risk.scenario), risk.distribution.p99
    return f"about {words.amount(worst)}" if risk.trials and worst else words.size(worst)


def headline(answer: Answer, risk: Risk | str, width: int) -> Lines:
    """The average and the bad case. A text stands in for a risk that is not known."""
    scenario, words = answer.scenario, Words.of(answer.scenario)
    labels = ["Recalled", capitalised(f"a {words.bad_time}")]
    left = max(map(len, labels)) + 2
    recall, total = words.amount(answer.exact_recall, 11), size(scenario.quantity, 11)
    tails = (f" of {total}{words.per}, on average", f" of {total}, on average", " on average", "")
    rows = [(recall, f"bold {EXACT}", tails)]
    if isinstance(risk, str):
        rows.append((risk, MUTED, ("",) * 4))
    elif not risk.distribution.p99:
        rows.append(("none", STRONG, (", at least 99 times in 100", ", 99 times in 100", "", "")))
    else:
        tails = ("; 99 times in 100 it is no worse", "; 99 in 100 are no worse", " (1 in 100)", "")
        rows.append(
            (fitting(width - left, bad_case(risk), amount(risk.distribution.p99, 7)), STRONG, tails)
        )
    return [
        line(
            label.ljust(left), (value, style), fitting(width - left - line(value).cell_len, *tails)
        )
        for label, (text, style, tails) in zip(labels, rows, strict=True)
        for value in [clipped(text, width - left)]
    ]


def comparison_table(
    answers: tuple[Answer, Answer], risks: tuple[Risk | None, Risk | None], width: int
) -> Lines:
    """The pinned scenario and the present one: the average, and the bad case beside it."""
    words = Words.of(answers[1].scenario)
    means = [each.exact_recall for each in answers]
    spelled = told_apart(means[0], means[1])
    if max(map(len, spelled)) > 9:
        spelled = [amount(mean, 9) for mean in means]
    worst = [each.distribution.p99 for each in risks if each]
    rows: list[tuple[Part, ...]] = [
        (fitting(width - 30, words.unit + words.per, words.unit), "pinned", "now", "change"),
        ("Recalled on average", spelled[0], (spelled[1], f"bold {EXACT}"), change(*means)),
        (
            fitting(width - 28, f"A {words.bad_time}, 1 in 100", "Worst 1 in 100"),
            *(amount(each.distribution.p99, 9) if each else "?" for each in risks),
            change(*worst) if len(worst) == 2 else "",
        ),
    ]
    if table(rows, "<>>>", 200)[0].cell_len > width:
        rows[1:] = [("Average", *rows[1][1:]), ("1 in 100", *rows[2][1:])]
    return table(rows, "<>>>", width)


def differences(pinned: Scenario, now: Scenario, width: int) -> str:
    def spelled(scenario: Scenario, name: str) -> str:
        value = getattr(scenario, name)
        return spell_percent(value) if name == "probability" else size(value) if value else "none"

    changes = [
        f"{LABELS[name].lower()} {spelled(pinned, name)} → {spelled(now, name)}"
        for name in SCENARIO_FIELDS
        if name in LABELS and getattr(pinned, name) != getattr(now, name)
    ]
    changes += ["other ingredients"] * (pinned.further_inputs != now.further_inputs)
    changes += ["other orders"] * (history_name(pinned) != history_name(now))
    if not changes:
        return "Pinned. Now change a value; k lets go."
    return capitalised(
        fitting(width, ", ".join(changes), f"{counted(len(changes), 'value')} changed")
    )


def bar_of(share: float, cells: int) -> str:
    whole, part = divmod(round(8 * cells * share), 8)
    return ("█" * whole + _EIGHTHS[part].strip()).ljust(cells)


def one_bad_batch(answer: Answer) -> str:
    scenario = answer.scenario
    name = f" of {scenario.inputs[0].name}" * bool(scenario.further_inputs)
    reach = Words.of(scenario).amount(answer.bad_batch_recall)
    in_part = answer.bad_batch_recall < scenario.batch_size
    return (
        f"One bad batch{name} pulls back {reach} on "
        f"average{', as some ship only in part' * in_part}."
    )


def _mixing_words(answer: Answer) -> str:
    mixing = answer.mixing
    if mixing.most is None or mixing.chance_of_most is None:
        return "on average"
    if mixing.fewest == mixing.most:
        return "always"
    if mixing.fewest == mixing.most - 1:
        often = percent(mixing.chance_of_most)
        return f"on average: {mixing.most:,} in {often} of orders, else {mixing.fewest:,}"
    return (
        f"on average; at least {mixing.fewest:,}, and {mixing.most:,} in "
        f"{percent(mixing.chance_of_most)} of orders"
    )


def answer_report(answer: Answer, risk: Risk | None, width: int) -> Lines:
    scenario, words = answer.scenario, Words.of(answer.scenario)
    named = (
        f"{capitalised(clipped(scenario.inputs[0].name, 8))} batches"
        if scenario.further_inputs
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
    if risk:
        how = " (simulated)" * bool(risk.trials)
        worst = (amount if risk.trials else size)(risk.distribution.p99)
        worst = worst if risk.distribution.p99 else "none"
        rows.append((f"A {words.bad_time}", worst, f"99 times in 100 it is no worse{how}"))
    mixed = answer.mixing.mean
    rows += [
        ("With no mixing", amount(answer.best_case), "if each order held one batch"),
        (f"{named} in an order", told_apart(mixed, round(mixed))[0], _mixing_words(answer)),
    ]
    if scenario.is_uneven:
        rows.append(
            (
                "Mean order",
                amount(answer.mean_order_size),
                words.unit_after(amount(answer.mean_order_size)),
            )
        )
    lines = [*wrapped(describe(scenario), width), line(), *table(rows, "<><", 200, False), line()]
    if scenario.further_inputs:
        lines += [*_inputs_table(answer, width), line()]
    return lines + wrapped(
        " ".join([meaning(answer), one_bad_batch(answer), *_fine_print(answer)]), width
    )


def _inputs_table(answer: Answer, width: int) -> Lines:
    header = ("ingredient", "batch size", "bad", f"recalls alone, {Words.of(answer.scenario).unit}")
    rows = [
        (
            each.input.name,
            size(each.input.batch_size),
            percent(each.input.probability),
            amount(each.recall_alone),
        )
        for each in answer.inputs
    ]
    return table([header, *rows], "<>>>", width)


def _fine_print(answer: Answer) -> list[str]:
    remarks, scenario = [], answer.scenario
    if percent(answer.long_run_share) != percent(answer.share):
        remarks.append(
            f"If no order were cut short, {percent(answer.long_run_share)} would come back."
        )
    paper, exact = told_apart(answer.paper_recall, answer.exact_recall)
    if paper != exact:
        whole = scenario.is_uneven or scenario.counted.quantity % scenario.counted.order_size
        assuming = ", which assumes whole and equal orders," if whole else ""
        remarks.append(f"The paper's formula{assuming} gives {paper} for the true {exact}.")
    return remarks
