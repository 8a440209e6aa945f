"""Runs every benchmark, or those that are named: `python -m benchmarks scale documents`."""

import os
import platform
import subprocess
import sys

NAMES = ("calculation", "scale", "risk", "minigrid", "layout", "programme", "documents")

if unknown := set(sys.argv[1:]) - set(NAMES):
    sys.exit(f"There is no benchmark {min(unknown)}. They are: {', '.join(NAMES)}.")
# As the command line does.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
for name in sys.argv[1:] or NAMES:
    print(f"\n{name}", flush=True)
    # A process of its own, since Linux counts what a parent holds in its child's peak memory.
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
