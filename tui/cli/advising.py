"""The commands that help to decide. Their JSON keys are promises to users' scripts."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from core.disk import check_not_an_input, write_atomically
from core.errors import InputError, blaming, quoted
from core.model.openings import SIMULATED_ORDERS
from core.model.scenario import Scenario
from core.studies.comparison import Option, checked_names, to_report
from core.studies.comparison import compare as compare_options
from core.studies.goals import COST_FIELDS, Goals
from core.studies.remedies import Remedies, with_bad_years
from core.studies.remedies import remedies as find_remedies
from core.work import OptionPlan, Plan, Work
from tui.cli.answering import PLOT_ROWS, headed, picked
from tui.cli.request import Request
from tui.drawing.text import Lines, line, wrapped
from tui.drawing.words import and_joined
from tui.reports.decision import Decision, of_advice, of_options
from tui.reports.decision_page import page_writer
from tui.session.command_line import long_flag
from tui.what_if import rows
from tui.what_if.advise.batch_size import target_advice
from tui.what_if.advise.picture import advice_picture, costs_picture
from tui.what_if.advise.recommendation import recommendation
from tui.what_if.answer import bad_year
from tui.what_if.compare.picture import comparison_picture

_ALL_ROWS = 999


def _reporter(request: Request, plants: Iterable[Scenario]) -> Callable[[Decision], None] | None:
    """The function that writes the page for --report, if any. A bad file name is refused now."""
    if "report" not in request.flags:
        return None
    path, writer = Path(request.flags["report"]), page_writer(Path(request.flags["report"]))
    sources = (each.history.source for each in plants if each.history)
    check_not_an_input(path, [source.path for source in sources if source])

    def write(decision: Decision) -> None:
        write_atomically(path, writer(decision, date.today()), "force" in request.flags)
        request.output.warn(f"Wrote {path}.")

    return write


def remedies(request: Request) -> None:
    scenario, output = request.scenario(), request.output
    report = _reporter(request, [scenario])
    found = output.follow(with_bad_years(find_remedies(scenario, request.goals(scenario))))
    if output.form != "text":
        _warn_of_what_rows_leave_out(request, found)
    if report:
        report(of_advice(found, request.fit, request.examples))
    listed = list(rows.remedy_rows(found))
    best = next((index for index, row in enumerate(found.rows) if row is found.best), None)
    output.result(
        lambda: headed(request, scenario, advice_picture(found, None, output.width, _ALL_ROWS)),
        lambda: {"rows": listed, "best": best, **request.basis(scenario)},
        lambda: listed,
    )


def _warn_of_what_rows_leave_out(request: Request, found: Remedies) -> None:
    if found.scenario.order_sd:
        request.output.warn(f"What is set aside is simulated, on {SIMULATED_ORDERS:,} orders.")
    if any(row.bad_year and row.bad_year.units is None for row in found.rows):
        request.output.warn(f"Where the bad case is unknown, there are {bad_year.UNKNOWN}.")
    if found.if_by_amount:
        request.output.warn(" ".join(recommendation(found)[:2]))


def advise(request: Request) -> None:
    given = request.saved.settings.keys() | request.flags.keys()
    costs = {each.name for each in COST_FIELDS}
    missing = [long_flag(each.name) for each in COST_FIELDS if each.name not in given]
    if not given & {*costs, "max_share"}:
        raise InputError(f"advise needs a question: add --max-share 20%, or {', '.join(missing)}.")
    if missing and ("max_share" not in given or costs & request.flags.keys()):
        raise InputError(f"The cheapest size needs all three costs: add {' and '.join(missing)}.")
    scenario, output = request.scenario(), request.output
    report = _reporter(request, [scenario])
    found = find_remedies(scenario, request.goals(scenario))
    if report or output.form == "text":
        found = output.follow(with_bad_years(found))
    if report:
        report(of_advice(found, request.fit, request.examples))
    numbers: dict[str, Any] = {}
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
        lines = advice_picture(found, None, output.width, _ALL_ROWS)
        if target:
            lines += [line(), *wrapped(f"Your target: {target_advice(target)}", output.width)]
        if cost:
            lines += [line(), *costs_picture(found, output.look, output.width, PLOT_ROWS + 2)]
        return headed(request, scenario, lines)

    output.result(text, lambda: numbers, lambda: rows.cost_rows(cost) if cost else [numbers])


def compare(request: Request) -> None:
    output, asked = request.output, _option_requests(request)
    if len(asked) < 2:
        raise InputError(
            "compare needs two options or more: add such as --option Small -b 500 --option Large "
            "-b 1000, or give saved work that has options."
        )
    options = []
    for name, own in asked.items():
        with blaming(f"Option {quoted(name)}"):
            plant = own.scenario()
            options.append(Option(name, plant, own.goals(plant)))
    report = _reporter(request, (each.plant for each in options))
    found = output.follow(compare_options(options, Goals()))
    for label, names in found.lacking.items():
        raise InputError(f"{label} is missing for {and_joined(names)}: give it for every option.")
    if "save" in request.flags:
        request.save(_as_work(options), options[0].own.given)
    first = next(iter(asked.values()))
    if report:
        report(of_options(found, first.examples))
    listed = list(rows.option_rows(found))
    best = None if found.best is None else found.names[found.best]
    output.result(
        lambda: [
            *wrapped(first.examples_note, output.width),
            *comparison_picture(found, None, False, output.width, _ALL_ROWS),
        ],
        lambda: {
            "best": best,
            "sure": found.is_sure,
            "rows": listed,
            "step": found.outcomes[0].plant.grain.size,
        },
        lambda: listed,
    )


def _option_requests(request: Request) -> dict[str, Request]:
    """A request for each --option, or else for each saved option with the flags laid over it."""
    if typed := request.flags.get("options"):
        names = checked_names([name for name, _ in typed])
        return {
            name: replace(request, flags=flags)
            for name, (_, flags) in zip(names, typed, strict=True)
        }
    saved = request.saved
    shared = {name: value for name, value in saved.settings.items() if name != "price"}
    kept = [Option(each.name, each.plan.scenario, each.own) for each in saved.options]
    options = to_report(kept, saved.plan.scenario, saved.settings.get("price"))
    plans = [*(each.plan for each in saved.options), saved.plan]
    return {
        each.name: replace(request, base=Work(plan, settings=shared | each.own.given))
        for each, plan in zip(options, plans, strict=False)
    }


def _as_work(options: list[Option]) -> Work:
    """Settings that all options share are saved once, so that the app can change them for all."""
    first = options[0]
    shared = {
        name: value
        for name, value in first.own.given.items()
        if name != "price" and all(getattr(each.own, name) == value for each in options)
    }
    plans = (
        OptionPlan.of(replace(each, own=replace(each.own, **dict.fromkeys(shared))))
        for each in options
    )
    return Work(Plan.of(first.plant), tuple(plans), view="compare")
