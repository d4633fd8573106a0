"""An invented dairy's orders and batches."""

from pathlib import Path

DAIRY = [str(Path(__file__).with_name(f"dairy-{name}.csv")) for name in ("orders", "batches")]
