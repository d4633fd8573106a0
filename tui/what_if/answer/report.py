"""The answer: in a few rows for the app, and in full."""

from core.model.answer import Answer, PartAnswer, recalls_alone
from core.studies.tail import BadYear
from tui.drawing.look import EXACT, MUTED, STRONG
from tui.drawing.numbers import amount, chance, counted, percent, size, told_apart
from tui.drawing.text import Lines, Part, clipped, fitting, line, table, wrapped
from tui.drawing.words import Words, capitalised
from tui.what_if.answer import bad_year
from tui.what_if.answer.bad_batch import bad_batch_bar, bad_batch_sentence
from tui.what_if.parameters.description import batch_of, describe


def could_be(answer: Answer) -> str:
    """The recall's range if a chance is a count such as 2 of 900, and otherwise ""."""
    if answer.recall_low is None or answer.recall_high is None:
        return ""
    ends = answer.recall_low, answer.recall_high
    return " to ".join(amount(round(each) if each >= 10 else each, 9) for each in ends)


def spreads_further(answer: Answer) -> bool:
    """Whether a bad batch reaches more than the orders that hold some of it."""
    return bool(answer.scenario.stages) or answer.scenario.main.has_tail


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
        return ranking(answer)
    share, least = percent(answer.share), percent(answer.best_case_share)
    if share == least:
        return f"{share} comes back. Mixing batches adds next to nothing here."
    if scenario.stages:
        return f"{share} comes back, not {least}, because batches mix at every stage."
    if scenario.main.has_tail:
        return f"{share} comes back, not {least}, because a bad batch spoils what follows it."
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


def ranking(answer: Answer) -> str:
    """A sentence on the two ingredients or stages whose faults recall the most."""
    (one, most), (other, next_most), *_ = recalls_alone(answer).items()
    one, other = clipped(one, 14), clipped(other, 14)
    figures = amount(most, 9), amount(next_most, 9)
    if figures[0] == figures[1]:
        return f"Faults in {one} and in {other} recall alike: {figures[0]} each."
    unit = f" {unit}" if 0 < len(unit := answer.scenario.own_unit) <= 5 else ""
    return f"Faults in {one} recall the most: {figures[0]}{unit}, against {figures[1]} for {other}."


def headline(answer: Answer, year: BadYear | None, width: int) -> Lines:
    """The average and the bad year, which is None while it is being worked out."""
    scenario, words = answer.scenario, Words.of(answer.scenario)
    labels = ["Recalled", capitalised(f"a {words.bad_time}")]
    room = width - max(map(len, labels)) - 2
    recall, total = words.amount(answer.exact_recall, 11), size(scenario.quantity, 11)
    tails = [f" of {total}{words.per}, on average", f" of {total}, on average", " on average"]
    if between := could_be(answer):
        tails = [
            f"{words.per}, and could be {between}",
            f", and could be {between}",
            f", could be {between}",
            f", or {between}",
        ]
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
    if answer.bad_batch_recall < scenario.main.serves * (1 - 1e-3) and not scenario.no_split:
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
    if spreads_further(answer):
        return f"on average; from {mixing.fewest:,} to {mixing.most:,}"
    return (
        f"on average; at least {mixing.fewest:,}, and {mixing.most:,} in "
        f"{percent(mixing.chance_of_most)} of orders"
    )


def answer_report(answer: Answer, year: BadYear | None, width: int, note: str = "") -> Lines:
    """The `note` follows the description of the plant."""
    scenario, words = answer.scenario, Words.of(answer.scenario)
    named = "Batches"
    if scenario.parts[1:]:
        named = f"{capitalised(clipped(scenario.main.name, 10))} batches"
    recall, share = amount(answer.exact_recall), percent(answer.share)
    average = f"{words.unit_after(recall)}{words.per} on average, {share} of all shipped"
    rows: list[tuple[Part, Part, Part]] = [("Recalled", (recall, f"bold {EXACT}"), average)]
    if between := could_be(answer):
        rows.append(("", "", f"and could be {between}, as the chance is only a count"))
    if year:
        how = "99 times in 100 it is no worse" + (" (simulated)" if year.trials else "")
        told = bad_year.UNKNOWN if year.units is None else how
        rows.append((f"A {words.bad_time}", bad_year.figure(year), told))
    mixed = answer.mixing.mean
    rows += [
        ("With no mixing", amount(answer.best_case), "if each order held one batch"),
        (f"{named} in an order", told_apart(mixed, round(mixed))[0], _mixing_words(answer)),
    ]
    if scenario.has_uneven_orders and _weight_matters(answer):
        weighted = _beyond_whole(answer.weighted_fragments)
        rows.append(("  counted by size", weighted, "on average, as the recall counts them"))
    if scenario.has_uneven_orders:
        mean_order = amount(answer.mean_order_size)
        rows.append(("Mean order", mean_order, words.unit_after(mean_order)))
    told = f"{describe(scenario)} {note}".strip()
    lines = [*wrapped(told, width), line(), *table(rows, "<><", 200, False), line()]
    if scenario.further_inputs:
        inputs = [_part_row(answer, each, each.part.serves) for each in answer.inputs]
        header = "ingredient", "batch size", "goes into", "bad", f"recalls alone, {words.unit}"
        lines += [*table([header, *inputs], "<>>>>", width), line()]
    if scenario.stages:
        stages = [_part_row(answer, each, each.fragments) for each in answer.stages]
        header = "stage", "batch size", "in an order", "bad", f"recalls alone, {words.unit}"
        lines += [*table([header, *stages], "<>>>>", width), line()]
    reach = bad_batch_sentence(scenario) if spreads_further(answer) else one_bad_batch(answer)
    lines += wrapped(" ".join([meaning(answer), reach, *_fine_print(answer)]), width)
    if spreads_further(answer):
        lines += [line(), *bad_batch_bar(scenario, scenario.main, width, with_lead=False)]
    return lines


def _part_row(answer: Answer, each: PartAnswer, third: float) -> tuple[str, ...]:
    part = each.part
    batch = size(part.batch_size, 11) if part.is_a_share else batch_of(answer.scenario, part, 11)
    given, rate = chance(part.probability), percent(each.probability)
    is_as_given = not (part is answer.scenario.main and answer.scenario.risk_exponent)
    bad = fitting(10, given, rate) if is_as_given else rate
    return part.name, batch, amount(third, 11), bad, amount(each.recall_alone, 11)


def _fine_print(answer: Answer) -> list[str]:
    findings, scenario = [], answer.scenario
    if percent(answer.long_run_share) != percent(answer.share):
        findings.append(
            f"If no order were cut short, {percent(answer.long_run_share)} would come back."
        )
    whole_batch = amount(answer.bad_batch_units)
    if not spreads_further(answer) and whole_batch != amount(answer.bad_batch_recall):
        findings.insert(0, f"A batch that ships in full pulls back {whole_batch}.")
    paper, exact = told_apart(answer.paper_recall, answer.exact_recall)
    if paper != exact:
        whole = (
            scenario.has_uneven_orders or scenario.counted.quantity % scenario.counted.order_size
        )
        assuming = ", which assumes whole and equal orders," if whole else ""
        findings.append(
            f"The formula in Tamayo and Monteiro's paper{assuming} gives {paper} for the true "
            f"{exact}."
        )
    return findings
