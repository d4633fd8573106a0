"""The `products` command."""

from dataclasses import replace

from core.trace.products import of_unknown_origin, rank_products, shipped_product
from tui.cli.request import Request
from tui.drawing.text import Lines, line, wrapped
from tui.trace.lists.products import (
    FAINT_CHANCE,
    most_exposed,
    product_rows,
    products_listing,
    unknown_origins,
)

_LISTED = 30


def products(request: Request) -> None:
    plan, output = request.of_all_products().trace_plan(), request.output
    scenario = request.plan(tracing=True).scenario
    traced = plan.read(output.stage, "overview")
    chance = request.lot_chance
    ranking = FAINT_CHANCE if chance is None else chance
    lotless = replace(scenario, probability=ranking) if "batch_size" in request.flags else None
    rows = rank_products(traced, ranking, lotless)
    if "product" in request.flags:
        wanted = shipped_product(traced, request.flags["product"])
        rows = [row for row in rows if row.product == wanted]
    if lotless and not lotless.unit and len({row.unit for row in rows}) > 1:
        output.warn("-b has no unit, so it is taken in each product's own.")
    output.warn(*traced.notes, *(f"Doubt: {each}" for each in traced.doubts))
    output.warn(*filter(None, [unknown_origins(of_unknown_origin(traced))]))

    def text() -> Lines:
        listing = products_listing(rows, chance is not None)
        told = [most_exposed(rows, chance)]
        if len(rows) > _LISTED:
            told.append(f"--csv has all {len(rows):,} products.")
        if any(row.fragments is None for row in rows):
            told.append("-b gives a batch size to those whose unit it fits.")
        if chance is None:
            told.append("Give -p for the expected recalls.")
        told.append("To see what would lower one, run remedies with --fit and --product.")
        shown = listing.lines(listing.items[:_LISTED], output.width, output.look)
        return [*shown, line(), *wrapped(" ".join(told), output.width)]

    listed = list(product_rows(rows, chance is not None))
    output.result(text, lambda: {"rows": listed}, lambda: listed)
