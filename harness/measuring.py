"""The time and memory of whole processes. Linux or macOS."""

import os
import statistics
import subprocess
import sys

# A child inherits its parent's peak memory, so a small process starts and measures it.
METER = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss, os.waitstatus_to_exitcode(status))
"""


def measure(*command, allowed=(0,)):
    """Seconds, and the megabytes of the largest process."""
    # An installed program has its bytecode cached.
    env = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    reply = subprocess.check_output([sys.executable, "-c", METER, *map(str, command)], env=env)
    seconds, peak, status = map(float, reply.split())
    if status not in allowed:
        sys.exit(f"exit status {status:.0f}: {command}")
    return seconds, peak / (2**20 if sys.platform == "darwin" else 2**10)


def medians(rounds, **runs):
    """Median seconds, peak memory and the slowest run's seconds.

    The runs take turns, so that a busy moment of the machine falls on all of them.
    """
    results = [{name: run() for name, run in runs.items()} for _ in range(rounds)]
    columns = {name: zip(*(each[name] for each in results), strict=True) for name in runs}
    return {
        name: (statistics.median(seconds), max(peaks), max(seconds))
        for name, (seconds, peaks) in columns.items()
    }


def row(name, result, remark=""):
    print(f"| {name} | {result[0]:.2f} s | {result[1]:.0f} MB | {remark} |", flush=True)
