"""Batch fragmentation and recall under FIFO, with no user interface.

The names below and those of `core.records` are the public surface; see docs/python.md.
"""

from core.advice import Costs, advise_cost, advise_target
from core.answer import calculate
from core.demand import History
from core.errors import InputError
from core.fragments import patterns
from core.risk import assess_risk
from core.scenario import Input, Scenario
from core.scenario_file import load_scenario, save_scenario
from core.simulation.estimate import simulate
from core.streams import final
from core.sweeps import sweep
from core.validation import validate

__all__ = [
    "Costs",
    "History",
    "Input",
    "InputError",
    "Scenario",
    "advise_cost",
    "advise_target",
    "assess_risk",
    "calculate",
    "final",
    "load_scenario",
    "patterns",
    "save_scenario",
    "simulate",
    "sweep",
    "validate",
]
