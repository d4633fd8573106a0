"""What a course is made of: steps, which each give a page for any figures."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from core.errors import InputError
from core.model.scenario import Scenario
from core.values import Odds, Size
from tui.drawing.look import Look
from tui.drawing.text import Lines

Picture = Callable[[Look, int, int], Lines]
"""Draws at a width and a height."""


@dataclass(frozen=True)
class Page:
    """The `frames` play in turn, and the last one stays.

    A page that waits for a reply `asks` with a label. The `verdict` is on the last reply.
    """

    words: str
    frames: Sequence[Picture] = ()
    asks: str = ""
    verdict: str = ""
    is_right: bool = False


@dataclass(frozen=True)
class Step:
    """A step that asks has an `answer` to what was typed. An empty reply skips the question."""

    title: str
    tell: Callable[[Scenario], Page]
    answer: Callable[[Scenario, str], Page] | None = None

    def page(self, figures: Scenario, reply: str | None = None) -> Page:
        try:
            if self.answer and reply is not None:
                return self.answer(figures, reply)
            return self.tell(figures)
        except InputError as error:
            if reply:
                return replace(self.page(figures), verdict=error.without_flags)
            return Page(f"This step cannot be shown for these sizes. {error.without_flags}")


@dataclass(frozen=True)
class Course:
    """`sizes` names those of the figures that can be typed. With none, it has its own figures."""

    name: str
    title: str
    steps: Sequence[Step]
    sizes: tuple[str, ...] = ("order_size", "batch_size")


def lesson_figures(plant: Scenario) -> Scenario:
    """The paper's kind of plant: equal orders, straight from equal batches of the main input."""
    main, chance = plant.counted.main, plant.probability
    batch = plant.grain.amount(main.batch_size)
    is_as_typed = isinstance(chance, Odds) and not main.exponent
    return Scenario(
        order_size=rounded(plant.order_size, 3) if plant.has_uneven_orders else plant.order_size,
        batch_size=rounded(batch, 3) if plant.main.has_recipe or main.is_uneven else batch,
        probability=chance if is_as_typed else float(f"{main.probability:.3g}"),
        quantity=plant.quantity,
        unit=plant.own_unit,
        period=plant.period,
        name=plant.name,
    )


def rounded(size: Size, digits: int) -> Size:
    return float(f"{size:.{digits}g}")


def scaled(figures: Scenario, size: Size, factor: float) -> Size:
    """Another size that the figures can count. It is a round one, unless it is a half or double."""
    wanted = size * factor if factor in (0.5, 2) else rounded(size * factor, 2)
    return figures.grain.amount(min(figures.grain.nearest(wanted), figures.grain.most))
