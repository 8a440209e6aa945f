"""Timers, and a made-up list of villages of any length."""

from __future__ import annotations

import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from resource import struct_rusage

import numpy as np
import pandas as pd

from appraisal.resources import EXAMPLES

INDIA = EXAMPLES / "india-1980.csv"


def best_of(times: int, work: Callable[[], object]) -> float:
    """Seconds. The best run is the one least disturbed by the rest of the machine."""

    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(once() for _ in range(times))


def python(*arguments: object) -> float:
    """Runs a fresh interpreter, and gives its peak memory in MB. It needs Linux."""
    return usage_of_python(*arguments).ru_maxrss / 1024


def usage_of_python(*arguments: object, within: Path | None = None) -> struct_rusage:
    """What a fresh interpreter and its workers used. Modules `within` a folder come before installed ones."""
    quiet, command = subprocess.DEVNULL, [sys.executable, *map(str, arguments)]
    process = subprocess.Popen(command, stdout=quiet, stderr=quiet, cwd=within)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise RuntimeError(f"{arguments} ended with status {process.returncode}")
    return usage


def show(label: str, figure: str, target: str = "") -> None:
    print(f"  {label:<66}{figure:>12}  {f'(target: {target})' if target else ''}".rstrip())


def villages(count: int) -> pd.DataFrame:
    """The study's villages drawn again and again, each with other line lengths, homes and acres."""
    random = np.random.default_rng(1)
    frame = pd.read_csv(INDIA, dtype={"transformers_kva": str}).sample(count, replace=True, random_state=1)
    frame["village"] = [f"Village {number}" for number in range(count)]
    for name, decimals in (("ht_km", 2), ("lt_km", 2), ("domestic", 0), ("acres", 0)):
        frame[name] = (frame[name] * random.uniform(0.5, 1.5, count)).round(decimals)
    return frame.astype({"domestic": int, "acres": int}).drop(columns="notes").reset_index(drop=True)
