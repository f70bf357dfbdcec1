"""Run a command with an unlimited stack, and print its seconds, peak bytes and exit status.

It is a process of its own because a child's peak memory starts at its parent's. tysurgery needs
the stack, and is very slow on long files, so a command is stopped after `MOST_SECONDS`.
"""

import os
import resource
import signal
import subprocess
import sys
import time

MOST_SECONDS = 600
_BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


def main() -> None:
    _, most = resource.getrlimit(resource.RLIMIT_STACK)
    resource.setrlimit(resource.RLIMIT_STACK, (most, most))
    start = time.perf_counter()
    with subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL) as process:
        signal.signal(signal.SIGALRM, lambda *_: process.kill())
        signal.alarm(MOST_SECONDS)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    print(time.perf_counter() - start, usage.ru_maxrss * _BYTES_PER_RSS_UNIT, process.returncode)


if __name__ == "__main__":
    main()
