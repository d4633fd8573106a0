"""Run the benchmarks: all of them, or those named. Exits 1 if a target is missed."""

import os
import platform
import sys
from importlib import import_module

import numpy as np

from tests.benchmarks.measuring import missed

print(f"Python {platform.python_version()}, NumPy {np.__version__}, {os.cpu_count()} cores")
for name in sys.argv[1:] or ("simulation", "coverage", "files", "picking", "responsiveness"):
    print(f"\n{name}")
    import_module(f"tests.benchmarks.{name}").run()
sys.exit(f"\nMissed: {'; '.join(missed)}" if missed else 0)
