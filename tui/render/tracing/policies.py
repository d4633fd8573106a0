"""Ways of picking side by side: what each saves, and what it costs in age and waste."""

import numpy as np

from core.records.policies import Policies, PolicyRow
from core.records.trace import Trace
from core.values import spell_percent
from tui.render.numbers import amount, change, counted
from tui.render.tracing.listing import Heading, Listing

_NAMES = {"recorded": "as recorded", "fifo": "FIFO", "fefo": "FEFO", "fewest": "fewest"}
_MEANINGS = {
    "recorded": "What the files say was shipped.",
    "fifo": "The oldest batch goes first.",
    "fefo": "The batch that expires first goes first.",
    "fewest": "Each order gets as few batches as can be. A plan, not a record of what shipped.",
}


def policies_listing(found: Policies, trace: Trace) -> Listing:
    """Amounts in different units are never added, so then only counts and ages are shown."""
    rows, adds_up = found.rows, len(trace.order_units) == 1

    def figure(title: str, name: str, shown: bool = True) -> Heading:
        def cell(item: int) -> str:
            value = getattr(rows[item], name)
            return "" if value is None or not shown else amount(float(value), 10)

        return Heading(title, cell, is_number=True)

    def name(item: int) -> str:
        return _NAMES[rows[item].policy]

    def sentence(item: int) -> str:
        can_use = trace.policy and rows[item].policy not in (trace.policy, "recorded")
        return _MEANINGS[rows[item].policy] + " Enter traces by it." * bool(can_use)

    headings = [
        Heading("policy", name),
        figure("recalled", "exact_recall", adds_up),
        figure("fragments", "fragments_total"),
        figure("short", "short_units", adds_up),
        figure("expired", "expired_units", adds_up),
        figure("mean age", "mean_age_days"),
        figure("oldest", "max_age_days"),
    ]
    return Listing(np.arange(len(rows)), headings, sentence)


def policies_summary(found: Policies, trace: Trace, probability: float) -> str:
    base, plan = found.rows[0], found.rows[-1]
    terms = "Fragments counts the batches in all orders" + "; ages are in days" * (
        plan.max_age_days is not None
    )
    if base.exact_recall is None or plan.exact_recall is None or len(trace.order_units) > 1:
        return f"{terms}. Orders come in several units, which do not add up to one recall."
    against = "what was recorded" if base.policy == "recorded" else _NAMES[base.policy]
    moved = change(base.exact_recall, plan.exact_recall)
    effect = {"-": f"{moved[1:]} less than", "+": f"{moved[1:]} more than", "m": "far more than"}
    recalls = f"{effect.get(moved[0], 'as much as')} {against}"
    return (
        f"If {spell_percent(probability)} of batches go bad, the plan 'fewest' recalls {recalls}"
        f"{_price(base, plan)}. No policy can get below {amount(found.least_recall)} "
        f"{trace.order_units[0] or 'units'}. {terms}."
    )


def _price(base: PolicyRow, plan: PolicyRow) -> str:
    prices = []
    if (plan.max_age_days or 0) > (base.max_age_days or 0):
        oldest = counted(plan.max_age_days or 0, "day")
        prices.append(f"ships stock up to {oldest} old, not {base.max_age_days:,}")
    for words, before, after in (
        ("lets {} more expire", base.expired_units, plan.expired_units),
        ("leaves {} more short", base.short_units, plan.short_units),
    ):
        if before is not None and after is not None and after > before:
            prices.append(words.format(amount(float(after - before))))
    return f", but it {' and '.join(prices)}" * bool(prices)
