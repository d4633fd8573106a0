"""The built-in example: the ledger of a small invented bakery."""

from pathlib import Path

from core.ledger.source import Source

EXAMPLE = Source(Path(__file__).with_name("example-bakery.csv"))
