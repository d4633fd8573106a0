"""Users' order and batch files: as a what-if's demand, or traced lot by lot."""

from core.ledger.source import Source
from core.records.history import read_history
from core.records.trace import trace_orders

__all__ = ["Source", "read_history", "trace_orders"]
