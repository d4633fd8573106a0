"""A course as plain text, with pictures in characters that any printer has."""

from collections.abc import Callable

from core.model.scenario import Scenario
from tui.demo.lesson import Course
from tui.drawing.look import Look
from tui.drawing.printed_page import WIDTH
from tui.drawing.text import line, plain_text, wrapped
from tui.what_if.parameters.description import describe

ON_PAPER = Look(ascii=True, colours=0)
_PICTURE_ROWS = 15


def handout(course: Course, figures: Scenario, progress: Callable[[str, float], None]) -> str:
    lines = [line(course.title), line("=" * WIDTH)]
    if course.sizes:
        lines += wrapped(f"The figures: {describe(figures)}", WIDTH)
    for number, step in enumerate(course.steps, 1):
        progress(step.title, (number - 1) / len(course.steps))
        page = step.page(figures)
        lines += [line(), line(f"{number}. {step.title}"), line("-" * WIDTH)]
        lines += wrapped(page.words.partition(" Type their")[0], WIDTH)
        if page.asks:
            page = step.page(figures, "")
            lines += [line(), *wrapped(f"{page.verdict} {page.words}".strip(), WIDTH)]
        for picture in page.frames[-1:]:
            lines += [line(), *picture(ON_PAPER, WIDTH, _PICTURE_ROWS)]
    return plain_text(lines)
