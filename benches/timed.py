#!/usr/bin/env python3
"""Runs a command, and prints its seconds from start to exit and its peak memory as JSON.

Usage: timed.py OUTPUT COMMAND...
"""

import json
import resource
import subprocess
import sys
import time

with open(sys.argv[1], "w") as output:
    started = time.perf_counter()
    subprocess.run(sys.argv[2:], check=True, stdout=output)
    seconds = time.perf_counter() - started
megabytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024e-6
print(json.dumps({"seconds": seconds, "megabytes": megabytes}))
