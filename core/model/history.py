"""Real order sizes, as the demand of a what-if."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np

from core.errors import InputError
from core.model.demand import RealOrders
from core.model.step import Step
from core.units import ratio
from core.values import MAX_DECIMALS, MAX_SIZE, Size


class History:
    """Order sizes in the order in which they shipped. `step` is their finest decimal place.

    `product` and `unit` are as the file names them, and `basis` says how its rows were found to be
    orders. `source` is that file, which the model keeps but never reads.
    """

    def __init__(
        self,
        sizes: Iterable[Size],
        source: Any = None,
        notes: tuple[str, ...] = (),
        product: str = "",
        unit: str = "",
        basis: str = "",
    ) -> None:
        given = np.array(sizes if isinstance(sizes, np.ndarray) else list(sizes))
        if given.dtype == object:
            with suppress(TypeError, ValueError, OverflowError):
                given = given.astype(float)
        numbers = given.ndim == 1 and len(given) and given.dtype.kind in "iuf"
        if not numbers or not given.min() > 0:
            raise InputError("An order history needs sizes above 0, and at least one.")
        if given.sum(dtype=float) > MAX_SIZE:
            raise InputError(
                f"The order history ships over {MAX_SIZE:,} units: count in a larger unit."
            )
        decimals = next((n for n in range(MAX_DECIMALS) if _has_decimals(given, n)), MAX_DECIMALS)
        self.step = Step(1, 10**decimals)
        self.sizes = given.astype(float) if decimals else np.rint(given).astype(np.int64)
        self.sizes.flags.writeable = False
        self.source, self.notes, self.product, self.unit = source, notes, product, unit
        self.basis = basis
        self.order_count = len(self.sizes)
        self._counted: dict[Step, RealOrders] = {}

    @property
    def quantity(self) -> Size:
        return self.step.amount(self.counted(self.step).quantity)

    @property
    def common_divisor(self) -> Size:
        return self.step.amount(int(np.gcd.reduce(self.counted(self.step).sizes)))

    def in_unit(self, unit: str) -> "History":
        """The same orders in this unit, if the file's own converts to it."""
        factor = ratio(self.unit, unit) if self.unit and unit else None
        if factor is None or factor == 1:
            return self
        sizes = self.sizes * float(factor.numerator) / factor.denominator
        return History(sizes, self.source, self.notes, self.product, unit, self.basis)

    def counted(self, step: Step) -> RealOrders:
        """Each size as the nearest whole number of steps, and at least one."""
        if step not in self._counted:
            steps = np.rint(self.sizes.astype(float) * step.denominator / step.numerator)
            self._counted[step] = RealOrders(np.maximum(steps, 1).astype(np.int64))
        return self._counted[step]


def _has_decimals(sizes: np.ndarray, decimals: int) -> bool:
    return bool(np.allclose(sizes.round(decimals), sizes, rtol=1e-14, atol=0))
