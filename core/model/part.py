"""One part of a plant: an ingredient, or a stage of production."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

from core.errors import InputError, quoted
from core.model.chance import Chance, check_chance
from core.model.checks import (
    LONGEST_NAME,
    check_amount,
    check_size,
    check_sizes,
    check_switch,
    check_whole,
    check_words,
    keep,
)
from core.values import MAX_SIZE, Observed, Range, Size, Sizes, mean_of

MAX_CLEANED_EVERY = 10_000


@dataclass(frozen=True)
class Part:
    """Malt in loads of 25 t, at 17 kg a hL, is `Input("malt", 25, 0.005, unit="t", uses=0.017)`.

    One finished unit `uses` so much of the part. That amount, the batch and the `carry_over` are
    in the part's `unit`, or in the product's if it has none.

    A bad batch also spoils the `carry_over` that follows it, or else all batches up to the next
    cleaning. The batches of a part that is `in_step` line up with those of the next stage, or
    with the orders if no stage follows.
    """

    name: str
    batch_size: Sizes
    probability: Chance = 0.0
    _: KW_ONLY
    uses: float = 1.0
    unit: str = ""
    carry_over: Size = 0
    cleaned_every: int = 1
    in_step: bool = False

    def __post_init__(self) -> None:
        keep(
            self,
            name=check_words(self.name, "Name", LONGEST_NAME),
            batch_size=check_sizes(self.batch_size, "Batch size"),
            probability=check_chance(self.probability),
            uses=check_amount(self.uses, "The amount in one unit", MAX_SIZE),
            unit=check_words(self.unit, "Unit"),
            carry_over=self.carry_over and check_size(self.carry_over, "Carry-over"),
            cleaned_every=check_whole(self.cleaned_every, "Cleaned every", most=MAX_CLEANED_EVERY),
            in_step=check_switch(self.in_step, "In step"),
        )
        if not self.name:
            kind = "A stage" if isinstance(self, Stage) else "An input"
            raise InputError(f"{kind} has no name: give it one, such as dough or yeast.", "name")
        if max(self.mean_size, self.carry_over) > self.uses * MAX_SIZE:
            raise InputError(
                f"The share of {quoted(self.name)} in the product is too small: "
                "write one such as 2%.",
                "uses",
            )
        if self.carry_over and self.cleaned_every > 1:
            raise InputError(
                f"{quoted(self.name)} has both a carry-over and a cleaning, and the model takes "
                "one: keep the one that spoils more.",
                "cleaned_every",
            )

    @property
    def mean_size(self) -> Size:
        return mean_of(self.batch_size)

    @property
    def is_uneven(self) -> bool:
        return isinstance(self.batch_size, Range | Observed)

    @property
    def has_recipe(self) -> bool:
        """Whether the part's amounts must be converted to get amounts of finished product."""
        return self.uses != 1 or bool(self.unit)

    @property
    def is_a_share(self) -> bool:
        """Whether the part is counted in the product's unit, as yeast at 2% of the bread is."""
        return not self.unit and self.uses <= 1

    @property
    def has_tail(self) -> bool:
        """Whether a bad batch spoils later units too, by carry-over or until a cleaning."""
        return bool(self.carry_over) or self.cleaned_every > 1

    def finished(self, amount: float) -> float:
        """How much finished product this amount of the part goes into."""
        return amount if self.uses == 1 else float(f"{amount / self.uses:.12g}")

    @property
    def serves(self) -> Size:
        """How much finished product a batch goes into, on average."""
        return self.finished(self.mean_size)


class Input(Part):
    """An ingredient. `share`, its fraction of the product, is another way to give `uses`."""

    def __init__(
        self,
        name: str,
        batch_size: Sizes,
        probability: Chance,
        share: float | None = None,
        **more: Any,
    ) -> None:
        if share is not None:
            more["uses"] = check_amount(share, "Share", 1)
        super().__init__(name, batch_size, probability, **more)

    @property
    def share(self) -> float | None:
        return self.uses if self.is_a_share else None


class Stage(Part):
    """A step of production, such as a dough. A batch that holds anything bad is bad throughout."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.is_uneven:
            raise InputError(
                f"The stage {quoted(self.name)} has uneven batches, which only an ingredient "
                "can have: write its usual size.",
                "batch_size",
            )
