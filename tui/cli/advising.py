"""The commands that say what to change. Their JSON keys are promises to users' scripts."""

from datetime import date
from pathlib import Path
from typing import Any

from core.disk import check_not_an_input, write_atomically
from core.errors import InputError
from core.model.openings import SIMULATED_ORDERS
from core.model.scenario import Scenario
from core.studies.advice import COST_FIELDS, GOAL_FIELDS, Goals
from core.studies.remedies import Remedies, with_bad_years
from core.studies.remedies import remedies as find_remedies
from tui.cli.answering import PLOT_ROWS, headed, picked
from tui.cli.request import Request
from tui.drawing.look import STRONG
from tui.drawing.text import Lines, line, wrapped
from tui.reports.manager_page import manager_page
from tui.session.command_line import long_flag
from tui.what_if import rows
from tui.what_if.advise import batch_size as advice
from tui.what_if.advise.recommendation import recommendation
from tui.what_if.advise.remedies import explained_table
from tui.what_if.answer import bad_year


def remedies(request: Request) -> None:
    scenario, output = request.scenario(), request.output
    report = _report_path(request, scenario)
    found = output.follow(with_bad_years(find_remedies(scenario, _goals(request))))
    if scenario.order_sd and output.form != "text":
        output.warn(f"What is set aside is simulated, on {SIMULATED_ORDERS:,} orders.")
    if any(row.bad_year and row.bad_year.units is None for row in found.rows):
        output.warn(f"Where the bad case is unknown, there are {bad_year.UNKNOWN}.")
    if report:
        page = manager_page(found, date.today(), fit=request.fit, examples=request.examples)
        write_atomically(report, page, "force" in request.flags)
        output.warn(f"Wrote {report}.")
    listed = list(rows.remedy_rows(found))
    output.result(
        lambda: headed(request, scenario, _answer(found, output.width)),
        lambda: {"rows": listed, **request.basis(scenario)},
        lambda: listed,
    )


def _goals(request: Request) -> Goals:
    return Goals(**{field.name: request.value(field) for field in GOAL_FIELDS})


def _report_path(request: Request, scenario: Scenario) -> Path | None:
    if "report" not in request.flags:
        return None
    path = Path(request.flags["report"])
    if path.suffix.lower() != ".txt":
        raise InputError(f"The page is plain text: name it {path.stem or 'plan'}.txt.")
    if scenario.history and scenario.history.source:
        check_not_an_input(path, [scenario.history.source.path])
    return path


def _answer(found: Remedies, width: int) -> Lines:
    told = [each for text in recommendation(found) for each in wrapped(text, width, STRONG)]
    return [*explained_table(found, width), line(), *told]


def advise(request: Request) -> None:
    goals = _goals(request)
    share, prices = goals.max_share, {each.name: getattr(goals, each.name) for each in COST_FIELDS}
    missing = [long_flag(name) for name, price in prices.items() if price is None]
    if len(missing) == len(prices) and share is None:
        raise InputError(f"advise needs a question: add --max-share 20%, or {', '.join(missing)}.")
    if missing and (share is None or set(prices) & set(request.flags)):
        raise InputError(f"The cheapest size needs all three costs: add {' and '.join(missing)}.")
    scenario, output = request.scenario(), request.output
    numbers: dict[str, Any] = {}
    found = find_remedies(scenario, goals)
    if target := found.target:
        numbers |= picked(
            target, "min_batch_size", "max_order_size", "least_share", "least_share_batch"
        )
    if cost := found.cheapest:
        numbers |= {
            "best_batch_size": cost.best.batch_size,
            "best_cost": cost.best.total,
            "eoq_batch_size": cost.eoq.batch_size if cost.eoq else None,
            "eoq_cost": cost.eoq.total if cost.eoq else None,
            "current_cost": cost.current.total,
            **picked(cost, "saving", "at_edge"),
        }
    numbers |= request.basis(scenario)

    def text() -> Lines:
        lines = _answer(output.follow(with_bad_years(found)), output.width)
        if target and found.meets_target(found["now"]):
            lines += wrapped(advice.target_advice(target), output.width)
        if cost:
            lines += wrapped(advice.eoq_advice(cost), output.width)
            lines += [line(), *advice.cost_plot(cost, output.look, output.width, PLOT_ROWS)]
        return headed(request, scenario, lines)

    output.result(text, lambda: numbers, lambda: rows.cost_rows(cost) if cost else [numbers])
