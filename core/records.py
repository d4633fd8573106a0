"""The documented names for reading files and tracing them. See docs/python.md."""

from core.ledger.source import Rule, Source
from core.trace.doubts import Settlement
from core.trace.history import read_history
from core.trace.trace import trace_orders

__all__ = ["Rule", "Settlement", "Source", "read_history", "trace_orders"]
