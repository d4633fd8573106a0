"""What the what-if commands share."""

from typing import Any

from core.model.scenario import Scenario
from tui.cli.request import Request
from tui.drawing.text import Lines, line, wrapped
from tui.what_if.parameters.description import describe

PLOT_ROWS = 18


def picked(result: object, *names: str) -> dict[str, Any]:
    return {name: getattr(result, name) for name in names}


def headed(request: Request, scenario: Scenario, lines: Lines) -> Lines:
    told = f"{describe(scenario, request.unknown)} {request.examples_note}".strip()
    if request.fit:
        from tui.what_if.parameters.fitted import agreement

        told += f" {agreement(request.fit)}"
    return [*wrapped(told, request.output.width), line(), *lines]
