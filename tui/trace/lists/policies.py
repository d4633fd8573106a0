"""Picking policies side by side: what each saves, and what it costs in age and waste."""

from datetime import date

from core.errors import listed
from core.trace.policies import Policies, PolicyRow, expiry_of
from core.trace.trace import Trace
from core.values import spell_percent
from tui.drawing.numbers import amount, change, counted
from tui.trace.amounts import by_unit
from tui.trace.lists.listing import Heading, Listing

_NAMES = {"recorded": "as recorded", "fifo": "FIFO", "fefo": "FEFO", "fewest": "fewest"}
_MEANINGS = {
    "recorded": "What the files say was shipped.",
    "fifo": "The oldest batch goes first.",
    "fefo": "The batch that expires first goes first.",
    "fewest": "Each order gets as few batches as can be. A plan, not a record of what shipped.",
}


def policies_listing(found: Policies, trace: Trace) -> Listing[PolicyRow]:
    def figure(title: str, name: str) -> Heading[PolicyRow]:
        def cell(row: PolicyRow) -> str:
            value = getattr(row, name)
            return "" if value is None else amount(float(value), 10)

        return Heading(title, cell, is_number=True)

    def sentence(row: PolicyRow) -> str:
        if not trace.policy or row.policy in (trace.policy, "recorded"):
            return _MEANINGS[row.policy]
        use = "lists the picks" if row.policy == "fewest" else "traces by it"
        return f"{_MEANINGS[row.policy]} Enter {use}."

    headings: list[Heading[PolicyRow]] = [
        Heading("policy", lambda row: _NAMES[row.policy]),
        figure("recalled", "exact_recall"),
        figure("fragments", "fragments_total"),
        figure("short", "short_units"),
        figure("expired", "expired_units"),
        figure("mean age", "mean_age_days"),
        figure("oldest", "max_age_days"),
    ]
    return Listing(found.rows, headings, sentence)


def policies_summary(found: Policies, trace: Trace, probability: float | None) -> str:
    """Compare "fewest" with the first policy: by recall if `probability` is given, else by mix."""
    base, plan = found.rows[0], found.rows[-1]
    against = "what was recorded" if base.policy == "recorded" else _NAMES[base.policy]
    terms = "Fragments counts the batches in all orders"
    if plan.max_age_days is not None:
        terms += "; ages are in days"
    if len(trace.order_units) > 1:
        return f"{terms}. Orders come in several units, which do not add up to one recall."
    prices = _prices(base, plan)
    if probability is None or found.least_recall is None:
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
    orders = trace.order_count
    sentences = [
        f"Orders that mix batches: {mixed['fewest']:,} of {orders:,}, against "
        f"{mixed['fifo']:,} by FIFO (oldest first) and {mixed['fefo']:,} by FEFO (first to "
        "expire)."
    ]
    fifo, fefo = (_prices(found[policy], plan) for policy in ("fifo", "fefo"))
    prices = {"either": fifo} if fifo == fefo else {"FIFO": fifo, "FEFO": fefo}
    costs = [f"Against {name}, it {price}." for name, price in prices.items() if price]
    costs += _on_expiry(found, trace)
    costs = costs or ["It ships as much as either, and no older stock."]
    return " ".join([*_on_expired_picks(trace), *sentences, *costs])


def _on_expired_picks(trace: Trace) -> list[str]:
    """Warn of expired lots in undated orders, which have no date to check an expiry against."""
    undated = (each for order in trace.orders if not order.date for each in order.lines)
    lots = filter(None, dict.fromkeys(map(trace.lot_of, undated)))
    expired = [lot for lot in lots if (expiry_of(trace, lot) or date.max) < date.today()]
    if not expired:
        return []
    batches = listed(map(trace.full_code, expired), 3)
    return [f"EXPIRED by today, yet on the list: {batches}. Take it out of the stock file."]


def _on_expiry(found: Policies, trace: Trace) -> list[str]:
    if not (passed := found.passed_over):
        return []
    left = by_unit((amount, lot.unit) for lot, amount in passed.items())
    codes = listed(map(trace.full_code, passed), 3)
    told = f"It leaves {left} in stock that FEFO would ship, of {codes}"
    first = expiry_of(trace, next(iter(passed))) or date.max
    if first < date.today() and not any(order.date for order in trace.orders):
        return [f"{told}; but the first EXPIRED on {first}, so do not ship it."]
    return [f"{told}; the earliest expiry is {first}."]


def _prices(base: PolicyRow, plan: PolicyRow) -> str:
    prices = []
    if (plan.max_age_days or 0) > (base.max_age_days or 0):
        oldest = counted(plan.max_age_days or 0, "day")
        prices.append(f"ships stock up to {oldest} old, not {base.max_age_days or 0:,}")
    for words, before, after in (
        ("lets {} more expire", base.expired_units, plan.expired_units),
        ("leaves {} more short", base.short_units, plan.short_units),
    ):
        if before is not None and after is not None and after > before:
            prices.append(words.format(amount(float(after - before))))
    return " and ".join(prices)
