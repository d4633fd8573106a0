"""The commands that teach: the paper's figures, and the worksheet."""

from pathlib import Path

from core.errors import InputError
from core.model.scenario import Scenario
from core.simulation.limits import DEFAULT_SEED, SEED
from tui.cli.request import Request
from tui.demo.paper import FIGURES
from tui.demo.worksheet import write_worksheet
from tui.drawing.look import STRONG
from tui.drawing.text import line, wrapped

_PICTURE_ROWS = 18


def figure(request: Request) -> None:
    steps, output = {str(n): step for n, step in enumerate(FIGURES.steps, 1)}, request.output
    if not (step := steps.get(request.flags.get("number", ""))):
        raise InputError(f"The paper has figures 1 to {len(steps)}: name one, such as figure 7.")
    page = step.page(Scenario())
    picture = page.frames[-1](output.look, output.width, _PICTURE_ROWS)
    output.show([line((step.title, STRONG)), *wrapped(page.words, output.width), line(), *picture])


def worksheet(request: Request) -> None:
    path = Path(request.flags["worksheet"])
    write_worksheet(path, request.value(SEED, DEFAULT_SEED), overwrite="force" in request.flags)
    request.output.warn(f"Wrote {path}.")
