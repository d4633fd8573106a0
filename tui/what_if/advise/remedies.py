"""Remedies side by side, each with its average, its bad year and its price."""

from core.model.scenario import Scenario
from core.studies.remedies import FEWER_BAD_BATCHES, Remedies, Remedy
from core.values import Odds
from tui.drawing.look import KEY, MUTED, STRONG
from tui.drawing.numbers import amount, chance, percent, roughly, size, told_apart
from tui.drawing.targets import RemedyTarget
from tui.drawing.text import (
    Lines,
    Part,
    clickable,
    clipped,
    column_widths,
    fitting,
    line,
    table,
    wrapped,
)
from tui.drawing.words import Words, capitalised
from tui.what_if.answer import bad_year

_TERSE = {
    "twice the changeovers": "more batches",
    "a better supplier or tests": "better supply",
    "a better process or tests": "better process",
    "twice the deliveries": "more deliveries",
}
_NAME_ROOM = 8


def remedy_name(scenario: Scenario, row: Remedy) -> str:
    unit = scenario.unit_of(scenario.main)
    batch = f"{size(row.batch_size, 9)} {unit if len(unit) <= 3 else ''}".strip()
    if scenario.stages and not scenario.main.has_recipe:  # its size is then in finished units
        batch = f"to make {batch}"
    named = f"{scenario.name} batches" if 0 < len(scenario.name) <= _NAME_ROOM else "batches"
    batches = named if scenario.stages else "batches"  # a stage has batches too
    part = clipped(row.part, _NAME_ROOM)
    return {
        "now": "as now",
        "half_chance": f"half as many bad {named if scenario.further_inputs else batches}",
        "half_other_chance": f"half as many bad {part} batches",
        "fresh_start": "start on a full batch",
        "matched_batch": f"fitting {batches}, {batch}",
        "half_stage": f"half-size {clipped(row.part, 12)} batches",
        "no_split": "never split an order",
        "half_order": "ship orders in halves",
        "double_batch": f"double {batches}, {batch}",
        "cheapest_batch": f"cheapest batch, {batch}",
        "target_batch": f"batch on target, {batch}",
    }[row.remedy]


def _resizing(found: Remedies, row: Remedy) -> str:
    """How the batch changes. Every remedy that changes it names that as a price."""
    factor = row.batch_size / found.scenario.main.mean_size
    if factor == 1:
        return "as large as now"
    if factor == 2:
        return "twice as large"
    if factor > 1.95:
        return f"{amount(float(f'{factor:.2g}'), 9)} times as large"
    share = percent(float(f"{abs(factor - 1):.2g}") if factor > 0.01 else 1 - factor)
    return f"{share} {'larger' if factor > 1 else 'smaller'}"


def _set_aside(found: Remedies, row: Remedy) -> str:
    if found.scenario.order_sd:  # then the share is simulated
        return roughly(row.set_aside_share)
    return percent(row.set_aside_share)


def price(found: Remedies, row: Remedy) -> str:
    """What it asks of the plant, as a phrase."""
    if row.remedy == "no_split":
        if row.is_wasteful:
            return f"wastes {_set_aside(found, row).removeprefix('about ')} of stock"
        return f"{_set_aside(found, row)} set aside" if row.set_aside_share else "no waste"
    if row.remedy in FEWER_BAD_BATCHES:
        return f"a better {'process' if _is_of_a_stage(found, row) else 'supplier'} or tests"
    kept = "kept in step" if found.scenario.stages else "equal orders"
    return {
        "now": "",
        "fresh_start": "equal orders",
        "matched_batch": f"batches {_resizing(found, row)}, and {kept}",
        "half_stage": "twice the changeovers",
        "half_order": "twice the deliveries",
    }.get(row.remedy, f"batches {_resizing(found, row)}")


def explanation(found: Remedies, row: Remedy) -> str:
    """What it does and what it asks, in about one line."""
    if row.remedy == "no_split":
        return _never_splitting(found, row)
    if row.remedy in FEWER_BAD_BATCHES:
        return _fewer_bad_batches(found, row)
    if row.remedy == "half_stage" and row.exact_recall >= found["now"].exact_recall:
        return "A bad batch spreads into less, but there are twice as many to go bad."
    batches, ends = f"Batches are {_resizing(found, row)}", "orders do, if those are equal"
    if found.scenario.stages:
        ends = f"those of {clipped(found.scenario.stages[0].name, 14)} do"
    return {
        "now": "Nothing changes.",
        "fresh_start": "Orders and batches begin together. It holds only while orders are equal.",
        "matched_batch": f"Batches end where {ends}. {batches}.",
        "half_stage": "A bad batch spreads into less. It takes twice the changeovers.",
        "half_order": "Less good stock comes back with the bad. It takes twice the deliveries.",
        "double_batch": f"Fewer orders mix, but each recall is bigger. {batches}.",
        "cheapest_batch": f"It keeps your three costs lowest. {batches}.",
        "target_batch": f"The smallest batch that meets your target. {batches}.",
    }[row.remedy]


def _is_of_a_stage(found: Remedies, row: Remedy) -> bool:
    return any(stage.name == row.part for stage in found.scenario.stages)


def _fewer_bad_batches(found: Remedies, row: Remedy) -> str:
    part = next(each for each in row.answer.parts if each.part.name == row.part)
    is_odds = isinstance(part.part.probability, Odds) and not found.scenario.risk_exponent
    halved = chance(part.part.probability) if is_odds else percent(part.probability)
    if _is_of_a_stage(found, row):
        return f"{halved} would go bad in the making, by a better process or a test."
    return f"{halved} would be bad, by a better supplier or a test on arrival."


def _never_splitting(found: Remedies, row: Remedy) -> str:
    if not row.set_aside_share:
        return "No order takes a batch more than it needs, and here that wastes nothing."
    lead = "Not advised: it" if row.is_wasteful else "It"
    wasted = f"{lead} sets aside {_set_aside(found, row)} of stock"
    if row.break_even is None:
        return f"{wasted}, and avoids no recall."
    words = Words.of(found.scenario)
    ratio = words.amount(float(f"{row.break_even:.2g}"), 9)
    return f"{wasted}, {ratio} to avoid recalling {words.size(1)}."


def _figures(found: Remedies, marked: str | None) -> list[list[Part]]:
    """The cells of a header, and then of each ranked row."""
    words, ranked, has_money = Words.of(found.scenario), found.ranked, found["now"].cost is not None
    corner = fitting(28, f"{words.unit} recalled{words.per}", f"{words.unit} recalled", "recalled")
    header: list[Part] = [f"  {corner}", "average", fitting(10, words.bad_time, "bad case")]
    rows: list[list[Part]] = [
        [
            line(
                ("▸ " if row.remedy == marked else "  ", KEY),
                capitalised(remedy_name(found.scenario, row)),
            ),
            amount(row.exact_recall, 9),
            bad_year.figure(row.bad_year, 9),
        ]
        for row in ranked
    ]
    if has_money:
        header.append("costs")
        for cells, row in zip(rows, ranked, strict=True):
            cells.append(amount(row.cost or 0, 11))
    return [header, *rows]


def _table(found: Remedies, rows: list[list[Part]], prices: list[str], width: int) -> Lines:
    """An empty list of `prices` leaves their column out."""
    align = "<" + ">" * (len(rows[0]) - 1)
    if prices:
        align += "<"
        rows = [[*cells, text] for cells, text in zip(rows, ["it takes", *prices], strict=True)]
    lines = table(rows, align, width)
    for each, row in zip(lines[1:], found.ranked, strict=True):
        if row.remedy == "now":
            each.stylize(STRONG)
        clickable(each, RemedyTarget(row.remedy))
    return lines


def _with_warning(takes: str, row: Remedy) -> str:
    """It says why the row stands last."""
    return f"not advised: {takes.removesuffix(' of stock')}" if row.is_wasteful else takes


def short_table(found: Remedies, marked: str, width: int) -> Lines:
    """With the fullest prices that fit."""
    full = [_with_warning(price(found, row), row) for row in found.ranked]
    shorter = [text.replace("batches ", "").replace(", and ", "; ") for text in full]
    shortest = [_TERSE.get(text, text.split(";")[0].split(": ")[-1]) for text in shorter]
    figures = _figures(found, marked)
    room = width - sum(column + 2 for column in column_widths(figures))
    for prices in (full, shorter, shortest):
        if max(map(len, ["it takes", *prices])) <= room:
            return _table(found, figures, prices, width)
    return _table(found, figures, [], width)


def explained_table(found: Remedies, width: int, marked: str | None = None) -> Lines:
    """With each remedy's explanation under it."""
    header, *rows = _table(found, _figures(found, marked), [], width)
    lines = [header]
    for each, row in zip(rows, found.ranked, strict=True):
        lines.append(each)
        if row.remedy != "now":
            told = wrapped(explanation(found, row), width - 4, MUTED)
            lines += [line("    ", text) for text in told]
    return lines


def outcome(found: Remedies, row: Remedy) -> str:
    """What goes with the picture of one remedy."""
    words = Words.of(found.scenario)
    after, before = told_apart(row.exact_recall, found["now"].exact_recall)
    return (
        f"{explanation(found, row)} {after} {words.unit_after(after)}{words.per} would come back, "
        f"against {before} now."
    )
