"""Timing a process and its peer, turn and turn about, so that both meet the same machine."""

import json
import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

# An installed package has its bytecode compiled, as the peers do.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: object


def run(command):
    with tempfile.TemporaryFile() as captured:
        start = time.perf_counter()
        process = subprocess.Popen([str(word) for word in command], stdout=captured, env=ENVIRONMENT)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        captured.seek(0)
        text = captured.read().decode()
    output = json.loads(text) if text.startswith("{") else {}
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Run(output.get("seconds", seconds), megabytes, output)


def best_of(repeats, ours, peer):
    """The quickest run of each. Other load on the machine can only slow a run down."""
    runs = [(run(ours), run(peer)) for _ in range(repeats)]
    return tuple(min(side, key=lambda one: one.seconds) for side in zip(*runs, strict=True))
