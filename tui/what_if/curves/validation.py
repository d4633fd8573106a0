"""Our run of the paper's grid experiment, beside the paper's figure."""

from core.studies.validation import PAPER_ERROR_PCT, Validation
from tui.drawing.look import MUTED, PAPER, SIMULATED
from tui.drawing.numbers import counted, percent
from tui.drawing.text import Lines, Part, line, table, wrapped


def validation_report(result: Validation, width: int) -> Lines:
    same = (result.quantity, result.probability, result.trials) == (50, 0.15, 10_000)
    ours, footnote = f"{result.mean_abs_error_pct:.3f}%", "" if same else " (*)"
    rows: list[tuple[Part, Part]] = [
        ("Simulated against the formula", (ours, f"bold {SIMULATED}")),
        (f"  as the paper reports it{footnote}", (f"{PAPER_ERROR_PCT:.3f}%", PAPER)),
        ("The formula's bias alone", f"{result.bias_pct:.3f}%"),
        ("Sampling noise alone", f"{result.noise_pct:.3f}%"),
        ("With the last order cut short", f"{result.cut_short_error_pct:.3f}%"),
    ]
    setting = (
        f"Mean absolute error over {result.cells:,} cells: orders of 1 to {result.quantity}, "
        f"batches of 1 to {2 * result.quantity}, {percent(result.probability)} bad, "
        f"{counted(result.trials, 'trial')} a cell, seed {result.seed}."
    )
    findings = (
        "Bias and noise partly cancel, so they do not add up. Each trial ships whole orders and "
        "is scaled to the quantity: the paper does not say, so that is our inference."
    )
    if not same:
        findings += " (*) For 50 units, 15% and 10,000 trials."
    return [
        *wrapped(setting, width),
        line(),
        *table(rows, "<>", width, header=False),
        line(),
        *wrapped(findings, width, MUTED),
    ]
