"""Timing, and reporting a figure against its target."""

import os
import subprocess
import sys
import time

missed = []


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def best_in_turns(rounds, *measures):
    """Each one's best result. Taking turns lets a machine's slow spells hit all of them alike."""
    results = [[measure() for measure in measures] for _ in range(rounds)]
    return [min(each) for each in zip(*results, strict=True)]


def in_a_process(script):
    """Seconds and peak megabytes of a script's last line, in an interpreter of its own."""
    *setup, last = script.strip().splitlines()
    timed = [*setup, "import time; start = time.perf_counter()", last]
    timed.append("print(time.perf_counter() - start)")
    timed.append("print(next(l.split()[1] for l in open('/proc/self/status') if 'VmHWM' in l))")
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    out = subprocess.check_output([sys.executable, "-c", "\n".join(timed)], env=environment)
    elapsed, kilobytes = out.split()[-2:]
    return float(elapsed), int(kilobytes) / 1024


def report(what, value, unit, least=None, most=None):
    bounds = [
        f"{word} {n}" for word, n in (("at least", least), ("at most", most)) if n is not None
    ]
    met = (least is None or value >= least) and (most is None or value <= most)
    verdict = f"({', '.join(bounds)}) {'ok' if met else 'MISSED'}" if bounds else ""
    print(f"  {what:<58}{value:>9.2f} {unit:<6}{verdict}", flush=True)
    if not met:
        missed.append(what)
