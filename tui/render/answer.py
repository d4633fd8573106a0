"""The answer: as a narrow panel, as one sentence, and in full."""

from core.model.answer import Answer
from core.model.fields import SCENARIO_FIELDS, as_typed, spell_input
from core.model.scenario import Scenario
from core.values import spell_probability
from tui.render.look import EXACT, MUTED, PAPER, STRONG, WARNING
from tui.render.numbers import amount, compact, counted, percent, signed
from tui.render.text import Lines, Part, apart, clipped, line, padded, table, wrapped

_GLOSSARY = (
    "Exact is the true average. Paper is the published formula, which approximates it.",
    "No mixing is the best case, in which each order holds one batch.",
)


def _is_warning(answer: Answer) -> bool:
    return answer.scenario.batch_size < min(answer.mean_order_size, answer.scenario.quantity)


def _regime(answer: Answer) -> str:
    """Table 1 grades the recall at a given p, so its grade is one of mixing."""
    name, grade = answer.regime.value
    name = f"main input, {name}" if answer.scenario.further_inputs else name
    return f"{name.capitalize()}: {grade} mixing"


def describe(scenario: Scenario) -> str:
    if scenario.history:
        source = scenario.history.source
        orders = counted(scenario.history.order_count, "order")
        orders += f" of {source.product}" if source and source.product else ""
        orders += f" from {source.name}" if source else ""
    else:
        spread = f" (spread {amount(scenario.order_sd)})" if scenario.order_sd else ""
        orders = f"orders of {scenario.order_size:,}{spread}"
    chance = spell_probability(scenario.probability)
    if scenario.risk_exponent:
        chance = (
            f"{percent(scenario.inputs[0].probability)} ({chance} at a size of "
            f"{scenario.reference_batch:,}, exponent {scenario.risk_exponent:g})"
        )
    further = "".join(f"; further input {spell_input(each)}" for each in scenario.further_inputs)
    return (
        f"{counted(scenario.quantity, 'unit')} in {orders}; batches of {scenario.batch_size:,}, "
        f"each bad with a chance of {chance}{further}."
    )


def meaning(answer: Answer) -> str:
    """What the numbers mean, in two lines at most."""
    mixes = counted(round(answer.fragments, 2), "batch")
    if not answer.exact_recall:
        return f"An order mixes {mixes} on average, but none goes bad, so nothing is recalled."
    expect = f"Expect {amount(answer.exact_recall, 9)} of {amount(answer.scenario.quantity, 9)}"
    if answer.scenario.order_size > answer.scenario.quantity:
        cause = "The order is larger than the quantity, so it is cut short."
    elif answer.amplification < 1.005:
        cause = "Mixing batches adds next to nothing to the risk here."
    else:
        factor = compact(answer.amplification)
        cause = f"An order mixes {mixes}, which multiplies the risk by {factor}."
        if _is_warning(answer):
            cause = (
                f"Batches are smaller than orders, and mixing them multiplies the risk by {factor}."
            )
        if answer.scenario.further_inputs:
            cause = (
                f"The '{clipped(answer.driver.input.name, 20)}' input drives the risk, "
                f"and mixing batches multiplies it by {factor}."
            )
    return f"{cause} {expect} units to be recalled, on average."


def answer_panel(answer: Answer, width: int, height: int) -> Lines:
    """When rows run out, those with the highest rank go first."""
    scenario = answer.scenario
    several = bool(scenario.further_inputs)

    def row(label: str, value: float | str, style: str = STRONG) -> Lines:
        text = value if isinstance(value, str) else amount(value, width - len(label) - 1)
        return [apart(label, (text, style), width)]

    verdict = _regime(answer)
    ranked: list[tuple[int, Lines]] = [
        (1, row("Main batches/order" if several else "Batches an order", answer.fragments)),
        (3, row("Mean order, units", answer.mean_order_size) if scenario.is_uneven else []),
        (0, [line("Recall, units"), *row("  exact", answer.exact_recall, f"bold {EXACT}")]),
        (2, row("  paper", answer.paper_recall, PAPER)),
        (4, row("Share recalled", percent(answer.share))),
        (7, row("  with no mixing", percent(answer.best_case_share), "")),
        (
            8,
            [
                line("One bad main batch" if several else "One bad batch recalls"),
                *row("  units", _one_bad_batch(answer)),
            ],
        ),
        (
            5,
            row("A batch is bad", percent(scenario.inputs[0].probability))
            if scenario.risk_exponent
            else [],
        ),
        (
            1,
            row("Riskiest input", clipped(answer.driver.input.name, width - 15))
            if scenario.further_inputs
            else [],
        ),
        (9, [line()]),
        (
            6,
            wrapped("! " + verdict, width, WARNING)
            if _is_warning(answer)
            else wrapped(verdict, width),
        ),
    ]
    for last in range(9, -1, -1):
        lines = [each for rank, rows in ranked if rank <= last for each in rows]
        if len(lines) <= height:
            break
    glossary = [each for text in _GLOSSARY for each in (line(), *wrapped(text, width, MUTED))]
    return lines + glossary if len(lines) + len(glossary) <= height else lines


def _one_bad_batch(answer: Answer) -> float | str:
    fits = answer.bad_batch_units <= answer.scenario.quantity
    return answer.bad_batch_units if fits else f"up to all {amount(answer.scenario.quantity, 6)}"


def one_bad_batch(answer: Answer) -> str:
    main = " of the main input" * bool(answer.scenario.further_inputs)
    reach = (
        f"One bad batch{main} pulls back {counted(answer.bad_batch_units, 'unit')} in "
        f"{counted(answer.orders_per_batch, 'order')} on average"
    )
    if answer.bad_batch_units <= answer.scenario.quantity:
        return reach + "."
    return f"{reach} over time; here, {amount(answer.scenario.quantity)} at most."


def comparison_panel(answer: Answer, pinned: Answer, width: int) -> Lines:
    cell = (width + 1) // 3 - 1

    def columns(*parts: Part) -> Lines:
        return [line(" ").join(padded(part, cell, right=True) for part in parts)]

    lines = columns(*((word, MUTED) for word in ("pinned", "now", "change")))
    for label, style, before, now in (
        ("Exact recall, units", EXACT, pinned.exact_recall, answer.exact_recall),
        ("Batches an order", "", pinned.fragments, answer.fragments),
        ("Share recalled, %", "", 100 * pinned.share, 100 * answer.share),
        ("One bad batch, units", "", pinned.bad_batch_units, answer.bad_batch_units),
        ("Paper's recall, units", PAPER, pinned.paper_recall, answer.paper_recall),
    ):
        values = amount(before, cell), (amount(now, cell), STRONG), signed(now - before, cell)
        lines += [line((label, style)), *columns(*values)]
    return lines


def comparison(answer: Answer, pinned: Answer) -> str:
    before, now = as_typed(pinned.scenario), as_typed(answer.scenario)
    changes = [
        f"{SCENARIO_FIELDS[name].label.lower()} {before[name] or 'none'} → {now[name] or 'none'}"
        for name in now
        if before[name] != now[name]
    ]
    changes += ["other inputs"] * (pinned.scenario.further_inputs != answer.scenario.further_inputs)
    changes += ["other orders"] * (pinned.scenario.history is not answer.scenario.history)
    if not changes:
        return "Pinned. Change any value to see both scenarios side by side; k unpins."
    change = answer.exact_recall - pinned.exact_recall
    effect = "stays the same"
    if change:
        effect = f"{'rises' if change > 0 else 'falls'} by {amount(abs(change), 9)} units"
        effect += f" ({percent(abs(change) / pinned.exact_recall)})" if pinned.exact_recall else ""
    return f"The exact recall {effect} from the pinned scenario: {', '.join(changes)}."


def answer_report(answer: Answer, width: int) -> Lines:
    scenario = answer.scenario
    spread = "on average"
    if answer.fragments_min == answer.fragments_max is not None:
        spread = "always"
    elif answer.fragments_max and answer.p_fragments_max:
        spread += (
            f"; {answer.fragments_min:,} to {answer.fragments_max:,}, "
            f"the most in {percent(answer.p_fragments_max)} of orders"
        )
    mean = [("Mean order", amount(answer.mean_order_size), "units")] * scenario.is_uneven
    on_mean = ", on the mean order" if scenario.is_uneven else ""
    rows: list[tuple[Part, Part, Part]] = [
        *mean,
        (
            "Main batches in an order" if scenario.further_inputs else "Batches in an order",
            amount(answer.fragments),
            spread,
        ),
        (
            "Recall, exact",
            (amount(answer.exact_recall), f"bold {EXACT}"),
            f"units on average, {percent(answer.share)} of all shipped",
        ),
        (
            "Recall, paper",
            (amount(answer.paper_recall), PAPER),
            f"units by the paper's formula{on_mean}",
        ),
        ("Long-run share", percent(answer.long_run_share), "when no order is cut short"),
        ("With no mixing", percent(answer.best_case_share), "if each order held one batch"),
    ]
    lines = [*wrapped(describe(scenario), width), line(), *table(rows, "<><", 200, False), line()]
    if scenario.further_inputs:
        inputs = [
            (
                each.input.name,
                f"{each.input.batch_size:,}",
                percent(each.input.probability),
                amount(each.fragments),
                amount(each.recall_alone),
            )
            for each in answer.inputs
        ]
        header = ("input", "batch size", "bad", "batches an order", "recall alone, units")
        lines += [*table([header, *inputs], "<>>>>", width), line()]
    remarks = [meaning(answer), one_bad_batch(answer), f"{_regime(answer)}."]
    return lines + wrapped(" ".join(remarks), width)
