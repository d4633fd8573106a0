"""Limits on a simulation's size. Cost is counted in orders and batches, never in units."""

from collections.abc import Iterable
from functools import partial

from core.errors import InputError
from core.model.checks import check_whole
from core.model.counted import Counted
from core.model.fields import Field
from core.values import parse_whole

DEFAULT_TRIALS = 10_000
DEFAULT_SEED = 1
MAX_TRIALS = 10**9
MAX_SEED = 2**64 - 1
MAX_TRIAL_COST = 3_000_000
MAX_RUN_COST = 10**11
_FEWEST_USEFUL_TRIALS = 100

TRIALS = Field("trials", "Trials", partial(parse_whole, most=MAX_TRIALS))
SEED = Field("seed", "Seed", partial(parse_whole, least=0, most=MAX_SEED))


def trial_cost(scenario: Counted) -> int:
    """Orders plus batches in one trial, over all inputs and stages."""
    orders = scenario.demand.order_count * (scenario.deliveries if scenario.main.no_split else 1)
    length = scenario.quantity + 2 * sum(each.batch_size - 1 for each in scenario.stages)
    length += sum(each.longest_tail for each in scenario.stages)
    return sum(
        orders + (length + each.carry_over) // each.batch_size + 2 * each.cleaned_every - 1
        for each in scenario.parts
    )


def is_allowed(cost: int, trials: int) -> bool:
    return cost <= MAX_TRIAL_COST and cost * trials <= MAX_RUN_COST


def check_trials_and_seed(trials: int, seed: int) -> None:
    check_whole(trials, "Trials", most=MAX_TRIALS)
    check_whole(seed, "Seed", least=0, most=MAX_SEED)


def check_trial_cost(cost: int) -> None:
    if cost > MAX_TRIAL_COST:
        raise InputError(
            f"One trial would hold {cost:,} orders and batches, over the simulation's limit of "
            f"{MAX_TRIAL_COST:,}: lower the quantity. The true average has no such limit."
        )


def check_run_cost(cost: int, trials: int) -> None:
    if cost * trials > MAX_RUN_COST:
        raise InputError(
            f"{trials:,} trials of {cost:,} orders and batches each are over the simulation's "
            f"limit of {MAX_RUN_COST:,} in all: use at most {MAX_RUN_COST // cost:,} trials."
        )


def affordable_trials(costs: Iterable[int], wanted: int, budget: int) -> int:
    """Trials for each of several scenarios, lowered so that together they fit the budget."""
    each = list(costs)
    check_trial_cost(max(each))
    trials = min(wanted, max(_FEWEST_USEFUL_TRIALS, budget // sum(each)))
    if sum(each) * trials > MAX_RUN_COST:
        raise InputError("There are too many orders and batches to simulate: lower the quantity.")
    return trials
