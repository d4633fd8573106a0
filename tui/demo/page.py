"""One step of a course, and a course as a handout."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from core.errors import InputError
from core.model.chance import Chance
from core.model.counted import Supply
from core.model.part import Input, Part
from core.model.scenario import Scenario
from tui.drawing.look import Look
from tui.drawing.text import Lines, line, plain_text, wrapped
from tui.what_if.fifo.filling import Filling
from tui.what_if.fifo.picture import fifo_picture
from tui.what_if.parameters.description import describe

Picture = Callable[[Look, int, int], Lines]
"""Draws at a width and a height."""

_HANDOUT_WIDTH, _HANDOUT_PICTURE_ROWS = 80, 16


@dataclass(frozen=True)
class Page:
    """Its picture is either a `filling` of orders, which can be played with, or a fixed one.

    With a `chance` of a bad batch, the `patterns` also say how often each is recalled.
    """

    words: str
    filling: Filling | None = None
    picture: Picture | None = None
    patterns: bool = False
    shows_mean: bool = True
    chance: float | None = None

    def draw(self, scenario: Scenario, look: Look, width: int, height: int) -> Lines:
        if not self.filling:
            return self.picture(look, width, height) if self.picture else []
        scene = replace(self.filling.scene(scenario), picked=self.filling.picked)
        return fifo_picture(scene, self.chance, look, width, height, self.patterns, self.shows_mean)


def as_in_the_lessons(scenario: Scenario) -> Scenario:
    """Equal batches, counted in finished product, that go straight into the orders."""
    inputs: list[Part] = [
        Input(part.name, scenario.grain.amount(supply.batch_size), _as_a_rate(part, supply))
        for part, supply in zip(scenario.inputs, scenario.counted.inputs, strict=True)
    ]
    if scenario.counted.is_plain and not scenario.main.has_recipe:
        return replace(scenario, stages=())
    plain = scenario.with_parts(inputs, deliveries=1, no_split=False, risk_exponent=0)
    return scenario.at_like_step(plain)


def _as_a_rate(part: Part, supply: Supply) -> Chance:
    return float(f"{supply.probability:.3g}") if supply.exponent else part.probability


@dataclass(frozen=True)
class Step:
    title: str
    tell: Callable[[Scenario], Page]
    has_stages: bool = False
    """The other steps teach the paper's one step, from batches straight into orders."""

    def page(self, scenario: Scenario) -> Page:
        try:
            return self.tell(scenario if self.has_stages else as_in_the_lessons(scenario))
        except InputError as error:
            return Page(f"This step cannot be shown for these figures. {error.without_flags}")


@dataclass(frozen=True)
class Course:
    name: str
    title: str
    steps: Sequence[Step]
    uses_figures: bool = True


def handout(course: Course, scenario: Scenario, progress: Callable[[str, float], None]) -> str:
    """Plain text, with plots in characters that any printer has."""
    lines = [line(course.title), line("=" * _HANDOUT_WIDTH)]
    figures = as_in_the_lessons(scenario)
    if course.uses_figures:
        lines += wrapped(f"The figures: {describe(figures)}", _HANDOUT_WIDTH)
    for number, step in enumerate(course.steps, 1):
        progress(step.title, (number - 1) / len(course.steps))
        page = step.page(scenario)
        picture = page.draw(figures, Look(True, 0), _HANDOUT_WIDTH, _HANDOUT_PICTURE_ROWS)
        while picture and not picture[-1].plain.strip():
            picture.pop()
        lines += [line(), line(f"{number}. {step.title}"), line("-" * _HANDOUT_WIDTH)]
        lines += [*wrapped(page.words, _HANDOUT_WIDTH), line(), *picture]
    return plain_text(lines)
