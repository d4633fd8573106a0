from dataclasses import replace

import pytest
from pytest import approx

from core import Count, InputError, Scenario, calculate
from core.studies.comparison import Option, checked_names, compare
from core.studies.goals import Goals

SHOP = Scenario(order_size=100, quantity=60_000, unit="kg", period="year")
COSTS = Goals(recall_cost=60, setup_cost=150, holding_cost=2, shelf_life="6 months")


def offer(name, batch, chance, price=None):
    return Option(name, replace(SHOP, batch_size=batch, probability=chance), Goals(price=price))


OFFERS = [
    offer("Small lots", 500, Count(2, 900), 4.10),
    offer("Large lots", 1000, Count(1, 400), 4.05),
    offer("Bulk", 40_000, Count(0, 300), 3.20),
]


def compared(options, goals=COSTS):
    return next(compare(options, goals))


def test_the_cheapest_offer_that_keeps_the_limits_wins():
    found = compared(OFFERS)
    assert [each.cost for each in found.outcomes] == approx([274_080, 262_889, 238_240], abs=0.5)
    assert [each.breaks for each in found.outcomes] == [(), (), ("shelf_life",)]
    assert found.outcomes[2].batch_lasts_days == approx(243.5)
    assert (found.best, found.is_sure) == (1, False)
    assert compared(OFFERS, replace(COSTS, shelf_life=None)).best == 2


def test_the_runner_up_draws_level_at_the_chance_that_is_named():
    found = compared(OFFERS)
    (shift,) = found.reversal.shifts
    assert (found.reversal.rival, shift.owners) == (0, (1,))
    level = compared([OFFERS[0], offer("Large lots", 1000, shift.rate, 4.05)])
    assert level.outcomes[0].cost == approx(level.outcomes[1].cost, rel=1e-6)


def test_a_winner_is_sure_if_the_ranges_of_the_counts_lie_apart():
    def is_sure(good, poor):
        return compared([offer("Good", 500, good), offer("Poor", 500, poor)], Goals()).is_sure

    assert is_sure(Count(1, 2000), Count(30, 1000))
    assert not is_sure(Count(1, 200), Count(3, 100))
    assert is_sure(0.005, 0.006)


def test_a_count_that_options_share_moves_in_both():
    count = Count(2, 900)
    small, large = offer("Small", 500, count), offer("Large", 5000, count)
    assert compared([small, large], Goals()).is_sure
    # Small batches are cheaper to store, which wins only while recalls are rare.
    found = compared([small, large], Goals(holding_cost=1, recall_cost=60))
    (shift,) = found.reversal.shifts
    assert (found.best, shift.owners) == (0, (0, 1))
    assert count.rate < shift.rate < count.high


def test_each_limit_is_named_and_no_option_may_be_left():
    limits = Goals(max_recall=1000, max_share=0.0027, max_batch=30_000)
    found = compared(OFFERS, limits)
    assert [each.breaks for each in found.outcomes] == [
        (),
        ("max_recall", "max_share"),
        ("max_recall", "max_batch"),
    ]
    assert calculate(OFFERS[1].plant).bad_batch_units == 1099
    found = compared(OFFERS, Goals(max_recall=100))
    assert (found.best, found.is_sure) == (None, False)


def test_a_price_that_one_option_lacks_is_left_out_of_all():
    found = compared([OFFERS[0], offer("Unpriced", 500, 0.01)])
    assert (found.lacking, found.best) == ({"Price": ["Unpriced"]}, 0)


@pytest.mark.parametrize(
    ("names", "words"),
    [(["A", "A"], "rename one"), (["A", " "], "no name"), (list("ABCDEFG"), "At most 6")],
)
def test_names_are_checked(names, words):
    with pytest.raises(InputError, match=words):
        checked_names(names)


def test_periods_must_agree_and_a_shelf_life_needs_one():
    monthly = Option("Monthly", replace(SHOP, period="month"))
    with pytest.raises(InputError, match="different periods"):
        compared([OFFERS[0], monthly], Goals())
    with pytest.raises(InputError, match="needs the period"):
        compared([Option("A", Scenario()), Option("B", Scenario(batch_size=5))])
