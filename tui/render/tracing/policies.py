"""Ways of picking side by side: what each saves, and what it costs in age and waste."""

from datetime import date

import numpy as np

from core.errors import listed
from core.records.policies import Policies, PolicyRow
from core.records.trace import Trace
from core.tables.dates import DAY
from core.values import spell_percent
from tui.render.numbers import amount, change, counted
from tui.render.tracing.amounts import by_unit
from tui.render.tracing.listing import Heading, Listing

_NAMES = {"recorded": "as recorded", "fifo": "FIFO", "fefo": "FEFO", "fewest": "fewest"}
_MEANINGS = {
    "recorded": "What the files say was shipped.",
    "fifo": "The oldest batch goes first.",
    "fefo": "The batch that expires first goes first.",
    "fewest": "Each order gets as few batches as can be. A plan, not a record of what shipped.",
}


def policies_listing(found: Policies, trace: Trace, has_chance: bool) -> Listing:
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
        policy = rows[item].policy
        if not trace.policy or policy in (trace.policy, "recorded"):
            return _MEANINGS[policy]
        use = "lists the picks" if policy == "fewest" else "traces by it"
        return f"{_MEANINGS[policy]} Enter {use}."

    headings = [
        Heading("policy", name),
        figure("recalled", "exact_recall", adds_up and has_chance),
        figure("fragments", "fragments_total"),
        figure("short", "short_units", adds_up),
        figure("expired", "expired_units", adds_up),
        figure("mean age", "mean_age_days"),
        figure("oldest", "max_age_days"),
    ]
    return Listing(np.arange(len(rows)), headings, sentence)


def policies_summary(found: Policies, trace: Trace, probability: float | None) -> str:
    """With no word of a recall unless the user gave a `probability`."""
    base, plan = found.rows[0], found.rows[-1]
    against = "what was recorded" if base.policy == "recorded" else _NAMES[base.policy]
    terms = "Fragments counts the batches in all orders"
    if plan.max_age_days is not None:
        terms += "; ages are in days"
    if base.exact_recall is None or plan.exact_recall is None or len(trace.order_units) > 1:
        return f"{terms}. Orders come in several units, which do not add up to one recall."
    prices = _prices(base, plan, trace)
    if probability is None:
        mixes = (
            f"The plan 'fewest' has {counted(plan.fragments_total, 'fragment')}, against "
            f"{base.fragments_total:,} by {against}"
        )
        invitation = "Give the chance of a bad batch to see what each policy would recall."
        first = f"{mixes}, but it {prices}." if prices else f"{mixes}."
        return " ".join([first, *_on_expiry(found, trace), f"{terms}.", invitation])
    # By the unit shipped, since a policy that leaves orders short has less to recall.
    shares = [(row.exact_recall or 0) / (found.shipped[row.policy] or 1) for row in (base, plan)]
    moved = change(*shares)
    effect = {"-": f"{moved[1:]} less than", "+": f"{moved[1:]} more than", "m": "far more than"}
    recalls = f"{effect.get(moved[0], 'as much as')} {against}"
    if found.shipped[base.policy] != found.shipped[plan.policy]:
        recalls += " for each unit shipped"
    if prices:
        recalls += f", but it {prices}"
    return " ".join(
        [
            f"If {spell_percent(probability)} of batches go bad, the plan 'fewest' recalls",
            f"{recalls}.",
            *_on_expiry(found, trace),
            f"No policy can get below {amount(found.least_recall)}",
            f"{trace.order_units[0] or 'units'}. {terms}.",
        ]
    )


def plan_cost(found: Policies, trace: Trace) -> str:
    """What the pick list gains and costs, against FIFO and against FEFO."""
    mixed, plan = found.mixed_orders, found["fewest"]
    orders = trace.orders.count(np.arange(trace.summary.orders))
    sentences = [
        f"Orders that mix batches: {mixed['fewest']:,} of {orders:,}, against "
        f"{mixed['fifo']:,} by FIFO (oldest first) and {mixed['fefo']:,} by FEFO (first to "
        "expire)."
    ]
    fifo, fefo = (_prices(found[policy], plan, trace) for policy in ("fifo", "fefo"))
    prices = {"either": fifo} if fifo == fefo else {"FIFO": fifo, "FEFO": fefo}
    costs = [f"Against {name}, it {price}." for name, price in prices.items() if price]
    costs += _on_expiry(found, trace)
    costs = costs or ["It ships as much as either, and no older stock."]
    return " ".join([*_on_expired_picks(trace), *sentences, *costs])


def _on_expired_picks(trace: Trace) -> list[str]:
    """Orders with no date may be given any batch, and will be picked today at the earliest."""
    held, journal = trace.holdings, trace.journal
    lots = np.unique(held.lots[journal.days[trace.orders.rows[held.orders]] == 0])
    expired = lots[journal.moves.expiry[trace.lots.rows[lots]] // DAY < date.today().toordinal()]
    if not len(expired):
        return []
    batches = listed(map(trace.full_code, expired.tolist()), 3)
    return [f"EXPIRED by today, yet on the list: {batches}. Take it out of the stock file."]


def _on_expiry(found: Policies, trace: Trace) -> list[str]:
    passed = found.passed_over
    if not len(passed.lots):
        return []
    left = by_unit(trace, trace.lots.rows[passed.lots], passed.steps)
    batches = listed(map(trace.full_code, passed.lots.tolist()), 3)
    told = f"It leaves {left} in stock that FEFO would ship, of {batches}"
    is_undated = not trace.journal.days[trace.orders.rows].any()
    if is_undated and passed.first_expiry and passed.first_expiry < date.today():
        return [f"{told}; but the first EXPIRED on {passed.first_expiry}, so do not ship it."]
    return [f"{told}; the earliest expiry is {passed.first_expiry}."]


def _prices(base: PolicyRow, plan: PolicyRow, trace: Trace) -> str:
    prices = []
    if (plan.max_age_days or 0) > (base.max_age_days or 0):
        oldest = counted(plan.max_age_days or 0, "day")
        prices.append(f"ships stock up to {oldest} old, not {base.max_age_days or 0:,}")
    for words, before, after in (
        ("lets {} expire", base.expired_units, plan.expired_units),
        ("leaves {} short", base.short_units, plan.short_units),
    ):
        if before is not None and after is not None and after > before:
            adds_up = len(trace.order_units) == 1
            prices.append(
                words.format(f"{amount(float(after - before))} more" if adds_up else "more")
            )
    return " and ".join(prices)
