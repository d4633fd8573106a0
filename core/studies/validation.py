"""The paper's grid experiment: simulation against its formula, O = 1..Q by B = 1..2Q."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.model.checks import check_whole
from core.model.counted import Counted
from core.model.recall import RecallByBatch, paper_by_batch
from core.model.scenario import Scenario
from core.simulation import limits
from core.simulation.cells import simulate_row

PAPER_ERROR_PCT = 1.463
MAX_GRID_QUANTITY = 500


@dataclass(frozen=True, eq=False)
class Validation:
    """Arrays are [order size - 1, batch size - 1]. They and the errors hold once progress is 1.

    `exact` and `simulated` ship whole orders only and scale the share to Q; `cut_short` is a
    second simulation that ships exactly Q. Errors are mean |difference| / paper, in percent.
    """

    quantity: int
    probability: float
    trials: int
    seed: int
    progress: float
    paper: Floats
    exact: Floats
    simulated: Floats
    cut_short: Floats

    @property
    def cells(self) -> int:
        return self.paper.size

    @property
    def mean_abs_error_pct(self) -> float:
        return self._error(self.simulated, self.paper)

    @property
    def bias_pct(self) -> float:
        return self._error(self.exact, self.paper)

    @property
    def noise_pct(self) -> float:
        return self._error(self.simulated, self.exact)

    @property
    def cut_short_error_pct(self) -> float:
        return self._error(self.cut_short, self.paper)

    def _error(self, one: Floats, other: Floats) -> float:
        if not self.probability:
            return 0.0
        return float(100 * (np.abs(one - other) / self.paper).mean())


def whole_orders(scenario: Counted, order_size: int) -> Counted:
    quantity = scenario.quantity // order_size * order_size
    return replace(scenario, order_size=order_size, quantity=quantity)


def validate(
    quantity: int = 50,
    probability: float = 0.15,
    trials: int = limits.DEFAULT_TRIALS,
    seed: int = limits.DEFAULT_SEED,
) -> Iterator[Validation]:
    """Running states of the experiment; the last is complete."""
    base = Scenario(quantity=check_whole(quantity, "Quantity"), probability=probability).counted
    limits.check_trials_and_seed(trials, seed)
    if quantity > MAX_GRID_QUANTITY:
        raise InputError(
            f"Quantity {quantity:,} would make a grid of {2 * quantity**2:,} cells: "
            f"validation takes a quantity of at most {MAX_GRID_QUANTITY}."
        )
    sizes = np.arange(1, 2 * quantity + 1)
    orders, batches = (quantity // sizes[:quantity]).sum(), (quantity // sizes + 1).sum()
    limits.check_run_cost(int(2 * quantity * (2 * orders + batches)), trials)
    return _validations(base, trials, seed)


def _validations(base: Counted, trials: int, seed: int) -> Iterator[Validation]:
    quantity, rng = base.quantity, np.random.default_rng(seed)
    batches = np.arange(1, 2 * quantity + 1)
    paper, exact, simulated, cut_short = np.zeros((4, quantity, len(batches)))
    state = Validation(
        quantity, base.main.rate, trials, seed, 0.0, paper, exact, simulated, cut_short
    )
    effort = quantity / batches[:quantity] + np.log(quantity) + 2
    effort /= effort.sum()
    for row in range(quantity):
        cut, whole = base.with_order_size(row + 1), whole_orders(base, row + 1)
        paper[row] = paper_by_batch(cut, batches)
        exact[row] = RecallByBatch(whole)(batches) * quantity / whole.quantity
        for half, (scenario, grid) in enumerate([(whole, simulated), (cut, cut_short)]):
            for done, means in simulate_row(scenario, batches, trials, rng):
                grid[row] = means * quantity / scenario.quantity
                progress = effort[:row].sum() + effort[row] * (half + done) / 2
                yield replace(state, progress=min(float(progress), 0.999))
    yield replace(state, progress=1.0)
