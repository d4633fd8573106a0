"""One remedy in words: its name, what it takes, and why it may not be advised."""

from core.model.part import Part, Stage
from core.model.scenario import Scenario
from core.studies.remedies import Remedies, Remedy
from core.values import Odds
from tui.drawing.numbers import amount, chance, lasting, percent, roughly, told_apart
from tui.drawing.text import clipped
from tui.drawing.words import Words
from tui.what_if.compare.verdict import broken_limits
from tui.what_if.parameters.description import batch_of

_NAME_ROOM = 10
_WHY_THAT_SIZE = {
    "cheapest_batch": "It keeps your three costs lowest.",
    "target_batch": "It meets your target by its size alone.",
    "largest_batch": "It is the largest that keeps your limits.",
}


def _changed(now: Scenario, row: Remedy) -> tuple[Part, Part]:
    """The part before and after. For a change of the orders, that is the main input."""
    name = row.part or now.main.name
    return now.part_named(name), row.plant.part_named(name)


def remedy_name(now: Scenario, row: Remedy) -> str:
    """The remedy's name, such as "ship orders in 2 parts" or "batches of 1,400 kg"."""
    before, after = _changed(now, row)
    name = clipped(after.name, _NAME_ROOM)
    whose = f"{name} " if now.parts[1:] else ""
    batches = "batches" if row.part == "main" else f"{whose}batches"
    words = Words.of_part(now, after)
    if row.remedy == "now":
        return "as now"
    if row.is_better_supply:
        return f"half as many bad {batches}"
    if row.remedy == "no_split":
        return "no extra batch in an order"
    if not row.part:
        return f"ship orders in {row.plant.deliveries} parts"
    if row.remedy == "more_cleaning":
        every = "batch" if after.cleaned_every == 1 else f"{after.cleaned_every:,} batches"
        return f"clean {whose}every {every}"
    if row.remedy == "half_carry_over":
        return f"{whose}carry-over of {words.short_size(after.carry_over, 7)}"
    if after.batch_size == before.batch_size:
        return f"{batches} in step"
    in_step = ", in step" if after.in_step and row.remedy.startswith("matched") else ""
    return f"{batches} of {batch_of(now, after, 7).replace(' to ', '-')}{in_step}"


def _resizing(before: Part, after: Part) -> str:
    factor = after.mean_size / before.mean_size
    if factor in (0.5, 2):
        return "twice as large" if factor == 2 else "half as large"
    if factor > 1.95:
        return f"{amount(float(f'{factor:.2g}'), 9)} times as large"
    share = percent(float(f"{abs(factor - 1):.2g}") if factor > 0.01 else 1 - factor)
    return f"{share} {'larger' if factor > 1 else 'smaller'}"


def _set_aside(found: Remedies, row: Remedy) -> str:
    is_simulated = found.scenario.order_sd
    return roughly(row.set_aside_share) if is_simulated else percent(row.set_aside_share)


def price(found: Remedies, row: Remedy) -> str:
    """What the remedy asks of the plant, such as "more cleanings"."""
    before, after = _changed(found.scenario, row)
    if row.remedy == "no_split":
        return f"{_set_aside(found, row)} set aside" if row.set_aside_share else "no waste"
    if row.is_better_supply:
        return f"a better {'process' if isinstance(after, Stage) else 'supplier'} or tests"
    if after.batch_size != before.batch_size:
        return f"batches {_resizing(before, after)}"
    return {
        "now": "",
        "half_order": "twice the deliveries",
        "much_smaller_orders": "many more deliveries",
        "more_cleaning": "more cleanings",
        "half_carry_over": "emptying it further",
    }.get(row.remedy, "planning")


def objection(row: Remedy) -> str:
    """Why a change is not advised, or nothing."""
    if row.breaks:
        return f"breaks the {broken_limits(row)}"
    if row.outlasts:
        return f"outlasts the {row.plant.period if row.plant.period.isalpha() else 'quantity'}"
    return "wastes more than it saves" if row.is_wasteful else ""


def explanation(found: Remedies, row: Remedy, with_price: bool = True) -> str:
    """What the remedy does and what it asks of the plant, in about one line."""
    now = found.scenario
    before, after = _changed(now, row)
    if row.remedy == "now":
        return "Nothing changes."
    if row.remedy == "no_split":
        return _setting_aside(found, row)
    sentences = [_effect(now, row)]
    if with_price:
        sentences.append(f"It takes {price(found, row)}.")
    if before == now.main and after.batch_size != before.batch_size and row.batch_lasts_days:
        sentences.append(f"A batch lasts {lasting(row.batch_lasts_days)}.")
    return " ".join(sentences)


def _effect(now: Scenario, row: Remedy) -> str:
    before, after = _changed(now, row)
    if row.is_better_supply:
        if isinstance(after.probability, Odds) and not now.risk_exponent:
            return f"{chance(after.probability)} would be bad."
        rate = row.answer.parts[now.parts.index(before)].probability
        return f"{percent(rate) if rate else 'Less'} would be bad."
    if not row.part:
        return "Less good stock comes back with the bad."
    if row.remedy in ("more_cleaning", "half_carry_over"):
        return "A bad batch spoils less of what follows it."
    if row.remedy == "fresh_start" or row.remedy.startswith("matched"):
        following = now.stage_after(before)
        other = f"those of {clipped(following.name, 14)}" if following else "orders"
        return f"Plan so that batches end where {other} do."
    if row.remedy in _WHY_THAT_SIZE:
        return _WHY_THAT_SIZE[row.remedy]
    if after.mean_size > before.mean_size:
        return "There are fewer batches to mix, but each is larger."
    return "A bad batch spoils less, but there are more batches."


def _setting_aside(found: Remedies, row: Remedy) -> str:
    if not row.set_aside_share:
        return "No order takes a batch more than it needs, and here that wastes nothing."
    wasted = f"It sets aside {_set_aside(found, row)} of stock"
    if row.break_even is None:
        return f"{wasted}, and avoids no recall."
    words = Words.of(found.scenario)
    ratio = words.amount(float(f"{row.break_even:.2g}"), 9)
    return f"{wasted}, {ratio} to avoid recalling {words.size(1)}."


def outcome(found: Remedies, row: Remedy) -> str:
    """The caption under the FIFO picture of one remedy."""
    words = Words.of(found.scenario)
    after, before = told_apart(row.exact_recall, found["now"].exact_recall)
    return (
        f"{explanation(found, row)} {after} {words.unit_after(after)}{words.per} would come back, "
        f"against {before} now."
    )
