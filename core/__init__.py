"""Batch fragmentation and recall under FIFO, with no user interface.

The names below and those of `core.records` are the public surface; see docs/python.md.
"""

from core.errors import InputError
from core.model.answer import calculate
from core.model.chance import Count, OnceIn
from core.model.fragments import patterns
from core.model.history import History
from core.model.part import Input, Stage
from core.model.scenario import Scenario
from core.scenario_file import load_scenario, save_scenario
from core.simulation.estimate import simulate
from core.streams import final
from core.studies.advice import Costs, advise_cost, advise_target
from core.studies.risk import assess_risk
from core.studies.sweeps import sweep
from core.studies.validation import validate
from core.values import Observed, Range

__all__ = [
    "Costs",
    "Count",
    "History",
    "Input",
    "InputError",
    "Observed",
    "OnceIn",
    "Range",
    "Scenario",
    "Stage",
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
