"""How often the 98% interval holds the exact value, where that is hardest."""

from core import Scenario
from tests.benchmarks.measuring import report
from tests.core.simulation.awkward import AWKWARD, coverage

RUNS = 2000


def run():
    for name, case in {"the paper's example": (Scenario(), 10_000), **AWKWARD}.items():
        report(name, 100 * coverage(*case, RUNS), "%", least=96)
