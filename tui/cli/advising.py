"""The commands that say what to change. Their JSON keys are promises to users' scripts."""

from dataclasses import asdict
from typing import Any

from core.errors import InputError
from core.studies import advice as advising
from core.studies.remedies import SIMULATED_ORDERS
from core.studies.remedies import remedies as find_remedies
from core.values import spell_percent
from tui.cli.answering import PLOT_ROWS, headed, picked
from tui.cli.request import Request
from tui.render import advice, rows
from tui.render.command import long_flag
from tui.render.remedies import remedies_picture
from tui.render.text import Lines, line, wrapped


def remedies(request: Request) -> None:
    scenario, output = request.scenario(), request.output
    found = find_remedies(scenario)
    if scenario.order_sd:
        output.warn(f"What is set aside is simulated, on {SIMULATED_ORDERS:,} orders.")
    listed = list(map(asdict, found.rows))
    output.result(
        lambda: headed(request, scenario, remedies_picture(found, output.width)),
        lambda: {"rows": listed, "step": scenario.grain.size},
        lambda: listed,
    )


def advise(request: Request) -> None:
    share, largest = request.value(advising.MAX_SHARE), request.value(advising.MAX_BATCH)
    prices = {field.name: request.value(field) for field in advising.COST_FIELDS}
    missing = [long_flag(name) for name, price in prices.items() if price is None]
    if len(missing) == len(prices) and share is None:
        raise InputError(f"advise needs a question: add --max-share 20%, or {', '.join(missing)}.")
    if missing and (share is None or set(prices) & set(request.flags)):
        raise InputError(f"The cheapest size needs all three costs: add {' and '.join(missing)}.")
    scenario, output = request.scenario(), request.output
    numbers: dict[str, Any] = {}
    sentences: list[str] = []
    cost = None
    if share is not None:
        target = advising.advise_target(scenario, share, largest)
        numbers |= picked(
            target, "min_batch_size", "max_order_size", "least_share", "least_share_batch"
        )
        sentences += [f"Target: at most {spell_percent(share)} of what ships is recalled."]
        sentences += [advice.batch_advice(target), advice.order_advice(target)]
    if not missing:
        costs = advising.Costs(*prices.values())
        cost = advising.advise_cost(scenario, costs, largest)
        numbers |= {
            "best_batch_size": cost.best.batch_size,
            "best_cost": cost.best.total,
            "eoq_batch_size": cost.eoq.batch_size if cost.eoq else None,
            "eoq_cost": cost.eoq.total if cost.eoq else None,
            "current_cost": cost.current.total,
            **picked(cost, "saving", "at_edge"),
        }
        sentences += [advice.cost_advice(cost), advice.eoq_advice(cost)]

    numbers["step"] = scenario.grain.size

    def text() -> Lines:
        lines = [each for sentence in sentences for each in wrapped(sentence, output.width)]
        if cost:
            lines += [line(), *advice.cost_plot(cost, output.look, output.width, PLOT_ROWS)]
        return headed(request, scenario, lines)

    output.result(text, lambda: numbers, lambda: rows.cost_rows(cost) if cost else [numbers])
